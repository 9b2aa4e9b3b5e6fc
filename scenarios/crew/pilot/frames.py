"""From the GPC's M50 and degrees to the laptop's LVLH and radians."""

import math

from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.coordinates import m50_to_lvlh
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.attitudes import axes_of, relative_to
from principal_functions.numerics.quaternions import quat
from principal_functions.numerics.vectors import Mat, Vec, along, combine, cross, dot, norm, vec


@kernel
def lvlh_after(position: Array, velocity: Array, seconds: float) -> tuple[Mat, float]:
    """LVLH's axes and the orbital rate, a moment after that state."""
    v = vec(velocity)
    r = along(vec(position), seconds, v)
    return m50_to_lvlh(r, v), norm(cross(r, v)) / dot(r, r)


@kernel
def from_lvlh(q: Array, rate: Array, lvlh: Mat, orbital_rate: float) -> tuple[Mat, Vec]:
    """An attitude, and a body rate less LVLH's own."""
    x, y, z = attitude = relative_to(axes_of(quat(q)), lvlh)
    return attitude, combine(math.pi / 180, vec(rate), orbital_rate, (x[1], y[1], z[1]))
