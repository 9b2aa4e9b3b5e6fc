"""Run a user's navigator at the end of each navigation cycle, beside the Shuttle's filter."""

import math
import reprlib
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from compool.units import FOOT
from gpc_exec.api.user_code.calls import (
    FlightStoppedError,
    calling,
    checked,
    guarded,
    install,
    name_of,
)
from gpc_exec.api.user_code.copies import Copy
from gpc_exec.api.user_code.interface import Cycle, Estimate, Navigator, Prior
from gpc_exec.api.user_code.marks import marks_taken
from gpc_exec.flight.actions import UserCall
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.table import Columns, Table
from gpc_exec.flight.user_code import NAVIGATOR, Part, RefusalError
from principal_functions import fcos
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.quantities import si
from scenarios.text.errors import InputError

_POLAR_RADIUS = 6_356_752.0
_LARGEST_VARIANCE = 1e100
"""Scoring takes a determinant, which is its cube, and that must not overflow."""
_RETURNED = "navigator.update returned"


class _Saved(NamedTuple):
    navigator: Copy
    imu_velocity: list[float] | None
    rows: int


class NavigatorPart(Part):
    """It is called from the present on, however often the flight goes back and forth."""

    def __init__(
        self, flight: Flight, navigator: Navigator, is_flown: bool, shared: Iterable[object]
    ) -> None:
        _check_methods(navigator)
        self.name, self.is_flown = name_of(navigator), is_flown
        self._flight, self._navigator, self._shared = flight, navigator, tuple(shared)
        self._since, self._gmt_at_start = flight.next_free_instant, flight.setup.epoch.gmt
        self._imu_velocity: Array | None = None
        """At the last call. It is None until the navigator has been started."""

        self._states, self._covariance = np.zeros((4, 3)), np.zeros((6, 6))
        states = dict(zip(("R_FILT", "V_FILT", "R_TV", "V_TV"), self._states, strict=True))
        blocks = {f"E{i}": self._covariance[i, i // 3 * 3 : i // 3 * 3 + 3] for i in range(6)}
        self._table = Table(states | blocks)
        self._as_given = self.snapshot()

        install(flight, "navigator", self)
        process = flight.executive.processes[fcos.NAVIGATION]
        self._shuttle_cycle, process.task = process.task, self._cycle

    @property
    def calls(self) -> int:
        return len(self._table)

    def columns(self) -> dict[str, Columns]:
        return {NAVIGATOR: self._table.columns()}

    def snapshot(self) -> _Saved:
        velocity = None if self._imu_velocity is None else self._imu_velocity.tolist()
        return _Saved(Copy(self._navigator, self._shared), velocity, len(self._table))

    def restore(self, state: _Saved | None) -> None:
        navigator, velocity, rows = state or self._as_given
        self._navigator = navigator.put_back(self._navigator)
        self._imu_velocity = None if velocity is None else np.array(velocity)
        self._table.cut_to(rows)

    def _cycle(self) -> None:
        flight, pool = self._flight, self._flight.pool
        if flight.executive.now < self._since or not pool.rel_nav.doing_rend_nav:
            self._imu_velocity = None
            self._shuttle_cycle()
            return
        with suppress(FlightStoppedError):
            velocity = self._start() if self._imu_velocity is None else self._imu_velocity
            measurement_cycles = pool.stats.rrdot_mark_num
            self._shuttle_cycle()
            self._update(velocity, has_marks=pool.stats.rrdot_mark_num != measurement_cycles)

    def _start(self) -> Array:
        """Returns the IMU's velocity at the time of the prior."""
        flight, nav = self._flight, self._flight.pool.nav
        if self.is_flown:
            flight.do(UserCall("navigator", self.name))
        orbiter, target = si.to_user(nav.r_filt, nav.v_filt), si.to_user(nav.r_tv, nav.v_tv)
        covariance = si.covariance_to_user(flight.pool.cov.e[:6, :6])
        with calling(flight, "navigator.start"):
            prior = Prior(self._time, orbiter, target, covariance)
            guarded(flight, partial(self._navigator.start, prior))
        return nav.v_last_filt.copy()

    def _update(self, last_velocity: Array, has_marks: bool) -> None:
        flight, pool = self._flight, self._flight.pool
        self._imu_velocity = pool.nav.v_last_filt.copy()
        marks = marks_taken(pool, flight.setup.iloads, self._gmt_at_start) if has_marks else []
        cycle = Cycle(self._time, si.to_user(self._imu_velocity - last_velocity), marks)
        mu = flight.setup.iloads.earth_mu * FOOT**3
        with calling(flight, "navigator.update"):
            estimate = guarded(flight, partial(self._navigator.update, cycle))
            orbiter, target, covariance = _checked_estimate(estimate, mu)

        self._states[...] = np.reshape([si.to_flight(orbiter), si.to_flight(target)], (4, 3))
        self._covariance[...] = si.covariance_to_flight(covariance)
        self._table.add_row(cycle.time)
        if self.is_flown:
            # All that uses a state has it from user parameter processing, which starts here.
            reset = pool.reset
            reset.r_reset[...], reset.v_reset[...] = self._states[:2]
            reset.r_tv_reset[...], reset.v_tv_reset[...] = self._states[2:]

    @property
    def _time(self) -> float:
        return round(self._flight.pool.nav.t_last_filt - self._gmt_at_start, 6)


def _check_methods(navigator: object) -> None:
    if isinstance(navigator, type):
        name = navigator.__name__
        raise InputError(f"use_navigator takes an object, such as {name}(), not the class {name}")
    for method in ("start", "update"):
        if not callable(getattr(navigator, method, None)):
            raise InputError(f"use_navigator: {name_of(navigator)} has no method named {method}")


def _checked_estimate(estimate: object, mu: float) -> tuple[Array, Array, Matrix]:
    """A covariance that is not given is NaN."""
    if not isinstance(estimate, Estimate):
        raise RefusalError(f"{_RETURNED} {reprlib.repr(estimate)}, not an Estimate")
    orbiter = _checked_state(estimate.orbiter, f"{_RETURNED} an orbiter", mu)
    target = _checked_state(estimate.target, f"{_RETURNED} a target", mu)
    if estimate.covariance is None:
        return orbiter, target, np.full((6, 6), np.nan)
    covariance = checked(estimate.covariance, (6, 6), f"{_RETURNED} a covariance")
    if (covariance.diagonal() < 0).any():
        raise RefusalError(f"{_RETURNED} a covariance with a negative variance")
    if (largest := np.abs(covariance).max()) > _LARGEST_VARIANCE:
        raise RefusalError(
            f"{_RETURNED} a covariance that holds {largest:.3g}, over the limit of "
            f"{_LARGEST_VARIANCE:g}; if it is not known, give none"
        )
    return orbiter, target, covariance


def _checked_state(value: object, what: str, mu: float) -> Array:
    """Kilometres put a vehicle inside the Earth, and feet send it out of Earth orbit."""
    state = checked(value, (6,), what)
    radius, speed = math.hypot(*state[:3]), math.hypot(*state[3:])
    if radius < _POLAR_RADIUS or not 0.1 < speed / math.sqrt(mu / radius) < math.sqrt(2):
        raise RefusalError(
            f"{what} at {radius:.6g} m from the Earth's centre and {speed:.6g} m/s, which is no "
            "orbit; a state is inertial, in metres and seconds"
        )
    return state
