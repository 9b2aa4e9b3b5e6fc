"""The I-loads for a replay of tracking. The user's own are laid over them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from iloads import default_iloads
from scenarios.formats.ephemerides import OrbitState
from scenarios.formats.ephemerides.state import STATION, cd_area_per_mass
from scenarios.formats.tracking.readings import Readings, Samples
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.setup.tracking.scatter import scatter

LONGEST_PREDICTION = 54_000.0

# The data have been rounded once already, by their own sensors.
_FINE_COUNTS = {
    "IMU_COUNT": 1e-7,
    "RR_RANGE_COUNT": 1e-5,
    "RR_RDOT_COUNT": 1e-7,
    "RR_ANGLE_COUNT": 1e-8,
    "ST_ANGLE_COUNT": 1e-10,
    "COAS_ANGLE_COUNT": 1e-9,
}
# A filter told of less noise than this would chase the errors of its own gravity field.
_LEAST_RANGE_NOISE, _LEAST_RATE_NOISE, _LEAST_ANGLE_NOISE = 10.0, 0.02, 5e-5


def tracking_loads(
    readings: Readings,
    samples: Mapping[str, Samples],
    orbiter: OrbitState,
    target: OrbitState,
    start: Epoch,
) -> dict[str, Any]:
    """The flight software predicts each state from its own time to the start."""
    return {
        "R_FILT_INIT": orbiter.r,
        "V_FILT_INIT": orbiter.v,
        "T_FILT_INIT": start.gmt + (orbiter.epoch - start),
        "R_TV": target.r,
        "V_TV": target.v,
        "T_TV": start.gmt + (target.epoch - start),
        "DT_LIM": LONGEST_PREDICTION,
        "BASE_MET": start.gmt,
        "R_OFFSET_BODY": readings.antenna,
        # Solutions that are far apart go stale in between, which is no fault of a receiver's.
        "GPS_LOCKOUT": 1,
        # Navigation must vouch for a lone receiver, and nothing says how good the given state is.
        "GPS_NAV_LIMIT_MIN": default_iloads().gps_nav_limit_max,
        **sky_loads(start),
        **_FINE_COUNTS,
        **_drag_loads(orbiter, target, has_attitude="imu" in samples),
        **({} if readings.is_sensor_log else _noise_loads(samples)),
    }


def _drag_loads(orbiter: OrbitState, target: OrbitState, has_attitude: bool) -> dict[str, Any]:
    """A vehicle whose drag is not given is taken to be like the other, unless it is a Shuttle."""
    own, targets = (_drag_of(state) for state in (orbiter, target))
    typical = cd_area_per_mass(replace(target, **STATION))
    loads = {"TARGET_KFACTOR": (targets or own or typical) / 2}
    if has_attitude and not own:
        return loads
    defaults = default_iloads()
    cd, mass = defaults.ref_orb_cd, defaults.wt_disp / defaults.g_2_fps2
    area = (own or targets or typical) * mass / cd
    return loads | {"REF_ORB_AREA": area, "CDF": cd, "CDS": cd, "CDN": 0.0, "CDA": 0.0}


def _drag_of(state: OrbitState) -> float:
    return cd_area_per_mass(state) if state.mass else 0.0


def _noise_loads(samples: Mapping[str, Samples]) -> dict[str, Any]:
    """A TDM does not say how good it is, so its own scatter must. Its biases may be as large."""

    def noise(kind: str, columns: int = 1) -> float:
        if kind not in samples:
            return 0.0
        seconds, values, _ = samples[kind]
        return math.hypot(*(scatter(seconds, column) for column in values.T[:columns]))

    distance = max(noise("range"), _LEAST_RANGE_NOISE)
    rate = max(noise("range_rate"), _LEAST_RATE_NOISE)
    # A direction's three components share the noise of two angles.
    angle = max(noise("radec", 3) / math.sqrt(2), _LEAST_ANGLE_NOISE)
    return {
        "SIG_RR_RNG": distance,
        "SLOPE_SIG_RR_RNG": 0.0,
        "VAR_RR_RNG_MIN": 1e-6,
        "VAR_RANGE_DOT": rate**2,
        **dict.fromkeys(("VAR_RRDOT", "BIAS_VAR_RRDOT"), (distance**2, rate**2)),
        **dict.fromkeys(("VAR_ST_HORIZ", "VAR_ST_VERT"), angle**2),
        **dict.fromkeys(("VAR_ST_ANGLES", "BIAS_VAR_ST_ANGLES"), (angle**2, angle**2)),
    }
