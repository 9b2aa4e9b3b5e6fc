"""The debugger's commands for a redundant set: choose a member, and find where two parted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from compool import Compool, variables
from gpc_exec.computer.gpc import Gpc
from gpc_exec.debugger import stepping
from gpc_exec.debugger.breakpoints import USER
from gpc_exec.debugger.session import Session, Work
from gpc_exec.debugger.values import clock
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.redundancy.downlist import is_same
from gpc_exec.flight.timeline import Timeline
from gpc_exec.results.capabilities.computers import failure_line
from gpc_exec.scheduler import SECOND
from principal_functions.displays.gpc_status import gpc_status_lines
from principal_functions.displays.layout import screen
from scenarios.text.errors import excerpt
from scenarios.text.formatting import counted

_NAMES_SHOWN = 6


@dataclass
class _Change:
    """Variables that began to differ in one instant."""

    time: int
    by: str
    values: dict[str, str]


def select(session: Session, text: str) -> str:
    flight = session.flight
    if text:
        flight.select(None if text.lower() == "any" else _member(flight, text))
        return _shown(flight)
    status = screen(gpc_status_lines(flight.pool)).lines
    failures = map(failure_line, flight.computers.findings()["failed"])
    return "\n".join([_shown(flight), *filter(None, map(str.rstrip, status)), *failures])


def difference(session: Session, text: str) -> Work[str]:
    timeline, flight = session.run.timeline, session.flight
    origin = timeline.position
    _pair(flight, text)  # A mistake must leave the flight where it was.
    timeline.run(flight.next_free_instant)  # One may have had its turn in this instant.
    numbers = _pair(flight, text)
    one, other = (flight.computers.members[i] for i in numbers)
    pair = " and ".join(f"GPC {i + 1}" for i in numbers)
    end, now = timeline.now, _differing(one.pool, other.pool)
    changes: list[_Change] = []
    if now:
        changes = yield from _parting(timeline, one, other, end)
    yield from stepping.return_to(session, origin)
    if not now:
        return f"{pair} hold the same COMPOOL."
    lines = [f"{pair} differ in {counted(len(now), 'variable')}: {_some(now)}."]
    for change, verb in zip(changes, ("They parted", "It spread"), strict=False):
        when = f"{clock(change.time)} ({change.time / SECOND:.3f} s)"
        lines.append(f"{verb} at {when}, by {change.by}:")
        lines += [f"  {values}" for values in list(change.values.values())[:_NAMES_SHOWN]]
    return "\n".join(lines if changes else [*lines, "They have since this flight was restored."])


def _shown(flight: Flight) -> str:
    how = " or whichever takes its place" if flight.selected is None else ""
    return f"Showing GPC {flight.computers.members.index(flight.computer) + 1}{how}."


def _member(flight: Flight, word: str) -> int:
    known = [str(n + 1) for n in range(len(flight.computers.members))]
    if (number := word.lower().removeprefix("gpc").strip()) not in known:
        raise ValueError(f"this flight has GPC {', '.join(known)}, not {excerpt(word)}")
    return int(number) - 1


def _pair(flight: Flight, text: str) -> list[int]:
    """By default, a member that differs from the rest, or the last to fail; and a sound one."""
    computers, members = flight.computers, flight.computers.members
    if len(members) < 2:
        raise ValueError("this flight has one computer; `computers.count` gives it more")
    given = [_member(flight, word) for word in text.replace(",", " ").split()]
    if len(given) > 2 or len(set(given)) < len(given):
        raise ValueError("name one computer or two, as in `diff 2 1`")
    out = [f.gpc - 1 for f in reversed(computers.standing.failures) if f.rejoined_s is None]
    pools = {i: members[i].pool for i in computers.voters}
    odd = [i for i in pools if all(_differing(pools[i], pools[j]) for j in pools if j != i)]
    first = [*given, *odd * (len(pools) > 1), *out, 0][0]
    others = [*given, *(i for i in pools if i not in odd), *pools, *range(len(members))]
    return [first, next(i for i in others if i != first)]


def _parting(timeline: Timeline, one: Gpc, other: Gpc, end: int) -> Work[list[_Change]]:
    """Go back to a keyframe at which they agree, then on by major cycles, then by dispatches."""
    while _differing(one.pool, other.pool):
        earlier = [frame for frame in timeline.keyframes if frame.position < timeline.position]
        if not earlier:
            return []
        timeline.rewind_to(earlier[-1])
        yield 0.0
        if _differing(one.pool, other.pool):
            end = timeline.now
    stride, agreed = timeline.flight.clock.major_cycle, timeline.position
    while timeline.now < end and not timeline.flight.finished:
        timeline.run(min(end, timeline.now + stride))
        if not _differing(one.pool, other.pool):
            agreed = timeline.position
        yield 0.0
    timeline.seek(agreed)

    changes: list[_Change] = []
    for by in _each_writer(timeline, min(end, agreed.time + 2 * stride)):
        names, now = _differing(one.pool, other.pool), timeline.now
        if not names:
            changes = []
            continue
        # What one member has just written, and its peer has now written too, is no difference.
        for change in (each for each in changes if each.time == now):
            change.values = {name: text for name, text in change.values.items() if name in names}
            change.values |= {name: _both(name, one, other) for name in change.values}
        changes = [change for change in changes if change.values]
        if new := [name for name in names if not any(name in c.values for c in changes)]:
            changes.append(_Change(now, by, {name: _both(name, one, other) for name in new}))
    return changes


def _each_writer(timeline: Timeline, until: int) -> Iterator[str]:
    """Go forwards, pausing after each dispatch and each of the user's deeds."""
    flight = timeline.flight
    while timeline.now < until and not flight.finished:
        before, lines = timeline.position, len(flight.telemetry.log)
        deeds = timeline.interventions[before.interventions :]
        if deeds and deeds[0].time <= before.time:
            timeline.seek(before._replace(interventions=before.interventions + 1))
            writer = USER
        else:
            timeline.run(min([until, *(deed.time for deed in deeds[:1])]), 1)
            if timeline.position.dispatches == before.dispatches:
                continue
            writer = getattr(flight.clock.just_dispatched, "name", "the set")
        faults = [text for _, text in flight.telemetry.log[lines:] if text.startswith("Fault: ")]
        yield faults[-1].replace("Fault:", "the fault") if faults else writer


def _differing(one: Compool, other: Compool) -> list[str]:
    return [name for name, v in variables().items() if not is_same(v.read(one), v.read(other))]


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + ", …" * (len(names) > _NAMES_SHOWN)


def _both(name: str, one: Gpc, other: Gpc) -> str:
    """The first element that differs, in all its digits."""
    a, b = one.pool[name], other.pool[name]
    if isinstance(a, np.ndarray):
        at = next(at for at in np.ndindex(a.shape) if not is_same(a.item(at), b.item(at)))
        name, a, b = name + "".join(f"[{i}]" for i in at), a.item(at), b.item(at)
    return f"{name} was {a} against {b} {variables()[name.partition('[')[0]].unit}".rstrip()
