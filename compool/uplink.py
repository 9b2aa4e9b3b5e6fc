"""The buffer into which the ground's command loads arrive (STS 83-0006 §4.9)."""

from dataclasses import dataclass
from typing import Final

from compool.declare import Floats, array, integer

NO_LOAD: Final = 0
ORBITER_STATE: Final = 0b0001001
TARGET_STATE: Final = 0b0001010
VENT: Final = 0b0101001
DRAG: Final = 0b0101010
COVARIANCE: Final = 0b0101011
RNP_TIME: Final = 0b0111011
# The specs in hand give these no codes, so they are this project's own.
EXTERNAL_DV: Final = 0b1000001
TARGET_SET: Final = 0b1000010

LONGEST_LOAD: Final = 13


@dataclass(slots=True, eq=False)
class UplinkBuffer:
    """The ground uplink processor"""

    op_code: int = integer("The kind of load that is in the buffer; 0 once it has been taken")
    uplink_buffer: Floats = array("", "Its values, in the order of its command words", LONGEST_LOAD)
