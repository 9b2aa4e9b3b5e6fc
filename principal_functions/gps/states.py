"""Carry states between the receivers' axes and times, and navigation's."""

import numpy as np

from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.acceleration import g_central
from principal_functions.dynamics.coordinates import earth_fixed_to_m50_coord
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.navigation.super_g import super_g
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import (
    add,
    along,
    cross,
    put,
    rotate,
    rotate_back,
    sub,
    vec,
)


@kernel
def solution_to_m50(
    model: ForceModel, t: float, r_ecef: Array, v_ecef: Array, state: Array
) -> None:
    m = model[0]
    fifty, spin = earth_fixed_to_m50_coord(m, t), (0.0, 0.0, m.earth_rate)
    put(state[:3], rotate(fifty, vec(r_ecef)))
    put(state[3:], rotate(fifty, add(vec(v_ecef), cross(spin, vec(r_ecef)))))


@kernel
def advance(
    model: ForceModel,
    flags: Flags,
    state: Array,
    t_in: float,
    v_imu_in: Array,
    t_fin: float,
    v_imu_fin: Array,
) -> None:
    """Move an M50 state in place, by gravity and what the IMU felt, which includes drag."""
    gravity_only, dv = (flags[0], flags[1], 0, 0, flags[4]), sub(vec(v_imu_fin), vec(v_imu_in))
    super_g(model, gravity_only, state[:3], state[3:], t_in, t_fin, t_fin - t_in, dv, np.empty(3))


@kernel
def reference_state(
    model: ForceModel,
    t_init: float,
    r_init: Array,
    v_init: Array,
    g_init: Array,
    v_imu_init: Array,
    t: float,
    v_imu: Array,
    r_ecef: Array,
    v_ecef: Array,
) -> None:
    """One step from navigation's state, in which only the central gravity changes."""
    m, dt, dv = model[0], t - t_init, sub(vec(v_imu), vec(v_imu_init))
    gained = along(dv, dt, vec(g_init))
    r = along(vec(r_init), dt, along(vec(v_init), 0.5, gained))
    change = sub(g_central(m, r), g_central(m, vec(r_init)))
    r, v = along(r, dt * dt / 6.0, change), along(add(vec(v_init), gained), 0.5 * dt, change)

    fifty, spin = earth_fixed_to_m50_coord(m, t), (0.0, 0.0, m.earth_rate)
    put(r_ecef, rotate_back(fifty, r))
    put(v_ecef, sub(rotate_back(fifty, v), cross(spin, vec(r_ecef))))
