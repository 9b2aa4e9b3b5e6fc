"""Which IMUs went out of use, when and why: the summary's `imus`."""

from typing import Any

import numpy as np

from compool.imus import DESELECTED, MISSING, OFF_ON_ITS_AXIS, OUTVOTED, SOUND, ImuSet
from gpc_exec.flight.table import Columns

CAUSES = {
    MISSING: ("missing data", "its data stopped, or failed its self-test"),
    DESELECTED: ("crew", "the crew deselected it"),
    OUTVOTED: ("outvoted", "it disagreed with both of the others"),
    OFF_ON_ITS_AXIS: ("own axis", "it differed from the other along one of its own axes"),
}
"""For each status, its name in the summary and its meaning."""


def imu_findings(
    count: int, downlist: Columns | None, latest: ImuSet, epoch_gmt: float
) -> dict[str, Any]:
    """The downlist runs a cycle behind, so `latest` has the last word."""
    failed: list[dict[str, Any]] = []
    if downlist is not None:
        statuses = np.vstack([np.full(3, SOUND), downlist["IMU_STATUS"], latest.imu_status])
        times = np.vstack([downlist["IMU_T_STATUS"], latest.imu_t_status]) - epoch_gmt
        last: dict[int, dict[str, Any]] = {}
        for row, i in np.argwhere(np.diff(statuses, axis=0)).tolist():
            before, status = statuses[row : row + 2, i].tolist()
            time = round(float(times[row, i]), 3)
            if before == SOUND and status in CAUSES:
                cause = CAUSES[status][0]
                last[i] = {"imu": i + 1, "time_s": time, "cause": cause, "rejoined_s": None}
                failed.append(last[i])
            elif status == SOUND and i in last:
                last[i]["rejoined_s"] = time
    in_use = count - sum(failure["rejoined_s"] is None for failure in failed)
    return {"count": count, "in_use": in_use, "dilemmas": latest.imu_dilemmas, "failed": failed}
