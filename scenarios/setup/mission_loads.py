"""The I-loads that the ground prepares for one flight."""

from typing import Any

import numpy as np

from principal_functions.targeting.times import time_convrt
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import Scenario
from scenarios.setup.capabilities import CAPABILITY_SETUPS
from scenarios.setup.start import Start
from sops.simulation.settings import Vent


def mission_loads(
    scenario: Scenario, start: Start, epoch: Epoch, base_time: float, cd_area_per_mass: float
) -> dict[str, Any]:
    day, hour, minute, second = time_convrt(base_time)
    return {
        "R_FILT_INIT": start.ground_orbiter[:3],
        "V_FILT_INIT": start.ground_orbiter[3:],
        "T_FILT_INIT": epoch.gmt,
        "R_TV": start.ground_target[:3],
        "V_TV": start.ground_target[3:],
        "T_TV": epoch.gmt,
        "WT_DISP": scenario.orbiter.weight,
        "OMS_PROPELLANT": scenario.orbiter.propellant[0],
        "RCS_PROPELLANT": scenario.orbiter.propellant[1],
        "TARGET_KFACTOR": cd_area_per_mass / 2,
        "BASE_MET": epoch.gmt - scenario.met,
        "BASE_START_DAY": day,
        "BASE_START_HR": hour,
        "BASE_START_MIN": minute,
        "BASE_START_SEC": second,
        **sky_loads(epoch),
        **{name: x for each in CAPABILITY_SETUPS for name, x in each.loads(scenario).items()},
        **_vent_loads(scenario.world.vent, epoch),
    }


def _vent_loads(vent: Vent, epoch: Epoch) -> dict[str, Any]:
    if not vent.modelled:
        return {}
    return {
        "VFORCE": vent.modelled * np.array(vent.force),
        "TFON": epoch.gmt + vent.opens,
        "TFOFF": epoch.gmt + vent.closes,
    }
