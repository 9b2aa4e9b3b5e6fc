"""`target`: what `gpc target` does. One targeting solution, or the cheapest of a sweep."""

import json
import math
import operator
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gpc_exec.api import target_inputs as inputs
from gpc_exec.api.prediction_inputs import Value
from gpc_exec.api.target_inputs import Point, Question, Start
from gpc_exec.storage.safe_writing import claim, write_text
from principal_functions.coelliptic.maneuvers import Goal, Vehicles
from principal_functions.compiler.jit import compile_kernels
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.relative import comele, lvlh_matrix, orbital_rate
from scenarios.formats.ephemerides.state import cd_area_per_mass
from scenarios.loading.loader import StrPath
from scenarios.quantities import si
from scenarios.setup.sun_and_moon import left_out_forces
from scenarios.targeting.bench import Aim, Bench, Transfer, UnflyableError, after_burn, relative
from scenarios.text.measures import amount

FILES = ("summary.json", "report.html")
STEPS = 21
_PATH_POINTS = 80
_MISS_SHARE, _LEAST_MISS, _MOST_MISS = 0.02, 10.0, 300.0
"""A miss is told of if it is over this share of the range, kept between so many feet."""
_ADVICE = {
    Alarm.TOO_FAST: "Allow more time.",
    Alarm.ZERO_ANGLE: "Change the transfer time by a few minutes.",
    Alarm.LAMBERT_LIMIT: "Change the transfer time by a few minutes.",
    Alarm.PREVR_LIMIT: "This happens near a whole orbit, and on a path through the air.",
    Alarm.ELEVATION: "Try another first guess in --t1. The burn must also be after the epoch.",
    Alarm.TOO_LONG: "Shorten it, or use the method cw.",
    Alarm.SINGULAR: "They fail at each whole orbit, at 1.41 orbits, and sideways at each half.",
    Alarm.OMEGA_DT: "Try another first guess in --dt.",
    Alarm.NO_PHASE: "To see the target above the horizontal, at under 180°, fly below it.",
}


class Targeting:
    """A burn that reaches an aim point, or the reason that there is none. `target` makes one."""

    def __init__(
        self, start: Start, question: Question, on_progress: Callable[[int], None] = lambda _: None
    ) -> None:
        self._start, self._question, self._bench = start, question, Bench(start.iloads)
        self._grid: list[list[Transfer | TargetingAlarm | UnflyableError]] = []
        for t1 in question.t1:
            # A search for an elevation may go back as far as the epoch.
            is_searched = question.method == "lambert" and question.elevation
            now = start.vehicles if is_searched else self._bench.coasted(start.vehicles, t1)
            self._grid.append([self._solved(now, t1, dt) for dt in question.dt])
            on_progress(len(self._grid))
        found = [each for row in self._grid for each in row if isinstance(each, Transfer)]
        # A transfer that misses is no bargain, so it is chosen only if all of them do.
        self._best = min(found, key=lambda each: (_misses(each), _cost(each)), default=None)

    def summary(self) -> dict[str, Any]:
        """What `gpc target --json` prints. If `solved` is False, `failure` says why."""
        start, question, best = self._start, self._question, self._best
        refusal = None if best else self._grid[0][0]
        alarm = refusal.alarm if isinstance(refusal, TargetingAlarm) else None
        failure = refusal and f"{refusal}. {_ADVICE.get(alarm, '') if alarm else ''}".strip()
        if failure and question.is_sweep:
            failure = f"no pair of times has a solution. For the first, {failure}"
        return {
            "format": 1,
            "method": question.method,
            "orbiter": start.names[0],
            "target": start.names[1],
            "start_utc": start.epoch.iso("UTC", 3),
            "drag": bool(start.iloads.dmp_i[0]),
            "solved": best is not None,
            "alarm": alarm and alarm.value,
            "failure": failure,
            "warnings": self._warnings(best) if best else [],
            **(self._described(best) if best else dict.fromkeys(("tig_s", "dv_fps", "dv_mps"))),
            "sweep": self._sweep() if question.is_sweep else None,
        }

    def report(self) -> str:
        """A page of HTML that shows the path, and a sweep's map. It works offline."""
        from gpc_exec.results.report.transfer import render_transfer_report  # It is slow to load.

        path = []
        if best := self._best:
            now = after_burn(best.before, best.dv)
            for met in np.linspace(now.met, best.arrival.met, _PATH_POINTS).tolist():
                path.append(relative(now := self._bench.coasted(now, met)).r)
        method = inputs.METHODS[self._question.method]
        return render_transfer_report(self.summary(), method, np.array(path))

    def save(self, folder: StrPath, *, force: bool = False) -> list[Path]:
        """Write summary.json and report.html. Returns the files."""
        claim(Path(folder), FILES, force)
        texts = json.dumps(self.summary(), indent=2) + "\n", self.report()
        return [write_text(Path(folder) / n, text) for n, text in zip(FILES, texts, strict=True)]

    def _solved(
        self, now: Vehicles, t1: float, dt: float
    ) -> Transfer | TargetingAlarm | UnflyableError:
        q = self._question
        try:
            if q.method == "ncc":
                return self._bench.coelliptic(now, t1, self._goal(now, t1 + dt))
            assert q.offset is not None
            following = Aim(q.next_offset, q.next_dt) if q.next_offset and q.next_dt else None
            aim, is_lambert = Aim(q.offset, dt), q.method == "lambert"
            return self._bench.two_impulse(now, t1, aim, is_lambert, q.elevation or 0.0, following)
        except (TargetingAlarm, UnflyableError) as refusal:
            return refusal

    def _goal(self, now: Vehicles, t_nsr: float) -> Goal:
        q = self._question
        if q.offset is None:
            return Goal(t_nsr, q.height or 0.0, 0.0, t_nsr + (q.tpi or 0.0), q.elevation or 0.0)
        radius = math.hypot(*self._bench.coasted(now, t_nsr).target.r)
        return Goal(t_nsr, q.offset[2], -q.offset[0] / radius, t_nsr, 0.0)

    def _described(self, transfer: Transfer) -> dict[str, Any]:
        before, arrival, epoch = transfer.before, transfer.arrival, self._start.epoch
        return {
            "tig_s": before.met,
            "tig_utc": (epoch + before.met).iso("UTC", 3),
            "dv_fps": transfer.dv.tolist(),
            "dv_mps": si.to_user(transfer.dv @ lvlh_matrix(before.shuttle)).tolist(),
            "position_ft": relative(before).r.tolist(),
            "elevation_deg": math.degrees(comele(before.shuttle, before.target.r)),
            "dt_s": transfer.seconds,
            "orbits": transfer.seconds * orbital_rate(before.target) / math.tau,
            "arrival": {
                "time_s": arrival.met,
                "utc": (epoch + arrival.met).iso("UTC", 3),
                "aim_ft": transfer.aim.tolist(),
                "position_ft": relative(arrival).r.tolist(),
                "miss_ft": transfer.miss,
                "velocity_fps": relative(arrival).v.tolist(),
                "dv_fps": transfer.final_dv.tolist(),
                "dv_mps": si.to_user(transfer.final_dv @ lvlh_matrix(arrival.shuttle)).tolist(),
            },
            "total_dv_fps": _cost(transfer),
        }

    def _warnings(self, transfer: Transfer) -> list[str]:
        start, found = self._start, []
        if _misses(transfer):
            cause = (
                "Clohessy-Wiltshire targeting assumes a near target, a circular orbit and no "
                "drag; try the method lambert"
                if self._question.method in ("cw", "omega-dt")
                else "near half an orbit no burn can steer sideways; change the transfer time"
                if _sideways_miss(transfer) > _LEAST_MISS
                else "the GPC's predictor takes steps that are too long for this orbit"
            )
            found.append(f"the burn misses its aim by {amount(transfer.miss, 'ft')}: {cause}")
        state, area = np.concatenate(start.vehicles.target), cd_area_per_mass(start.target)
        return found + left_out_forces("the target", state, start.epoch, transfer.arrival.met, area)

    def _sweep(self) -> dict[str, Any]:
        def table(value: Callable[[Transfer], float]) -> list[list[float | None]]:
            return [[value(x) if isinstance(x, Transfer) else None for x in r] for r in self._grid]

        return {
            "t1_s": self._question.t1,
            "dt_s": self._question.dt,
            "total_dv_fps": table(_cost),
            "miss_ft": table(lambda transfer: transfer.miss),
            "misses": table(_misses),
        }


def _cost(transfer: Transfer) -> float:
    return math.hypot(*transfer.dv) + math.hypot(*transfer.final_dv)


def _misses(transfer: Transfer) -> bool:
    """A sideways miss is held to the least, or a sweep would favour a burn that cannot steer."""
    reach = max(math.hypot(*relative(transfer.before).r), math.hypot(*transfer.aim))
    allowed = min(max(_MISS_SHARE * reach, _LEAST_MISS), _MOST_MISS)
    return not transfer.miss <= allowed or _sideways_miss(transfer) > _LEAST_MISS


def _sideways_miss(transfer: Transfer) -> float:
    return abs(float(relative(transfer.arrival).r[1] - transfer.aim[1]))


def asked(
    method: str,
    t1: Value,
    dt: Value,
    steps: int,
    offset: Point | None,
    elevation: Value | None,
    next_offset: Point | None,
    next_dt: Value | None,
    height: Value | None,
    tpi: Value | None,
) -> Question:
    return Question(
        inputs.method_name(method),
        inputs.times(t1, "--t1", operator.index(steps), 0.0),
        inputs.times(dt, "--dt", steps, 1.0),
        None if offset is None else inputs.point(offset, "--offset"),
        None if elevation is None else inputs.angle(elevation, "--elevation"),
        None if next_offset is None else inputs.point(next_offset, "--next-offset"),
        None if next_dt is None else inputs.time(next_dt, "--next-dt", 1.0),
        None if height is None else inputs.length(height, "--height"),
        None if tpi is None else inputs.time(tpi, "--tpi", 0.0),
    )


def target(
    orbiter: StrPath,
    target: StrPath,
    *,
    dt: Value,
    offset: Point | None = None,
    method: str = "lambert",
    t1: Value = 0.0,
    elevation: Value | None = None,
    next_offset: Point | None = None,
    next_dt: Value | None = None,
    height: Value | None = None,
    tpi: Value | None = None,
    steps: int = STEPS,
    epoch: str | None = None,
    drag: bool = True,
) -> Targeting:
    """Find the burn that takes the vehicle in one state file to a point near that in another.

    The arguments are the options of `gpc target`. A `Point` is three numbers in metres, or a text
    such as "0, 0, 600 ft". Bad input raises InputError. A targeting alarm does not: the summary
    tells of it.
    """
    question = asked(method, t1, dt, steps, offset, elevation, next_offset, next_dt, height, tpi)
    compile_kernels()
    return Targeting(inputs.read_start(orbiter, target, epoch, drag), question)
