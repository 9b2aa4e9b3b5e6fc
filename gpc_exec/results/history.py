"""A flight's time histories, worked up from its telemetry.

Times are seconds from the start, states are M50 rows of position and velocity, and local vectors
are target-centred LVLH: +X ahead, +Y right, +Z down. Units are feet, seconds and radians.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compool.codes import FORCED, NO_MARK, PROCESSED, RANGE
from gpc_exec.flight.table import Columns
from gpc_exec.flight.telemetry import CPU, NAVIGATION, TRUE_ORBITS
from principal_functions.numerics.arrays import Array
from sops.simulation.frames import curvilinear_position, lvlh_axes, to_lvlh

RADAR_SETTLING = 300.0
"""Seconds from the first range mark used until the radar counts as converged."""


class Track(NamedTuple):
    time: Array
    orbiter: Array
    target: Array

    def relative_position(self) -> Array:
        """Curvilinear, as the crew's plots were."""
        return curvilinear_position(self.target, self.orbiter)

    def at(self, times: Array) -> "Track":
        """Cubic Hermite interpolation, which is exact at the track's own times."""
        if len(self.time) == 1:  # Nothing has moved yet.
            first = np.zeros(len(times), np.int64)
            return Track(times, self.orbiter[first], self.target[first])
        left = np.clip(np.searchsorted(self.time, times, "right") - 1, 0, len(self.time) - 2)
        h = (self.time[left + 1] - self.time[left])[:, None]
        u = (times - self.time[left])[:, None] / h

        def between(states: Array) -> Array:
            (r0, v0), (r1, v1) = np.hsplit(states[left], 2), np.hsplit(states[left + 1], 2)
            a, b = 3 * (r1 - r0) / h - 2 * v0 - v1, v0 + v1 - 2 * (r1 - r0) / h
            return np.hstack([r0 + h * u * (v0 + u * (a + u * b)), v0 + u * (2 * a + 3 * u * b)])

        return Track(times, between(self.orbiter), between(self.target))


class Marks(NamedTuple):
    """A row for each measurement cycle. Columns are the filter's four slots (compool.codes)."""

    time: Array
    angle_source: NDArray[np.int64]
    edit: NDArray[np.int64]
    residual: Array
    """NaN where there was no mark."""
    ratio: Array
    """The residual over its edit limit."""


class NavigationError(NamedTuple):
    """The filtered relative state minus the true one, and the filter's own view of that."""

    time: Array
    position: Array
    velocity: Array
    position_covariance: Array
    velocity_covariance: Array

    @property
    def position_sigma(self) -> Array:
        return np.sqrt(np.diagonal(self.position_covariance, axis1=1, axis2=2))

    @property
    def velocity_sigma(self) -> Array:
        return np.sqrt(np.diagonal(self.velocity_covariance, axis1=1, axis2=2))


class GuidanceError(NamedTuple):
    """The relative state that targeting and guidance are given, minus the true one.

    The crew chooses its source: the filter, the propagated state or GPS.
    """

    cycle: Array
    """The time of the navigation cycle with which each was recorded."""
    time: Array
    position: Array
    velocity: Array


@dataclass(frozen=True)
class History:
    columns: dict[str, Array]
    """COMPOOL variables by name, with a row for each navigation cycle."""
    navigated: Track
    """Its target means nothing outside `in_rendezvous`."""
    in_rendezvous: NDArray[np.bool_]
    marks: Marks
    truth: Track | None
    error: NavigationError | None
    """For the cycles in rendezvous navigation."""
    guidance_error: GuidanceError | None
    cpu_time: Array
    cpu_load: Array
    """The share of each navigation period, ending at `cpu_time`, for which the CPU was busy."""

    def error_from(self, reference: Track) -> NavigationError:
        """The filter's error, if another track is taken for the truth."""
        return navigation_error_of(self.columns, self.navigated, reference, self.in_rendezvous)

    def radar_converged_at(self) -> float | None:
        used = np.isin(self.marks.edit[:, RANGE], (PROCESSED, FORCED))
        return float(self.marks.time[used][0]) + RADAR_SETTLING if used.any() else None


def make_history(tables: Mapping[str, Columns]) -> History:
    columns, truth = tables[NAVIGATION], _true_track(tables.get(TRUE_ORBITS))
    time = np.round(columns["time"], 6)
    orbiter = np.hstack([columns["R_FILT"], columns["V_FILT"]])
    navigated = Track(time, orbiter, np.hstack([columns["R_TV"], columns["V_TV"]]))
    active = columns["DOING_REND_NAV"] > 0
    error = guidance = None
    if truth is not None and active.any():
        error = navigation_error_of(columns, navigated, truth, active)
        guidance = _guidance_error(columns, time, truth)
    cpu_time, busy = tables[CPU]["time"], tables[CPU]["busy"]
    load = np.diff(busy) / np.diff(cpu_time)
    marks = _marks(columns, time)
    return History(columns, navigated, active, marks, truth, error, guidance, cpu_time[1:], load)


def _true_track(orbits: Columns | None) -> Track | None:
    if orbits is None or not len(orbits["time"]):
        return None
    r, v = orbits["r"], orbits["v"]
    return Track(orbits["time"], np.hstack([r[:, :3], v[:, :3]]), np.hstack([r[:, 3:], v[:, 3:]]))


def _marks(columns: dict[str, Array], time: Array) -> Marks:
    taken = np.diff(columns["RRDOT_MARK_NUM"], prepend=0) > 0
    edit = columns["SENSOR_EDIT"][taken].astype(np.int64)
    residual, ratio = (
        np.where(edit == NO_MARK, np.nan, columns[name][taken])
        for name in ("SENSOR_DELQ", "NAV_SIG")
    )
    return Marks(
        time[taken], columns["NAV_ST_RR_COAS"][taken].astype(np.int64), edit, residual, ratio
    )


def navigation_error_of(
    columns: dict[str, Array], navigated: Track, truth: Track, active: NDArray[np.bool_]
) -> NavigationError:
    true = truth.at(navigated.time[active])
    error = (navigated.orbiter - navigated.target)[active] - (true.orbiter - true.target)
    axes = lvlh_axes(true.target)

    def covariance(first_row: int) -> Array:
        in_m50 = np.stack([columns[f"E{first_row + i}"][active] for i in range(3)], axis=1)
        return np.asarray(axes @ in_m50 @ axes.transpose(0, 2, 1))

    position, velocity = to_lvlh(true.target, error[:, :3]), to_lvlh(true.target, error[:, 3:])
    return NavigationError(true.time, position, velocity, covariance(0), covariance(3))


def _guidance_error(columns: dict[str, Array], time: Array, truth: Track) -> GuidanceError | None:
    """The users' states have a time of their own, up to a cycle later than navigation's."""
    user_time = np.round(time + columns["T_STATE"] - columns["T_LAST_FILT"], 6)
    # The columns are blank in the rows of a checkpoint that is older than they are.
    known = (columns["TARGET_STATE_VALID"] > 0) & (columns["DOING_REND_NAV"] > 0)
    known &= user_time <= time[-1]  # A log's truth may reach no further.
    if not known.any():
        return None
    true = truth.at(user_time[known])
    used = -np.hstack([columns["DEL_R_TARG"], columns["DEL_V_TARG"]])[known]
    position, velocity = np.hsplit(used - (true.orbiter - true.target), 2)
    in_lvlh = to_lvlh(true.target, position), to_lvlh(true.target, velocity)
    return GuidanceError(time[known], true.time, *in_lvlh)
