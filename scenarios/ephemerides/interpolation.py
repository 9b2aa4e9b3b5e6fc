"""Hermite interpolation of an orbit, on rows chosen to suit uneven steps and burns."""

import math

import numpy as np

from scenarios.ephemerides.state import MU
from scenarios.frames import Array

_ROWS = 4
# Rows much closer together than the interval being filled would magnify their rounding.
_CLOSEST_SPACING = 0.25
# A row that bends the curve this much more than its rival on the other side lies past a burn.
_ROUGHNESS = 10.0
# Up to this step, in seconds, the tabulated velocities alone give the velocity to 0.1 mm/s.
_SHORT_STEP = 20.0


def interpolate(seconds: Array, states: Array, time: float) -> tuple[Array, float]:
    """Give the state (km, km/s) at `time`, and the position error to expect from the spacing."""
    if len(seconds) == 1:
        return states[0] + np.append(states[0, 3:], np.zeros(3)) * (time - seconds[0]), 0.0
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


def _choose_rows(seconds: Array, states: Array, left: int) -> list[int]:
    """Grow outwards from an interval, evenly unless one side is much rougher than the other."""
    rows = [left, left + 1]
    offsets = seconds - (seconds[left] + seconds[left + 1]) / 2
    spacing = _CLOSEST_SPACING * (seconds[left + 1] - seconds[left])
    while len(rows) < _ROWS:
        before = int(np.searchsorted(seconds, seconds[rows[0]] - spacing, side="left")) - 1
        after = int(np.searchsorted(seconds, seconds[rows[-1]] + spacing, side="right"))
        choices = [[before, *rows]] if before >= 0 else []
        choices += [[*rows, after]] if after < len(seconds) else []
        if not choices:
            break
        choices.sort(key=lambda choice: np.abs(offsets[choice]).sum())
        middle = _hermite(offsets[rows], states[rows])[:3]
        bends = [math.dist(_hermite(offsets[c], states[c])[:3], middle) for c in choices]
        rows = choices[-1] if bends[0] > _ROUGHNESS * bends[-1] else choices[0]
    return rows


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
