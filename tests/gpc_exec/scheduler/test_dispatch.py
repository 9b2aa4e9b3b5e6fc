import math

import pytest

from gpc_exec.scheduler import SECOND, Executive, Wait, checked_period, microseconds

MINOR_CYCLE = 40_000


def period(seconds):
    return checked_period(microseconds(seconds), MINOR_CYCLE)


MS = 1000


def steps(bench, name, count):
    for n in range(1, count):
        yield
        bench.note(f"{name}{n}")


def test_highest_priority_runs_first_and_equals_keep_their_order(bench):
    for name, priority in ("low", 1), ("first", 5), ("high", 9), ("second", 5):
        bench.add(name, priority, 10)
    bench.go(100)
    assert bench.log == [("high", 0), ("first", 10), ("second", 20), ("low", 30)]


def test_an_equal_priority_does_not_preempt(bench):
    bench.add("long", 5, 30, lambda: steps(bench, "long", 2))
    bench.add("late", 5, 10, at=10 * MS)
    bench.go(100)
    assert bench.slices == [("long", 0, 60), ("late", 60, 70)]


def test_rate_groups_and_phases(bench):
    bench.add("slow", 1, 5, every=160 * MS)
    bench.add("odd", 2, 5, every=80 * MS, at=40 * MS)
    bench.add("even", 3, 5, every=80 * MS)
    bench.go(201)
    assert bench.log == [
        *(("even", 0), ("slow", 5), ("odd", 40), ("even", 80)),
        *(("odd", 120), ("even", 160), ("slow", 165), ("odd", 200)),
    ]


def test_a_generator_is_preempted_and_resumes_what_it_owes(bench):
    long = bench.add("long", 1, 25, lambda: steps(bench, "long", 3))
    bench.add("fast", 2, 10, every=40 * MS)
    bench.go(120)
    assert bench.log == [
        *(("fast", 0), ("long", 10), ("long1", 35)),
        *(("fast", 40), ("long2", 70), ("fast", 80)),
    ]
    assert bench.slices == [
        *(("fast", 0, 10), ("long", 10, 40), ("fast", 40, 50)),
        *(("long", 50, 80), ("fast", 80, 90), ("long", 90, 105)),
    ]
    assert (long.busy, long.preemptions, long.preempted_by) == (75 * MS, 2, "fast")


def test_scheduling_a_higher_priority_preempts_the_caller(bench):
    bench.declare("high", lambda: None, priority=2, cost=5 * MS)
    low = bench.add("low", 1, 10, lambda: bench.schedule("high"))
    bench.go(40)
    assert bench.slices == [("high", 0, 5), ("low", 5, 15)]
    assert (low.preemptions, low.preempted_by) == (1, "high")


@pytest.mark.parametrize(
    ("cost", "starts", "overruns"),
    [(40, [0, 40, 80, 120, 160], 0), (41, [0, 80, 160], 2), (90, [0, 120], 3)],
)
def test_an_overrun_skips_the_cycle_and_keeps_the_phase(bench, cost, starts, overruns):
    bench.add("task", 1, cost, every=40 * MS)
    bench.go(200)
    assert (bench.times("task"), bench.overruns) == (starts, overruns)


def test_a_starved_task_overruns_and_its_rate_group_does_not(bench):
    fast, starved = bench.add("fast", 3, 1, every=40 * MS), bench.add("low", 1, 1, every=40 * MS)
    bench.add("hog", 2, 100)
    bench.go(121)
    assert (fast.overruns, starved.overruns, bench.times("low")) == (0, 2, [103])


def test_no_drift_at_day_200():
    day, seen = 86_400 * SECOND, []
    executive = Executive()
    executive.declare("slow", lambda: seen.append(executive.now), priority=1, cost=333)
    executive.schedule("slow", every=period(3456.0) - MINOR_CYCLE)
    executive.run(200 * day)
    assert seen == [n * 3_455_960_000 for n in range(5001)]

    seen.clear()
    executive.declare("fast", lambda: seen.append(executive.now), priority=2, cost=333)
    executive.schedule("fast", every=period(0.04))
    executive.run(200 * day + 40 * SECOND)
    assert seen == [200 * day + n * 40_000 for n in range(1000)]


def test_fourteen_rates_count_exactly_across_their_common_period(bench):
    divisors = 1, 2, 4, 5, 8, 10, 20, 50, 100, 200, 1000, 2000, 5000, 10_000
    processes = [bench.add(str(n), -n, every=n * MINOR_CYCLE) for n in divisors]
    bench.run(10_001 * MINOR_CYCLE)
    assert [process.cycles for process in processes] == [10_000 // n + 1 for n in divisors]


def test_times_convert_exactly():
    assert microseconds(3600) == 60 * microseconds(60) == 3750 * period(0.96) == 3600 * SECOND
    for seconds in math.nan, math.inf, 1e308:
        with pytest.raises(ValueError, match="finite"):
            microseconds(seconds)


@pytest.mark.parametrize(("seconds", "nearest"), [(0.05, 0.04), (0.99, 1), (0, 0.04), (-1, 0.04)])
def test_a_period_off_the_minor_cycle_is_refused(seconds, nearest):
    with pytest.raises(ValueError, match=f"minor cycle.*nearest is {nearest} s"):
        period(seconds)


def test_step_makes_one_dispatch(bench):
    bench.add("long", 1, 30, lambda: steps(bench, "long", 2))
    bench.add("late", 2, 1, at=400 * MS)
    assert [(bench.step().name, bench.now) for _ in range(2)] == [("long", 0), ("long", 30 * MS)]
    assert (bench.step(400 * MS), bench.now) == (None, 400 * MS)
    assert bench.step().name == "late"
    assert (bench.step(), bench.now) == (None, 401 * MS)


def test_halt_ends_the_run(bench):
    bench.add("task", every=40 * MS)
    bench.do(80, bench.halt)
    bench.go(400)
    assert (bench.times("task"), bench.now, bench.step()) == ([0, 40], 80 * MS, None)


def test_a_fault_raises_an_alarm_and_the_others_go_on(bench):
    def broken():
        raise RuntimeError(f"at {bench.now}")

    bench.add("broken", 2, 5, broken, at=40 * MS, every=40 * MS)
    bench.add("sound", 1, 5, every=40 * MS)
    bench.run(160 * MS)
    (alarm,) = bench.alarms
    assert (alarm.time, alarm.source, alarm.count) == (40 * MS, "broken", 3)
    assert alarm.message == "RuntimeError: at 40000"
    assert "in broken\n    raise RuntimeError" in alarm.traceback
    assert bench.times("sound") == [0, 45, 85, 125]


def test_a_generator_that_faults_starts_afresh_and_each_place_has_its_alarm(bench):
    def broken():
        yield
        if bench.now < 40 * MS:
            raise KeyError("early")
        raise KeyError("late")

    bench.add("broken", 1, 5, broken, every=40 * MS)
    bench.run(120 * MS)
    assert [(a.time, a.message, a.count) for a in bench.alarms] == [
        (5 * MS, "KeyError: 'early'", 1),
        (45 * MS, "KeyError: 'late'", 2),
    ]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda _: 2.5, "only None, a Wait or a lock, not 2.5"),
        (lambda _: Wait(), "exactly one"),
        (lambda _: Wait(interval=1, until=2), "exactly one"),
        (lambda _: Wait(interval=2.5), "whole microseconds"),
        (lambda _: Wait(event="go"), "takes an Event"),
        (lambda bench: bench.step(), "may not run or step"),
    ],
)
def test_misuse_by_a_task_is_an_alarm_that_shows_its_line(bench, make, cause):
    def task():
        yield make(bench)

    bench.add("task", 2, 5, task)
    bench.add("next", 1, 5)
    bench.run(40 * MS)
    (alarm,) = bench.alarms
    assert cause in alarm.message
    assert "yield make(bench)" in alarm.traceback
    assert bench.slices == [("task", 0, 5), ("next", 5, 10)]


def test_a_task_can_annunciate(bench):
    bench.add("task", body=lambda: bench.annunciate("LOW FUEL"), every=40 * MS)
    bench.run(100 * MS)
    assert [(a.source, a.message, a.count, a.traceback) for a in bench.alarms] == [
        ("task", "LOW FUEL", 3, None)
    ]


def test_an_interrupt_stops_the_run_and_it_can_go_on(bench):
    def interrupt():
        raise KeyboardInterrupt

    bench.add("task", every=40 * MS)
    bench.do(50, interrupt)
    with pytest.raises(KeyboardInterrupt):
        bench.run(100 * MS)
    bench.go(100)
    assert bench.times("task") == [0, 40, 80]
