"""A task of the user's own, and what it may yield. Unlike in the executive, times are seconds."""

from collections.abc import Callable, Container, Generator
from dataclasses import dataclass
from functools import partial, wraps
from inspect import isgeneratorfunction
from types import GeneratorType
from typing import Any, ParamSpec, TypeVar

from gpc_exec.api.user_code.calls import INTERRUPTS, guarded, users_frames
from gpc_exec.flight.machine import Machine
from gpc_exec.runs.watchdog import StuckError
from gpc_exec.scheduler import Condition, Lock, Spend, Wait, WaitForDependents, microseconds

HOST_LIMIT = 30.0
_P = ParamSpec("_P")
_T = TypeVar("_T")


def wait(what: float | Condition | None = None, *, until: float | None = None) -> Wait:
    """`yield wait(2.5)`, `yield wait(event)` or `yield wait(until=600)`: the HAL/S WAIT."""
    if isinstance(what, Condition):
        return Wait(until=optional_time(until), event=what)
    return Wait(optional_time(what), optional_time(until))


def wait_for_dependents() -> WaitForDependents:
    """Yield this to wait until every task that this one scheduled as `dependent` has ended."""
    return WaitForDependents()


def spend(seconds: float) -> Spend:
    """`yield spend(0.004)` has this step take so long on the GPC, in place of the task's `cost`."""
    if (cost := microseconds(float(seconds))) < 0:
        raise ValueError(f"a step cannot take {seconds:g} s")
    return Spend(cost)


def lock(*groups: str, read_only: bool = False) -> Lock:
    """`yield lock("state")` enters a HAL/S UPDATE block, taking all of its lock groups at once.

    Tasks that are `read_only` may be in their blocks together. The group "*" is every group.
    """
    if not groups or not all(isinstance(group, str) and group for group in groups):
        raise ValueError(f"lock takes the names of one or more lock groups, not {groups!r}")
    return Lock(groups, read_only)


def unlock() -> Spend:
    """`yield unlock()` leaves the latest block. So does the end of the task's cycle."""
    return Spend(None, unlocks=1)


def exclusive(
    procedure: Callable[_P, Generator[Any, None, _T]],
) -> Callable[_P, Generator[Any, None, _T]]:
    """Decorate a generator to admit one task at a time, as a HAL/S EXCLUSIVE procedure does.

    A task calls it by `yield from`. Its lock has the procedure's name.
    """
    if not isgeneratorfunction(procedure):
        raise ValueError("only a generator can be exclusive, for no other code can be preempted")

    @wraps(procedure)
    def admitting_one(*args: _P.args, **kwargs: _P.kwargs) -> Generator[Any, None, _T]:
        yield Lock((procedure.__name__,), is_procedure=True)
        try:
            result = yield from procedure(*args, **kwargs)
        except Exception:
            yield unlock()
            raise
        yield unlock()
        return result

    return admitting_one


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

    machine: Machine
    name: str
    task: Callable[[Any], object]
    host_limit: float = HOST_LIMIT

    def __call__(self) -> object:
        result = self._guarded(partial(self.task, self.machine.pool))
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
            return guarded(self.machine, code, self.host_limit)
        except INTERRUPTS:
            raise
        except Exception as fault:
            if isinstance(fault, StuckError):  # Each later cycle would stick as well.
                self.machine.executive.cancel(self.name)
            fault.__traceback__ = users_frames(fault)
            raise
        except BaseException as fault:
            error = RuntimeError(f"it raised {fault!r}, but a task cannot end the program")
            raise error.with_traceback(users_frames(fault)) from None
