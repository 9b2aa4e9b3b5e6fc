"""How the two vehicles move between nodes, which are the times at which states are estimated.

A row of states is the Orbiter's position and velocity less the target's, then the target's.
"""

import math

import numpy as np

from compool.units import FOOT
from iloads import ILoads, make_iloads
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import Flags, ForceModel, model_of
from principal_functions.numerics.arrays import Array, Matrix, Record
from principal_functions.numerics.vectors import Vec, add, along, combine, put, vec
from scenarios.quantities.frames import m50_to_itrf
from scenarios.quantities.timescales import Epoch
from scenarios.schema.gravity import gravity_iloads
from sops.simulation.earth import GravityField

ORBITER, TARGET = 0, 2
"""The force model's attitude modes."""
_LONGEST_STEP = 10.0
_NUDGES = np.array([1.0, 1.0, 1.0, 0.1, 0.1, 0.1])
_RELATIVE = np.kron([[1.0, -1.0], [0.0, 1.0]], np.eye(6))
"""Turns the two vehicles' states into a row of states."""
_FORCE_LOADS = ("zonal", "c", "s", "earth_mu", "earth_radius_grav")


class Motion:
    """The flight software's force model, with a fuller gravity field."""

    def __init__(self, iloads: ILoads, epoch: Epoch, field: GravityField) -> None:
        self._model, self._gmt, self._degree = model_of(iloads).copy(), epoch.gmt, field.degree
        fuller = make_iloads(gravity_iloads(field))
        for name in _FORCE_LOADS:
            self._model[name] = fuller.record[name]
        self._model["t_epoch"], self._model["m_m50toef_at_epoch"] = epoch.gmt, m50_to_itrf(epoch)
        self._model["nav_curr_orb_mass"] = iloads.wt_disp / iloads.g_2_fps2
        self._model["unmod_acc_bias"] = 0.0

    def flown(
        self, vehicle: int, start: Array, times: Array, pushes: Matrix, attitudes: Array
    ) -> Matrix:
        """One vehicle's state at each time. Each step has a steady push, and body axes."""
        states = np.tile(start, (len(times), 1))
        return self._steps(vehicle, states, times, pushes, attitudes, self._degree, True)

    def coasted(self, vehicle: int, state: Array, start: float, end: float) -> Array:
        times, axes = np.array([start, end]), np.eye(3)[None]
        moved: Array = self.flown(vehicle, state, times, np.zeros((1, 3)), axes)[-1]
        return moved

    def stepped(self, states: Matrix, times: Array, pushes: Array, attitudes: Array) -> Matrix:
        """Where each row but the last leads. `pushes` are the Orbiter's, then the target's."""
        orbiter, target = (
            self._steps(vehicle, each, times, push, attitudes, self._degree)[1:]
            for vehicle, each, push in zip((ORBITER, TARGET), apart(states), pushes, strict=True)
        )
        return np.hstack([orbiter - target, target])

    def transitions(self, states: Matrix, times: Array) -> Array:
        """The partials of `stepped`, by differences. The Earth's flattening is enough for them."""
        count = len(times) - 1
        idle = np.zeros((count, 3)), np.zeros((count, 3, 3))
        both = np.zeros((count, 12, 12))
        for first, each in zip((0, 6), apart(states), strict=True):
            plain_end = self._steps(TARGET, each, times, *idle, -1)[1:]
            for column, nudge in enumerate(np.diag(_NUDGES)):
                end = self._steps(TARGET, each + nudge, times, *idle, -1)[1:]
                both[:, first : first + 6, first + column] = (end - plain_end) / _NUDGES[column]
        return np.asarray(_RELATIVE @ both @ np.linalg.inv(_RELATIVE))

    def _steps(
        self,
        vehicle: int,
        states: Matrix,
        times: Array,
        pushes: Matrix,
        attitudes: Array,
        degree: int,
        is_chained: bool = False,
    ) -> Matrix:
        feet = np.ascontiguousarray(states / FOOT)
        ends = feet if is_chained else feet.copy()
        axes = np.ascontiguousarray(attitudes.transpose(0, 2, 1).reshape(-1, 9))
        push = np.ascontiguousarray(pushes / FOOT)
        _advance(self._model, vehicle, degree, self._gmt, times.copy(), push, axes, feet, ends)
        return ends * FOOT


def apart(states: Matrix) -> tuple[Matrix, Matrix]:
    """The Orbiter's states, and the target's."""
    return states[:, :6] + states[:, 6:12], states[:, 6:12]


@kernel
def _advance(
    model: ForceModel,
    vehicle: int,
    degree: int,
    gmt: float,
    times: Array,
    pushes: Matrix,
    body_to_m50: Matrix,
    starts: Matrix,
    ends: Matrix,
) -> None:
    """Move each row of `starts` to the next of `ends`. Degree −1 is the flattening and no more."""
    m = model[0]
    flags = (degree, degree, 1, 1, vehicle) if degree >= 0 else (2, 0, 0, 0, vehicle)
    for k in range(len(times) - 1):
        for i in range(9):
            m.m_bodym50[i // 3, i % 3] = body_to_m50[k, i]
        r, v, span = vec(starts[k]), vec(starts[k, 3:]), times[k + 1] - times[k]
        count = max(1, math.ceil(abs(span) / _LONGEST_STEP))
        for step in range(count):
            t = gmt + times[k] + span * step / count
            r, v = _runge_kutta(m, flags, r, v, t, span / count, vec(pushes[k]))
        put(ends[k + 1], r)
        put(ends[k + 1, 3:], v)


@subroutine
def _runge_kutta(
    m: Record, flags: Flags, r: Vec, v: Vec, t: float, h: float, push: Vec
) -> tuple[Vec, Vec]:
    speed, pull = v, (0.0, 0.0, 0.0)
    moved, gained = pull, pull
    for lead, weight in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
        place, speed = along(r, lead * h, speed), along(v, lead * h, pull)
        pull = add(accel_onorbit(m, flags, place, speed, t + lead * h), push)
        moved, gained = along(moved, weight, speed), along(gained, weight, pull)
    return combine(1.0, r, h, moved), combine(1.0, v, h, gained)
