"""The bounds, against pyRTA and against what the executive does."""

import random
from dataclasses import replace

import pytest
from response_time_analysis import fp, model

from gpc_exec import TaskSet
from gpc_exec.scheduler.analysis import Demand, Section, bounds, margins


def random_demands(draw):
    count, load = draw.randint(1, 8), draw.uniform(0.3, 1.15)
    shares = [draw.random() for _ in range(count)]
    demands = []
    for n, share in enumerate(shares):
        period = draw.randint(4, 400)
        cost = max(1, round(period * load * share / sum(shares)))
        deadline = draw.choice([period, draw.randint(1, period)])
        demands.append(Demand(f"t{n}", draw.randint(1, 12), cost, period, deadline))
    return demands


def test_a_thousand_sets_have_the_bounds_of_pyrta():
    bounded = 0
    for seed in range(1000):
        demands = random_demands(random.Random(seed))
        theirs = [
            model.Task(
                model.Periodic(d.period),
                model.FullyPreemptive(model.WCET(d.cost)),
                model.Deadline(d.deadline + n * 1000),  # It tells tasks apart by their values.
                model.Priority(d.priority),
            )
            for n, d in enumerate(demands)
        ]
        found = bounds(demands, "none")
        for demand, task in zip(demands, theirs, strict=True):
            its = fp.rta(model.taskset(*theirs), task, model.IdealProcessor(), horizon=800)
            bound = its.response_time_bound
            expected = bound if bound is not None and bound <= demand.period else None
            assert found[demand.name].response == expected, (seed, demand)
            bounded += expected is not None
    assert 2000 < bounded < 4200


def test_a_margin_is_the_last_cost_that_fits():
    def fits(demands, grown, more):
        changed = [replace(d, cost=d.cost + more) if d is grown else d for d in demands]
        return not any(bound.cause for bound in bounds(changed, "none").values())

    signs = set()
    for seed in range(150):
        demands = random_demands(random.Random(seed))
        for demand, margin in zip(demands, margins(demands, "none").values(), strict=True):
            if margin is None:
                assert not fits(demands, demand, 1 - demand.cost), seed
            else:
                assert fits(demands, demand, margin), seed
                assert not fits(demands, demand, margin + 1), seed
                signs.add(margin < 0)
    assert signs == {True, False}


def random_steps(draw, locks, most):
    steps = []
    for _ in range(draw.randint(1, 3)):
        step = {"cost": f"{draw.randint(1, most)} us"}
        if locks and draw.random() < 0.5:
            lock = draw.choice(locks)
            if draw.random() < 0.3:
                step = {"steps": random_steps(draw, [k for k in locks if k != lock], most // 2 + 1)}
            step |= {"lock": lock, "read_only": draw.random() < 0.15}
        steps.append(step)
    return steps + [{"reads": "x"}] * (draw.random() < 0.1)


def measured(seed, protocol, locks, is_together=False):
    draw, tasks = random.Random(seed), {}
    priorities = draw.sample(range(1, 9), 5) if is_together else draw.choices(range(1, 9), k=5)
    for n, priority in enumerate(priorities[: draw.randint(2, 5)]):
        period = draw.randint(20, 200)
        tasks[f"t{n}"] = {
            "period": f"{period} us",
            "phase": f"{0 if is_together else draw.randint(0, 40)} us",
            "priority": priority,
            "steps": random_steps(draw, locks, period // 9),
        }
    task_set = TaskSet({"locks": protocol, "duration": "2500 us", "tasks": tasks})
    task_set.run()
    return task_set.timing()


@pytest.mark.parametrize("protocol", ["none", "inherit", "ceiling"])
def test_no_response_passes_its_bound(protocol):
    blocked = deadlocks = 0
    for seed in range(200):
        timing = measured(seed, protocol, ["a", "b", "c"][: 1 + seed % 3])
        deadlocks += timing["deadlock"] is not None
        assert not (timing["schedulable"] and timing["deadlock"]), seed
        for task in (task for task in timing["tasks"] if task["bound_s"] is not None):
            assert task["worst_s"] <= task["bound_s"], (seed, task)
            assert task["blocked_s"] <= task["blocking_bound_s"], (seed, task)
            assert not task["misses"], (seed, task)
            blocked += task["blocked_s"] > 0
    assert blocked > 30
    assert (deadlocks == 0) == (protocol == "ceiling")


def test_without_locks_a_set_released_together_meets_its_bounds_exactly():
    timings = [measured(seed, "none", [], is_together=True) for seed in range(100)]
    tasks = [task for timing in timings if timing["schedulable"] for task in timing["tasks"]]
    assert len(tasks) > 100
    assert [task["worst_s"] for task in tasks] == [task["bound_s"] for task in tasks]


@pytest.mark.parametrize(
    ("protocol", "blocking"), [("ceiling", 7), ("inherit", 12), ("none", None)]
)
def test_blocking_is_one_section_under_a_ceiling_and_a_chain_of_them_by_inheritance(
    protocol, blocking
):
    high = Demand("high", 3, 4, 100, 100, (Section("a", 1), Section("b", 1)))
    middle = Demand("middle", 2, 9, 200, 200, (Section("a", 5),))
    low = Demand("low", 1, 9, 400, 400, (Section("b", 7), Section("c", 2)))
    assert bounds([high, middle, low], protocol)["high"].blocking == blocking
