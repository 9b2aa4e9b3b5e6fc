"""Following a table must be no different from dispatching the long way."""

import random

import pytest

from gpc_exec import Mission
from gpc_exec.results.result import result_of
from gpc_exec.scheduler import MINOR_CYCLE, Event, Executive, Wait
from gpc_exec.scheduler.snapshot import snapshot

MAJOR_CYCLE = 12 * MINOR_CYCLE


def eventful_run(seed, major_cycle):
    """Random tasks that now and then use a verb, fail or work long. Returns all that was seen."""
    draw, executive, event, seen = random.Random(seed), Executive(), Event("event"), []
    executive.major_cycle, names, followed = major_cycle, list("ABCDEF"), []

    def long_work():
        yield draw.choice([None, Wait(700_000), Wait(event=event)])
        seen.append(("resumed", executive.now))

    def start(name):
        executive.terminate(name)
        every = draw.choice([1, 2, 3, 4, 6, 12, 12, 24]) * MINOR_CYCLE
        executive.schedule(name, in_=draw.choice([0, 3, MINOR_CYCLE]), every=every)

    surprises = [
        long_work,
        lambda: 1 / 0,
        lambda: 5,
        lambda: start(draw.choice(names)),
        lambda: executive.cancel(draw.choice(names)),
        lambda: executive.signal(event),
        lambda: seen.append(snapshot(executive)["processes"]["A"]["busy"]),
    ]

    def task():
        seen.append((executive.running.name, executive.now))
        followed.append(executive._following is not None)
        return draw.choice(surprises)() if draw.random() < 0.01 else None

    for name in names:
        cost, external = draw.choice([(0, True), *((c, False) for c in (0, 900, 9000, 45_000))])
        executive.declare(name, task, priority=draw.randint(1, 4), cost=cost, external=external)
        start(name)
    for _ in range(6):
        executive.run(executive.now + draw.randint(1, 4_000_000), draw.choice([37, 10**9]))
        state = snapshot(executive)
        seen.append(state | {"events": None, "alarms": [a["count"] for _, a in state["alarms"]]})
        for process in state["processes"].values():
            process["wait"] = process["awaiting"] = None
    return seen, sum(followed)


def test_random_schedules_run_the_same_either_way():
    by_table = 0
    for seed in range(130):
        seen, followed = eventful_run(seed, MAJOR_CYCLE)
        assert (seen, 0) == eventful_run(seed, 0), seed
        by_table += followed
    assert by_table > 10_000


def test_an_interrupt_leaves_the_accounts_true():
    executive = Executive()
    executive.major_cycle = MAJOR_CYCLE

    def task():
        if executive.now == 30 * MINOR_CYCLE:
            raise KeyboardInterrupt

    process = executive.declare("task", task, priority=1, cost=10)
    executive.schedule("task", every=MINOR_CYCLE)
    with pytest.raises(KeyboardInterrupt):
        executive.run(10**7)
    assert (executive.now, process.cycles, process.busy) == (30 * MINOR_CYCLE, 31, 300)


def test_a_flight_is_the_same_either_way():
    missions = Mission.load(record=False), Mission.load(record=False)
    missions[1]._run.flight.executive.major_cycle = 0
    for mission in missions:
        mission.run(until=2100)
    assert missions[0].digest() == missions[1].digest()
    assert missions[0].summary()["tasks"] == missions[1].summary()["tasks"]
    loads = [result_of(mission._run.flight).history.cpu_load.tolist() for mission in missions]
    assert loads[0] == loads[1]
