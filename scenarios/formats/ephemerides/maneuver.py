"""A burn that a state file plans, and the axes in which it may be given."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import Location

_Axes = Callable[[Array, Array, Array], tuple[Array, Array, Array]]

# Each takes the unit vectors along the radius, the velocity and the orbit's angular momentum.
LOCAL_AXES: dict[str, _Axes] = {
    **dict.fromkeys(("RTN", "RSW", "RIC", "QSW", "UVW"), lambda r, v, h: (r, np.cross(h, r), h)),
    **dict.fromkeys(("VNC", "VNB"), lambda r, v, h: (v, h, np.cross(v, h))),
    "TNW": lambda r, v, h: (v, np.cross(h, v), h),
    "NTW": lambda r, v, h: (np.cross(v, h), v, h),
    "LVLH": lambda r, v, h: (np.cross(h, r), -h, -r),
}


@dataclass(frozen=True, eq=False)
class Maneuver:
    ignition: Epoch
    duration: float
    """In seconds. Zero is an impulse."""
    dv: Array
    """In ft/s, along the `axes`."""
    axes: str
    """M50, or one of LOCAL_AXES."""
    mass_used: float
    """In slugs."""
    location: Location
    is_frozen: bool = False
    """Its local axes stay as they were at ignition. Otherwise they turn with the orbit."""

    def acts_between(self, origin: Epoch, first: float, last: float) -> bool:
        """The times are seconds after `origin`. An impulse comes just after its ignition."""
        start = self.ignition - origin
        return first < last and start < last and (start >= first or start + self.duration > first)

    def dv_m50(self, state: Array) -> Array:
        """The whole velocity change, as it points when the vehicle has this M50 state."""
        if self.axes == "M50":
            return self.dv
        directions = state[:3], state[3:6], np.cross(state[:3], state[3:6])
        r, v, h = (vector / math.hypot(*vector) for vector in directions)
        return self.dv @ np.array(LOCAL_AXES[self.axes](r, v, h))
