"""The debugger, three hours into the default flight: python -m benchmarks.reverse"""

import copy
import sys
import time
import tracemalloc

from benchmarks.tables import Figure, duration, report
from gpc_exec import Mission
from gpc_exec.flight.timeline import KEYFRAME_INTERVAL, MAX_KEYFRAMES
from gpc_exec.scheduler import SECOND

THREE_HOURS = 3 * 3600
LONGEST_STEP_BACK = 0.2


def timed(mission: Mission, command: str) -> float:
    began = time.perf_counter()
    mission.command(command)
    return time.perf_counter() - began


def megabytes(value: object) -> float:
    """Of a copy. The copy shares the numbers, so each is counted apart."""
    tracemalloc.start()
    kept = copy.deepcopy(value)
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return (size + numbers_in(kept) * sys.getsizeof(0.0)) / 2**20


def numbers_in(value: object) -> int:
    if isinstance(value, dict):
        return numbers_in(list(value.values()))
    if isinstance(value, list | tuple):
        return sum(map(numbers_in, value))
    return isinstance(value, float)


def main() -> None:
    mission = Mission.load()
    timeline = mission._run.timeline
    plain = timed(mission, f"until {THREE_HOURS}")
    at_three_hours = timed(mission, "back")
    keyframes = [keyframe.state() for keyframe in timeline.keyframes]

    # The worst place is just short of a keyframe, with a whole interval to fly again.
    last = timeline.keyframes[-1].position.time / SECOND
    mission.command(f"until {last - 0.1}")
    worst = max(timed(mission, "back") for _ in range(5))
    mission.command(f"until {THREE_HOURS}")
    backs = (
        ("One step back, at 3 h", at_three_hours),
        (f"The same, {KEYFRAME_INTERVAL // SECOND} s past a keyframe", worst),
    )
    others = (
        ("`until 3h`, from the start", plain),
        ("`who`, of a change just made", timed(mission, "who R_FILT")),
        ("`who`, of a change 3 h ago", timed(mission, "who KFACTOR")),
        (
            "`reverse` over 3 h, with a condition",
            timed(mission, "break N_REJECT[2] > 999\nreverse"),
        ),
        ("`continue` over 3 h, with the same", timed(mission, "continue")),
    )
    limit = f"under {duration(LONGEST_STEP_BACK)}"
    kept = f"{len(keyframes)} keyframes, of at most {MAX_KEYFRAMES}"
    figures = [
        *(Figure(what, duration(s), limit, s < LONGEST_STEP_BACK) for what, s in backs),
        *(Figure(what, duration(s)) for what, s in others),
        Figure(kept, f"{megabytes(keyframes):.1f} MB"),
    ]
    report("The debugger", figures)


if __name__ == "__main__":
    main()
