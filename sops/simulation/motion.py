"""True motion: both orbits, and the Orbiter's attitude and engines."""

import math

from compool.units import ISP_GRAVITY
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array, Record
from principal_functions.numerics.quaternions import (
    apply,
    conjugate,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
    to_rotation_vector,
)
from principal_functions.numerics.vectors import (
    Vec,
    add,
    along,
    combine,
    dot,
    norm,
    put,
    scale,
    sub,
    unit,
    vec,
)
from sops.simulation.forces import density, gravity, sun_direction, wind
from sops.simulation.layout import EnvironmentRecord

_OMS_EXHAUST_SPEED = 316 * ISP_GRAVITY
_SETTLING_TIME = 3.0


@subroutine
def advance(env: Record, r: Array, v: Array, g: Array, push: Vec, t: float, h: float) -> None:
    """One Runge-Kutta-Nyström step, under gravity and a steady `push`.

    `g` holds gravity at the start, and is left holding it at the end. That saves an evaluation,
    but the method is then of fourth order only if the midpoint allows for gravity's own change.
    """
    r0, v0, a0 = vec(r), vec(v), add(vec(g), push)
    r_squared = dot(r0, r0)
    pull = env.mu / (r_squared * math.sqrt(r_squared))
    jerk = combine(3.0 * pull * dot(r0, v0) / r_squared, r0, -pull, v0)
    midpoint = along(along(r0, h / 2, v0), h * h / 8, along(a0, h / 6, jerk))
    a1 = add(gravity(env, midpoint, t + h / 2), push)
    put(r, along(along(r0, h, v0), h * h / 6, along(a0, 2.0, a1)))
    put(g, gravity(env, vec(r), t + h))
    put(v, along(v0, h / 6, add(along(a0, 4.0, a1), add(vec(g), push))))


@subroutine
def drag(env: Record, r: Vec, air: Vec, cd_area_per_mass: float, t: float) -> Vec:
    return scale(0.5 * density(env, r, sun_direction(env, t)) * cd_area_per_mass * norm(air), air)


@kernel
def coast(
    environment: EnvironmentRecord,
    r: Array,
    v: Array,
    g: Array,
    cd_area_per_mass: float,
    t: float,
    h: float,
    steps: int,
) -> None:
    """Move one vehicle in place by `steps` of `h`, and leave its gravity in `g`."""
    env = environment[0]
    put(g, gravity(env, vec(r), t))
    for step in range(steps):
        now = t + step * h
        push = drag(env, vec(r), wind(env, vec(r), vec(v)), cd_area_per_mass, now)
        advance(env, r, v, g, push, now, h)


@subroutine
def move(env: Record, state: Record, noise: Array, h: float) -> Vec:
    """Advance both vehicles. Returns the Orbiter's gain of velocity from all but gravity."""
    q, t = quat(state.q_m50_body), state.t
    r, rt = vec(state.r[0]), vec(state.r[1])
    air = wind(env, r, vec(state.v[0]))
    x, y, z = apply(q, unit(air))
    cd_area = env.cd_areas[0] * abs(x) + env.cd_areas[1] * abs(y) + env.cd_areas[2] * abs(z)

    kept = math.exp(-h / env.disturbance_time)
    fresh = env.disturbance * math.sqrt(1.0 - kept * kept)
    for i in range(3):
        state.disturbance[i] = kept * state.disturbance[i] + fresh * noise[i]

    push = add(drag(env, r, air, cd_area / state.mass, t), vec(state.disturbance))
    push = add(push, apply(conjugate(q), add(thrust(env, state, h), vent(env, state, h))))
    if state.is_rigid:
        push = add(push, vec(state.jet_push))
        put_quat(state.q_m50_body, quat(state.next_q))
        put(state.body_rate, vec(state.next_rate))
    else:
        turn(env, state, h)
    advance(env, state.r[0], state.v[0], state.gravity[0], push, t, h)
    on_target = drag(env, rt, wind(env, rt, vec(state.v[1])), env.target_cd_area_per_mass, t)
    advance(env, state.r[1], state.v[1], state.gravity[1], on_target, t, h)
    return scale(h, push)


@subroutine
def thrust(env: Record, state: Record, h: float) -> Vec:
    """Mean acceleration over the step, in body axes. The propellant comes off the mass."""
    on = state.rcs_on_time
    oms = scale(_firing(state, state.oms_on_time, h) * state.oms_engines, vec(env.oms_force))
    rcs = (
        env.rcs_force[0] * _firing(state, on[0], h),
        env.rcs_force[1] * _firing(state, on[1], h),
        env.rcs_force[2] * _firing(state, on[2], h),
    )
    rcs_impulse = abs(rcs[0]) + abs(rcs[1]) + abs(rcs[2])
    burnt = norm(oms) / _OMS_EXHAUST_SPEED + rcs_impulse / (env.rcs_isp * ISP_GRAVITY)
    if burnt >= state.mass:
        return 0.0, 0.0, 0.0
    state.mass -= burnt
    return scale(1.0 / (h * (state.mass + 0.5 * burnt)), add(oms, rcs))


@subroutine
def vent(env: Record, state: Record, h: float) -> Vec:
    """Mean acceleration over the step, in body axes."""
    now = state.t - env.epoch
    seconds_open = max(min(env.vent_closes - now, h) - max(env.vent_opens - now, 0.0), 0.0)
    return scale(seconds_open / (h * state.mass), vec(env.vent_force))


@subroutine
def _firing(state: Record, on_time: float, h: float) -> float:
    """The signed seconds of a commanded firing that fall within this step."""
    start = state.t_fire - state.t
    return math.copysign(max(0.0, min(start + abs(on_time), h) - max(start, 0.0)), on_time)


@subroutine
def turn(env: Record, state: Record, h: float) -> None:
    """Turn towards the commanded attitude, within the limits on rate and acceleration."""
    q = quat(state.q_m50_body)
    error = to_rotation_vector(multiply(q, conjugate(quat(state.q_cmd))))
    angle = norm(error)
    can_stop_from = math.sqrt(env.turn_acceleration * angle)
    wanted = scale(min(env.turn_rate, can_stop_from, angle / _SETTLING_TIME), unit(error))
    change = sub(wanted, vec(state.body_rate))
    rate = along(vec(state.body_rate), min(norm(change), env.turn_acceleration * h), unit(change))
    put(state.body_rate, rate)
    put_quat(state.q_m50_body, multiply(from_rotation_vector(scale(-h, rate)), q))
