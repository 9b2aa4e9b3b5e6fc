"""Each kind of mark: its geometry, and what is assumed of its errors before any data are seen."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from compool.units import FOOT
from iloads import ILoads
from principal_functions.dynamics.m50 import M50_TO_J2000
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.tracking.readings import Samples
from sops.simulation.frames import cross


class Kind(NamedTuple):
    title: str
    unit: str
    bias: float
    """One sigma."""
    noise: float
    """For when there are too few marks to tell."""
    least_noise: float
    """Below this, the errors of the smoother's own arithmetic would show."""


def _angles(prefix: str, title: str, names: tuple[str, str], bias: float) -> dict[str, Kind]:
    return {prefix + n: Kind(f"{title} {n}", "rad", bias, bias, 1e-7) for n in names}


_OPTICAL = ("horizontal", "vertical")
KINDS = {
    "range": Kind("Range", "m", 50.0, 10.0, 2e-3),
    "range_rate": Kind("Range rate", "m/s", 0.1, 0.1, 2e-5),
    "right_ascension": Kind("Right ascension", "rad", 1e-3, 1e-3, 1e-7),
    "declination": Kind("Declination", "rad", 1e-3, 1e-3, 1e-7),
    **_angles("radar_", "Radar", ("roll", "pitch"), 3e-3),
    **_angles("tracker_y_", "−Y tracker,", _OPTICAL, 5e-4),
    **_angles("tracker_", "−Z tracker,", _OPTICAL, 5e-4),
    **_angles("coas_x_", "Forward COAS,", _OPTICAL, 2e-3),
    **_angles("coas_", "Overhead COAS,", _OPTICAL, 2e-3),
}
_HEADS = {"tracker": ("tracker_y_", "tracker_"), "coas": ("coas_x_", "coas_")}
_LONGEST_TURN = 30.0
"""Seconds between marks beyond which the antenna's own motion cannot be told."""


class Marks(NamedTuple):
    """Those of one kind, in order of time."""

    kind: str
    time: Array
    value: Array
    antenna: Matrix
    """The sensor's position and velocity from the centre of mass."""
    axes: Array | None = None
    """Of an angle: where the target is when it reads 90°, and, unless it is an elevation, 0°."""
    is_by_imu: bool = False
    """Its axes came from the IMU, and share the platform's tilt."""

    def taken(self, rows: slice | NDArray[np.intp]) -> Self:
        axes = None if self.axes is None else self.axes[rows]
        return self._replace(
            time=self.time[rows], value=self.value[rows], antenna=self.antenna[rows], axes=axes
        )

    def compared(self, relative: Matrix, tilt: Array) -> tuple[Array, Matrix, Matrix, Array]:
        """Residuals, their model's partials by the relative state and by the tilt, and ranges."""
        r, v = np.hsplit(-relative - self.antenna, 2)
        distance = np.maximum(np.sqrt(_dot(r, r)), 1e-6)
        line, by_state, by_tilt = r / distance[:, None], np.zeros_like(relative), np.zeros_like(r)
        if self.axes is not None:
            angle, turn = _angle(line + cross(tilt, line) * self.is_by_imu, self.axes)
            by_state[:, :3] = -turn / distance[:, None]
            residual = (self.value - angle + np.pi) % (2 * np.pi) - np.pi
            by_tilt += cross(line, turn) * self.is_by_imu
        elif self.kind == "range":
            residual, by_state[:, :3] = self.value - distance, -line
        else:
            rate = _dot(line, v)
            residual, by_state[:, 3:] = self.value - rate, -line
            by_state[:, :3] = (rate[:, None] * line - v) / distance[:, None]
        return residual, by_state, by_tilt, distance


def _angle(line: Matrix, axes: Array) -> tuple[Array, Matrix]:
    """And its gradient, on the unit sphere."""
    sine = _dot(line, axes[:, 0])
    if axes.shape[1] == 1:
        cosine = np.sqrt(np.maximum(1 - sine**2, 1e-12))
        return np.arctan2(sine, cosine), (axes[:, 0] - sine[:, None] * line) / cosine[:, None]
    cosine = _dot(line, axes[:, 1])
    turn = cosine[:, None] * axes[:, 0] - sine[:, None] * axes[:, 1]
    return np.arctan2(sine, cosine), turn / np.maximum(sine**2 + cosine**2, 1e-12)[:, None]


def _dot(a: Matrix, b: Matrix) -> Array:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def matrices(quaternions: Matrix) -> Array:
    """M50 to body."""
    return np.asarray(Rotation.from_quat(quaternions, scalar_first=True).as_matrix())


def marks_of(
    samples: Mapping[str, Samples], attitudes: Mapping[str, Array], iloads: ILoads
) -> Iterator[Marks]:
    """`attitudes` has the body's axes at each sample that is measured in them."""
    for name, (time, values, _) in samples.items():
        centred = np.zeros((len(time), 6))
        if name == "radec":
            yield from _directions(time, values, centred)
        elif name in ("range", "range_rate"):
            yield Marks(name, time, values[:, 0] * FOOT, _antenna(time, attitudes[name], iloads))
        elif name == "radar_angles":
            body, antenna = attitudes[name], _antenna(time, attitudes[name], iloads)
            yield Marks("radar_roll", time, values[:, 0], antenna, -body[:, 1:], True)
            yield Marks("radar_pitch", time, values[:, 1], antenna, body[:, :1], True)
        elif name in _HEADS:
            mountings = iloads.m_body_to_st if name == "tracker" else iloads.m_body_to_coas
            for number, head in enumerate(_HEADS[name]):
                rows = np.flatnonzero(values[:, 0] == number + 1)
                x, y, z = (mountings[number] @ attitudes[name][rows]).transpose(1, 0, 2)
                for column, across in enumerate((y, -x) if len(rows) else (), 1):
                    kind, axes = head + _OPTICAL[column - 1], np.stack([across, z], axis=1)
                    yield Marks(kind, time[rows], values[rows, column], centred[rows], axes, True)


def _directions(time: Array, line: Matrix, centred: Matrix) -> Iterator[Marks]:
    """Angles east and north of the measured line, which behave well near the poles too."""
    x, y, _ = M50_TO_J2000 @ line.T
    ascension = np.arctan2(y, x)
    east = np.column_stack([-np.sin(ascension), np.cos(ascension), 0 * x]) @ M50_TO_J2000
    for kind, across in ("right_ascension", east), ("declination", cross(line, east)):
        yield Marks(kind, time, np.zeros(len(time)), centred, np.stack([across, line], axis=1))


def _antenna(time: Array, body: Array, iloads: ILoads) -> Matrix:
    place = FOOT * iloads.r_offset_body @ body
    speed, steps = np.zeros_like(place), np.diff(time)[:, None]
    if len(steps):
        slopes = np.diff(place, axis=0) / steps * (steps < _LONGEST_TURN)
        speed = (np.vstack([slopes[:1], slopes]) + np.vstack([slopes, slopes[-1:]])) / 2
    return np.hstack([place, speed])
