"""Random task sets: against a naive model, and however the run is cut up or paced."""

import math
import random
from collections import Counter
from types import SimpleNamespace

import pytest

from gpc_exec.scheduler import SECOND, Event, Executive, Pacer, Wait
from tests.support.executives import slices

TICK, TICKS = 10_000, 300


def random_tasks(seed, priorities=None):
    """Times are in ticks. `pauses` are the waits between a task's steps; 0 is a bare yield."""
    draw = random.Random(seed)
    tasks = []
    for n, priority in enumerate(priorities or draw.sample(range(100), draw.randint(2, 6))):
        repeat = draw.choice(["every", "every", "after", None])
        task = SimpleNamespace(name=f"t{n}", priority=priority, cost=draw.randint(1, 4))
        task.at, task.until = draw.randrange(30), draw.choice([None, draw.randrange(TICKS)])
        task.every, task.after = (
            4 * draw.randint(1, 10) if repeat == clause else None for clause in ("every", "after")
        )
        task.pauses = [draw.choice([0, 0, 1, 5]) for _ in range(draw.choice([0, 0, 1, 3]))]
        task.stop = draw.choice([None, None, "cancel", "terminate"])
        task.stop_at = draw.randrange(TICKS)
        tasks.append(task)
    return tasks


def naive(tasks):
    """Who holds the CPU in each tick, and the overruns, by looking at every task every tick."""
    holders, overruns = [], Counter()
    due = {task.name: task.at for task in tasks}
    work, wake, begun = {}, {}, set()  # `work` lists a cycle's ticks, each with the pause after it.
    for now in range(TICKS):

        def stop(name, at_once):
            due[name] = None
            if at_once or name not in begun:
                work.pop(name, None)

        for task in tasks:
            name = task.name
            if now == task.until:
                stop(name, False)
            if now == due[name]:
                due[name] = task.every and now + task.every
                if name in work:
                    overruns[name] += 1
                else:
                    work[name] = [p for q in [*task.pauses, 0] for p in [0] * (task.cost - 1) + [q]]
                    begun.discard(name)
                    wake[name] = now
                    if task.after:
                        due[name] = "when it ends"
            if task.stop and now == task.stop_at:
                stop(name, task.stop == "terminate")

        ready = [task for task in tasks if task.name in work and wake[task.name] <= now]
        task = max(ready, key=lambda task: task.priority, default=None)
        holders.append(task and task.name)
        if task:
            begun.add(task.name)
            wake[task.name] = now + 1 + work[task.name].pop(0)
            if not work[task.name]:
                del work[task.name]
                if due[task.name] == "when it ends":
                    due[task.name] = now + 1 + task.after
    return holders, overruns


def build(tasks):
    def body(pauses):
        for pause in pauses:
            yield Wait(interval=pause * TICK) if pause else None

    executive = Executive()
    for task in tasks:
        work = (lambda task=task: body(task.pauses)) if task.pauses else lambda: None
        executive.declare(task.name, work, priority=task.priority, cost=task.cost * TICK)
        clauses = {c: getattr(task, c) for c in ("at", "every", "after", "until")}
        executive.schedule(task.name, **{c: t * TICK for c, t in clauses.items() if t is not None})
        if task.stop:
            name, verb = f"stop {task.name}", getattr(executive, task.stop)
            executive.declare(name, lambda verb=verb, task=task: verb(task.name), priority=999)
            executive.schedule(name, at=task.stop_at * TICK)
    return executive


def test_the_executive_agrees_with_a_naive_model():
    all_overruns = 0
    for seed in range(300):
        tasks = random_tasks(seed)
        executive = build(tasks)
        executive.run(TICKS * TICK)
        holders = [None] * TICKS
        for name, start, end in slices(executive):
            holders[start // TICK : end // TICK] = [name] * ((end - start) // TICK)
        overruns = Counter({name: p.overruns for name, p in executive.processes.items()})
        assert (holders, overruns) == naive(tasks), seed
        assert all(p.busy == holders.count(n) * TICK for n, p in executive.processes.items())
        all_overruns += executive.overruns
    assert all_overruns > 1000


def busy_executive(seed):
    """With equal priorities and an event too, which the naive model leaves out."""
    executive, event = build(random_tasks(seed, [1, 2, 2, 3, 3])), Event("go")

    def waiter():
        while True:
            yield Wait(event=event)

    executive.declare("waiter", waiter, priority=3, cost=1234)
    executive.declare("signaller", lambda: executive.signal(event), priority=2, cost=777)
    executive.schedule("waiter")
    executive.schedule("signaller", every=12 * TICK)
    return executive


def outcome(executive):
    counts = [(p.cycles, p.busy, p.overruns, p.preemptions) for p in executive.processes.values()]
    return executive.now, executive.dispatches, slices(executive), counts


def test_steps_and_runs_in_any_pieces_give_the_same_trace():
    end = TICKS * TICK
    for seed in range(50):
        whole, pieces, draw = busy_executive(seed), busy_executive(seed), random.Random(seed)
        whole.run(end)
        while pieces.now < end:
            if draw.random() < 0.5:
                pieces.step(end)
            else:
                pieces.run(min(end, pieces.now + draw.choice([0, 1, TICK, draw.randrange(99_999)])))
        assert outcome(pieces) == outcome(whole), seed


class FakeClock:
    def __init__(self):
        self.now = 500.0

    def read(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.parametrize("factor", [0.5, 1, 2, 100])
def test_pacing_takes_the_wall_time_asked_for_and_changes_nothing(factor):
    free, paced, clock = busy_executive(1), busy_executive(1), FakeClock()
    free.run(3 * SECOND)
    paced.run(SECOND)
    pacer = Pacer(paced, factor, 40_000, clock.read, clock.sleep)
    pacer.run(3 * SECOND)
    assert outcome(paced) == outcome(free)
    assert (clock.now - 500, pacer.worst_lateness) == pytest.approx((2 / factor, 0))


def test_a_late_host_catches_up_and_is_no_overrun(bench):
    clock = FakeClock()
    bench.add("task", 1, 1, every=40_000)
    bench.do(200, clock.sleep, 0.5)
    pacer = Pacer(bench, 1, 40_000, clock.read, clock.sleep)
    pacer.run(SECOND)
    assert (clock.now - 500, pacer.worst_lateness) == pytest.approx((1, 0.46))
    assert (bench.overruns, len(bench.log)) == (0, 25)


@pytest.mark.parametrize("factor", [0, -1, math.nan, math.inf, 1e308])
def test_a_bad_real_time_factor_is_refused(factor):
    with pytest.raises(ValueError, match="positive and finite"):
        Pacer(Executive(), factor, 40_000)
