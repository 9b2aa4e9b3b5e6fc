"""Mission control: it turns a step's `uplink` into an OP_CODE and the numbers of its load."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from compool import Compool, uplink
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from scenarios.crew.checklists import as_time
from scenarios.loading.loader import Source
from scenarios.quantities.expressions import Value, parse_expression
from scenarios.quantities.frames import to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import MAX_COAST, Scenario, every_step
from scenarios.schema.uplinks import CommandLoad, StateLoad
from scenarios.text.errors import Mistakes
from sops.simulation.frames import from_uvw

Tracking = Callable[[int, float, int | None], Array]
"""From a vehicle, a GMT and a load's `fix`, that vehicle's state."""
_ORBITER, _TARGET = 0, 1


class Ground:
    def __init__(
        self,
        scenario: Scenario,
        source: Source,
        pool: Compool,
        names: Mapping[str, Value],
        tracking: Tracking,
    ) -> None:
        self._tracking = tracking
        self._met_at_start, self._now = scenario.met, names["NOW"].read
        self._times: dict[str, Callable[[], float]] = {"NOW": self._now}
        times = (
            ((*key, "uplink", kind, name), text)
            for key, step in every_step(scenario)
            for kind, load in step.uplink or ()
            for name in ("at", "start", "stop", "tig", "base_time")
            if (text := getattr(load, name, None)) is not None
        )
        with Mistakes() as mistakes:
            for key, text in times:
                with mistakes.noted(), source.blame(*key):
                    self._times[text] = as_time(parse_expression(text, pool, names)).read

    def formatted(self, load: CommandLoad, epoch: Epoch, iloads: ILoads) -> tuple[int, list[float]]:
        """The values are in the order, and have the precision, of their command words."""
        if load.orbiter_state:
            return uplink.ORBITER_STATE, self._state(load.orbiter_state, _ORBITER, epoch)
        if load.target_state:
            return uplink.TARGET_STATE, self._state(load.target_state, _TARGET, epoch)
        if vent := load.vent:
            times = [epoch.gmt + self._elapsed(time) for time in (vent.start, vent.stop)]
            return uplink.VENT, times + _single(vent.force)
        if load.drag:
            return uplink.DRAG, _single(
                getattr(iloads, n) if k is None else k for n, k in load.drag
            )
        if cov := load.covariance:
            return uplink.COVARIANCE, _single((*cov.position, *cov.velocity, *cov.correlations))
        if burn := load.burn:
            return uplink.EXTERNAL_DV, burn_words(self._met(burn.tig), burn.dv, burn.centred)
        if new := load.target_set:
            values = [new.number, new.t1, new.dt, math.radians(new.elevation % 360.0), *new.offset]
            base_time = [1.0, self._met(new.base_time)] if new.base_time else []
            return uplink.TARGET_SET, [*map(float, values), *base_time]
        assert load.rnp is not None
        return uplink.RNP_TIME, [float(load.rnp.year), float(load.rnp.day)]

    def _met(self, time: str) -> float:
        return float(self._times[time]())

    def _elapsed(self, time: str) -> float:
        return self._met(time) - self._met_at_start

    def _state(self, load: StateLoad, vehicle: int, epoch: Epoch) -> list[float]:
        state: Array
        if load.epoch and load.position and load.velocity:
            elapsed = load.epoch - epoch
            state = np.concatenate(to_m50(load.frame, load.epoch, load.position, load.velocity))
        else:
            # The limit is far beyond what the GPC accepts, and keeps a slip from taking hours.
            now, wanted = self._elapsed("NOW"), self._elapsed(load.at or "NOW")
            elapsed = float(np.clip(wanted, now - MAX_COAST, now + MAX_COAST))
            state = self._tracking(vehicle, epoch.gmt + elapsed, load.fix)
        state = state + from_uvw(state, np.array([*load.position_error, *load.velocity_error]))
        return state_words(epoch.gmt + elapsed, state)


def state_words(gmt: float, state: Array) -> list[float]:
    return [gmt, *state[:3].tolist(), *_single(state[3:])]


def burn_words(met: float, dv: Iterable[float], is_centred: bool) -> list[float]:
    return [met, *_single(dv), float(is_centred)]


def _single(values: Iterable[float]) -> list[float]:
    return [float(np.float32(value)) for value in values]
