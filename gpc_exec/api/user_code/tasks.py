"""A task of the user's own, and what it may yield. Unlike in the executive, times are seconds."""

from collections.abc import Callable, Container, Generator
from dataclasses import dataclass
from functools import partial
from types import GeneratorType
from typing import Any

from compool import Compool
from gpc_exec.api.user_code.calls import INTERRUPTS, guarded, users_frames
from gpc_exec.flight.flight import Flight
from gpc_exec.runs.watchdog import StuckError
from gpc_exec.scheduler import Event, Wait, microseconds


def wait(what: float | Event | None = None, *, until: float | None = None) -> Wait:
    """`yield wait(2.5)`, `yield wait(event)` or `yield wait(until=600)`: the HAL/S WAIT."""
    if isinstance(what, Event):
        return Wait(until=optional_time(until), event=what)
    return Wait(optional_time(what), optional_time(until))


def optional_time(seconds: float | None) -> int | None:
    return None if seconds is None else microseconds(float(seconds))


def free_name(stem: str, taken: Container[str]) -> str:
    """`stem`, then `stem_2` and so on. Bisection finds the end of that series, however long."""
    if stem not in taken:
        return stem
    used, free = 1, 2
    while f"{stem}_{free}" in taken:
        used, free = free, 2 * free
    while (middle := (used + free) // 2) > used:
        used, free = (middle, free) if f"{stem}_{middle}" in taken else (used, middle)
    return f"{stem}_{free}"


@dataclass(frozen=True)
class UserTask:
    """What the executive calls. However the user's code ends, the worst it sees is an Exception."""

    flight: Flight
    name: str
    task: Callable[[Compool], object]
    host_limit: float

    def __call__(self) -> object:
        result = self._guarded(partial(self.task, self.flight.pool))
        return self._steps(result) if isinstance(result, GeneratorType) else result

    def _steps(self, steps: Generator[Any, None, object]) -> Generator[Any, None, None]:
        resume: Callable[[], object] = steps.__next__
        while True:
            try:
                request = self._guarded(resume)
            except StopIteration:
                return
            try:
                resume = steps.__next__
                yield request
            except GeneratorExit:
                self._guarded(steps.close)
                raise
            except Exception as refusal:
                resume = partial(steps.throw, refusal)

    def _guarded(self, code: Callable[[], object]) -> object:
        try:
            return guarded(self.flight, code, self.host_limit)
        except INTERRUPTS:
            raise
        except Exception as fault:
            if isinstance(fault, StuckError):  # Each later cycle would stick as well.
                self.flight.executive.cancel(self.name)
            fault.__traceback__ = users_frames(fault)
            raise
        except BaseException as fault:
            error = RuntimeError(f"it raised {fault!r}, but a task cannot end the program")
            raise error.with_traceback(users_frames(fault)) from None
