"""The I-loads that tell the flight software how the Earth is turned, and where the Sun is."""

import math
from typing import Any

import numpy as np

from iloads import definitions
from scenarios.quantities.frames import sun_m50
from scenarios.quantities.timescales import Epoch

_OBLIQUITY_1950 = math.radians(23.445788)
_YEAR = 365.25 * 86400.0


def sky_loads(epoch: Epoch) -> dict[str, Any]:
    """The date for the Earth's orientation, and SOLAR_EPHEM fitted to the year that follows."""
    offsets = np.linspace(0.0, _YEAR, 12, endpoint=False)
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
