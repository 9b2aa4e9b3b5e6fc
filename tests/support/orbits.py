"""A gravity field and a propagator that share no code with the product. Feet and seconds.

The field is the textbook potential in Legendre functions, differentiated numerically.

    r, v = leo()
    r1, v1 = propagate(r, v, 5400.0)                       # two-body
    r1, v1 = propagate(r, v, 5400.0, Field.of(pool), gmt)  # 4×4, on the pool's turning Earth
"""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation
from scipy.special import lpmv

from iloads import default_iloads

_EARTH = default_iloads()
MU, RADIUS, RATE = _EARTH.earth_mu, _EARTH.earth_radius_grav, _EARTH.earth_rate
NMI = 1852 / 0.3048

_STEP = 2000.0
_STENCIL = _STEP * np.array([-2, -1, 1, 2])[:, None, None] * np.eye(3)
_WEIGHTS = np.array([1, -8, 8, -1]) / (12 * _STEP)


def leo(height_nmi=200.0, eccentricity=0.002, inclination=51.6, node=40.0, perigee=25.0):
    """A state at perigee. The height is the mean one, and angles are in degrees."""
    r = (RADIUS + height_nmi * NMI) * (1 - eccentricity)
    plane = Rotation.from_euler("ZXZ", [node, inclination, perigee], degrees=True)
    return plane.apply([r, 0, 0]), plane.apply([0, np.sqrt(MU * (1 + eccentricity) / r), 0])


def period(r, v):
    return 2 * np.pi * MU / (2 * MU / np.linalg.norm(r) - v @ v) ** 1.5


def point_mass(r, t=0.0):
    return -MU * r / np.linalg.norm(r) ** 3


class Field:
    """Gravity as `field(r, gmt)`. As in STS 83-0006, degrees above `order` have no tesserals."""

    def __init__(self, degree=4, order=4, to_earth_fixed=None, epoch=0.0, coefficients=_EARTH):
        zonals = [(n, 0, -coefficients.zonal[n - 1], 0.0) for n in range(2, degree + 1)]
        indices = [(n, m) for n in range(2, order + 1) for m in range(1, n + 1)]
        tesserals = [(*nm, coefficients.c[k], coefficients.s[k]) for k, nm in enumerate(indices)]
        self._terms = np.reshape(zonals + tesserals, (-1, 4)).T
        self._at_epoch = np.eye(3) if to_earth_fixed is None else np.array(to_earth_fixed)
        self._epoch = epoch

    @classmethod
    def of(cls, pool, degree=4, order=4):
        return cls(degree, order, pool.base.m_m50toef_at_epoch, pool.base.t_epoch)

    def to_earth_fixed(self, t):
        cos, sin = np.cos(angle := RATE * (t - self._epoch)), np.sin(angle)
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self._at_epoch

    def potential(self, earth_fixed):
        """What the harmonics add to the point mass's, at an array of positions."""
        n, m, c, s = self._terms
        x, y, z = np.moveaxis(earth_fixed, -1, 0)[..., None]
        r, longitude = np.sqrt(x * x + y * y + z * z), np.arctan2(y, x)
        legendre = (-1) ** m * lpmv(m, n, z / r)  # Geodesy has no Condon-Shortley sign.
        harmonics = legendre * (c * np.cos(m * longitude) + s * np.sin(m * longitude))
        return np.sum(MU / r * (RADIUS / r) ** n * harmonics, axis=-1)

    def __call__(self, r, t=0.0):
        turn = self.to_earth_fixed(t)
        return point_mass(r) + _WEIGHTS @ self.potential(turn @ r + _STENCIL) @ turn


def propagate(r, v, duration, gravity=point_mass, gmt=0.0, extra=None):
    """The state `duration` after `gmt`, by DOP853. `extra(r, v, gmt)` is any other acceleration."""

    def rates(t, state):
        r, v = state[:3], state[3:]
        return np.hstack([v, gravity(r, gmt + t) + (extra(r, v, gmt + t) if extra else 0.0)])

    flown = solve_ivp(rates, (0, duration), np.hstack([r, v]), "DOP853", rtol=3e-13, atol=1e-9)
    return flown.y[:3, -1], flown.y[3:, -1]
