"""What a scenario can say about a docking. Scatter and noise are one standard deviation.

A value marked "assumed" is one that CR-162076 does not give, or gave only in a lost figure.
"""

import math
from dataclasses import dataclass

from sops.simulation.settings import DEG, Triple, setting


@dataclass(frozen=True)
class Start:
    position_scatter: Triple = setting(
        (20.0, 23.7, 23.7), "m", "Of the chaser's start, in LVLH; the ground knows nothing of it"
    )
    velocity_scatter: Triple = setting((0.17, 0.17, 0.17), "m/s", "Of its velocity", high=100)
    target_attitude: Triple = setting(
        (0.0, 0.0, 0.0), "rad", "Roll, pitch and yaw from LVLH at the handover; assumed", -7, 7
    )
    attitude_scatter: float = setting(10 * DEG, "rad", "Of each angle; assumed", high=math.pi)


@dataclass(frozen=True)
class Aid:
    fixture: float = setting(-5.0, "m", "The target's fixture, along +X; assumed", -100, 0)
    centre: float = setting(-4.0, "m", "The centre lamp, beacon or ring; assumed", -100, 0)
    span: float = setting(1.0, "m", "From the axis to a side lamp; assumed", 0.01, 100)
    height: float = setting(1.0, "m", "Of the centre lamp over the others; assumed", 0.01, 100)
    ring_diameter: float = setting(2.0, "m", "Of the ring of eight lamps", 0.01, 100)
    hull_length: float = setting(6.0, "m", "Of the target's cylinder, less its fixture; assumed")
    hull_diameter: float = setting(4.3, "m", "Of the same; assumed")


@dataclass(frozen=True)
class Camera:
    position: float = setting(-1.0, "m", "Along the chaser's +X; assumed", -100, 100)
    half_field: float = setting(0.5, "", "Tangent of half the field of view", 0.01, 10)
    coarse_noise: float = setting(1 / 400, "", "Three lights: share of the field's width", high=1)
    fine_noise: float = setting(1 / 600, "", "Rainbow and ring: the same", high=1)
    baseline: float = setting(8.6, "m", "Between the stereo cameras; assumed", 0.01, 100)
    colour_noise: float = setting(0.03, "", "Of a colour angle, as a share of the other", high=1)
    colour_count: float = setting(0.01, "rad", "Angle in one step of colour", 1e-12, 1)


@dataclass(frozen=True)
class Limits:
    time: float = setting(280.0, "s", "From the handover to a timeout", low=1)
    behind: float = setting(380.0, "m", "Bound on the side from which the chaser comes")
    beyond: float = setting(15.0, "m", "Bound on the far side, unless the aid faces that way")
    radius: float = setting(0.4, "m", "The fixtures meet within this distance", 0.01, 10)
    speed: float = setting(0.15, "m/s", "Fastest contact that docks; assumed")
    misalignment: float = setting(5 * DEG, "rad", "Of the axes, and in roll; assumed", high=math.pi)
