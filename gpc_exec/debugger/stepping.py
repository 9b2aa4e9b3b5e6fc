"""Step a flight forwards or backwards in short strides, so that the user can interrupt it."""

import time
from collections.abc import Mapping

from gpc_exec.debugger.breakpoints import Hit, Probe, hits
from gpc_exec.debugger.session import Session, Work
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.stop_condition import StopCondition
from gpc_exec.flight.timeline import Position
from gpc_exec.scheduler import NEVER, SECOND

_STRIDE = 96 * SECOND
_DISPATCHES_IN_A_STRIDE = 2000
_STRIDES_IN_A_SET = 200
_PACED_NAP = 0.02


def _may_go_on(session: Session) -> bool:
    return not (session.machine.finished or session.is_interrupted or session.has_quit)


def _stride_end(session: Session) -> int:
    """A task set may be far busier than a flight, but its whole run is of a bounded size."""
    machine = session.machine
    is_flight = isinstance(machine, Flight)
    return machine.clock.now + (_STRIDE if is_flight else machine.end // _STRIDES_IN_A_SET + 1)


def step(session: Session, count: int) -> Work[None]:
    session.timeline.remember_stop()
    while count and _may_go_on(session):
        count -= session.timeline.step(min(count, _DISPATCHES_IN_A_STRIDE))
        yield 0.0


def go_to(session: Session, when: int) -> Work[None]:
    timeline = session.timeline
    timeline.remember_stop()
    if when < session.machine.next_free_instant:
        timeline.go_to(when)
    while timeline.now < when and _may_go_on(session):
        timeline.run(min(when, _stride_end(session)))
        yield 0.0


def through_task(session: Session, name: str, to_its_end: bool) -> Work[bool]:
    """Go through a task's next dispatch, or to the end of its cycle. Returns whether it ran."""
    timeline = session.timeline
    timeline.remember_stop()
    while _may_go_on(session):
        for process in timeline.walk(_stride_end(session), StopCondition(tasks=[name])):
            if process and process.name == name and not (to_its_end and process.steps):
                return True
        yield 0.0
    return False


def to_next_hit(session: Session) -> Work[Hit | None]:
    """Go forwards, at the session's pace if it has one."""
    timeline = session.timeline
    timeline.remember_stop()
    began, start = time.monotonic(), timeline.now
    while _may_go_on(session):
        due = NEVER
        if session.pace is not None:
            due = start + round((time.monotonic() - began) * session.pace * SECOND)
            due -= due % session.machine.executive.minor_cycle
        probes = session.probes()  # In paced flight the user may add more.
        if hit := next(hits(timeline, probes, min(due, _stride_end(session))), None):
            return hit
        yield _PACED_NAP if timeline.now >= due else 0.0
    return None


def to_last_hit(session: Session, probes: Mapping[int, Probe], or_here: bool) -> Work[Hit | None]:
    """Go backwards, by flying each stretch between keyframes again, the latest first.

    With no hit, it stops where the search did.
    """
    timeline = session.timeline
    origin = end = timeline.position
    while end > timeline.keyframes[0].position and not session.is_interrupted:
        timeline.rewind_to([frame for frame in timeline.keyframes if frame.position < end][-1])
        start, last = timeline.position, None
        while timeline.now <= end.time and not session.machine.finished:
            for hit in hits(timeline, probes, min(end.time + 1, _stride_end(session))):
                if hit.position <= end and (or_here or hit.position < origin):
                    last = hit
            yield 0.0
        if last is not None:
            timeline.seek(last.position)
            return last
        end = start
    timeline.seek(end)
    return None


def return_to(session: Session, position: Position) -> Work[None]:
    """Go forwards to where a search began. Nothing interrupts it."""
    timeline = session.timeline
    while _stride_end(session) < position.time and not session.machine.finished:
        timeline.run(_stride_end(session))
        yield 0.0
    timeline.seek(position)
