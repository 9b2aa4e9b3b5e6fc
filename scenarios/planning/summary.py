"""A plan as plain data: what `gpc plan --json` prints."""

import math
from collections.abc import Iterator
from typing import Any

from scenarios.planning.chase import Position
from scenarios.planning.events import next_event, shadow_angle
from scenarios.planning.geometry import orbit_shape, radius_of, wedge_angle
from scenarios.planning.limits import CHOSEN, KEEP_OUT
from scenarios.planning.model import NMI, miles
from scenarios.planning.plan import Plan
from scenarios.planning.problem import Problem

FORMAT = 1


def summarise_plan(problem: Problem, plan: Plan) -> dict[str, Any]:
    chase, burns = plan.chase, planned_burns(plan)
    target = chase.target.at(0.0)
    to_sunset = next_event(chase.model, chase.target, "sunset", plan.ti) - plan.ti
    return {
        "format": FORMAT,
        "orbiter": {"name": problem.orbiter.name, **_orbit(plan, chase.start)},
        "target": {"name": problem.target.name, **_orbit(plan, chase.start._replace(state=target))},
        "start_utc": problem.epoch.iso(),
        "phase_deg": round(math.degrees(plan.behind(chase.start) / radius_of(target)), 3),
        "wedge_deg": round(math.degrees(wedge_angle(chase.start.state, target)), 4),
        "ti_utc": (problem.epoch + plan.ti).iso(),
        "ti_s": round(float(plan.ti), 3),
        "ti_to_sunset_s": round(to_sunset, 1),
        "total_dv_fps": round(plan.cost, 3),
        "closest_nmi": round(plan.closest_pass.distance / NMI, 2),
        "closest_s": round(plan.closest_pass.time, 1),
        "burns": burns,
        "notes": [*problem.notes, *_cautions(plan, burns)],
    }


def _cautions(plan: Plan, burns: list[dict[str, Any]]) -> Iterator[str]:
    model = plan.chase.model
    if not shadow_angle(model, plan.chase.target, plan.ti):
        yield "The target never leaves the sunlight, so orbital midnight stands for sunset."
    lowest = CHOSEN.lowest_perigee
    if low := [b["name"] for b in burns if round(b["perigee_nmi"]) * NMI < lowest]:
        rule = f"{miles(lowest)}, the least that the ground allowed"
        yield f"After {', '.join(low)} the perigee is under {rule}."
    if plan.closest_pass.distance < KEEP_OUT:
        yield f"The Orbiter {plan.describe_pass()}."


def planned_burns(plan: Plan) -> list[dict[str, Any]]:
    """Each with the Orbiter's place at the burn, and the orbit that it leaves."""
    burns = []
    for leg in plan.legs:
        there = leg.before
        burns.append(
            {
                "name": leg.row.name,
                "tig_utc": (plan.chase.model.epoch + leg.ignition).iso(),
                "tig_s": round(float(leg.ignition), 3),
                "duration_s": round(float(leg.duration), 3),
                "impulse_utc": (plan.chase.model.epoch + there.time).iso(),
                "impulse_s": round(float(there.time), 3),
                "dv_fps": [round(float(part), 3) + 0.0 for part in leg.dv],
                "behind_nmi": round(plan.behind(there) / NMI, 2),
                "below_nmi": round(plan.below(there) / NMI, 2),
                **_orbit(plan, leg.after),
            }
        )
    return burns


def _orbit(plan: Plan, position: Position) -> dict[str, float]:
    shape = orbit_shape(plan.chase.model, position.state, position.time)
    return {
        "apogee_nmi": round(shape.apogee / NMI, 2),
        "perigee_nmi": round(shape.perigee / NMI, 2),
    }
