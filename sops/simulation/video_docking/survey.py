"""Turn the tumbling target, and find how the chaser stands to it."""

import math
from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.units import FOOT, SLUG
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import record_dtype
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import add, cross, norm, put, scale, sub, vec
from sops.simulation.layout import StateRecord
from sops.simulation.video_docking.contact import box_touches_cylinder

SURVEY = record_dtype(
    *((name, float, 3) for name in ("chaser_port", "target_port", "hull", "tumble")),
    *("hull_length", "hull_diameter"),
    # The rest changes. These are as they were at the handover, and `t` counts from then.
    *("t", ("target_at_start", float, 4), ("approach", float, 3), "mass_at_start"),
    *((name, float, 3) for name in ("position", "velocity", "body_rate")),
    *(("attitude", float, 4), ("target_attitude", float, 4), "mass"),
    # The gap runs to the chaser's fixture, in the target's axes.
    *(("gap", float, 3), "speed", "axis_error", "roll_error", ("hulls_touch", bool)),
)
CHANGING = SURVEY.names[SURVEY.names.index("t") :]  # type: ignore[index, union-attr]
SurveyRecord: TypeAlias = Annotated[NDArray[Any], SURVEY, 1]


@kernel
def survey(record: SurveyRecord, world: StateRecord, h: float) -> None:
    """Call once the world has moved on by `h`. The target turns steadily (CR-162076 §VIII.H)."""
    now, state = record[0], world[0]
    now.t += h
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
def _swing_and_twist(q: Quat) -> tuple[float, float]:
    swing = 2.0 * math.atan2(math.hypot(q[2], q[3]), math.hypot(q[0], q[1]))
    return swing, 2.0 * math.atan2(abs(q[1]), abs(q[0]))
