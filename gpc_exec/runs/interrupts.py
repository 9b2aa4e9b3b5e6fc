"""Decide what Ctrl-C does while a flight is under way."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from gpc_exec.runs.watchdog import lose_patience


class CleanInterrupt(KeyboardInterrupt):
    """Ctrl-C, at a point where nothing is half done."""


@contextmanager
def interrupt_deferred() -> Iterator[Callable[[], bool]]:
    """Raise a Ctrl-C at the end of the block. A second one acts at once.

    Yields a function that tells whether one is waiting. A program's own handler is left alone.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield lambda: False
        return
    is_waiting = False

    def defer(*_: object) -> None:
        nonlocal is_waiting
        is_waiting = True
        signal.signal(signal.SIGINT, signal.default_int_handler)
        lose_patience()

    signal.signal(signal.SIGINT, defer)
    try:
        yield lambda: is_waiting
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if is_waiting:
        raise CleanInterrupt


@contextmanager
def on_interrupt(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    """Give Ctrl-C to `handler` for the length of the block."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread gets signals.
        return
    usual = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
