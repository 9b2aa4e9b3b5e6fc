"""The Orbiter's true path about the target, and where it would coast from here."""

import numpy as np

from gpc_exec.cockpit.session import Session
from gpc_exec.cockpit.truth import pose_of, recorded
from gpc_exec.flight.telemetry import TRUE_ORBITS
from principal_functions.numerics.arrays import Array, Matrix
from sops.simulation.frames import curvilinear_position, lvlh_axes

_MINUTES_AHEAD = ((200.0, 3), (1500.0, 10), (10_000.0, 20), (np.inf, 90))
"""Within each range in feet, how far the coast is drawn. As much again is drawn of the past."""
_STEPS, _POINTS = 30, 120


def plot(session: Session) -> object:
    """Each point is feet ahead of the target, and feet below it."""
    flight = session.flight
    if (pose := pose_of(flight)) is None:
        return None
    distance = np.linalg.norm(pose.orbiter[:3] - pose.target[:3])
    minutes = next((ahead for within, ahead in _MINUTES_AHEAD if distance < within), 0)
    now = np.array([pose.orbiter, pose.target])
    past = now[None]
    if orbits := recorded(flight, TRUE_ORBITS, 120 * minutes):
        states = np.concatenate([orbits[name].reshape(-1, 2, 3) for name in "rv"], axis=2)
        past = np.concatenate([states[:: len(states) // _POINTS + 1], past])
    return {
        "past": _in_plane(past),
        "coast": _in_plane(coast(now, 60 * minutes, flight.setup.iloads.earth_mu)),
        "minutes": minutes,
        "orbiter_axes": (pose.attitude @ lvlh_axes(pose.target).T).round(3).tolist(),
        "station_axes": session.scenery.station_attitude.round(3).tolist(),
    }


def coast(states: Matrix, seconds: float, mu: float) -> Array:
    """By Runge-Kutta about a round Earth, whose errors are nearly the same for both vehicles."""

    def rates(y: Matrix) -> Matrix:
        r = y[:, :3]
        return np.hstack([y[:, 3:], -mu * r / (r * r).sum(axis=1, keepdims=True) ** 1.5])

    h, path = seconds / _STEPS, [states]
    for _ in range(_STEPS):
        k1 = rates(y := path[-1])
        k2 = rates(y + h / 2 * k1)
        k3 = rates(y + h / 2 * k2)
        path.append(y + h / 6 * (k1 + 2 * (k2 + k3) + rates(y + h * k3)))
    return np.array(path)


def _in_plane(states: Array) -> object:
    return curvilinear_position(states[:, 1], states[:, 0])[:, ::2].round(2).tolist()
