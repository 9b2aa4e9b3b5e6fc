"""Interpolation of an orbit, on rows chosen to suit uneven steps and burns."""

import math

import numpy as np

from scenarios.formats.ephemerides.state import MU
from scenarios.quantities.frames import Array

_ROWS = 4
# Rows much closer together than the interval being filled would magnify their rounding.
_CLOSEST_SPACING = 0.25
# Rows this much rougher than their neighbours hold a burn.
_ROUGHNESS_RATIO = 10.0
_NEGLIGIBLE_KM = 1e-5
# Up to this step, in seconds, the tabulated velocities alone give the velocity to 0.1 mm/s.
_SHORT_STEP = 20.0
_POSITION_ROWS = 10


def interpolate(seconds: Array, states: Array, time: float) -> tuple[Array, float]:
    """Give the state (km, km/s) at `time`, and the position error to expect from the spacing."""
    if len(seconds) == 1:
        r, v = states[0, :3], states[0, 3:]
        return states[0] + np.append(v, -MU * r / math.hypot(*r) ** 3) * (time - seconds[0]), 0.0
    left = int(np.clip(np.searchsorted(seconds, time, side="right") - 1, 0, len(seconds) - 2))
    for row in (left, left + 1):
        if seconds[row] == time:
            return states[row], 0.0
    rows = _choose_rows(seconds, states, left)
    offsets = seconds[rows] - time
    state = _hermite(offsets, states[rows])
    if len(rows) == _ROWS and np.diff(offsets).max() <= _SHORT_STEP:
        # Over a short step, the slope of rounded or filtered positions is mostly noise.
        state[3:] = np.linalg.solve(np.vander(offsets, increasing=True), states[rows, 3:])[0]
    return state, _expected_error(offsets, states[left])


def rows_for_positions(seconds: Array, time: float) -> list[int]:
    """The rows to give `from_positions`, nearest first, and not so close that rounding rules."""
    nearest = int(np.argmin(np.abs(seconds - time)))
    spacing = min(_SHORT_STEP, (seconds[-1] - seconds[0]) / (2 * _POSITION_ROWS))
    rows = [nearest]
    for _ in range(_POSITION_ROWS - 1):
        before = int(np.searchsorted(seconds, seconds[rows[0]] - spacing, side="left")) - 1
        after = int(np.searchsorted(seconds, seconds[rows[-1]] + spacing, side="right"))
        rows = [row for row in (before, *rows, after) if 0 <= row < len(seconds)]
    return sorted(rows, key=lambda row: abs(seconds[row] - time))[:_POSITION_ROWS]


def from_positions(offsets: Array, positions: Array) -> tuple[Array, Array]:
    """Give the state at offset zero from three or more inertial positions, and its likely error.

    The polynomial is fitted in axes that turn with the orbit, in which the motion is small.
    """
    first, second = positions[:2]
    normal, radius = np.cross(first, second), math.hypot(*first)
    interval, sine = offsets[1] - offsets[0], math.hypot(*normal)
    if sine == 0 or abs(interval) * math.sqrt(MU / radius**3) > math.pi / 2:
        return np.append(first, np.zeros(3)), np.full(6, radius)
    axis, rate = normal / sine, math.atan2(sine, first @ second) / interval
    angles = -rate * offsets[:, np.newaxis]
    along_axis = np.outer(positions @ axis, axis)
    turned = along_axis + (positions - along_axis) * np.cos(angles)
    turned += np.cross(axis, positions) * np.sin(angles)

    def fitted(count: int) -> Array:
        scale = np.abs(offsets[:count]).max()
        powers = np.vander(offsets[:count] / scale, increasing=True)
        r, slope = np.linalg.lstsq(powers, turned[:count], rcond=1e-15)[0][:2]
        return np.append(r, slope / scale + rate * np.cross(axis, r))

    state = fitted(len(offsets))
    return state, state - fitted(len(offsets) - 1)


def _choose_rows(seconds: Array, states: Array, left: int) -> list[int]:
    """Take the rows nearest to an interval, unless rows to one side are much smoother."""
    rows = [left, left + 1]
    spacing = _CLOSEST_SPACING * (seconds[left + 1] - seconds[left])
    for _ in range(_ROWS - 2):
        before = int(np.searchsorted(seconds, seconds[rows[0]] - spacing, side="left")) - 1
        after = int(np.searchsorted(seconds, seconds[rows[-1]] + spacing, side="right"))
        rows = [row for row in (before, *rows, after) if 0 <= row < len(seconds)]
    if len(rows) <= _ROWS:
        return rows
    middle = (seconds[left] + seconds[left + 1]) / 2
    choices = [rows[first : first + _ROWS] for first in range(len(rows) - _ROWS + 1)]
    choices.sort(key=lambda choice: np.abs(seconds[choice] - middle).sum())
    roughness = np.array([_roughness(seconds[c] - middle, states[c]) for c in choices])
    return choices[np.argmax(roughness <= _ROUGHNESS_RATIO * roughness.min() + _NEGLIGIBLE_KM)]


def _roughness(offsets: Array, states: Array) -> float:
    """Measure how far the farthest row moves the curve at offset zero."""
    nearer = np.argsort(np.abs(offsets))[:-1]
    return math.dist(_hermite(offsets, states)[:3], _hermite(offsets[nearer], states[nearer])[:3])


def _hermite(offsets: Array, states: Array) -> Array:
    """Evaluate at offset zero the polynomial that matches these positions and velocities."""
    nodes = np.repeat(offsets, 2)
    differences = np.repeat(states[:, :3], 2, axis=0)
    position, velocity = differences[0].copy(), np.zeros(3)
    basis, basis_rate = 1.0, 0.0
    for order in range(1, len(nodes)):
        spans = nodes[order:] - nodes[:-order]
        differences = np.diff(differences, axis=0)
        if order == 1:
            differences[::2], spans[::2] = states[:, 3:], 1.0
        differences /= spans[:, np.newaxis]
        basis, basis_rate = -basis * nodes[order - 1], basis - basis_rate * nodes[order - 1]
        position += basis * differences[0]
        velocity += basis_rate * differences[0]
    return np.append(position, velocity)


def _expected_error(offsets: Array, state: Array) -> float:
    """Apply the Hermite remainder to circular motion at this radius and rate."""
    radius = math.hypot(*state[:3])
    rate = max(math.hypot(*state[3:]) / radius, math.sqrt(MU / radius**3))
    return float(radius * np.prod((rate * offsets) ** 2) / math.factorial(2 * len(offsets)))
