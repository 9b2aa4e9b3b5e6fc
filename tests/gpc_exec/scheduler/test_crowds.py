"""Very many tasks, and very many steps in one instant."""

import sys

import pytest

from gpc_exec.scheduler import Event, Executive, Wait, dispatcher


def lines_run(job, count):
    """A measure of work that does not depend on the machine."""
    lines, earlier = 0, sys.gettrace()

    def note(frame, event, argument):
        nonlocal lines
        lines += 1
        return note

    sys.settrace(note)
    try:
        job(count)
    finally:
        sys.settrace(earlier)
    return lines


def timed(count):
    executive = Executive()
    executive.lockstep.major_cycle = 10
    for n in range(count):
        executive.declare(f"t{n}", lambda: executive.busy and None, priority=1, cost=1)
        executive.schedule(f"t{n}", at=40 * n, every=10, until=40 * n + 35)
    executive.run(40 * count)
    assert executive.busy == 4 * count


def signalled(count):
    executive, events = Executive(), [Event(f"e{n}") for n in range(count)]
    for event in events:
        executive.declare(event.name, lambda: None, priority=1, cost=1)
        executive.schedule(event.name, on=event)
    for event in events:
        executive.signal(event)
    executive.run(count + 1)
    assert executive.busy == count


@pytest.mark.parametrize("job", [timed, signalled])
def test_ten_times_the_tasks_are_ten_times_the_work(job):
    assert lines_run(job, 200) < 11 * lines_run(job, 20)


@pytest.mark.parametrize("wait", [None, Wait(0), Wait(until=3), Wait(event=Event("up", True))])
def test_a_task_that_lets_no_time_pass_is_stopped_and_named(wait, monkeypatch):
    monkeypatch.setattr(dispatcher, "MOST_IN_AN_INSTANT", 50)

    def poll():
        while True:
            yield wait

    executive = Executive()
    executive.declare("poll", poll, priority=9)
    other = executive.declare("other", lambda: None, priority=1)
    executive.schedule("poll", at=10, every=10)
    executive.schedule("other", every=1)
    executive.run(100)
    (alarm,) = executive.alarms
    assert (alarm.time, alarm.source, alarm.count, other.cycles) == (10, "poll", 1, 100)
    assert "no time passing" in alarm.message


def test_two_tasks_that_wake_each_other_for_ever_are_stopped(monkeypatch):
    monkeypatch.setattr(dispatcher, "MOST_IN_AN_INSTANT", 50)
    executive, ping, pong = Executive(), Event("ping"), Event("pong")

    def player(mine, theirs):
        while True:
            executive.signal(theirs)
            yield Wait(event=mine)

    executive.declare("ping", lambda: player(ping, pong), priority=1)
    executive.declare("pong", lambda: player(pong, ping), priority=1)
    executive.schedule("ping")
    executive.schedule("pong")
    executive.run(10)
    assert (executive.now, len(executive.alarms)) == (10, 1)
