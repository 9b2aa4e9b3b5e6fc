"""Where the vehicles truly are: from the world, or from what a log kept of it."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gpc_exec.flight.downlists import TRUE_APPROACH, TRUE_JETS
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.scenery import Scenery
from gpc_exec.flight.table import Columns, split_columns
from gpc_exec.flight.telemetry import TRUE_ORBITS
from gpc_exec.surroundings.playback.playback import Playback
from gpc_exec.surroundings.simulation.simulation import Simulation
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.attitudes import matrix_of
from principal_functions.numerics.vectors import ZERO, vec
from sops.samples import SENSOR_PERIOD
from sops.simulation.approach.station import Geometry
from sops.simulation.frames import lvlh_axes

if TYPE_CHECKING:
    from scenarios.crew.pilot.pilot import Pilot

_LONGEST_LOOK = 4.0
"""Seconds within which the pilot always looks again, which adds a row."""


class Pose(NamedTuple):
    """In M50, feet and seconds."""

    time: float
    orbiter: Array
    target: Array
    attitude: Matrix
    """Its rows are the Orbiter's axes."""


def pose_of(flight: Flight) -> Pose | None:
    """None for a log that holds no truth."""
    if not isinstance(surroundings := flight.surroundings, Simulation):
        return _logged_pose(flight)
    time, r, v = surroundings.true_states()
    orbiter, target = np.hstack([r, v])
    return Pose(time, orbiter, target, matrix_of(surroundings.world.state[0].q_m50_body))


def geometry_of(flight: Flight, scenery: Scenery) -> Geometry | None:
    """How the Orbiter lies from the station's port, leaving out how fast it turns."""
    if (pose := pose_of(flight)) is None:
        return None
    r, v = np.split(pose.target, 2)
    apart, moving = np.split(pose.orbiter - pose.target, 2)
    moving = moving - np.cross(np.cross(r, v) / (r @ r), apart)
    axes = scenery.station_attitude @ lvlh_axes(pose.target)
    x, y, z = map(vec, pose.attitude @ axes.T)
    return Geometry(vec(axes @ apart - scenery.layout.port), vec(axes @ moving), (x, y, z), ZERO)


def recorded(flight: Flight, topic: str, span: float, beyond: int = 0) -> Columns | None:
    """A table of the truth over the last `span` seconds. A log can give rows `beyond` now."""
    if isinstance(flight.surroundings, Playback):
        if (series := flight.surroundings.log.series.get(topic)) is None:
            return None
        layout, rows = series.layout, series.rows
    else:
        table = flight.tables[topic]
        most = round(span / flight.setup.iloads.dt_nav_state_prop) + 1
        layout, rows = table.layout, table.rows(max(len(table) - most, 0))
    first, last = np.searchsorted(rows[:, 0], (flight.time - span, flight.time), "right")
    return split_columns(layout, rows[first : last + beyond]) if last + beyond > first else None


def pilot_of(flight: Flight) -> "Pilot | None":
    """Only a simulated approach has one. Importing its class would compile its kernels."""
    return getattr(flight.surroundings.parts.get("approach"), "pilot", None)


def logged_approach(flight: Flight) -> dict[str, Any]:
    """In a log's manual phase, the latest row of its table. Otherwise it is empty."""
    track = flight.surroundings.is_replay and recorded(flight, TRUE_APPROACH, _LONGEST_LOOK)
    return {name: column[-1] for name, column in track.items()} if track else {}


def _logged_pose(flight: Flight) -> Pose | None:
    """A log has the truth every few seconds. Between rows it is a cubic, which fits both ends."""
    span, time = 2 * flight.setup.iloads.dt_nav_state_prop, flight.time // SENSOR_PERIOD
    time *= SENSOR_PERIOD
    orbits = recorded(flight, TRUE_ORBITS, span, beyond=1)
    if orbits is None or len(orbits["time"]) < 2:
        return None
    (before, after), (r0, r1), (v0, v1) = (orbits[name][-2:] for name in ("time", "r", "v"))
    h, s = after - before, (time - before) / (after - before)
    square, cube = 3 * (r1 - r0) - h * (2 * v0 + v1), h * (v0 + v1) - 2 * (r1 - r0)
    r, v = r0 + s * (h * v0 + s * (square + s * cube)), v0 + s * (2 * square + 3 * s * cube) / h
    orbiter, target = np.hstack([r.reshape(2, 3), v.reshape(2, 3)])

    q = flight.pool.imu.q_fifty_body  # Only the log of a flight on jets has the true one.
    if (jets := recorded(flight, TRUE_JETS, span, beyond=1)) and len(jets["time"]) > 1:
        q0, q1 = jets["q"][-2:]
        q = q0 + s * (np.copysign(1.0, q0 @ q1) * q1 - q0)
    return Pose(time, orbiter, target, matrix_of(q / np.linalg.norm(q))) if q.any() else None
