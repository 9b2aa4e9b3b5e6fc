"""Closed-loop guidance to the offset that Lambert targeting hands over (JSC-14393 §4.5).

On each cycle the velocity to go is whatever a conic needs to reach the offset on time, from where
the Orbiter now is. That makes up for a burn that is long, late or crooked.

R_OFFSET allows for the Earth's oblateness from TIG onwards, so it holds only for a conic that
starts then. Guidance therefore follows a reference: a vehicle that made the whole burn at TIG, and
has coasted since. The conic of that vehicle's present state ends at the present offset.

Guidance carries the Orbiter's state through the burn too. The users' state would not do, since it
ignores velocity changes as small as those that trim a burn.
"""

import copy
import math

import numpy as np

from compool import Compool
from compool.maneuvers import LambertGuidance
from iloads import ILoads
from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.force_model import Flags, ForceModel, force_model
from principal_functions.guidance.propellant import exhaust_speed, thrust
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    add,
    along,
    cross,
    dot,
    norm,
    scale,
    sub,
    unit,
    vec,
)
from principal_functions.targeting.lambert import lambert
from principal_functions.upp.average_g import average_g_integrator

_REHEARSAL_STEPS = 20
_SHORTEST_REHEARSAL_STEP, _LONGEST_STEP = 2.0, 1.0
"""Seconds."""


class OutOfReach(ValueError):
    """Guidance cannot reach the offset. The velocity to go is left as it was."""


_MOST_STEPS = 10_000
"""A ruined time must not hang the computer."""


def start_lambert_guidance(pool: Compool, iloads: ILoads) -> None:
    """Set up the reference from navigation's latest state, and find the first velocity to go."""
    guid, upp, loop = pool.guid, pool.upp, pool.lambert
    model, flags = force_model(pool, iloads), _gravity(iloads)
    tig, now = guid.burn_tig + iloads.base_met, pool.imu.t_imus
    transfer_time = loop.burn_t_offset - guid.burn_tig
    orbiter, reference = loop.orbiter_guid, loop.reference_guid

    orbiter[:] = reference[:] = *upp.r_avgg, *upp.v_avgg_dp
    _propagate(model, flags, orbiter, ZERO, upp.t_state, now)
    _propagate(model, flags, reference, ZERO, upp.t_state, tig)
    offset = add(vec(loop.burn_r_offset), _target_shift(pool, iloads, model, tig, transfer_time))
    reference[3:] = _required_velocity(loop, iloads, reference, offset, transfer_time)
    _propagate(model, flags, reference, ZERO, tig, now)
    loop.t_guid = now
    guid.vgo_m50[:] = _vgo(loop, iloads, model, _acceleration(pool, iloads))


def lambert_guidance(pool: Compool, iloads: ILoads, gained: Array) -> None:
    """Find the velocity to go anew. `gained` is what the IMU has felt since the last cycle."""
    loop, model = pool.lambert, force_model(pool, iloads)
    if pool.imu.t_imus > loop.t_guid:
        _advance(loop, iloads, model, vec(gained), pool.imu.t_imus)
        pool.guid.vgo_m50[:] = _vgo(loop, iloads, model, _acceleration(pool, iloads))


def rehearse(pool: Compool, iloads: ILoads) -> float:
    """The speed that the burn will take, found by flying it in a few steps on a copy.

    A long burn takes more than its first velocity to go, since it has lost ground to make up.
    """
    loop, model = copy.deepcopy(pool.lambert), force_model(pool, iloads)
    exhaust = exhaust_speed(iloads, bool(pool.cmd.oms_engines))
    acceleration, vgo, spent = _acceleration(pool, iloads), vec(pool.guid.vgo_m50), 0.0
    step = max(norm(vgo) / _REHEARSAL_STEPS, acceleration * _SHORTEST_REHEARSAL_STEP)
    while norm(vgo) > step:
        _advance(loop, iloads, model, scale(step, unit(vgo)), loop.t_guid + step / acceleration)
        spent, acceleration = spent + step, acceleration * math.exp(step / exhaust)
        vgo = _vgo(loop, iloads, model, acceleration)
    return spent + norm(vgo)


def _advance(
    loop: LambertGuidance, iloads: ILoads, model: ForceModel, gained: Vec, gmt: float
) -> None:
    sensed = scale(1.0 / (gmt - loop.t_guid), gained)
    _propagate(model, _gravity(iloads), loop.orbiter_guid, sensed, loop.t_guid, gmt)
    _propagate(model, _gravity(iloads), loop.reference_guid, ZERO, loop.t_guid, gmt)
    loop.t_guid = gmt


def _vgo(loop: LambertGuidance, iloads: ILoads, model: ForceModel, acceleration: float) -> Vec:
    time_to_go = loop.burn_t_offset + iloads.base_met - loop.t_guid
    r, offset = vec(loop.orbiter_guid), _conic_end(model, loop.reference_guid, time_to_go)
    # A slow burn can carry the transfer towards 180°, where its plane is lost.
    if dot(unit(r), unit(offset)) < -math.cos(0.5 * iloads.cone):
        loop.burn_s_rotate = 0
    required = _required_velocity(loop, iloads, loop.orbiter_guid, offset, time_to_go)
    vgo = sub(required, vec(loop.orbiter_guid[3:]))
    # Any slower, and the ground that is lost while thrusting can never be made up.
    if not norm(vgo) / acceleration < 0.5 * time_to_go:
        raise OutOfReach("these engines are too weak to reach the aim point in time")
    return vgo


def _acceleration(pool: Compool, iloads: ILoads) -> float:
    return thrust(pool, iloads) / pool.base.curr_orb_mass


def _required_velocity(
    loop: LambertGuidance, iloads: ILoads, state: Array, offset: Vec, seconds: float
) -> Vec:
    """Near 180° the transfer keeps to the reference's plane, as targeting's does."""
    r, reference = vec(state), loop.reference_guid
    normal = unit(cross(vec(reference), vec(reference[3:])))
    if loop.burn_s_rotate == 0:
        r, offset = along(r, -dot(r, normal), normal), along(offset, -dot(offset, normal), normal)
    else:
        across = unit(cross(r, offset))
        normal = scale(math.copysign(1.0, dot(across, normal)), across)
    limits = iloads.du, iloads.ep_transfer, iloads.eps_u, iloads.n_max_lambert
    velocity, alarm = lambert(r, offset, normal, seconds, iloads.earth_mu, *limits)
    if alarm:
        raise OutOfReach(f"no conic reaches the aim point (targeting's alarm {alarm})")
    return velocity


def _target_shift(
    pool: Compool, iloads: ILoads, model: ForceModel, tig: float, seconds: float
) -> Vec:
    """How far the aim point has moved, if navigation has revised the target's state since the
    solution. GPS and the ground move both vehicles at once, which must not change the burn.
    """
    upp = pool.upp
    if not upp.target_state_valid:
        return ZERO
    target = np.concatenate([upp.r_target, upp.v_target])
    _propagate(model, _gravity(iloads), target, ZERO, upp.t_state, tig)
    foreseen = _conic_end(model, pool.lambert.burn_target, seconds)
    return sub(_conic_end(model, target, seconds), foreseen)


def _gravity(iloads: ILoads) -> Flags:
    """The users' field. Drag is left to the IMU."""
    return iloads.gm_deg_low, iloads.gm_ord_low, 0, 0, iloads.atfl_ov


@kernel
def _propagate(
    model: ForceModel, flags: Flags, state: Array, sensed: Vec, t_from: float, t_to: float
) -> None:
    """Move a position and velocity a few seconds either way, under a steady sensed acceleration."""
    wanted = abs(t_to - t_from) / _LONGEST_STEP
    steps = math.ceil(wanted) if wanted < _MOST_STEPS else _MOST_STEPS
    for step in range(steps):
        h = (t_to - t_from) / steps
        t = t_from + step * h
        average_g_integrator(model[0], flags, state[:3], state[3:], sensed, t, t + h)


@kernel
def _conic_end(model: ForceModel, state: Array, seconds: float) -> Vec:
    """Where a state would coast to, were the Earth a point."""
    m, r, v = model[0], vec(state[:3]), vec(state[3:])
    sma, c1 = mean_conic(m, r, v, r, v)
    return end_of(f_and_g(m, sma, seconds, c1, r, v, 0.0, 0.0), r, v)[0]
