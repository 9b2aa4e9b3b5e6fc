"""The telemetry that optional capabilities add. The Shuttle called such a list a downlist."""

from collections.abc import Callable
from dataclasses import dataclass

from compool import Compool
from iloads import ILoads


@dataclass(frozen=True)
class Downlist:
    topic: str
    """The name of its table, in the results and in the log."""
    process: str
    """The name of the process that samples it, which checkpoints store."""
    is_loaded: Callable[[ILoads], bool]
    period: Callable[[ILoads], float]
    is_active: Callable[[Compool], bool]
    """No row is kept until this holds."""
    arrays: tuple[str, ...]
    scalars: tuple[str, ...]


DOCKING = Downlist(
    "/flight/docking",
    "DOWNLINK",
    is_loaded=lambda iloads: bool(iloads.video_system),
    period=lambda iloads: iloads.jet_period,
    is_active=lambda pool: bool(pool.video.t_goal),
    arrays=("ESTATE", "GOAL", "TARGET_RATE", "AID_IMAGE", "SIDE_IMAGES", "ELLIPSE"),
    scalars=("JETS", "AID_SEEN", "AID_RANGE", "STANDOFF", "IS_SEARCHING", "IS_CLOSING"),
)
TRUE_DOCKING = "/truth/docking"
"""The topic of the table that the simulation keeps beside it."""
PLANNED_CHASE = "/truth/planned_chase"
"""The topic of the path that the ground's phasing plan foresaw."""

AUTOPILOT = Downlist(
    "/flight/autopilot",
    "DAP_DOWNLINK",
    is_loaded=lambda iloads: iloads.orbit_dap,
    period=lambda iloads: 0.96,
    is_active=lambda pool: pool.panel.dap_running,
    arrays=("ATTITUDE_ERROR", "RATE_ERROR", "JET_CYCLES"),
    scalars=("DAP_MODE", "DAP_STEERING", "DAP_DEADBAND", "DAP_RATE_LIMIT"),
)
TRUE_JETS = "/truth/jets"
TRUE_APPROACH = "/truth/approach"

IMUS = Downlist(
    "/flight/imus",
    "IMU_DOWNLINK",
    is_loaded=lambda iloads: iloads.imu_units > 1,
    period=lambda iloads: 0.96,
    is_active=lambda pool: bool(pool.imu.t_imus),
    arrays=("SEL_V_M50_CG", "Q_FIFTY_BODY", "IMU_APART", "IMU_STATUS", "IMU_T_STATUS"),
    scalars=("T_IMUS", "IMU_LIMIT", "IMU_DILEMMA"),
)

DOWNLISTS = (DOCKING, AUTOPILOT, IMUS)


def loaded_downlists(iloads: ILoads) -> list[Downlist]:
    return [downlist for downlist in DOWNLISTS if downlist.is_loaded(iloads)]
