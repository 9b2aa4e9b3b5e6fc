"""How near two true vehicles come to each other, between their samples as well as at them."""

import math
from typing import NamedTuple

import numpy as np

from gpc_exec.results.history import Track
from gpc_exec.results.stretches import stretches
from principal_functions.numerics.arrays import Array
from scenarios.schema.keep_out import KeepOut
from sops.simulation.frames import to_lvlh
from sops.simulation.relative_motion import lvlh_velocity

_UNIT_SPHERE = KeepOut((1.0, 1.0, 1.0))
_CANDIDATES = 8
"""The steps that are looked into. A chord leaves its arc a little, so the nearest may mislead."""
_PIECES = 64


class Approach(NamedTuple):
    time: float
    range: float
    """Between the centres of mass, in feet."""
    speed: float
    """As it is seen from the target's LVLH axes, in ft/s."""
    clearance: float
    """The range over the keep-out volume's size in that direction. Under 1 is inside."""


def closest_approach(track: Track | None, volume: KeepOut = _UNIT_SPHERE) -> Approach | None:
    """The moment of least clearance, which for a sphere is that of least range.

    None if there is no truth, or none that is finite.
    """
    if track is None or not np.isfinite(scaled := scaled_positions(track, volume)).all(1).any():
        return None
    time = float(track.time[0])
    if len(track.time) > 1:
        steps = np.argsort(nearest_on_chords(scaled)[1])[:_CANDIDATES]
        times = np.linspace(track.time[steps], track.time[steps + 1], _PIECES + 1, axis=1)
        fine = scaled_positions(track.at(times.ravel()), volume).reshape(*times.shape, 3)
        shares, sizes = nearest_on_chords(fine)
        step, piece = np.unravel_index(sizes.argmin(), sizes.shape)
        time = float(np.interp(shares[step, piece], (0, 1), times[step, piece : piece + 2]))
    return _approach_at(track.at(np.array([time])), volume)


def scaled_positions(track: Track, volume: KeepOut) -> Array:
    """Relative positions in axes that make the volume a sphere of radius 1."""
    relative = track.orbiter[:, :3] - track.target[:, :3]
    if not volume.is_sphere:
        for part in stretches(len(relative)):
            relative[part] = to_lvlh(track.target[part], relative[part])
    return np.asarray(relative / volume.semi_axes)


def nearest_on_chords(points: Array) -> tuple[Array, Array]:
    """For each chord of a path: how far along it is nearest the origin, and how near that is."""
    first, chord = points[..., :-1, :], np.diff(points, axis=-2)
    with np.errstate(all="ignore"):
        share = np.nan_to_num(-(first * chord).sum(-1) / (chord * chord).sum(-1)).clip(0, 1)
        size = np.linalg.norm(first + share[..., None] * chord, axis=-1)
    return share, np.where(np.isnan(size), np.inf, size)


def _approach_at(moment: Track, volume: KeepOut) -> Approach | None:
    orbiter, target = moment.orbiter[0], moment.target[0]
    speed = math.hypot(*lvlh_velocity(target, orbiter))
    clearance = math.hypot(*scaled_positions(moment, volume)[0])
    approach = Approach(float(moment.time[0]), math.dist(orbiter[:3], target[:3]), speed, clearance)
    return approach if np.isfinite(approach).all() else None
