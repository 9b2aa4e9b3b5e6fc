"""Turn the tumbling target, find how the chaser stands to it, and judge the outcome."""

import math
from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.sensors import Commands
from compool.units import FOOT, SLUG
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.numerics.arrays import IntegerArray, Record, record_dtype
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
    add,
    copy_into,
    cross,
    dot,
    norm,
    put,
    scale,
    sub,
    vec,
)
from sops.samples import PICTURE_PERIOD, SENSOR_PERIOD, RawSamples
from sops.simulation.layout import StateRecord
from sops.simulation.video_docking.contact import box_touches_cylinder

OUTCOMES = "", "docked", "hard_contact", "out_of_bounds", "timeout"
_UNDECIDED, _DOCKED, _HARD_CONTACT, _OUT_OF_BOUNDS, _TIMEOUT = range(len(OUTCOMES))
STEPS_A_PICTURE = round(PICTURE_PERIOD / SENSOR_PERIOD)
LIMITS = "radius", "speed", "misalignment", "behind", "beyond", "time"

SURVEY = record_dtype(
    *((name, float, 3) for name in ("chaser_port", "target_port", "hull", "tumble")),
    *("hull_length", "hull_diameter", *(f"{name}_limit" for name in LIMITS)),
    *(("has_roll", bool), ("has_begun", bool), ("outcome", int)),
    # The rest changes. These are as they were at the handover, and `t` counts from then.
    *("t", ("target_at_start", float, 4), ("approach", float, 3), "mass_at_start"),
    *((name, float, 3) for name in ("position", "velocity", "body_rate")),
    *(("attitude", float, 4), ("target_attitude", float, 4), "mass"),
    # The gap runs to the chaser's fixture, in the target's axes.
    *(("gap", float, 3), "speed", "axis_error", "roll_error", ("hulls_touch", bool)),
)
CHANGING = SURVEY.names[SURVEY.names.index("t") :]  # type: ignore[index, union-attr]
SurveyRecord: TypeAlias = Annotated[NDArray[Any], SURVEY, 1]


@fusable
def watch(
    record: SurveyRecord, world: StateRecord, steps: IntegerArray, cmd: Commands, raw: RawSamples
) -> bool:
    """Call once the world has moved on. True if the chase is to begin, or a picture is due."""
    now, state = record[0], world[0]
    if not now.has_begun:
        return bool(cmd.video_control)
    if now.outcome == _UNDECIDED:
        _survey(now, state)
        now.outcome = _judged(now)
    # The chaser's IMU has no errors (CR-162076 §VIII.C).
    raw.gyro[0] = state.t
    copy_into(raw.gyro[1:5], now.attitude)
    copy_into(raw.gyro[5:], now.body_rate)
    return bool(steps[0] % STEPS_A_PICTURE == 0)


@subroutine
def _survey(now: Record, state: Record) -> None:
    """The target turns steadily (CR-162076 §VIII.H)."""
    now.t += SENSOR_PERIOD
    put(now.position, scale(FOOT, sub(vec(state.r[0]), vec(state.r[1]))))
    put(now.velocity, scale(FOOT, sub(vec(state.v[0]), vec(state.v[1]))))
    put(now.body_rate, vec(state.body_rate))
    put_quat(now.attitude, quat(state.q_m50_body))
    now.mass = SLUG * state.mass
    tumble = vec(now.tumble)
    target = multiply(from_rotation_vector(scale(-now.t, tumble)), quat(now.target_at_start))
    put_quat(now.target_attitude, target)

    to_target = multiply(target, conjugate(quat(now.attitude)))
    centre, arm, port = apply(target, vec(now.position)), vec(now.chaser_port), vec(now.target_port)
    fixture = add(centre, apply(to_target, arm))
    put(now.gap, sub(fixture, port))
    swing = apply(to_target, cross(vec(now.body_rate), arm))
    now.speed = norm(sub(add(apply(target, vec(now.velocity)), swing), cross(tumble, port)))
    now.axis_error, now.roll_error = _swing_and_twist(to_target)

    reach, radius = now.hull_length / 2, now.hull_diameter / 2
    is_rammed = abs(fixture[0]) < reach and math.hypot(fixture[1], fixture[2]) < radius
    now.hulls_touch = is_rammed or box_touches_cylinder(
        centre, to_target, vec(now.hull), reach, radius, port[0]
    )


@subroutine
def _judged(now: Record) -> int:
    if now.hulls_touch:
        return _HARD_CONTACT
    if norm(vec(now.gap)) <= now.radius_limit:
        is_gentle = now.speed <= now.speed_limit and misalignment(now) <= now.misalignment_limit
        return _DOCKED if is_gentle else _HARD_CONTACT
    progress = dot(vec(now.position), vec(now.approach))
    # A chaser that started behind the target has to pass it, so it has room on both sides.
    started_behind = apply(quat(now.target_at_start), vec(now.approach))[0] < 0.0
    furthest = max(now.beyond_limit, now.behind_limit) if started_behind else now.beyond_limit
    if progress < -now.behind_limit or progress > furthest:
        return _OUT_OF_BOUNDS
    return _TIMEOUT if now.t > now.time_limit - SENSOR_PERIOD / 2 else _UNDECIDED


@subroutine
def misalignment(now: Record) -> float:
    """The greater of the angle between the docking axes and, but for the ring, the roll."""
    return float(max(now["axis_error"], now["roll_error"] if now["has_roll"] else 0.0))


@subroutine
def _swing_and_twist(q: Quat) -> tuple[float, float]:
    swing = 2.0 * math.atan2(math.hypot(q[2], q[3]), math.hypot(q[0], q[1]))
    return swing, 2.0 * math.atan2(abs(q[1]), abs(q[0]))
