"""Make one dispatch under Python's debugger, with the kernels uncompiled."""

import pdb
import signal
import sys
from contextlib import suppress
from types import FrameType
from typing import Any

from gpc_exec.flight.machine import Machine
from gpc_exec.flight.timeline import Timeline
from gpc_exec.runs.interrupts import on_interrupt
from gpc_exec.runs.watchdog import is_go_between
from principal_functions.compiler.jit import uncompiled

_CALLERS_OF_TASKS = ("_dispatch", "_resume")


def debug_last_dispatch(timeline: Timeline[Machine]) -> None:
    """Undo it and make it under pdb. Then do that again without, so that the flight stays true."""
    after = timeline.position
    timeline.seek(after._replace(dispatches=after.dispatches - 1))
    keyframe = timeline.keyframe_before(timeline.position)
    try:
        with (
            uncompiled(),
            on_interrupt(signal.default_int_handler),
            suppress(KeyboardInterrupt, SystemExit),
        ):
            _TaskDebugger().runcall(timeline.flight.clock.step)
    finally:
        timeline.rewind_to(keyframe)
        timeline.seek(after)


def _is_plumbing(frame: FrameType) -> bool:
    """Whether it is on the way to the user's code, or is a library's frame that serves that."""
    caller: FrameType | None = frame
    while caller and caller.f_globals.get("__name__", "").split(".")[0] in sys.stdlib_module_names:
        caller = caller.f_back
    return caller is not None and is_go_between(caller)


class _TaskDebugger(pdb.Pdb):
    """It stops only in a task's own code."""

    def __init__(self) -> None:
        super().__init__(nosigint=True)
        self.use_rawinput = sys.stdin.isatty()

    def stop_here(self, frame: FrameType) -> bool:
        caller: FrameType | None = frame
        while caller and not caller.f_globals.get("__name__", "").startswith("gpc_exec.scheduler"):
            caller = caller.f_back
        if caller is None or caller is frame or caller.f_code.co_name not in _CALLERS_OF_TASKS:
            return False
        return not _is_plumbing(frame) and super().stop_here(frame)

    def do_quit(self, arg: str) -> Any:
        """Finish the dispatch, and return to the flight's debugger."""
        self.clear_all_breaks()
        return self.do_continue(arg)

    do_q = do_exit = do_EOF = do_run = do_restart = do_quit
