"""What ten times as many actions, faults and tasks cost: python -m benchmarks.growth"""

from collections.abc import Callable
from functools import partial

from benchmarks.tables import Figure, duration, report
from benchmarks.timing import cpu_seconds, on_one_core
from gpc_exec import Event, Mission, wait

FEW, MANY, MOST_RATIO = 500, 5000, 15
CYCLE = 0.96


def coasting(**overrides: object) -> Mission:
    return Mission.load("onorbit-coast", overrides={"duration": "10 h", **overrides})


def controls(count: int) -> Callable[[], None]:
    mission = coasting(jets={})
    return partial(in_turn, mission, count, lambda n: mission.controls(f"THC {'+-'[n % 2]}X"))


def faults(count: int) -> Callable[[], None]:
    mission, texts = coasting(), ("imu bias x 1 ug", "radar dropout for 2 s")
    return partial(in_turn, mission, count, lambda n: mission.fault(texts[n % 2]))


def in_turn(mission: Mission, count: int, act: Callable[[int], None]) -> None:
    for n in range(count):
        act(n)
        mission.run(until=(n + 1) * CYCLE)


def timed_tasks(count: int) -> Callable[[], None]:
    mission = coasting()

    def work() -> None:
        for n in range(count):
            mission.schedule(lambda pool: None, at=n * CYCLE, cost=1e-5)
        mission.run(until=count * CYCLE)

    return work


def waiting_tasks(count: int) -> Callable[[], None]:
    mission, events = coasting(), [Event(f"e{n}") for n in range(count)]

    def waiter(event: Event, pool: object) -> object:
        yield wait(event)

    def work() -> None:
        for event in events:
            mission.schedule(partial(waiter, event), cost=1e-5)
        in_turn(mission, count, lambda n: mission.signal(events[n]))

    return work


JOBS = {
    "Hand controls": controls,
    "Faults": faults,
    "Tasks that wait for a time": timed_tasks,
    "Tasks that wait for an event": waiting_tasks,
}


@on_one_core()
def figure(what: str, job: Callable[[int], Callable[[], None]]) -> Figure:
    few, many = (min(cpu_seconds(job(count)) for _ in range(3)) for count in (FEW, MANY))
    measured = f"{duration(few)} and {duration(many)}: {many / few:.1f} times"
    return Figure(what, measured, f"{MOST_RATIO} times", many <= MOST_RATIO * few)


def main() -> None:
    report(f"{FEW:,} and {MANY:,}, one each {CYCLE} s", [figure(*job) for job in JOBS.items()])


if __name__ == "__main__":
    main()
