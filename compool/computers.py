"""What each computer knows of the others, and the strings that they command."""

from dataclasses import dataclass
from typing import Final, NamedTuple

from compool.declare import Integers, Packed, flag, integer, integers, packed

MOST_GPCS: Final = 4
"""In a redundant set. The fifth computer held the backup system."""


class String(NamedTuple):
    """What hangs on a pair of flight-critical buses, and is lost with their commander."""

    manifolds: tuple[str, ...]
    """Of the jets, each of whose names begins with its manifold's."""
    channels: tuple[str, ...] = ()
    """Sensors, whose last sample then stays in every computer's buffer."""


STRINGS: Final = (
    String(("F1", "L1", "R1", "L5"), ("imu1",)),
    String(("F2", "L3", "R3", "R5"), ("imu2",)),
    String(("F3", "L2", "R2", "F5"), ("imu3",)),
    String(("F4", "L4", "R4")),
)
"""The wiring is an estimate. It leaves a jet for every direction when any one string is lost."""


@packed
@dataclass(slots=True, eq=False)
class SetStatus(Packed):
    """The redundant set. Element 0 is for GPC 1, or for string 1."""

    gpc_count: int = integer("Computers that the flight began with", 1)
    gpc_failed: Integers = integers("Each computer is out of the set", MOST_GPCS)
    gpc_votes: Integers = integers("Those that each has voted against: bit 0 for GPC 1", MOST_GPCS)
    gpc_dilemma: bool = flag("The computers disagree, and no majority says which is right")
    string_gpc: Integers = integers("The computer that commands each string", len(STRINGS))
    string_lost: Integers = integers("That computer is out of the set", len(STRINGS))
    gpc_request: int = integer("The item of SPEC 6 that the crew has just keyed; otherwise 0")
    gpc_request_value: int = integer("The computer that it named")
