"""Values of the coded variables. They are plain integers, which kernels and logs can hold."""

from typing import Final

# A sensor's AUTO/INHIBIT/FORCE switch.
AUTO: Final = 1
INHIBIT: Final = 2
FORCE: Final = 3

# GPS numbers the same switch differently.
GPS_AUTO: Final = 0
GPS_INHIBIT: Final = 1
GPS_FORCE: Final = 2

# What became of a GPS receiver's solution.
RCVR_OFF: Final = 0
RCVR_SEARCHING: Final = 1
RCVR_SELECTED: Final = 2
RCVR_DESELECTED: Final = 3
RCVR_NO_DATA: Final = 4
RCVR_POOR: Final = 5
RCVR_STALE: Final = 6
RCVR_JUMPED: Final = 7
RCVR_OUTVOTED: Final = 8
RCVR_UNCONFIRMED: Final = 9
RCVR_STATUS_NAMES: Final = (
    *("OFF", "ACQ", "SEL", "DES", "FAIL"),
    *("FOM", "OLD", "JUMP", "VOTE", "DLMA"),
)

# The state that is sent to users.
PROP: Final = 0
FILT: Final = 1

# The source of angle marks.
STAR_TRACKER: Final = 1
RADAR: Final = 2
COAS: Final = 3

# Slots of the four-element measurement arrays. Optical marks and radar angles share two.
SHAFT: Final = 0
TRUNNION: Final = 1
HORIZONTAL: Final = 0
VERTICAL: Final = 1
RANGE: Final = 2
RANGE_RATE: Final = 3

# What the filter did with a mark. The spec calls the first two OFF and ON.
NO_MARK: Final = 0
REJECTED: Final = 1
PROCESSED: Final = 2
STAT: Final = 3
FORCED: Final = 4

# PRED_USE: who has the prediction task. It adds one when it succeeds, and two when it fails.
PRED_FREE: Final = 0
PRED_ORBITER_UPLINK: Final = 1
PRED_REND_INIT: Final = 4
PRED_TARGET_UPLINK: Final = 7
PRED_DONE: Final = 1
PRED_FAILED: Final = 2

# Which star tracker follows the target.
NO_TRACKER: Final = 0
MINUS_Y_TRACKER: Final = 1
MINUS_Z_TRACKER: Final = 2

# Where the COAS is mounted.
FORWARD_WINDOW: Final = 1
OVERHEAD_WINDOW: Final = 2

# What the attitude follows.
HOLD: Final = 0
TRACK: Final = 1
BURN_ATTITUDE: Final = 2

# A burn of the coelliptic sequence.
NO_SOLUTION: Final = 0
NCC: Final = 1
NSR: Final = 2

# Progress of a burn.
NO_BURN: Final = 0
LOADED: Final = 1
ARMED: Final = 2
BURNING: Final = 3
