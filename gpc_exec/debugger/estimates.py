"""Whose estimate of the relative motion the debugger shows: that of whatever flies the vehicle."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compool import Compool
from gpc_exec.flight.downlists import DOCKING
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.table import Columns, Table, split_columns
from gpc_exec.flight.telemetry import NAVIGATION
from principal_functions.numerics.arrays import Matrix
from scenarios.text.measures import plain_number, unit
from sops.simulation.frames import curvilinear_position, to_lvlh

_CYCLES_SHOWN = 480
"""About half an hour, so the plot closes in as the Orbiter does."""
_DOCKING_SHOWN = 90.0
"""Seconds, for the same reason."""


class Estimate(NamedTuple):
    is_flown: Callable[[Compool], bool]
    status: Callable[[Compool], list[str]]
    """Phrases for the status line."""
    track: Callable[[Flight], Matrix]
    """Recent positions from the target, in its LVLH axes."""
    distance: Callable[[float], str]
    """One of the track's numbers, with its unit."""


def _navigated_distance(feet: float) -> str:
    return f"{plain_number(feet, 'ft', 0, ',')} {unit('ft')}"


def _navigated_status(pool: Compool) -> list[str]:
    upp = pool.upp
    distance = _navigated_distance(math.hypot(*upp.del_r_targ))
    return [f"range {distance}"] if upp.target_state_valid else []


def _navigated_track(flight: Flight) -> Matrix:
    columns = _last_rows(flight.tables[NAVIGATION], _CYCLES_SHOWN)
    target = np.hstack([columns["R_TV"], columns["V_TV"]])
    return curvilinear_position(target, columns["R_FILT"])[columns["DOING_REND_NAV"] > 0]


def _video_status(pool: Compool) -> list[str]:
    video = pool.video
    doing = "aid in view" if pool.camera.aid_seen else "aid unseen"
    doing = "flying round" if video.is_searching else doing
    return [f"video range {math.hypot(*video.estate[:3]):,.1f} m", doing]


def _video_track(flight: Flight) -> Matrix:
    """The chaser's own orbit gives the axes, since navigation no longer carries the target's."""
    rows = round(_DOCKING_SHOWN / DOCKING.period(flight.setup.iloads))
    video, upp = _last_rows(flight.tables[DOCKING.topic], rows), flight.pool.upp
    navigation = _last_rows(flight.tables[NAVIGATION], _CYCLES_SHOWN)
    times = np.append(navigation["time"], flight.time)
    states = np.hstack([navigation["R_FILT"], navigation["V_FILT"]])
    states = np.vstack([states, np.concatenate([upp.r_avgg, upp.v_avgg])])
    orbit = np.column_stack([np.interp(video["time"], times, each) for each in states.T])
    return to_lvlh(orbit, video["ESTATE"][:, :3])


def _last_rows(table: Table, count: int) -> Columns:
    return split_columns(table.layout, table.rows(max(len(table) - count, 0)))


_ESTIMATES = (
    Estimate(
        lambda pool: bool(pool.video.t_goal and pool.cmd.video_control),
        _video_status,
        _video_track,
        "{:,.1f} m".format,
    ),
    Estimate(lambda _: True, _navigated_status, _navigated_track, _navigated_distance),
)
"""The first that is flown is shown."""


def estimate_flown(flight: Flight) -> Estimate:
    return next(each for each in _ESTIMATES if each.is_flown(flight.pool))
