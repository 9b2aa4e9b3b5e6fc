import pytest

from gpc_exec.scheduler import Event, Wait

MS = 1000


@pytest.fixture
def event():
    return Event("go")


@pytest.fixture
def two_steps(bench):
    def body():
        try:
            yield
            bench.note("second")
        finally:
            bench.note("tidy")

    return body


@pytest.mark.parametrize(
    ("clauses", "starts"),
    [
        ({}, [100]),
        ({"at": 130}, [130]),
        ({"at": 30}, [100]),
        ({"in_": 130}, [230]),
        ({"in_": -5}, [100]),
        ({"every": 80}, [100, 180, 260]),
        ({"at": 130, "every": 80}, [130, 210, 290]),
        ({"at": 0, "every": 80}, [160, 240]),
        ({"at": 20, "every": 80}, [100, 180, 260]),
        ({"after": 80}, [100, 190, 280]),
        ({"every": 80, "until": 260}, [100, 180]),
        ({"every": 80, "until": 261}, [100, 180, 260]),
        ({"after": 80, "until": 280}, [100, 190]),
        ({"at": 200, "until": 150}, []),
        ({"until": 50}, []),
    ],
    ids=str,
)
def test_time_clauses(bench, clauses, starts):
    bench.go(100)
    bench.add("task", 1, 10, **{clause: ms * MS for clause, ms in clauses.items()})
    bench.go(300)
    assert bench.times("task") == starts


def test_every_is_anchored_to_the_due_time_and_after_to_the_end(bench):
    bench.add("hog", 3, 15)
    bench.add("every", 2, 1, every=40 * MS)
    bench.add("after", 1, 1, after=40 * MS)
    bench.go(100)
    assert (bench.times("every"), bench.times("after")) == ([15, 40, 80], [16, 57, 98])
    assert (bench.next_due("every"), bench.next_due("hog")) == (120 * MS, None)


@pytest.mark.parametrize("verb", ["set", "signal"])
def test_on_an_event(bench, event, verb):
    bench.add("once", 2, on=event)
    bench.add("cyclic", on=event, every=40 * MS)
    bench.do(25, getattr(bench, verb), event)
    bench.do(70, getattr(bench, verb), event)
    bench.go(110)
    assert bench.log == [("once", 25), ("cyclic", 25), ("cyclic", 65), ("cyclic", 105)]
    assert event.is_set == (verb == "set")


def test_on_a_true_event_starts_now_and_a_past_signal_is_gone(bench, event):
    bench.signal(event)
    bench.add("missed", on=event)
    bench.add("now", on=Event("true", True))
    bench.go(40)
    assert bench.log == [("now", 0)]


def test_while_lets_the_cycle_finish_and_does_not_restart(bench, event, two_steps):
    bench.add("never", while_=event, every=40 * MS)
    bench.set(event)
    bench.add("task", 1, 10, two_steps, while_=event, every=40 * MS)
    bench.do(45, bench.reset, event)
    bench.do(70, bench.set, event)
    bench.go(200)
    assert bench.times("never") == []
    assert (bench.times("task"), bench.times("second")) == ([0, 40], [10, 50])


@pytest.mark.parametrize("repeat", [{}, {"every": 40 * MS}, {"after": 40 * MS}], ids=str)
def test_while_and_until_bar_a_cycle_that_is_waiting_for_the_cpu(bench, event, repeat):
    bench.set(event)
    bench.add("hog", 9, 30)
    bench.add("while", while_=event, **repeat)
    bench.add("until", until=20 * MS, **repeat)
    bench.do(20, bench.reset, event)
    bench.go(200)
    assert bench.log == [("hog", 0)]


@pytest.mark.parametrize("ending", ["finish", "cancel", "terminate"])
def test_an_old_until_time_does_not_end_a_new_schedule(bench, ending):
    bench.add("task", 1, 10, until=100 * MS)
    if ending != "finish":
        bench.do(5, getattr(bench, ending), "task")
    bench.go(40)
    bench.schedule("task", every=80 * MS)
    bench.go(201)
    assert bench.times("task") == [0, 40, 120, 200]


@pytest.mark.parametrize("verb", ["set", "signal"])
@pytest.mark.parametrize(
    ("ms", "starts"), [(5, [30]), (20, [30]), (35, [30]), (50, [30]), (60, [30, 50])]
)
def test_until_an_event_lets_the_first_cycle_run(bench, event, verb, ms, starts):
    bench.add("hog", 9, 30)
    task = bench.add("task", 1, 10, at=10 * MS, every=40 * MS, until=event)
    bench.do(ms, getattr(bench, verb), event)
    bench.go(200)
    assert (bench.times("task"), task.is_active) == (starts, False)


def test_until_a_true_event_runs_once(bench):
    bench.add("task", after=40 * MS, until=Event("true", True))
    bench.go(200)
    assert bench.times("task") == [0]


@pytest.mark.parametrize(
    ("verb", "log", "end"),
    [
        ("cancel", [("task", 0), ("second", 10), ("tidy", 10)], 20),
        ("terminate", [("task", 0), ("tidy", 4)], 4),
    ],
)
def test_cancel_lets_a_cycle_finish_and_terminate_does_not(bench, two_steps, verb, log, end):
    bench.add("task", 1, 10, two_steps, every=40 * MS)
    bench.do(4, getattr(bench, verb), "task")
    bench.go(200)
    assert (bench.log, bench.slices) == (log, [("task", 0, end)])


@pytest.mark.parametrize("verb", ["cancel", "terminate"])
def test_stopping_a_task_that_has_not_begun(bench, event, verb):
    bench.add("peer", every=40 * MS)
    for name, clauses in ("ready", {"every": 40 * MS}), ("at", {"at": MS}), ("on", {"on": event}):
        bench.add(name, **clauses)
        bench.do(0, getattr(bench, verb), name)
    bench.do(10, bench.set, event)
    bench.do(50, getattr(bench, verb), "ready")
    bench.go(100)
    assert bench.log == [("peer", 0), ("peer", 40), ("peer", 80)]


@pytest.mark.parametrize(("verb", "woken"), [("cancel", [30, 30]), ("terminate", [])])
def test_stopping_a_task_that_waits(bench, event, verb, woken):
    def body(wait):
        yield wait
        bench.note("woken")

    bench.add("timed", body=lambda: body(Wait(until=30 * MS)), every=40 * MS)
    bench.add("event", body=lambda: body(Wait(event=event)), every=40 * MS)
    bench.do(10, getattr(bench, verb), "timed")
    bench.do(10, getattr(bench, verb), "event")
    bench.do(30, bench.set, event)
    bench.go(200)
    assert bench.times("woken") == woken


def test_a_fault_in_tidying_up_is_the_terminated_tasks_alarm(bench):
    def untidy():
        try:
            yield
        finally:
            raise OSError("cannot tidy")

    bench.add("untidy", 1, 10, untidy)
    bench.do(5, bench.terminate, "untidy")
    bench.run(40 * MS)
    assert [(a.source, a.message) for a in bench.alarms] == [("untidy", "OSError: cannot tidy")]


@pytest.mark.parametrize(
    ("verb", "log"),
    [
        ("cancel", [("task", 0), ("second", 10), ("tidy", 10), ("low", 20)]),
        ("terminate", [("task", 0), ("tidy", 0), ("low", 0)]),
    ],
)
@pytest.mark.parametrize("repeat", ["every", "after"])
def test_a_task_stops_itself(bench, two_steps, verb, log, repeat):
    def body():
        getattr(bench, verb)("task")
        yield from two_steps()

    bench.add("task", 2, 10, body, **{repeat: 40 * MS})
    bench.add("low", 1, 1)
    bench.go(200)
    assert bench.log == log


def test_a_task_that_has_terminated_itself_starts_no_long_work(bench, two_steps):
    task = bench.add("task", 1, 10, lambda: bench.terminate("task") or two_steps())
    bench.go(40)
    assert (bench.log, task.has_begun) == ([("task", 0)], False)


def test_a_task_reschedules_itself_once_it_has_terminated(bench):
    def slow_down():
        if bench.now == 40 * MS:
            bench.terminate("task")
            bench.schedule("task", in_=120 * MS, every=120 * MS)
        yield

    bench.add("task", 1, 5, slow_down, every=40 * MS)
    bench.go(300)
    assert bench.times("task") == [0, 40, 160, 280]


def test_a_task_in_its_cycle_cannot_be_scheduled(bench):
    bench.add("task", body=lambda: bench.schedule("task", in_=MS))
    bench.run(40 * MS)
    assert ["still in a cycle" in alarm.message for alarm in bench.alarms] == [True]


def test_a_task_restarts_another_from_the_top(bench, two_steps):
    bench.add("task", 1, 10, two_steps)
    bench.do(4, lambda: (bench.terminate("task"), bench.schedule("task", in_=MS)))
    bench.go(40)
    assert bench.log == [("task", 0), ("tidy", 4), ("task", 5), ("second", 15), ("tidy", 15)]


def test_each_wait_frees_the_cpu(bench, event):
    def body():
        for wait in Wait(interval=7 * MS), Wait(until=30 * MS), Wait(event=event):
            yield wait
            bench.note("task")

    bench.add("task", 2, 2, body)
    bench.add("low", 1, 100)
    bench.do(50, bench.signal, event)
    bench.go(200)
    assert bench.times("task") == [0, 9, 30, 50]
    assert bench.slices[:4] == [("task", 0, 2), ("low", 2, 9), ("task", 9, 11), ("low", 11, 30)]
    assert (bench.slices[-1], bench.processes["task"].preemptions) == (("low", 52, 108), 0)


@pytest.mark.parametrize("wait", [Wait(event=Event("true", True)), Wait(until=0), Wait(interval=0)])
def test_a_wait_that_is_already_over_does_not_yield(bench, wait):
    def body():
        yield wait

    bench.add("task", 1, 5, body)
    bench.add("equal", 1, 5)
    bench.go(40)
    assert bench.slices == [("task", 0, 10), ("equal", 10, 15)]


@pytest.mark.parametrize(("was_set", "verb"), [(False, "signal"), (True, "reset")])
def test_an_event_is_not_lost_while_the_waiting_step_is_paid_for(bench, event, was_set, verb):
    def body():
        yield Wait(event=event)
        bench.note("woken")

    event.is_set = was_set
    bench.add("task", 1, 10, body)
    bench.do(5, getattr(bench, verb), event)
    bench.go(40)
    assert bench.times("woken") == [10]


def test_a_signal_releases_every_waiter_once_by_priority(bench, event):
    def body(name):
        while True:
            yield Wait(event=event)
            bench.note(f"{name} woken")

    bench.add("low", 1, 1, lambda: body("low"))
    bench.add("high", 2, 1, lambda: body("high"))
    bench.do(10, bench.signal, event)
    bench.go(40)
    assert bench.log[2:] == [("high woken", 10), ("low woken", 11)]


@pytest.mark.parametrize(
    ("clauses", "cause"),
    [
        ({"at": 1, "in_": 1}, "one of AT, IN and ON"),
        ({"at": 0, "on": Event("go")}, "one of AT, IN and ON"),
        ({"every": 40 * MS, "after": 40 * MS}, "one of REPEAT"),
        ({"every": 50 * MS}, "minor cycle"),
        ({"after": 1}, "minor cycle"),
        ({"at": 1.5}, "at takes whole microseconds"),
        ({"until": "noon"}, "until takes whole microseconds"),
        ({"on": "go"}, "on takes an Event"),
        ({"while_": True}, "while_ takes an Event"),
    ],
)
def test_a_bad_schedule_is_refused_and_changes_nothing(bench, clauses, cause):
    with pytest.raises(ValueError, match=cause):
        bench.add("task", **clauses)
    bench.schedule("task", at=10 * MS)
    bench.go(200)
    assert bench.times("task") == [10]


def test_bad_names_and_costs(bench):
    bench.add("task", every=40 * MS)
    with pytest.raises(ValueError, match="already a task named task"):
        bench.add("task")
    with pytest.raises(ValueError, match="task is already scheduled"):
        bench.schedule("task")
    with pytest.raises(ValueError, match="cost of other is negative"):
        bench.add("other", cost=-1)
    for verb in bench.schedule, bench.cancel, bench.terminate, bench.next_due:
        with pytest.raises(KeyError, match="no task named other"):
            verb("other")
