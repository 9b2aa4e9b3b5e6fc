"""The I-loads that the ground prepares for one flight."""

import math
from typing import Any

import numpy as np

from iloads import definitions
from principal_functions.targeting.times import time_convrt
from scenarios.quantities.frames import sun_m50
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import DAY, Scenario
from scenarios.setup.capabilities import CAPABILITY_SETUPS
from scenarios.setup.start import Start
from sops.simulation.settings import Vent

_OBLIQUITY_1950 = math.radians(23.445788)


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


def sky_loads(epoch: Epoch) -> dict[str, Any]:
    """The date for the Earth's orientation, and SOLAR_EPHEM fitted to the year that follows."""
    offsets = np.linspace(0.0, 365.25 * DAY, 12, endpoint=False)
    x, y, z = np.transpose([sun_m50(epoch + offset)[0] for offset in offsets])
    cos, sin = math.cos(_OBLIQUITY_1950), math.sin(_OBLIQUITY_1950)
    gmt = epoch.gmt + offsets
    excess = np.unwrap(np.arctan2(cos * y + sin * z, x) - gmt * definitions()["LOS_R"].value)

    anomaly = gmt * definitions()["OMEG_C"].value
    terms = np.column_stack([np.ones_like(gmt), -np.sin(anomaly), -np.cos(anomaly)])
    los_zero, in_phase, quadrature = np.linalg.lstsq(terms, excess)[0]
    return {
        "LAUNCH_YEAR": epoch.year,
        "RNP_DAY": epoch.day_of_year,
        "LOS_ZERO": los_zero % math.tau,
        "LOC": math.hypot(in_phase, quadrature),
        "PHASE_C": math.atan2(quadrature, in_phase),
        "LOSK1": cos,
        "LOSK3": sin,
    }
