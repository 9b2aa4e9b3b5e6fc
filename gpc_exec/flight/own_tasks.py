"""What is known of a user's own tasks, beyond what the executive keeps."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from compool.own import Pool
from gpc_exec.scheduler import Executive
from gpc_exec.scheduler.races import RaceDetector

_STATEFUL = bool, int, float, complex, str, list, dict, set, bytearray, np.ndarray, type(None)
_LONG = 100


class OwnTasks:
    def __init__(self, executive: Executive, pool: Pool) -> None:
        self._executive, self.races = executive, RaceDetector(executive)
        pool.own.on_access = self.races.note
        self.functions: dict[str, Callable[..., object]] = {}
        self.warnings: dict[str, str] = {}
        """By task, if going back has run it again and it keeps state that did not go back."""
        self.awaited: set[str] = set()
        """Those of a checkpoint whose code has yet to be given again."""
        self._first_seen: dict[int, dict[str, str]] = {}

    def stand_in_for(self, names: Iterable[str]) -> None:
        """A checkpoint holds a task's place in the executive, but not its code."""
        for name in [name for name in names if name not in self._executive.processes]:
            self._executive.declare(name, partial(self._missing, name), priority=1)
            self.awaited.add(name)

    def _missing(self, name: str) -> None:
        self._executive.cancel(name)
        raise RuntimeError("a checkpoint holds no code, so schedule it again under the same name")

    def add(self, name: str, function: Callable[..., object]) -> None:
        self.functions[name] = function
        self.awaited.discard(name)
        if id(function) not in self._first_seen:
            self._first_seen[id(function)] = dict(_state_of(function))

    def outside_state(self) -> dict[str, str]:
        """For each task that has changed something outside COMPOOL, the name of that."""
        changed = {}
        for function in {id(f): f for f in self.functions.values()}.values():
            first = self._first_seen[id(function)]
            changed[id(function)] = [n for n, now in _state_of(function) if first.get(n) != now]
        return {name: its[0] for name, f in self.functions.items() if (its := changed[id(f)])}

    def note_going_back(self) -> None:
        self.races.forget()
        for task, variable in self.outside_state().items():
            self.warnings[task] = (
                f"going back ran {task} again, but `{variable}`, which is outside COMPOOL, did not "
                "go back with it, so the run may have changed; keep a task's state in variables "
                "from `declare`"
            )


def _state_of(function: Any) -> Iterator[tuple[str, str]]:
    """The plain values that it can reach by name: in its closure, its module and its object."""
    while isinstance(function, partial):
        yield from _plain({f"argument {n}": value for n, value in enumerate(function.args, 1)})
        function = function.func
    owner = getattr(function, "__self__", None if inspect.isfunction(function) else function)
    yield from _plain(getattr(owner, "__dict__", {}))
    with suppress(TypeError, ValueError):  # It is no function, or a cell is still empty.
        reach = inspect.getclosurevars(function)
        yield from _plain({**reach.globals, **reach.nonlocals})


def _plain(values: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """A long one is known by its length alone, or to schedule many tasks would be slow."""
    for name, value in values.items():
        if isinstance(value, _STATEFUL):
            length = len(value) if isinstance(value, str | list | dict | set | bytearray) else 0
            yield name, repr(length if length > _LONG else value)
