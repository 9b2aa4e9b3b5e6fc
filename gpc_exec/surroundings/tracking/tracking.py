"""Someone else's tracking as the GPC's surroundings, with a crew that starts the filter."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from gpc_exec.flight.actions import Action, End, cockpit_actions
from gpc_exec.flight.bus import Bus
from gpc_exec.flight.clock import Clock
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.surroundings import Surroundings, Verdict
from gpc_exec.scheduler import SECOND, microseconds
from gpc_exec.surroundings.model_limits import ending_outside_models
from gpc_exec.surroundings.tracking.inertial import InertialFeed
from gpc_exec.surroundings.tracking.marks import MarkFeed
from gpc_exec.surroundings.tracking.queue import REJECTED, USED
from gpc_exec.surroundings.tracking.solutions import SolutionFeed
from principal_functions.compiler.loop import Call, always
from scenarios.crew.checklists import Crew
from scenarios.formats.tracking.readings import FIELDS
from scenarios.quantities.expressions import Value, constant
from scenarios.setup.tracking.plan import TrackingPlan


def tracked_flight(plan: TrackingPlan) -> Flight:
    setup = Setup(
        plan.scenario,
        plan.document,
        plan.epoch,
        plan.target_name,
        plan.iloads,
        plan.source.overrides,
    )
    return Flight(setup, partial(Tracking, plan))


class Tracking(Surroundings):
    is_replay = True

    def __init__(self, plan: TrackingPlan, bus: Bus, clock: Clock) -> None:
        self._plan, self._clock, self._raw_imu = plan, clock, bus.samples.imu
        self._pool = bus.downlist
        self._imu = InertialFeed(plan.samples.get("imu"), plan.epoch.gmt, plan.iloads.imu_count)
        self._marks = MarkFeed(plan, bus, self._imu)
        self._solutions = SolutionFeed(plan.samples.get("gps"), bus, plan.epoch.gmt)
        self._feeds = self._marks, self._solutions
        self._queues = [queue for feed in self._feeds for queue in feed.queues]
        times = {"START": constant(0.0, "s"), "NOW": Value(lambda: self._now, "s")}
        self._crew = Crew(plan.scenario, plan.source, bus.downlist, times)
        # The last sample has a measurement cycle, and one more cycle brings out the result.
        self._period = microseconds(plan.iloads.dt_nav_state_prop)
        cycles = math.ceil(microseconds(plan.scenario.duration) / self._period)
        self.end = (cycles + plan.iloads.n_cycle_sub) * self._period + SENSOR_CYCLE
        self._raw_imu[:] = self._imu.sample(0)

    @property
    def _now(self) -> float:
        return self._clock.now / SECOND

    def step_calls(self) -> list[Call]:
        return [always(self._step)]

    def _step(self) -> None:
        now = self._clock.now
        self._raw_imu[:] = self._imu.sample(now // SENSOR_CYCLE)
        self._solutions.deliver(now / SECOND)
        if not now % self._period:
            for feed in self._feeds:
                feed.before_navigation(now / SECOND)

    def attend(self, do: Callable[[Action], None]) -> None:
        if ending := self._outside_models():
            do(ending)
            return
        for step, commands in self._crew.steps_due():
            for action in cockpit_actions(step, commands):
                do(action)

    def _outside_models(self) -> End | None:
        """There is no truth here, so the navigated states stand for it."""
        pool, nav = self._pool, self._pool.nav
        if not pool.rel_nav.doing_rend_nav:
            return None
        pole = pool.base.earth_pole.tolist()
        states = {"Orbiter": (nav.r_filt, nav.v_filt), "target": (nav.r_tv, nav.v_tv)}
        for name, (r, v) in states.items():
            if ending := ending_outside_models(f"navigated {name}", r.tolist(), v.tolist(), pole):
                return ending
        return None

    def verdict(self, is_over: bool) -> Verdict:
        fates = self._fates()
        kinds = [kind for kind in (*FIELDS, "other") if fates[kind].total()]
        samples = {kind: self._account(kind, fates[kind]) for kind in kinds}
        totals = {
            count: sum(kind[count] for kind in samples.values())
            for count in ("read", "used", "rejected", "skipped")
        }
        notes = self._plan.readings.notes + self._marks.notes
        shortfalls = [
            f"{kind['rejected']:,} {name} samples were rejected and {kind['used']:,} used; check "
            "the states, and the data's units, times and direction"
            for name, kind in samples.items()
            if is_over and kind["rejected"] > kind["used"]
        ]
        if is_over and not shortfalls and not totals["used"]:
            shortfalls.append("no sample was used")
        findings = {"tracking": {**totals, "samples": samples, "notes": notes}}
        return Verdict(findings=findings, shortfalls=shortfalls)

    def _fates(self) -> dict[str, Counter[str]]:
        fates: dict[str, Counter[str]] = defaultdict(Counter)
        for kind, reasons in self._plan.readings.skipped.items():
            fates[kind] += reasons
        if self._imu.has_data:
            fates["imu"] += self._imu.fates(self._now)
        for feed in self._feeds:
            for queue in feed.queues:
                fates[queue.kind] += queue.fates
                due = queue.newest(self._now)
                waiting = range(queue.passed, queue.passed if due is None else due + 1)
                fates[queue.kind].update(feed.fate_of_waiting(queue, index) for index in waiting)
                fates[queue.kind]["not_reached"] += len(queue.times) - waiting.stop
        return fates

    def _account(self, kind: str, fates: Counter[str]) -> dict[str, Any]:
        reasons = {r: n for r, n in fates.most_common() if n and r not in (USED, REJECTED)}
        readings, samples = self._plan.readings, self._plan.samples.get(kind)
        gaps = np.diff(samples.seconds) if samples else np.empty(0)
        return {
            "read": readings.counts[kind],
            "used": fates[USED],
            "rejected": fates[REJECTED],
            "skipped": sum(reasons.values()),
            "skipped_because": reasons,
            "out_of_order": samples.out_of_order if samples else 0,
            "longest_gap_s": round(float(gaps.max()), 3) if len(gaps) else None,
        }

    def snapshot(self) -> dict[str, Any]:
        queues = [queue.snapshot() for queue in self._queues]
        return {"crew": self._crew.places, "marks": self._marks.snapshot(), "queues": queues}

    def restore(self, state: dict[str, Any]) -> None:
        self._crew.places = state["crew"]
        self._marks.restore(state["marks"])
        for queue, saved in zip(self._queues, state["queues"], strict=True):
            queue.restore(saved)
