"""What a log costs a flight: python -m benchmarks.recording"""

from benchmarks.tables import Figure, duration, report
from benchmarks.timing import flight_medians
from gpc_exec import Mission


def main() -> None:
    whole = Mission.load()
    whole.run()
    plain, recorded = flight_medians(
        5, whole.time, lambda: Mission.load(record=False).run, lambda: Mission.load().run
    )
    share = 1 - plain / recorded
    figures = (
        Figure("`iss-rendezvous`, with no log", duration(plain)),
        Figure("With a log", duration(recorded)),
        Figure("The log's share of that", f"{share:.0%}", "under 25%", share < 0.25),
    )
    report("Recording", figures)


if __name__ == "__main__":
    main()
