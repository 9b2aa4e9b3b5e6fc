"""What the flight software knows of each of several IMUs."""

from dataclasses import dataclass
from typing import Final

from compool.declare import Floats, Integers, Packed, array, flag, integer, integers, packed, scalar

MOST_IMUS: Final = 3
PAIRS: Final = ((0, 1), (0, 2), (1, 2))
SOUND, MISSING, DESELECTED, OUTVOTED, OFF_ON_ITS_AXIS = range(5)
"""An IMU's status. The last two are the ways in which redundancy management fails one."""


@packed
@dataclass(slots=True, eq=False)
class ImuSet(Packed):
    """Selection and redundancy management of several IMUs. Element 0 is for IMU 1."""

    imus_fitted: int = integer("IMUs that the flight has", 1)
    imu_time: Floats = array("s", "GMT of each one's latest sample")
    imu_t_counted: Floats = array("s", "GMT at which its velocity last changed")
    imu_v_m50: Floats = array("ft/s", "Its accumulated velocity", (MOST_IMUS, 3))
    imu_was_read: Integers = integers("The next change in that velocity can be used", MOST_IMUS)
    imu_misses: Integers = integers("Cycles in a row without valid data from it", MOST_IMUS)
    imu_used: Integers = integers("It has a share in the selected velocity", MOST_IMUS)
    imu_lead: Floats = array("ft/s", "What it has lately gained on the selection", (MOST_IMUS, 3))
    imu_recent_dv: Floats = array("ft/s", "What the selection has lately gained")
    imu_limit: float = scalar("ft/s", "Two IMUs disagree if their leads differ by more")
    imu_apart: Floats = array("ft/s", "That difference for 1 and 2, 1 and 3, 2 and 3; 0 if unused")
    imu_t_thrust: float = scalar("s", "GMT at which thrust was last commanded")
    imu_suspect: int = integer("The IMU that the differences point to; −1 if to no one alone")
    imu_strikes: int = integer("Tests in a row that have said so")
    imu_failed: Integers = integers("3 if the others outvoted it, 4 if its axis told", MOST_IMUS)
    imu_deselected: Integers = integers("The crew has taken it out of use", MOST_IMUS)
    imu_status: Integers = integers("0 sound, 1 missing, 2 deselected, or IMU_FAILED", MOST_IMUS)
    imu_t_status: Floats = array("s", "GMT at which that last changed")
    imu_dilemma: bool = flag("They disagree, and nothing says which is wrong")
    imu_dilemmas: int = integer("Dilemmas so far")
