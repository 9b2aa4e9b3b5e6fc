"""The chase vehicle's 14 true states, the tumbling target, and how they stand to each other."""

import math
from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from principal_functions.numerics.arrays import Array, Record, record_dtype
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    add,
    along,
    combine,
    cross,
    dot,
    norm,
    put,
    scale,
    sub,
    unit,
    vec,
)
from sops.simulation.docking.kernels.contact import box_touches_cylinder

JETS, STATES = 14, 14
POSITION, VELOCITY, MOMENTUM, ATTITUDE, MASS = 0, 3, 6, 9, 13
"""Where each part of the state begins. The angular momentum is in inertial axes."""

VEHICLES = record_dtype(
    *((name, float, (JETS, 3)) for name in ("jet_force", "jet_torque")),
    *((name, float, 3) for name in ("dry_inertia", "fuel_inertia", "hull", "tumble")),
    *("dry_mass", "exhaust_speed", "chaser_fixture", "target_fixture"),
    *("hull_length", "hull_diameter"),
    ("work", float, (5, STATES)),
)
CHASE = record_dtype(
    *("t", ("y", float, STATES), ("jets", int)),
    *(("target_at_start", float, 4), ("approach", float, 3), "mass_at_start"),
    # These follow from the rest. The gap runs to the chaser's fixture, in the target's axes.
    *(("target_attitude", float, 4), ("body_rate", float, 3), ("felt", float, 3)),
    *(("gap", float, 3), "speed", "axis_error", "roll_error", ("hulls_touch", bool)),
)
VehiclesRecord: TypeAlias = Annotated[NDArray[Any], VEHICLES, 1]
ChaseRecord: TypeAlias = Annotated[NDArray[Any], CHASE, 1]


@kernel
def advance_chase(
    vehicles: VehiclesRecord, chase: ChaseRecord, up: Array, n_squared: float, h: float
) -> None:
    """One Runge-Kutta step with the jets held (CR-162076 §VIII.G). `up` is the local vertical."""
    craft, state = vehicles[0], chase[0]
    y, slopes, trial = state.y, craft.work, craft.work[4]
    force, torque, flow = ZERO, ZERO, 0.0
    for jet in range(JETS):
        if state.jets >> jet & 1 and y[MASS] > craft.dry_mass:
            force = add(force, vec(craft.jet_force[jet]))
            torque = add(torque, vec(craft.jet_torque[jet]))
            flow += norm(vec(craft.jet_force[jet])) / craft.exhaust_speed

    for stage in range(4):
        reach = h if stage == 3 else 0.5 * h
        for i in range(STATES):
            trial[i] = y[i] + reach * slopes[stage - 1, i] if stage else y[i]
        push = _rates(craft, trial, force, torque, unit(vec(up)), n_squared, slopes[stage])
        slopes[stage, MASS] = -flow
        if stage == 2:
            put(state.felt, scale(h, push))
    for i in range(STATES):
        y[i] += h / 6 * (slopes[0, i] + 2 * (slopes[1, i] + slopes[2, i]) + slopes[3, i])
    put_quat(y[ATTITUDE:], quat(y[ATTITUDE:]))
    state.t += h
    _survey(craft, state)


@subroutine
def _rates(
    craft: Record, y: Array, force: Vec, torque: Vec, up: Vec, n_squared: float, rates: Array
) -> Vec:
    """Returns the jets' part of the acceleration."""
    x, q = vec(y), quat(y[ATTITUDE:])
    push = scale(1.0 / y[MASS], apply(conjugate(q), force))
    put(rates, vec(y[VELOCITY:]))
    put(rates[VELOCITY:], along(push, n_squared, combine(3.0 * dot(up, x), up, -1.0, x)))
    put(rates[MOMENTUM:], apply(conjugate(q), torque))
    wx, wy, wz = scale(-0.5, _body_rate(craft, y))
    rates[9], rates[10], rates[11], rates[12] = multiply((0.0, wx, wy, wz), q)
    return push


@subroutine
def _body_rate(craft: Record, y: Array) -> Vec:
    momentum = apply(quat(y[ATTITUDE:]), vec(y[MOMENTUM:]))
    fuel = max(y[MASS] - craft.dry_mass, 0.0)
    inertia = along(vec(craft.dry_inertia), fuel, vec(craft.fuel_inertia))
    return momentum[0] / inertia[0], momentum[1] / inertia[1], momentum[2] / inertia[2]


@subroutine
def _survey(craft: Record, state: Record) -> None:
    """Turn the target (CR-162076 §VIII.H), and measure the chaser from it."""
    y, tumble = state.y, vec(craft.tumble)
    target = multiply(from_rotation_vector(scale(-state.t, tumble)), quat(state.target_at_start))
    put_quat(state.target_attitude, target)
    rate = _body_rate(craft, y)
    put(state.body_rate, rate)

    to_target = multiply(target, conjugate(quat(y[ATTITUDE:])))
    centre, arm = apply(target, vec(y)), (craft.chaser_fixture, 0.0, 0.0)
    fixture, port = add(centre, apply(to_target, arm)), (craft.target_fixture, 0.0, 0.0)
    put(state.gap, sub(fixture, port))
    velocity = add(apply(target, vec(y[VELOCITY:])), apply(to_target, cross(rate, arm)))
    state.speed = norm(sub(velocity, cross(tumble, port)))
    state.axis_error, state.roll_error = _swing_and_twist(to_target)

    reach, radius = craft.hull_length / 2, craft.hull_diameter / 2
    is_rammed = abs(fixture[0]) < reach and math.hypot(fixture[1], fixture[2]) < radius
    state.hulls_touch = is_rammed or box_touches_cylinder(
        centre, to_target, vec(craft.hull), reach, radius, craft.target_fixture
    )


@subroutine
def _swing_and_twist(q: Quat) -> tuple[float, float]:
    swing = 2.0 * math.atan2(math.hypot(q[2], q[3]), math.hypot(q[0], q[1]))
    return swing, 2.0 * math.atan2(abs(q[1]), abs(q[0]))
