"""Break into a call of the user's code that does not return."""

import ctypes
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType
from typing import TypeVar

_T = TypeVar("_T")
_LOOK_INTERVAL = 0.25
_PATIENCE = 2.0
"""Seconds that a call may take once Ctrl-C has been pressed."""


class StuckError(RuntimeError):
    """The call was broken into. Its traceback ends where the code then was."""


class Break(BaseException):
    """No Exception, so that the `except Exception` of a loop that retries does not swallow it."""


@dataclass(slots=True, eq=False)
class _Call:
    thread: int
    began: float
    cpu_limit: float
    cpu_when_seen: float | None = None
    is_interrupted: bool = False
    is_broken: bool = False


_calls: set[_Call] = set()
_watcher: threading.Thread | None = None
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_calls.clear)


def watched(code: Callable[[], _T], cpu_limit: float = math.inf) -> _T:
    """Make the call, or raise StuckError. Waiting, as at pdb's prompt, uses none of the limit."""
    global _watcher
    if sys.is_finalizing():  # A waiting task is being closed, and a new thread would never start.
        return code()
    if _watcher is None or not _watcher.is_alive():
        _watcher = threading.Thread(target=_watch, name="gpc watchdog", daemon=True)
        _watcher.start()
    call = _Call(threading.get_ident(), time.monotonic(), cpu_limit)
    try:
        try:
            _calls.add(call)
            return code()
        finally:
            _calls.discard(call)
    except Break as place:
        if not call.is_broken:  # It is meant for a call that encloses this one.
            raise
        why = (
            "Ctrl-C stopped it, since it had not returned"
            if call.is_interrupted
            else f"it was stopped after computing for {cpu_limit:g} s without returning or "
            "yielding; if it needs longer, schedule it with a larger host_limit"
        )
        raise StuckError(why).with_traceback(place.__traceback__) from None


def lose_patience() -> None:
    """For a handler of Ctrl-C that lets the flight reach a clean stop, which it might never."""
    for call in _calls.copy():
        if call.thread == threading.get_ident():
            call.is_interrupted = True
            if time.monotonic() > call.began + _PATIENCE:
                call.is_broken = True
                raise Break  # Unlike the watcher's, this also ends a sleep or a wait for a lock.


def is_go_between(frame: FrameType) -> bool:
    """Whether it is one of ours that only lead from the flight to the user's code."""
    module = str(frame.f_globals.get("__name__"))
    return module.startswith((__name__, "gpc_exec.api.user_code."))


def _watch() -> None:
    while True:
        time.sleep(_LOOK_INTERVAL)
        for call in _calls.copy():
            if call.cpu_when_seen is None:
                call.cpu_when_seen = time.process_time()
            is_late = call.is_interrupted and time.monotonic() > call.began + _PATIENCE
            is_over_limit = time.process_time() > call.cpu_when_seen + call.cpu_limit
            if (is_late or is_over_limit) and call in _calls:
                call.is_broken = True
                raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
                raise_in_thread(ctypes.c_ulong(call.thread), ctypes.py_object(Break))
