"""`predict`: what `gpc predict` does, with arrays in SI and EME2000 for its result."""

import operator
import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gpc_exec.api import prediction
from gpc_exec.api import prediction_inputs as inputs
from gpc_exec.api.prediction_inputs import Value
from gpc_exec.api.user_code.calls import checked
from principal_functions.compiler.jit import compile_kernels
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.ephemerides import OrbitState
from scenarios.loading.loader import StrPath
from scenarios.quantities import si
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location
from scenarios.text.remarks import remark_on


@dataclass(frozen=True)
class Prediction:
    """What `predict` returns, in SI and EME2000."""

    start_utc: str
    time: Array
    """Seconds from the start: every step, and the end."""
    states: Matrix
    """A row of six for each time."""


def predict(
    state: StrPath | ArrayLike,
    duration: Value,
    *,
    epoch: str | None = None,
    step: Value = 60.0,
    method: str = "rectified",
    gravity: StrPath = inputs.FLIGHT_FIELD,
    degree: int | None = None,
    gm: Value | None = None,
    radius: Value | None = None,
    drag: bool = True,
    mass: Value | None = None,
    drag_area: Value | None = None,
    drag_coefficient: Value | None = None,
) -> Prediction:
    """Carry an orbit forwards or backwards, in the flight software's force model.

    `state` is a state file, or six numbers in SI and EME2000 that hold at `epoch`, in UTC. The
    other arguments are the options of `gpc predict`. Bad input raises InputError.
    """
    span, spacing = inputs.span_and_step(duration, step)
    with inputs.blame("--method"):
        method = prediction.method_name(method)
    degree = None if degree is None else operator.index(degree)
    field = inputs.gravity_field(os.fspath(gravity), degree, gm, radius)
    drag = drag and prediction.allows_drag(field)
    if isinstance(state, str | os.PathLike):
        first, start = inputs.starting_state(state, epoch, span)
    else:
        first = _given_state(state, epoch)
        start = first.epoch
    with inputs.blame("--duration"):
        start + span  # It refuses a date beyond the calendar.
    first, assumed = inputs.with_drag(first, drag, mass, drag_area, drag_coefficient)
    if assumed:
        remark_on(f"the ISS's values are used for {', '.join(assumed)}")

    compile_kernels()
    times = prediction.output_times(span, spacing)
    from_state = (start - first.epoch) + times
    states = prediction.predict(first, from_state, field, drag, method=method)
    prediction.remark_on_left_out_forces(first, from_state, states)
    return Prediction(start.iso("UTC", 6), times, np.array([si.to_user(row) for row in states]))


def _given_state(numbers: ArrayLike, epoch: str | None) -> OrbitState:
    r, v = np.split(si.to_flight(checked(numbers, (6,), "predict was given a state")), 2)
    if epoch is None:
        raise InputError("a state of six numbers needs its epoch, in UTC")
    with inputs.blame("--epoch"):
        start = Epoch.parse(str(epoch))
    return OrbitState("state", start, r, v, Location("state")).checked()
