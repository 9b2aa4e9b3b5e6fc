"""True gravity, air and sunlight."""

import math

from compool.units import FOOT
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    add,
    along,
    combine,
    cross,
    dot,
    mat,
    norm,
    rotate,
    rotate_back,
    scale,
    unit,
    vec,
)
from sops.simulation.layout import DENSITY_ROWS

EARTH_SPIN = 7.292115146706979e-5
EQUATORIAL_RADIUS = 6378137.0 / FOOT
FLATTENING = 1 / 298.257223563
_COS_BULGE_LAG, _SIN_BULGE_LAG = math.cos(math.radians(35)), math.sin(math.radians(35))


@subroutine
def gravity(env: Record, r: Vec, t: float) -> Vec:
    """Spherical harmonics by Cunningham's recursion, which shares no step with Pines's."""
    turned = EARTH_SPIN * (t - env.epoch)
    cos, sin = math.cos(turned), math.sin(turned)
    at_epoch = rotate(mat(env.m50_to_earth), r)
    k = env.radius / dot(r, r)
    x, y = k * (cos * at_epoch[0] + sin * at_epoch[1]), k * (cos * at_epoch[1] - sin * at_epoch[0])
    z, rho = k * at_epoch[2], k * env.radius

    # Each solid harmonic V + iW is a real polynomial p, times (x + iy) to the power of its order.
    pull, real, imaginary, sectoral, row = ZERO, 1.0, 0.0, math.sqrt(rho), 0
    for m in range(env.degree + 2):
        by_v, by_w, p, older = ZERO, ZERO, sectoral, 0.0
        for term in env.harmonics[row : row + env.degree + 2 - m]:
            by_v = along(by_v, p, (term[0], term[1], term[2]))
            by_w = along(by_w, p, (term[3], term[4], term[5]))
            p, older = term[6] * z * p - term[7] * rho * older, p
            row += 1
        pull = add(pull, combine(real, by_v, imaginary, by_w))
        real, imaginary = x * real - y * imaginary, x * imaginary + y * real
        sectoral *= 2 * m + 1

    ax, ay, az = pull
    unturned = rotate_back(mat(env.m50_to_earth), (cos * ax - sin * ay, cos * ay + sin * ax, az))
    return scale(env.mu / (env.radius * env.radius), unturned)


@subroutine
def sun_direction(env: Record, t: float) -> Vec:
    """Good to 0.05° over five days from the epoch."""
    return unit(along(vec(env.sun), t - env.epoch, vec(env.sun_rate)))


@subroutine
def is_sunlit(r: Vec, sun: Vec) -> bool:
    """Whether a point is outside the Earth's shadow, taken as a cylinder."""
    return dot(r, sun) > 0.0 or norm(cross(r, sun)) > EQUATORIAL_RADIUS


@subroutine
def wind(env: Record, r: Vec, v: Vec) -> Vec:
    """The air's velocity past a vehicle."""
    return combine(EARTH_SPIN, cross(mat(env.m50_to_earth)[2], r), -1.0, v)


@subroutine
def density(env: Record, r: Vec, sun: Vec) -> float:
    """Between the table's night and day values, by the angle from the afternoon bulge."""
    pole, up = mat(env.m50_to_earth)[2], unit(r)
    height = norm(r) - EQUATORIAL_RADIUS * (1.0 - FLATTENING * dot(up, pole) ** 2)
    row = max((height - env.lowest_height) / env.height_step, 0.0)
    below = int(min(row, DENSITY_ROWS - 2.0)) if row == row else 0
    share, table = row - below, env.log_density
    night = table[below, 0] + share * (table[below + 1, 0] - table[below, 0])
    day = table[below, 1] + share * (table[below + 1, 1] - table[below, 1])

    swung = combine(_COS_BULGE_LAG, sun, _SIN_BULGE_LAG, cross(pole, sun))
    bulge = along(swung, (1.0 - _COS_BULGE_LAG) * dot(pole, sun), pole)
    daylight = 0.5 * (1.0 + dot(up, bulge))
    rho: float = env.density_scale * math.exp(night + daylight * (day - night))
    return rho
