"""A stretch of an executive's history, as the bars and marks of a timeline."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gpc_exec.scheduler.history import (
    BLOCK,
    FINISH,
    LOCK,
    RELEASE,
    RUN,
    UNBLOCK,
    UNLOCK,
    Entry,
)

PENDING, HOLDING, BLOCKED = "pending", "holding", "blocked"
"""From a release to its finish; while it has a lock; and while it waits for one."""
_OPENS = {RELEASE: PENDING, LOCK: HOLDING, BLOCK: BLOCKED}
_CLOSES = {FINISH: PENDING, UNLOCK: HOLDING, UNBLOCK: BLOCKED}


class Span(NamedTuple):
    kind: str
    """One of those three, or RUN. Or, with no length, RELEASE or one of history.TROUBLES."""
    task: str
    start: int
    end: int
    label: str = ""


def spans(entries: Iterable[Entry], start: int, end: int) -> Iterator[Span]:
    """Those that touch a stretch of time, cut to it. Earlier entries say what was open by then."""
    opened: dict[tuple[str, str], list[tuple[int, str]]] = {}
    for time, kind, task, detail in entries:
        if kind == RUN:
            if detail > start:
                yield Span(RUN, task, max(time, start), detail)
        elif kind in _CLOSES:
            stack = opened.get((_CLOSES[kind], task))
            began, label = stack.pop() if stack else (start, "" if kind == FINISH else detail)
            if time > max(began, start):
                yield Span(_CLOSES[kind], task, max(began, start), time, label)
        else:
            if kind in _OPENS:
                opened.setdefault((_OPENS[kind], task), []).append((time, detail or ""))
            if kind not in (LOCK, BLOCK) and time >= start:
                yield Span(kind, task, time, time, detail or "")
    for (kind, task), stack in opened.items():
        yield from (Span(kind, task, max(began, start), end, label) for began, label in stack)
