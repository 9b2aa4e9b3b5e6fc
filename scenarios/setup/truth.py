"""What is really so. Expectations and the ground's tracking may know it; the crew may not."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from compool import Compool
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.quantities.expressions import Value
from scenarios.schema.scenario import Scenario
from scenarios.setup.start import tracked
from sops.simulation.frames import curvilinear_position, lvlh_axes
from sops.simulation.relative_motion import closing_speed, lvlh_velocity
from sops.simulation.world import World, coasted

ORBITER, TARGET = 0, 1
_POSITION, _VELOCITY = 0, 1


class Truth:
    def __init__(self, pool: Compool) -> None:
        self._pool = pool

    def watch(self, world: World, track: Callable[[], Matrix]) -> None:
        """A row of `track` is the time from the start, both positions and both velocities."""
        self._world, self._track = world, track

    def state(self, vehicle: int, gmt: float) -> Array:
        """A vehicle's M50 state, coasted from the nearest moment at which it is known."""
        world, env = self._world, self._world.environment[0]
        if not np.isfinite(gmt):
            return np.full(6, np.nan)
        known, state = world.gmt, np.concatenate([world.r[vehicle], world.v[vehicle]])
        if len(rows := self._track()):
            epoch = env["epoch"]
            row = rows[np.abs(rows[:, 0] + epoch - gmt).argmin()]
            if abs(row[0] + epoch - gmt) < abs(known - gmt):
                known, state = row[0] + epoch, row[1:].reshape(2, 2, 3)[:, vehicle].ravel()
        if vehicle == ORBITER:
            drag = env["cd_areas"].mean() / world.state["mass"][0]
        else:
            drag = env["target_cd_area_per_mass"]
        return coasted(world.environment, state, float(drag), float(known), float(gmt - known))

    def tracking(self, scenario: Scenario, vehicle: int, gmt: float, fix: int | None) -> Array:
        """A state for a scripted uplink. It is exact unless the uplink names a fix."""
        if fix is None:
            return self.state(vehicle, gmt)
        return tracked(scenario, self.state(ORBITER, gmt), self.state(TARGET, gmt), fix)[vehicle]

    def names(self) -> dict[str, Value]:
        """What an expectation may name. Errors are navigated less true, in LVLH."""
        names = {
            "TRUE_POSITION": Value(partial(self._of_both, curvilinear_position), "ft", (3,)),
            "TRUE_VELOCITY": Value(partial(self._of_both, lvlh_velocity), "ft/s", (3,)),
            "TRUE_RANGE": Value(lambda: math.dist(*self._world.r.tolist()), "ft"),
            "TRUE_CLOSING_SPEED": Value(partial(self._of_both, closing_speed), "ft/s"),
        }
        for letter, part, unit in (("R", _POSITION, "ft"), ("V", _VELOCITY, "ft/s")):
            names |= {
                f"{letter}_FILT_ERROR": Value(partial(self._error, ORBITER, part), unit, (3,)),
                f"{letter}_TV_ERROR": Value(partial(self._error, TARGET, part), unit, (3,)),
                f"{letter}_REL_ERROR": Value(partial(self._relative_error, part), unit, (3,)),
            }
        return names

    def _of_both(self, measure: Callable[[Array, Array], Array | float]) -> Array | float:
        orbiter, target = np.hstack([self._world.r, self._world.v])
        return measure(target, orbiter)

    def _error(self, vehicle: int, part: int, axes_of: int | None = None) -> Array:
        nav = self._pool.nav
        states = (nav.r_filt, nav.v_filt, nav.t_last_filt), (nav.r_tv, nav.v_tv, nav.t_tv)
        r, v, gmt = states[vehicle]
        if gmt == 0.0:  # No navigation is loaded.
            return np.full(3, np.nan)
        true = self.state(vehicle, gmt)
        axes = lvlh_axes(true if axes_of is None else self.state(axes_of, gmt))
        return np.asarray(axes @ (np.array([r, v]) - true.reshape(2, 3))[part])

    def _relative_error(self, part: int) -> Array:
        return self._error(ORBITER, part, axes_of=TARGET) - self._error(TARGET, part)
