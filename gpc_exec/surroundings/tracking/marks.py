"""Put marks in the GPC's buffers as raw samples, and see what the filter makes of them.

The filter takes whatever the radar's buffer holds, new or not. So a mark goes in just before a
measurement cycle, with its own time tag, and comes out again after it.
"""

import math
from typing import Any

import numpy as np

from compool import codes
from gpc_exec.flight.bus import Bus
from gpc_exec.flight.telemetry import triple
from gpc_exec.surroundings.tracking.inertial import InertialFeed
from gpc_exec.surroundings.tracking.queue import REJECTED, USED, Queue
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import from_matrix
from scenarios.setup.tracking.plan import TrackingPlan
from sops.samples import ATTITUDE
from sops.simulation.frames import lvlh_axes

_ANGLE_SLOTS = [codes.SHAFT, codes.TRUNNION]
_SLOTS = {"range": [codes.RANGE], "range_rate": [codes.RANGE_RATE]}
_ANGLE_SOURCES = {
    "radar_angles": codes.RADAR,
    "tracker": codes.STAR_TRACKER,
    "radec": codes.STAR_TRACKER,
    "coas": codes.COAS,
}
_RADAR_KINDS = (*_SLOTS, "radar_angles")
_TRIPS = {1.0: "the distance one way", 2.0: "the round trip, and halved"}


class MarkFeed:
    def __init__(self, plan: TrackingPlan, bus: Bus, imu: InertialFeed) -> None:
        self._pool, self._iloads, self._raw = bus.downlist, plan.iloads, bus.samples
        self._gmt, self._imu = plan.epoch.gmt, imu
        self.queues = [
            Queue(kind, seconds, values)
            for kind, (seconds, values, _) in plan.samples.items()
            if kind in _SLOTS or kind in _ANGLE_SOURCES
        ]
        self._cycles_seen = 0
        self._trip: float | None = None
        """By what a two-way range is divided. It is judged afresh after a rejection."""
        self._trips_used: set[float] = set()

    @property
    def notes(self) -> list[str]:
        if not self._trips_used:
            return []
        taken = ", or elsewhere as ".join(_TRIPS[trip] for trip in sorted(self._trips_used))
        return [f"Two-way RANGE is taken as {taken}, which fits the states better."]

    def before_navigation(self, now: float) -> None:
        """Call just before each navigation cycle."""
        pool = self._pool
        for queue in self.queues:
            if queue.offered:
                fate = self._fate(queue)
                if queue.kind == "range" and queue.values[queue.passed, 1]:
                    self._judge_trip(fate)
                queue.settle(fate)
                self._raw.write(_channel(queue.kind), {})
        self._cycles_seen = pool.stats.rrdot_mark_num
        if pool.rel_nav.doing_rend_nav and pool.cov.i_cycle + 1 < self._iloads.n_cycle_sub:
            return

        radar = []
        for queue in self.queues:
            if (index := queue.newest(now)) is None:
                continue
            if obstacle := self._obstacle(queue, index):
                queue.skip_through(index, obstacle)
            elif queue.kind in _RADAR_KINDS:
                radar.append((queue, index))
            else:
                queue.offer(index, now)
                self._raw.write(_channel(queue.kind), self._optical(queue))
        if radar:
            self._offer_radar(radar, now)

    def _fate(self, queue: Queue) -> str:
        """Of the sample on offer, once navigation has run."""
        stats = self._pool.stats
        if stats.rrdot_mark_num == self._cycles_seen:
            return "thrusting"
        edits = stats.sensor_edit[_SLOTS.get(queue.kind, _ANGLE_SLOTS)].tolist()
        if codes.REJECTED in edits:
            return REJECTED
        return USED if codes.PROCESSED in edits or codes.FORCED in edits else "declined"

    def fate_of_waiting(self, queue: Queue, index: int) -> str:
        was_taken = self._pool.stats.rrdot_mark_num != self._cycles_seen
        is_on_offer = queue.offered and index == queue.passed
        return self._fate(queue) if is_on_offer and was_taken else "not_reached"

    def _obstacle(self, queue: Queue, index: int) -> str | None:
        """Why the filter would not take a sample now."""
        rel_nav, kind = self._pool.rel_nav, queue.kind
        switch = {"range": rel_nav.range_aif, "range_rate": rel_nav.rdot_aif}.get(
            kind, rel_nav.angles_aif
        )
        if not rel_nav.doing_rend_nav or switch == codes.INHIBIT:
            return "not_ready"
        if _ANGLE_SOURCES.get(kind, rel_nav.do_st_rr_coas) != rel_nav.do_st_rr_coas:
            return "not_selected"
        tracker = queue.values[index, 0] if kind == "tracker" else codes.MINUS_Z_TRACKER
        is_other = _channel(kind) == "tracker" and tracker != self._pool.cmd.st_select
        return "not_selected" if is_other else None

    def _offer_radar(self, waiting: list[tuple[Queue, int]], now: float) -> None:
        """A radar sample has one time tag, so the kind that has waited longest chooses it."""
        first, newest = min(waiting, key=lambda pair: pair[0].last_offer)
        time, iloads = first.times[newest], self._iloads
        sample, attitude = {"time": self._gmt + time}, np.zeros(4)
        for queue, _ in waiting:
            if (index := queue.newest(time)) is None or queue.times[index] != time:
                continue
            queue.offer(index, now)
            values = queue.values[index]
            attitude = attitude if attitude.any() else values[-4:]
            if queue.kind == "range":
                distance = values[0] / (self._two_way_trip(values[0]) if values[1] else 1.0)
                sample |= {"range": round(distance / iloads.rr_range_count), "range_good": 1}
            elif queue.kind == "range_rate":
                sample |= {"rate": round(values[0] / iloads.rr_rdot_count), "rate_good": 1}
            else:
                roll, pitch = np.rint(np.degrees(values[:2]) / iloads.rr_angle_count)
                sample |= {"roll": roll, "pitch": pitch, "angles_good": 1}
        self._raw.write("radar", sample | self._latched(attitude, time))

    def _two_way_trip(self, distance: float) -> float:
        """CCSDS leaves it to the two parties whether a two-way range has been halved."""
        if self._trip is None:
            expected = math.dist(self._pool.nav.r_tv, self._pool.nav.r_filt)
            self._trip = 2.0 if distance > math.sqrt(2) * expected else 1.0
        return self._trip

    def _judge_trip(self, fate: str) -> None:
        """One wild range must not decide for all the rest, nor one segment for the next."""
        if fate == REJECTED:
            self._trip = None
        elif fate == USED and self._trip:
            self._trips_used.add(self._trip)

    def _optical(self, queue: Queue) -> dict[str, float]:
        time, values = queue.times[queue.passed], queue.values[queue.passed]
        if queue.kind == "radec":
            # A tracker that looks straight down the measured line reads zero in both axes.
            mounting = self._iloads.m_body_to_st[codes.MINUS_Z_TRACKER - 1]
            attitude = _quaternion(mounting.T @ _looking_along(values))
            values = np.array([codes.MINUS_Z_TRACKER, 0.0, 0.0, *attitude])
        sample = {"time": self._gmt + time} | self._latched(values[3:], time)
        if queue.kind == "coas":
            sample, count = sample | {"window": values[0], "seen": 1}, self._iloads.coas_angle_count
        else:
            sample, count = (
                sample | {"tracker": values[0], "locked": 1},
                self._iloads.st_angle_count,
            )
        return sample | {
            "horizontal": round(values[1] / count),
            "vertical": round(values[2] / count),
        }

    def _latched(self, attitude: Array, time: float) -> dict[str, float]:
        """The sample's own attitude, or the IMU's, or else that of a vehicle that holds LVLH."""
        if not attitude.any() and self._imu.has_data:
            attitude = self._imu.attitude(time)
        elif not attitude.any():
            nav = self._pool.nav
            r = nav.r_filt + nav.v_filt * (self._gmt + time - nav.t_last_filt)
            attitude = _quaternion(lvlh_axes(np.concatenate([r, nav.v_filt])))
        return dict(zip(ATTITUDE, attitude.tolist(), strict=True))

    def snapshot(self) -> list[Any]:
        return [self._cycles_seen, self._trip, sorted(self._trips_used)]

    def restore(self, state: list[Any]) -> None:
        self._cycles_seen, self._trip, used = state
        self._trips_used = set(used)


def _channel(kind: str) -> str:
    return "radar" if kind in _RADAR_KINDS else "tracker" if kind == "radec" else kind


def _looking_along(line: Array) -> Matrix:
    """Tracker axes in M50, in which horizontal is east on the sky, and vertical north."""
    ascension = math.atan2(line[1], line[0])
    east = np.array([-math.sin(ascension), math.cos(ascension), 0.0])
    return np.array([np.cross(east, line), east, line])


def _quaternion(matrix: Matrix) -> Array:
    x, y, z = map(triple, matrix)
    q = np.array(from_matrix((x, y, z)))
    return np.asarray(q / math.hypot(*q))
