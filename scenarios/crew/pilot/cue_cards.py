"""The cue cards of the manual phase: each step, why it is flown, and how the autopilot is set.

Gates, corridors and the pitch maneuver are second-hand from the rendezvous checklist JSC-48072-134.
Tolerances, time limits and the steps that are off the usual path are this project's own.
"""

import math
from dataclasses import dataclass, replace

RBAR_RANGES = (600.0, 650.0, 700.0, 800.0, 900.0, 1000.0, 1500.0, 1700.0, 2000.0)
RBAR_RATES = (0.3, 0.4, 0.6, 0.9, 1.1, 1.3, 2.1, 2.4, 3.0)
"""The braking gates: feet between the centres of mass, and the closing rate in ft/s there."""
LOW_Z_RANGE = 1000.0
PITCH_RANGE = 600.0
DRIFT_FROM, DRIFT_TO = 80.0, 280.0
"""Degrees of the pitch maneuver between which no jet fires."""

VBAR_GAP, HOLD_GAP, LAST_LOOK_GAP = 310.0, 30.0, 3.0
"""Feet between the docking rings."""
VBAR_GATES = ((110.0, 0.2), (75.0, 0.15), (HOLD_GAP, 0.1), (10.0, 0.07), (0.0, 0.1))
"""The closing rate that is kept as far in as each gap."""
WIDE_CORRIDOR, NARROW_CORRIDOR = math.radians(8), math.radians(5)
LAST_LOOK_OFFSET = 0.25
_MINUTE = 60.0


def corridor_radius(gap: float, half_angle: float) -> float:
    """The cone's tip is at the centreline camera, 4.4 ft behind the Orbiter's ring."""
    return (gap + 4.4) * math.tan(half_angle)


@dataclass(frozen=True, eq=False)
class CardStep:
    name: str
    action: str
    why: str
    dap: str
    """The autopilot's configuration, such as B8."""
    low_z: bool
    tolerance: float
    """The error in ft/s on a body axis that calls for a pulse."""
    patience: float = 40 * _MINUTE
    """Seconds after which the pilot gives up, and breaks out."""
    closing: float = 0.0
    """On the V-bar, the rate to keep."""
    overspeed: float | None = None
    """The tolerance on closing too fast, if it differs. Braking in Low Z is dear."""

    @property
    def by_ring(self) -> bool:
        """Close in, the pilot steadies the docking ring, which swings as the attitude wanders."""
        return self.dap == "B10"


RBAR = CardStep(
    "R-bar",
    "Climb the R-bar, slowing at each gate, to 0.3 ft/s at 600 ft",
    "Below the station, orbital motion does the braking, so few jets need fire towards it.",
    *("B8", False, 0.1),
)
RBAR_LOW_Z = replace(
    RBAR,
    name="R-bar in Low Z",
    action="Select Low Z, and keep to the gates",
    why="Low Z brakes with the nose and tail jets together, whose plumes miss the solar arrays.",
    low_z=True,
    tolerance=0.06,
    overspeed=0.09,
)
PITCH_UP = CardStep(
    "Pitch maneuver",
    "Pitch up at 0.75°/s, and leave the translational hand controller alone",
    "A whole turn lets the station's crew photograph the heat shield.",
    *("B9", True, math.inf, 5 * _MINUTE),
)
PITCH_DRIFT = replace(
    PITCH_UP,
    name="Free drift",
    action="Drift from 80° to 280° of pitch",
    why="While the belly faces the station, the jets that hold attitude would fire towards it.",
    patience=10 * _MINUTE,
)
PITCH_STOP = replace(
    PITCH_UP,
    name="End of the pitch maneuver",
    action="Let the autopilot stop the turn, with the bay to the station",
    why="The instruments all look out of the bay, and must find the station again.",
)
FLY_AROUND = CardStep(
    "Fly-around",
    "Fly up to the V-bar, 310 ft ahead of the port, with the station in the camera",
    "The port faces along the orbit. At twice the orbital rate the turn needs little braking.",
    *("A9", True, 0.08),
    overspeed=0.12,
)
VBAR = CardStep(
    "V-bar",
    "Close at 0.20 ft/s, inside the 8° corridor",
    "Moving backwards along the orbit makes the Orbiter sink, so +X pulses must hold it up.",
    *("B8", True, 0.04),
    closing=VBAR_GATES[0][1],
    overspeed=0.025,
)
VBAR_110 = replace(
    VBAR,
    name="V-bar, 110 ft",
    action="Slow to 0.15 ft/s",
    why="The slower the Orbiter closes, the less plume it takes to stop it.",
    closing=VBAR_GATES[1][1],
)
VBAR_75 = CardStep(
    "V-bar, 75 ft",
    "Slow to 0.10 ft/s, leave Low Z, select DAP B10, and deselect F1F and F2F",
    "Docking needs the smallest pulses, and a brake that acts at once.",
    *("B10", False, 0.02),
    closing=VBAR_GATES[2][1],
)
ALIGN = replace(
    VBAR_75,
    name="Hold at 30 ft",
    action="Stop, read the target's cross, and turn to match the station",
    why="The station is never quite level, and the rings latch only if they are nearly parallel.",
    patience=20 * _MINUTE,
    closing=0.0,
)
FINAL = replace(
    VBAR_75,
    name="Final approach",
    action="Close at 0.07 ft/s, inside the 5° corridor",
    why="A slow approach leaves time to take out the last of the offset.",
    tolerance=0.015,
    closing=VBAR_GATES[3][1],
)
CONTACT = replace(
    FINAL,
    name="To contact",
    action="Close at 0.10 ft/s, and be within 3 in of the axis at 3 ft",
    why="Any slower and the latches may not catch; much faster and the mechanism is overloaded.",
    closing=VBAR_GATES[4][1],
)
BACK_OUT = replace(
    ALIGN,
    name="Back out",
    action="Stop closing, open to 30 ft or more, and return to the docking axis",
    why="Only inside the corridor is the Orbiter sure to clear the station.",
)
RETREAT = CardStep(
    "Retreat",
    "Hold attitude, and open to 400 ft",
    "The Orbiter is too near the station to turn, or to fly around it.",
    *("B8", False, 0.06),
)
CLOSE_IN = CardStep(
    "Face the station",
    "Turn the bay to the station, and close to 600 ft by the gates",
    "The instruments see only out of the bay, and a fly-around from further out costs too much.",
    *("B7", False, 0.1),
)
BREAKOUT = CardStep(
    "Breakout",
    "Open to 1,000 ft, on an orbit that drifts away",
    "The approach cannot go on safely, and an Orbiter that is left close by may drift back.",
    *("B8", False, 0.08, math.inf),
)

UP_THE_RBAR = (RBAR, RBAR_LOW_Z)
PITCHING = (PITCH_UP, PITCH_DRIFT, PITCH_STOP)
ALONG_THE_VBAR = (VBAR, VBAR_110, VBAR_75, ALIGN, FINAL, CONTACT)
STEPS = (
    *(*UP_THE_RBAR, *PITCHING, FLY_AROUND, *ALONG_THE_VBAR),
    *(BACK_OUT, RETREAT, CLOSE_IN, BREAKOUT),
)
"""Logs and checkpoints store a step by its place here, so a new one goes last."""
