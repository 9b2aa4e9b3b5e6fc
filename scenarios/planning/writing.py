"""Write a plan as a scenario that flies it, for a person to read and edit."""

import json
import math
import re

from scenarios.formats.ephemerides import OrbitState
from scenarios.planning.chase import Leg, pinned, ti_aim
from scenarios.planning.model import NMI, GroundModel
from scenarios.planning.plan import Plan
from scenarios.planning.problem import Problem
from scenarios.quantities.frames import from_m50
from scenarios.quantities.units import convert

PARENT = "iss-rendezvous"
"""The scenario that gives the onboard checklists."""
_AFTER_TI = 108 * 60.0
_AIM_KEYS = {"NC": "behind", "NH": "below", "HA": "height"}

_SCENARIO = """\
# Written by `gpc plan`. Check it with `gpc check`, and fly it with `gpc run`.
format: 1
extends: {parent}     # It has the crew's checklists from NCC to the R-bar
description: {description}

epoch: {epoch}
met: 1 h
duration: {duration}
times:
  Ti: {ti}     # {ti_utc}

target:
  state:
    name: {target_name}
{target_state}
    mass: {target_mass:.9g} kg
    drag_area: {target_area:.9g} m^2
    drag_coefficient: {target_coefficient:.9g}

orbiter:
  weight: {weight:.1f} lb
  loop: null
  state:
{orbiter_state}
{world}
# Times are those of ignition, as days/hours:minutes:seconds from the start. Before each burn the
# ground solves the rest again. Of the burns that share an aim it solves the first, and the others
# stand at their `dv`. One that names no aim is aimed at the Ti point.
phasing:
  drag_area: {area:.9g} ft^2
  drag_coefficient: {coefficient:.9g}
  burns:{burns}

crew:
  attitude:
    - note: Fly nose first, with the payload bay to the Earth
      keys: RESUME, ITEM 8 +2 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC

  ground burn:        # Once for each burn that the ground sends up
    - at: TIG_GUID - 12 min
      keys: OPS 202 PRO, ITEM 4 EXEC                   # RCS
    - if: norm(DELTA_V_LVLH_GUID) > 6 ft/s
      keys: RESUME, ITEM 1 EXEC                        # Both OMS engines
    - keys: RESUME, ITEM 22 EXEC                       # Load the burn
    - if: norm(BURN_DV_LVLH) > 4 ft/s
      keys: RESUME, ITEM 27 EXEC                       # Turn to the burn attitude
    - at: BURN_TIG - 15 s
      keys: RESUME, EXEC
    - when: BURN_PHASE == 0
      keys: OPS 201 PRO, ITEM 19 EXEC                  # Track the Earth again

# These of {parent} belong to its own start.
expect:
  burns: null
dispersions:
  epoch: null
  orbiter: null
"""
_WORLD = """
world:
  vehicle:            # The drag that the Orbiter's file gives, in any attitude
    areas: {area:.9g}, {area:.9g}, {area:.9g} ft^2
    drag_coefficient: {coefficient:.9g}
"""


def scenario_text(problem: Problem, plan: Plan) -> str:
    orbiter, target, model = problem.orbiter, problem.target, plan.chase.model
    drag = {"area": orbiter.drag_area, "coefficient": orbiter.drag_coefficient}
    return _SCENARIO.format(
        parent=PARENT,
        description=_text(f"The ground's phasing plan from {orbiter.name} to {target.name}"),
        epoch=problem.epoch.iso(digits=6),
        duration=_elapsed(math.ceil(plan.ti / 60) * 60 + _AFTER_TI),
        ti=_elapsed(plan.ti),
        ti_utc=model.utc(plan.ti),
        target_name=json.dumps(target.name, ensure_ascii=False),
        target_state=_state(target),
        target_mass=convert(target.mass or 0.0, "slug", "kg"),
        target_area=convert(target.drag_area or 0.0, "ft^2", "m^2"),
        target_coefficient=target.drag_coefficient,
        weight=convert(orbiter.mass or 0.0, "slug", "lb"),
        orbiter_state=_state(orbiter),
        world=_WORLD.format(**drag) if problem.has_own_drag else "",
        burns="".join(f"\n    - {_burn(model, leg)}" for leg in plan.table[:-1]) or " []",
        **drag,
    )


def _state(state: OrbitState) -> str:
    r, v = (
        convert(part, "ft", "km") for part in from_m50("EME2000", state.epoch, state.r, state.v)
    )
    return (
        f"    epoch: {state.epoch.iso(digits=6)}\n"
        "    frame: EME2000\n"
        f"    position: {', '.join(f'{x:.6f}' for x in r)} km\n"
        f"    velocity: {', '.join(f'{x:.9f}' for x in v)} km/s"
    )


def _burn(model: GroundModel, leg: Leg) -> str:
    row = pinned(leg)
    assert row.at is not None
    keys = {"name": _text(row.name)}
    if row.name.rstrip("0123456789") != row.kind:
        keys["kind"] = row.kind
    keys["at"] = _elapsed(row.at)
    if row.kind in ("NC", "NH", "EXDV"):
        parts = ", ".join(f"{part:z.2f}" for part in (row.dv if any(row.dv[1:]) else row.dv[:1]))
        keys["dv"] = f'"{parts} ft/s"' if any(row.dv[1:]) else f"{parts} ft/s"
    if row.kind in _AIM_KEYS and (row.reached_at, row.aim) != ("Ti", ti_aim(model, row.kind)):
        keys[_AIM_KEYS[row.kind]] = f"{row.aim / NMI:.7g} nmi"
    if row.reached_at != "Ti":
        keys["reached_at"] = _text(row.reached_at)
    line = "{" + ", ".join(f"{key}: {value}" for key, value in keys.items()) + "}"
    size = f"About {math.hypot(*leg.dv):.1f} ft/s"
    remarks = {"NPC": f"  # {size}, at the next common node", "NSR": f"  # {size}"}
    return line + remarks.get(row.kind, "")


def _text(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Z][A-Z]+\d*|The [\w' -]*\w", text, re.ASCII)
    is_word = text in ("NULL", "TRUE", "FALSE", "YES", "NO", "ON", "OFF")
    return text if is_plain and not is_word else json.dumps(text, ensure_ascii=False)


def _elapsed(seconds: float) -> str:
    minutes, thousandths = divmod(round(seconds * 1000), 60_000)
    second = f"{thousandths / 1000:06.3f}".rstrip("0").rstrip(".")
    return f"{minutes // 1440}/{minutes // 60 % 24:02}:{minutes % 60:02}:{second}"
