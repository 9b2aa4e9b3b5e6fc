"""Call a user's code from a flight task, check what it returns, and stop the flight if it fails."""

import math
import reprlib
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType
from typing import TypeVar

import numpy as np

from gpc_exec.api.user_code.folder import in_own_folder
from gpc_exec.flight.actions import End
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.machine import Machine
from gpc_exec.flight.user_code import Part, RefusalError
from gpc_exec.runs.watchdog import Break, is_go_between, watched
from gpc_exec.scheduler import Alarm
from principal_functions.numerics.arrays import Array
from scenarios.text.errors import InputError

_T = TypeVar("_T")
INTERRUPTS = KeyboardInterrupt, Break
"""They pass through the user's code. Whatever else it raises, even SystemExit, is its failure."""


class FlightStoppedError(Exception):
    """It unwinds the flight task in which the user's code failed. The alarm is already raised."""


def install(flight: Flight, role: str, part: Part) -> None:
    flight.check_one_computer(f"use_{role}")
    if flight.clock.in_run:
        raise InputError(f"use_{role} cannot be called from inside the flight")
    if role in flight.user_code.parts:
        raise InputError(f"this flight already has a {role}, {flight.user_code.parts[role].name}")
    flight.user_code.parts[role] = part
    if part.is_flown:
        flight.surroundings.user_roles |= {role}


def name_of(code: object) -> str:
    return str(getattr(code, "__name__", type(code).__name__))


def guarded(machine: Machine, code: Callable[[], _T], host_limit: float = math.inf) -> _T:
    """Every call of the user's code in flight is made here."""
    with in_own_folder(machine.user_code):
        return watched(code, host_limit)


@contextmanager
def calling(flight: Flight, call: str) -> Iterator[None]:
    """To fly on without the code's answer would pass the Shuttle's results off as the user's."""
    try:
        yield
    except INTERRUPTS:
        raise
    except BaseException as fault:  # To exit would lose the results.
        executive, text = flight.executive, users_traceback(fault)
        alarm = Alarm(executive.now, call, f"{type(fault).__name__}: {fault}", text)
        executive.alarms.add(alarm)
        flight.user_code.failure = alarm
        fault.add_note(f"{call} stopped the flight at {flight.time:.2f} s")
        flight.user_code.fault, flight.ending = fault, End("stopped")
        executive.halt()
        raise FlightStoppedError from fault


def users_traceback(fault: BaseException) -> str:
    return "".join(traceback.format_exception(type(fault), fault, users_frames(fault)))


def users_frames(fault: BaseException) -> TracebackType | None:
    """Without the frames of ours that lead up to the user's first."""
    frames = fault.__traceback__
    while frames and is_go_between(frames.tb_frame):
        frames = frames.tb_next
    return frames


def checked(value: object, shape: tuple[int, ...], what: str) -> Array:
    """`what` begins the refusal, as in "navigator.update returned an orbiter"."""
    try:
        numbers = np.asarray(value)
    except (TypeError, ValueError):  # Its rows are of different lengths.
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "fiu":
        raise RefusalError(f"{what} of {reprlib.repr(value)}, which is no array of real numbers")
    if numbers.shape != shape:
        raise RefusalError(f"{what} of shape {numbers.shape}, but its shape must be {shape}")
    if not np.isfinite(numbers).all():
        raise RefusalError(f"{what} that holds a NaN or an infinity")
    return numbers.astype(float)
