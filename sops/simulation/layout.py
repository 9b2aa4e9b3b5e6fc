"""The world's two records: what stays fixed through a flight, and what moves."""

from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.imus import MOST_IMUS
from principal_functions.numerics.arrays import record_dtype
from sops.simulation.noise import BLOCK

MAX_DEGREE = 36
DENSITY_ROWS = 19
_HARMONICS = (MAX_DEGREE + 2) * (MAX_DEGREE + 3) // 2

ENVIRONMENT = record_dtype(
    # A row for each solid harmonic, by order and then degree: the acceleration that its V gives,
    # that which its W gives, and the two factors of the recursion to the next degree.
    *("mu", "radius", ("degree", int), ("harmonics", float, (_HARMONICS, 8))),
    *("epoch", ("m50_to_earth", float, (3, 3)), ("sun", float, 3), ("sun_rate", float, 3)),
    *("lowest_height", "height_step", ("log_density", float, (DENSITY_ROWS, 2))),
    *("density_scale", "disturbance", "disturbance_time", "target_cd_area_per_mass"),
    *(("cd_areas", float, 3), ("oms_force", float, 3), ("rcs_force", float, 3)),
    *("turn_rate", "turn_acceleration", "rcs_isp"),
    *(("imu_bias", float, 3), ("imu_scale", float, 3), ("imu_tilt", float, 4), "imu_count"),
    *("rr_range_noise", "rr_range_noise_slope", "rr_rate_noise", "rr_angle_noise"),
    *("rr_range_count", "rr_rate_count", "rr_angle_count", ("rr_antenna", float, 3)),
    *("rr_min_range", "rr_max_range", "rr_coverage", "rr_acquisition"),
    *("rr_range_bias", ("rr_angle_bias", float, 2)),
    *("st_noise", "st_count", "st_field_of_view", "st_max_rate", "st_sun_angle", "st_limb_angle"),
    *("st_acquisition", ("st_bias", float, (2, 2))),
    *("coas_noise", "coas_count", "coas_field_of_view", "coas_sun_angle", "coas_lights_range"),
    *(("coas_bias", float, (2, 2)), ("vent_force", float, 3), "vent_opens", "vent_closes"),
    *("gps_position_error", "gps_position_time", "gps_velocity_error", "gps_velocity_time"),
    *("gps_aided_acquisition", "gps_cold_acquisition", "gps_aiding_limit"),
)

STATE = record_dtype(
    "t",
    # Row 0 is the Orbiter and row 1 the target.
    *((name, float, (2, 3)) for name in ("r", "v", "gravity")),
    *("mass", ("disturbance", float, 3), ("sensed_velocity", float, 3)),
    # What the last step added to the velocity, gravity apart, and what each of several IMUs holds.
    *(("gained", float, 3), ("platform_velocity", float, (MOST_IMUS, 3))),
    *(("q_m50_body", float, 4), ("body_rate", float, 3)),
    # A rigid body works out each step beforehand: its jets' mean push in M50, and how it ends.
    *(("is_rigid", bool), ("jet_push", float, 3), ("next_q", float, 4), ("next_rate", float, 3)),
    # The commands in force.
    *(("q_cmd", float, 4), "t_fire", ("rcs_on_time", float, 3), "oms_on_time", "oms_engines"),
    # How long each sensor has had the target in view.
    *("rr_in_view", "st_in_view", ("st_select", int), ("st_break_tracks", int)),
    # The M50 direction of a star that the tracker has taken for the target, or zero.
    ("st_star", float, 3),
)

EnvironmentRecord: TypeAlias = Annotated[NDArray[Any], ENVIRONMENT, 1]
StateRecord: TypeAlias = Annotated[NDArray[Any], STATE, 1]

NOISE_STREAMS = {"disturbance": 3, "radar": 4, "star tracker -Y": 2, "star tracker -Z": 2}
"""The numbers that each gives to a step."""
NOISE = record_dtype(*((name, float, (BLOCK, width)) for name, width in NOISE_STREAMS.items()))
"""A block of each of those streams, with a row for each step."""
NoiseRecord: TypeAlias = Annotated[NDArray[Any], NOISE, 1]
