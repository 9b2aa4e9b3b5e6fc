"""Write a span of the CPU's history in the Trace Event format, which Perfetto opens."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gpc_exec.results.cpu.timeline import spans_of
from gpc_exec.scheduler import Executive
from gpc_exec.scheduler.history import RELEASE, RUN, TROUBLES
from gpc_exec.scheduler.spans import BLOCKED, HOLDING

_TITLES = {HOLDING: "{} holds {}", BLOCKED: "{} waits for {}"}


def write_trace(path: Path, executive: Executive, start: int, end: int) -> None:
    """An event at a time, so that a long span takes no more memory than a short one."""
    with path.open("w", encoding="utf-8") as file:
        file.write('{"displayTimeUnit":"ms","traceEvents":[\n')
        for number, event in enumerate(_events(executive, start, end)):
            file.write(",\n" * bool(number) + json.dumps(event, separators=(",", ":")))
        file.write("\n]}\n")


def _events(executive: Executive, start: int, end: int) -> Iterator[dict[str, Any]]:
    """Each task is a thread, and times are in microseconds."""
    ranked = sorted(executive.processes.values(), key=lambda process: -process.priority)
    threads = {process.name: {"pid": 1, "tid": n} for n, process in enumerate(ranked, 2)}
    yield {"ph": "M", "name": "process_name", "pid": 1, "args": {"name": "CPU"}}
    for name, thread in threads.items():
        yield {"ph": "M", "name": "thread_name", **thread, "args": {"name": name}}
    for number, (kind, task, began, ended, label) in enumerate(spans_of(executive, start, end)):
        event = {"cat": kind, "ts": began, **threads[task]}
        if kind == RUN:
            yield {"ph": "X", "name": task, "dur": ended - began, **event}
        elif kind in (RELEASE, *TROUBLES):
            yield {"ph": "i", "s": "t", "name": label or kind, **event}
        elif kind in _TITLES:
            event |= {"name": _TITLES[kind].format(task, label), "id": number}
            yield {"ph": "b", **event}
            yield {"ph": "e", **event, "ts": ended}
