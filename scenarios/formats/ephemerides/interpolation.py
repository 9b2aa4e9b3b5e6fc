"""Interpolation of an orbit, on rows chosen to suit uneven steps and burns."""

import math
from typing import NamedTuple

import numpy as np

from scenarios.formats.ephemerides.state import MU
from scenarios.quantities.frames import Array

_ROWS = 4
# Rows much closer together than the interval being filled would magnify their rounding.
_CLOSEST_SPACING = 0.25
# Rows this much rougher than their neighbours hold a burn.
_ROUGHNESS_RATIO = 10.0
_NEGLIGIBLE_KM, _NEGLIGIBLE_KM_S = 1e-5, 1e-5
# Positions closer than this, in seconds, say no more of the velocity than their rounding does.
_SHORT_STEP = 20.0
_POSITION_ROWS = _VELOCITY_ROWS = 10
_MARGIN = 3.0
"""By this factor one way must seem the better, before it displaces the usual one."""
_SPARE_ROWS = 3
"""Beyond those that a polynomial needs. They show the scatter."""


class Interpolated(NamedTuple):
    state: Array
    """In km and km/s."""
    error_km: float = 0.0
    """What the spacing of the rows leads one to expect."""
    speed_error: float = 0.0
    """In km/s, as estimated from other choices of rows."""
    misfit_km: float = 0.0
    """How far the step between two rows is from the one that the velocities give."""


def interpolate(seconds: Array, states: Array, time: float) -> Interpolated:
    if len(seconds) == 1:
        r, v = states[0, :3], states[0, 3:]
        rates = np.append(v, -MU * r / math.hypot(*r) ** 3)
        return Interpolated(states[0] + rates * (time - seconds[0]))
    left = int(np.clip(np.searchsorted(seconds, time, side="right") - 1, 0, len(seconds) - 2))
    for row in (left, left + 1):
        if seconds[row] == time:
            return Interpolated(states[row])
    rows = _choose_rows(seconds, states, left)
    offsets = seconds[rows] - time
    state = _hermite(offsets, states[rows])
    # A time tag that is rounded by 1 ms misplaces its row by 8 m, which spoils the slope of the
    # positions. It hardly changes the velocities, so they decide wherever they can tell.
    velocity, doubt = _from_velocities(seconds, states, left, time)
    difference, step = math.dist(velocity, state[3:]), seconds[left + 1] - seconds[left]
    error = _expected_error(offsets, states[left])
    pair = seconds[left : left + 2] - time
    if len(rows) > 2:
        slope_doubt = math.hypot(*_roughness(offsets, states[rows])[3:])
    else:  # The remainder's greatest slope.
        slope_doubt = 3.1 * _expected_error(np.array([step, step]) / 2, states[left]) / step
    is_as_good = step > _SHORT_STEP and difference < _NEGLIGIBLE_KM_S / 2
    if is_as_good or max(difference, slope_doubt) <= _MARGIN * doubt:
        return Interpolated(state, error, min(difference, slope_doubt))
    misfit = max(0.0, difference - doubt) * step / 1.5
    if _MARGIN * _expected_error(pair, states[left]) < misfit:  # More rows would only magnify it.
        state = _hermite(pair, states[left : left + 2])
    return Interpolated(np.append(state[:3], velocity), error, doubt, misfit)


def rows_for_positions(seconds: Array, time: float) -> list[int]:
    """The rows to give `from_positions`, nearest first, and not so close that rounding rules."""
    nearest = int(np.argmin(np.abs(seconds - time)))
    spacing = min(_SHORT_STEP, (seconds[-1] - seconds[0]) / (2 * _POSITION_ROWS))
    rows = [nearest]
    for _ in range(_POSITION_ROWS + _SPARE_ROWS - 1):
        rows = sorted(rows + _neighbours(seconds, rows, spacing))
    return sorted(rows, key=lambda row: abs(seconds[row] - time))[: _POSITION_ROWS + _SPARE_ROWS]


def from_positions(offsets: Array, positions: Array) -> tuple[Array, Array, float]:
    """Give the state at offset zero from three or more inertial positions, and its likely error.

    The polynomial is fitted in axes that turn with the orbit, in which the motion is small. Last
    comes the error in speed that the scatter of the rows may cause, as rounded times do.
    """
    first, second = positions[:2]
    normal, radius = np.cross(first, second), math.hypot(*first)
    interval, sine = offsets[1] - offsets[0], math.hypot(*normal)
    if sine == 0 or abs(interval) * math.sqrt(MU / radius**3) > math.pi / 2:
        return np.append(first, np.zeros(3)), np.full(6, radius), 0.0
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

    count, scale = min(len(offsets), _POSITION_ROWS), np.abs(offsets).max()
    powers = np.vander(offsets / scale, increasing=True)
    smooth = powers[:, : min(count, len(offsets) - 1)]
    residuals = turned - smooth @ np.linalg.lstsq(smooth, turned, rcond=1e-15)[0]
    scatter = math.sqrt((residuals**2).sum() / (len(offsets) - smooth.shape[1]))
    gain = math.hypot(*np.linalg.pinv(powers[:count, :count])[1]) / scale
    state = fitted(count)
    return state, state - fitted(count - 1), scatter * gain


def _from_velocities(seconds: Array, states: Array, left: int, time: float) -> tuple[Array, float]:
    """The velocity from the tabulated ones alone, and how far off it may be.

    Rows are added one by one, nearest first but not across a burn, and the answer is the one at
    which they had least to add.
    """

    def through(rows: list[int]) -> Array:
        offsets = seconds[rows] - time
        gaps = offsets - offsets[:, np.newaxis] + np.diag(offsets)
        return np.asarray(np.prod(offsets / gaps, axis=1) @ states[rows, 3:])

    rows, spacing = [left, left + 1], _CLOSEST_SPACING * (seconds[left + 1] - seconds[left])
    velocities, changes = [through(rows)], []
    while len(rows) < _VELOCITY_ROWS and (beside := _neighbours(seconds, rows, spacing)):
        beside.sort(key=lambda row: abs(seconds[row] - time))
        tried = [through([*rows, row]) for row in beside]
        moved = [math.dist(each, velocities[-1]) for each in tried]
        choice = int(moved[0] > _ROUGHNESS_RATIO * moved[-1] + _NEGLIGIBLE_KM_S)
        rows = sorted([*rows, beside[choice]])
        velocities.append(tried[choice])
        changes.append(moved[choice])
        spacing = max(spacing, (seconds[rows[-1]] - seconds[rows[0]]) / _VELOCITY_ROWS)
    if len(changes) < 2:
        return velocities[-1], (changes or [_chord_error(seconds[rows] - time, states[left])])[0]
    doubts = np.add(changes[:-1], changes[1:])  # One change may be small by chance.
    return velocities[int(doubts.argmin()) + 2], float(doubts.min())


def _chord_error(offsets: Array, state: Array) -> float:
    """Of a straight line between two velocities, with a margin for an eccentric orbit."""
    return float(abs(offsets.prod())) * math.hypot(*state[3:]) * 2 * _rate(state) ** 2


def _neighbours(seconds: Array, rows: list[int], spacing: float) -> list[int]:
    """The nearest row on each side of these that is more than `spacing` away, if there is one."""
    before = int(np.searchsorted(seconds, seconds[rows[0]] - spacing, side="left")) - 1
    after = int(np.searchsorted(seconds, seconds[rows[-1]] + spacing, side="right"))
    return [row for row in (before, after) if 0 <= row < len(seconds)]


def _choose_rows(seconds: Array, states: Array, left: int) -> list[int]:
    """Take the rows nearest to an interval, unless rows to one side are much smoother."""
    rows = [left, left + 1]
    spacing = _CLOSEST_SPACING * (seconds[left + 1] - seconds[left])
    for _ in range(_ROWS - 2):
        rows = sorted(rows + _neighbours(seconds, rows, spacing))
    if len(rows) <= _ROWS:
        return rows
    middle = (seconds[left] + seconds[left + 1]) / 2
    choices = [rows[first : first + _ROWS] for first in range(len(rows) - _ROWS + 1)]
    choices.sort(key=lambda choice: np.abs(seconds[choice] - middle).sum())
    roughness = np.array([_roughness(seconds[c] - middle, states[c])[:3] for c in choices])
    roughness = np.linalg.norm(roughness, axis=1)
    return choices[np.argmax(roughness <= _ROUGHNESS_RATIO * roughness.min() + _NEGLIGIBLE_KM)]


def _roughness(offsets: Array, states: Array) -> Array:
    """What the farthest row adds to the state at offset zero."""
    nearer = np.argsort(np.abs(offsets))[:-1]
    return _hermite(offsets, states) - _hermite(offsets[nearer], states[nearer])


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
    remainder = np.prod((_rate(state) * offsets) ** 2) / math.factorial(2 * len(offsets))
    return float(math.hypot(*state[:3]) * remainder)


def _rate(state: Array) -> float:
    radius = math.hypot(*state[:3])
    return max(math.hypot(*state[3:]) / radius, math.sqrt(MU / radius**3))
