"""What each sensor reads, in the layouts of sops.samples."""

import math

from numpy import floor

from principal_functions.compiler.jit import kernel, seldom_used, subroutine
from principal_functions.numerics.arrays import Array, Record
from principal_functions.numerics.protected import arcsine
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import (
    Vec,
    along,
    combine,
    cross,
    dot,
    norm,
    put,
    sub,
    unit,
    vec,
)
from sops.simulation.forces import EQUATORIAL_RADIUS, is_sunlit, sun_direction
from sops.simulation.layout import EnvironmentRecord, StateRecord

TEST_RANGE, TEST_RATE = 5000.0, -20.0
"""The target that the radar makes up to test itself."""


@subroutine
def read_imu(env: Record, state: Record, gained: Vec, h: float, sample: Array) -> None:
    """The platform is tilted from M50, which turns its velocity and its attitude alike."""
    on_platform = apply(quat(env.imu_tilt), gained)
    sample[0] = state.t
    put(state.gained, gained)
    errors = env.imu_scale, env.imu_bias, env.imu_count
    accumulate_counts(state.sensed_velocity, on_platform, h, *errors, sample[1:])
    _latch_attitude(env, state, sample[4:])


@subroutine
def accumulate_counts(
    total: Array, felt: Vec, h: float, scale: Array, bias: Array, count: float, counts: Array
) -> None:
    """Add a step to a platform's three accelerometers, and read them."""
    for i in range(3):
        total[i] += scale[i] * felt[i] + bias[i] * h
        counts[i] = _counts(total[i], count)


@subroutine
def tilted_attitude(state: Record, tilt: Quat, q: Array) -> None:
    put_quat(q, multiply(quat(state.q_m50_body), conjugate(tilt)))


@subroutine
def read_radar(env: Record, state: Record, on: bool, noise: Array, h: float, sample: Array) -> None:
    sample[8] = 0.0
    if not on:
        if state.rr_in_view >= 0.0:  # One last sample says that the data have gone.
            state.rr_in_view, sample[0], sample[5], sample[6], sample[7] = -1.0, state.t, 0, 0, 0
        return
    position, velocity = _target_from(state, vec(env.rr_antenna))
    distance, line = norm(position), unit(position)
    in_range = env.rr_min_range <= distance <= env.rr_max_range
    in_view = in_range and -line[2] >= math.cos(env.rr_coverage)
    state.rr_in_view = max(state.rr_in_view, 0.0) + h if in_view else 0.0
    locked = state.rr_in_view > env.rr_acquisition
    sample[0] = state.t
    sample[5] = sample[6] = sample[7] = 1.0 if locked else 0.0
    if not locked:
        return

    range_noise = math.hypot(env.rr_range_noise, env.rr_range_noise_slope * distance)
    roll, pitch = math.atan2(-line[1], -line[2]), arcsine(line[0])
    sample[1] = _counts(distance + env.rr_range_bias + range_noise * noise[0], env.rr_range_count)
    sample[2] = _counts(dot(line, velocity) + env.rr_rate_noise * noise[1], env.rr_rate_count)
    sample[3] = _counts(
        roll + env.rr_angle_bias[0] + env.rr_angle_noise * noise[2], env.rr_angle_count
    )
    sample[4] = _counts(
        pitch + env.rr_angle_bias[1] + env.rr_angle_noise * noise[3], env.rr_angle_count
    )
    _latch_attitude(env, state, sample[9:])


@subroutine
def read_radar_test_target(env: Record, state: Record, sample: Array) -> None:
    """The readings are flagged valid, so only the self-test flag keeps them out of the filter."""
    state.rr_in_view, sample[0], sample[3:5], sample[5:9] = 0.0, state.t, 0.0, 1.0
    sample[1] = _counts(TEST_RANGE, env.rr_range_count)
    sample[2] = _counts(TEST_RATE, env.rr_rate_count)
    _latch_attitude(env, state, sample[9:])


@subroutine
def read_star_tracker(env: Record, state: Record, noise: Array, h: float, sample: Array) -> None:
    which = state.st_select
    if which == 0:
        sample[1] = sample[2] = 0.0
        return
    on_star = dot(vec(state.st_star), vec(state.st_star)) > 0.0
    if on_star:
        position = apply(quat(state.q_m50_body), vec(state.st_star))
        velocity = cross(position, vec(state.body_rate))
    else:
        position, velocity = _target_from(state, (0.0, 0.0, 0.0))
    horizontal, vertical = _tracker_angles(which, position)

    in_field = max(abs(horizontal), abs(vertical)) <= 0.5 * env.st_field_of_view
    image_rate = norm(cross(position, velocity)) / dot(position, position)
    in_view = in_field and image_rate <= env.st_max_rate and (on_star or _is_visible(env, state))
    if on_star and not in_view:
        state.st_star[:] = 0.0
    state.st_in_view = state.st_in_view + h if in_view else 0.0
    locked = state.st_in_view > env.st_acquisition
    sample[0], sample[1], sample[2] = state.t, which, 1.0 if locked else 0.0
    if locked:
        bias = env.st_bias[which - 1]
        sample[3] = _counts(horizontal + bias[0] + env.st_noise * noise[0], env.st_count)
        sample[4] = _counts(vertical + bias[1] + env.st_noise * noise[1], env.st_count)
        _latch_attitude(env, state, sample[5:])


@subroutine
def _tracker_angles(which: int, line: Vec) -> tuple[float, float]:
    x, y, z = line
    up, across, out = (-x, z, -y) if which == 1 else (x, y, -z)
    return math.atan2(across, out), math.atan2(up, out)


@seldom_used
@kernel
def place_star(world: StateRecord, horizontal: float, vertical: float) -> None:
    """Put a star at these angles from the target, and the tracker's lock on it."""
    state = world[0]
    to_target = _tracker_angles(state.st_select, _target_from(state, (0.0, 0.0, 0.0))[0])
    across, up = math.tan(to_target[0] + horizontal), math.tan(to_target[1] + vertical)
    line = (-up, -1.0, across) if state.st_select == 1 else (up, across, -1.0)
    put(state.st_star, apply(conjugate(quat(state.q_m50_body)), unit(line)))


@seldom_used
@kernel
def read_coas(
    environment: EnvironmentRecord, world: StateRecord, window: int, noise: Array, sample: Array
) -> None:
    """One mark: where the crew sees the target on the reticle, if they see it at all."""
    env, state = environment[0], world[0]
    x, y, z = _target_from(state, (0.0, 0.0, 0.0))[0]
    up, across, out = (z, y, x) if window == 1 else (x, y, -z)
    on_reticle = math.atan2(math.hypot(up, across), out) <= 0.5 * env.coas_field_of_view
    seen = 1 <= window <= 2 and on_reticle and _is_seen_by_eye(env, state)
    sample[0], sample[1], sample[2] = state.t, window, 1.0 if seen else 0.0
    if seen:
        bias, sigma = env.coas_bias[window - 1], env.coas_noise
        sample[3] = _counts(math.atan2(across, out) + bias[0] + sigma * noise[0], env.coas_count)
        sample[4] = _counts(math.atan2(up, out) + bias[1] + sigma * noise[1], env.coas_count)
        _latch_attitude(env, state, sample[5:])


@subroutine
def _is_seen_by_eye(env: Record, state: Record) -> bool:
    """The eye can find the target against the Earth, and by its own lights when it is near."""
    r, sun = vec(state.r[0]), sun_direction(env, state.t)
    offset = sub(vec(state.r[1]), r)
    line = unit(offset)
    nearest_earth = along(r, min(max(-dot(r, line), 0.0), norm(offset)), line)
    is_lit = is_sunlit(vec(state.r[1]), sun) or norm(offset) <= env.coas_lights_range
    in_glare = dot(line, sun) > math.cos(env.coas_sun_angle) and is_sunlit(r, sun)
    return bool(is_lit and not in_glare and norm(nearest_earth) > EQUATORIAL_RADIUS)


@subroutine
def _is_visible(env: Record, state: Record) -> bool:
    """The target is lit and in front of the Earth, and no glare is near it."""
    r, sun = vec(state.r[0]), sun_direction(env, state.t)
    offset = sub(vec(state.r[1]), r)
    line, up = unit(offset), unit(r)
    if not is_sunlit(vec(state.r[1]), sun):
        return False
    if dot(line, sun) > math.cos(env.st_sun_angle) and is_sunlit(r, sun):
        return False

    cos_dip = min(EQUATORIAL_RADIUS / norm(r), 1.0)
    dip = math.acos(cos_dip)
    above_limb = arcsine(dot(line, up)) + dip
    if above_limb < 0.0 and norm(offset) > norm(r) * math.sin(dip):
        return False
    limb = combine(cos_dip, up, math.sin(dip), unit(along(line, -dot(line, up), up)))
    return bool(above_limb >= env.st_limb_angle or dot(limb, sun) <= 0.0)


@subroutine
def _target_from(state: Record, mounting: Vec) -> tuple[Vec, Vec]:
    """The target's position and velocity as seen from a point on the turning body, in its axes."""
    q = quat(state.q_m50_body)
    from_centre = apply(q, sub(vec(state.r[1]), vec(state.r[0])))
    velocity = apply(q, sub(vec(state.v[1]), vec(state.v[0])))
    return sub(from_centre, mounting), sub(velocity, cross(vec(state.body_rate), from_centre))


@subroutine
def _latch_attitude(env: Record, state: Record, q: Array) -> None:
    tilted_attitude(state, quat(env.imu_tilt), q)


@subroutine
def _counts(value: float, count: float) -> float:
    return float(floor(value / count + 0.5))
