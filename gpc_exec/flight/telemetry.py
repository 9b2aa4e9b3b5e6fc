"""Watch a flight from outside the GPC. Times are seconds from the start."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from compool import Compool
from compool.codes import NO_BURN
from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.clock import Clock
from gpc_exec.flight.downlists import Downlist
from gpc_exec.flight.pool_table import PoolTable
from gpc_exec.flight.table import Columns, Table
from gpc_exec.scheduler import SECOND
from principal_functions.numerics.arrays import Array
from sops.sensors import SENSORS

Triple = tuple[float, float, float]

NAVIGATION, CPU, TRUE_ORBITS = "/flight/navigation", "/executive/cpu", "/truth/orbits"
"""Tables are named as the log's topics. Those under /flight are the flight software's outputs."""
BIAS_VARIANCES = "/filter/biases"
"""A replay has this too, with a row for each of navigation's."""

_LOCKING_SENSORS = {row.title: row.lock for row in SENSORS if row.lock}
_lock_flags = attrgetter(*_LOCKING_SENSORS.values())
_FLIGHT_ARRAYS = (
    *("R_FILT", "V_FILT", "R_TV", "V_TV", "R_PROP", "V_PROP", "UNMOD_ACC_BIAS", "SENSOR_BIAS"),
    *("SENSOR_EDIT", "SENSOR_DELQ", "NAV_SIG", "R_AVGG", "Q_CMD", "RCS_ON_TIME"),
    *("DEL_R_TARG", "DEL_V_TARG"),
)
_FLIGHT_SCALARS = (
    *("T_LAST_FILT", "DOING_REND_NAV", "DID_SV_SOURCE_FOR_UPP", "NAV_ST_RR_COAS"),
    *("RRDOT_MARK_NUM", "MM_CODE", "T_FIRE", "OMS_ON_TIME"),
    *("T_STATE", "TARGET_STATE_VALID"),
)


@dataclass
class Burn:
    name: str
    tig: float
    dv_lvlh: Triple
    engine: str
    residuals: Triple | None = None
    """Velocity left to go in body axes, once the burn is over."""
    gained: float | None = None
    """The speed that the IMU felt, which closed-loop guidance may make more or less than asked."""
    propellant: float | None = None
    ignition: float | None = None
    """When the engines were lit, which is after `tig` if the crew was late."""
    cutoff: float | None = None
    """When guidance was seen to have finished, up to two of its cycles after the engines did."""
    target_set: int = 0
    """The set of SPEC 34 whose solution it flew, if any."""


class Lock(NamedTuple):
    """A sensor has found the target, or has lost it."""

    time: float
    sensor: str
    is_held: bool


@dataclass(frozen=True)
class Waypoint:
    """Where the Orbiter truly was when it should have been at `aim`."""

    name: str
    time: float
    position: Triple
    aim: Triple


class Telemetry:
    def __init__(self, pool: Compool, computer: Gpc, clock: Clock, met_at_start: float) -> None:
        self._pool, self._executive, self._met = pool, computer.executive, met_at_start
        self._clock = clock
        self._gmt_at_start, e = computer.gmt(), pool.cov.e
        # Of the covariance, the position block and the velocity block.
        blocks = {f"E{i}": e[i, i // 3 * 3 : i // 3 * 3 + 3] for i in range(6)}
        self._navigation = PoolTable(self._pool, _FLIGHT_SCALARS, _FLIGHT_ARRAYS, blocks)
        self.tables = {NAVIGATION: self._navigation, CPU: Table({}, ["busy"])}
        self._by_cycle = [self._navigation]
        self.burns: list[Burn] = []
        self.waypoints: list[Waypoint] = []
        self.log: list[tuple[float, str]] = []
        self.locks: list[Lock] = []
        self._held = self._locks_held()
        self.next_burn_name: str | None = None
        self.first_targeting: int | None = None
        """When the crew first asked for a solution, on the executive's clock."""
        self._last_cycle, self._burns_begun, self._is_burning = 0.0, 0, False

    def follow(self, computer: Gpc) -> None:
        """Take the CPU's accounts from another computer."""
        self._executive = computer.executive

    def sample(self) -> None:
        """Call once a navigation period."""
        self.tables[CPU].add_row(self._clock.now / SECOND, self._executive.busy / SECOND)
        self._add_new_cycle()

    def columns(self) -> dict[str, Columns]:
        """The tables, with the navigation cycle that the next sample would take."""
        lengths, last_cycle = [*map(len, self._by_cycle)], self._last_cycle
        self._add_new_cycle()
        columns = {topic: table.columns() for topic, table in self.tables.items()}
        for table, rows in zip(self._by_cycle, lengths, strict=True):
            table.cut_to(rows)
        self._last_cycle = last_cycle
        return columns

    def _add_new_cycle(self) -> None:
        cycle = self._pool.nav.t_last_filt
        time = cycle - self._gmt_at_start
        # A user can set the time tag to anything, and the rows must stay in order.
        if cycle > self._last_cycle and abs(time) <= self._clock.now / SECOND + 1:
            self._last_cycle = cycle
            for table in self._by_cycle:
                table.sample(time)

    def add_bias_variances(self) -> None:
        table = PoolTable(self._pool, (), (), {"variance": np.diagonal(self._pool.cov.e)[9:]})
        self.tables[BIAS_VARIANCES] = table
        self._by_cycle.append(table)

    def add_downlist(self, downlist: Downlist) -> Callable[[], None]:
        """Give it a table. Returns the function that samples it."""
        pool = self._pool
        table = self.tables[downlist.topic] = PoolTable(pool, downlist.scalars, downlist.arrays)

        def sample() -> None:
            if downlist.is_active(pool):
                table.sample(self._clock.now / SECOND)

        return sample

    @property
    def coming_burn_name(self) -> str:
        return self.next_burn_name or f"Burn {len(self.burns) + 1}"

    def watch(self) -> None:
        """Call once a guidance cycle, to catch what is brief."""
        pool, guid = self._pool, self._pool.guid
        if guid.burns_begun != self._burns_begun:
            self._burns_begun = guid.burns_begun
            if guid.burns_begun:
                engine = "OMS" if pool.cmd.oms_on_time else "RCS"
                tig, dv = guid.burn_tig - self._met, triple(guid.burn_dv_lvlh)
                lit = max(tig, float(pool.cmd.t_fire) - self._gmt_at_start)
                self.burns.append(Burn(self.coming_burn_name, tig, dv, engine, ignition=lit))
                if abs(pool.prox.t_man - guid.burn_tig) <= guid.burn_lead + 1.0:
                    self.burns[-1].target_set = int(pool.orbit_tgt.man_tgt)
                self.next_burn_name, self._is_burning = None, True
        if self._is_burning and guid.burn_phase == NO_BURN:
            burn, self._is_burning = self.burns[-1], False
            burn.residuals = triple(guid.vgo_body)
            burn.gained, burn.propellant = guid.burn_dv_gained, guid.burn_prop_used
            burn.cutoff = self._clock.now / SECOND

        if (held := _lock_flags(pool)) != self._held:
            for sensor, was_held, is_held in zip(_LOCKING_SENSORS, self._held, held, strict=True):
                if is_held != was_held:
                    self.locks.append(Lock(self._clock.now / SECOND, sensor, is_held))
            self._held = held

        if self.first_targeting is None and pool.orbit_tgt.prox_t1_star_status:
            self.first_targeting = self._clock.now

    def _locks_held(self) -> tuple[bool, ...]:
        latest = {lock.sensor: lock.is_held for lock in self.locks}
        return tuple(latest.get(sensor, False) for sensor in _LOCKING_SENSORS)

    def digest(self) -> str:
        """A hash of the flight software's outputs. It holds nothing of the truth or the host."""
        digest = hashlib.sha256()
        for topic, table in self.tables.items():
            if topic.startswith("/flight/"):
                for rows in table.pieces():
                    rows[np.isnan(rows)] = np.nan  # A checkpoint does not keep a NaN's sign.
                    digest.update(rows.tobytes())
        digest.update(repr([(burn.tig, burn.dv_lvlh) for burn in self.burns]).encode())
        return digest.hexdigest()

    def snapshot(self) -> dict[str, Any]:
        """Everything but the tables."""
        return {
            "burns": [vars(burn).copy() for burn in self.burns],
            "waypoints": [vars(point).copy() for point in self.waypoints],
            "log": list(self.log),
            "locks": list(self.locks),
            "next_burn_name": self.next_burn_name,
            "first_targeting": self.first_targeting,
            "last_cycle": self._last_cycle,
            "burns_begun": self._burns_begun,
        }

    def restore(self, state: dict[str, Any]) -> None:
        self.burns = [Burn(**_with_tuples(burn)) for burn in state["burns"]]
        self._is_burning = bool(self.burns) and self.burns[-1].residuals is None
        self.waypoints = [Waypoint(**_with_tuples(point)) for point in state["waypoints"]]
        self.log = [(time, text) for time, text in state["log"]]
        self.locks = [Lock(*lock) for lock in state["locks"]]
        self._held = self._locks_held()
        self.next_burn_name = state["next_burn_name"]
        self.first_targeting = state["first_targeting"]
        self._last_cycle, self._burns_begun = state["last_cycle"], state["burns_begun"]


def _with_tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(v) if isinstance(v, list) else v for name, v in fields.items()}


def triple(array: Array) -> Triple:
    x, y, z = array.tolist()
    return x, y, z
