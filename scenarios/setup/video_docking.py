"""What a video docking needs of a scenario, and the I-loads that it sets."""

from typing import Any

from compool.video_docking import SYSTEMS
from scenarios.loading.loader import Source
from scenarios.quantities.units import convert
from scenarios.schema.scenario import Scenario
from scenarios.setup.chaser_fit import mismatches
from scenarios.setup.iload_overrides import Overrides


def docking_loads(scenario: Scenario) -> dict[str, Any]:
    if (docking := scenario.docking) is None:
        return {"VIDEO_SYSTEM": 0, "VIDEO_PREDICTIVE": False}
    return {"VIDEO_SYSTEM": SYSTEMS[docking.system], "VIDEO_PREDICTIVE": docking.predictive}


def check_docking(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    docking = scenario.docking
    for name, value in docking_loads(scenario).items():
        if overrides.values.get(name, value) != value:
            raise source.error(["iloads", name], "the `docking` section sets this")
    if docking is None:
        if scenario.target.tumble is not None:
            raise source.error(["target", "tumble"], "only a flight with `docking` has a tumble")
    elif convert(scenario.orbiter.weight, "lb", "kg") <= docking.chaser.dry_mass:
        cause = f"the chaser has no fuel: it weighs {docking.chaser.dry_mass:g} kg dry"
        raise source.error(["orbiter", "weight"], cause)
    else:
        found = mismatches(docking, scenario.orbiter.weight, overrides.applied_to({}))
        if hopeless := [each for each in found if each.is_hopeless]:
            first, names = hopeless[0], ", ".join(dict.fromkeys(each.iload for each in hopeless))
            cause = f"video guidance's I-loads do not describe this vehicle: {first.cause}"
            raise source.error(first.key, f"{cause}. Change the vehicle, or {names}")


def docking_scenery(scenario: Scenario) -> dict[str, Any]:
    return {"has_shapes": False} if scenario.docking else {}
