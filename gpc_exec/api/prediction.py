"""Prediction in the flight software's force model, with no executive and no world.

There are two methods. `flight` is ONORBIT_PREDICT, as the GPC runs it. `rectified` is ours: the
same integrator in shorter steps, each begun from a new conic, which is closer and goes further.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from compool import Compool
from gpc_exec.api.maneuvers import ManeuveringPredictor
from iloads import ILoads, make_iloads
from principal_functions.dynamics.coordinates import ef_to_geodetic
from principal_functions.dynamics.force_model import force_model
from principal_functions.dynamics.rnp import rnp_mat_comp
from principal_functions.fcos import finish
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.predictor.predict import onorbit_predict, set_up_target_prediction
from principal_functions.predictor.rectified import rectified_steps
from scenarios.formats.ephemerides import OrbitState
from scenarios.formats.ephemerides.state import FEET_PER_KM, cd_area_per_mass
from scenarios.quantities.frames import from_m50
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.schema.gravity import gravity_iloads
from scenarios.schema.scenario import DAY
from scenarios.setup.sun_and_moon import left_out_forces
from scenarios.text.errors import InputError
from scenarios.text.remarks import remark_on
from sops.simulation.earth import GravityField

STEP = 30.0
"""The rectified method's. It is a tenth of the flight's, so the error is the force model's."""
_LOWEST_HEIGHT = 100 * FEET_PER_KM


class FlightField(NamedTuple):
    """So much of the flight software's own field (STS 83-0006 table 4.3-3)."""

    degree: int = 4
    order: int = 4


def allows_drag(field: GravityField | FlightField) -> bool:
    """The spec's degree 0 is one step along a conic, with no other force."""
    return not isinstance(field, FlightField) or field.degree > 0


def predict(
    state: OrbitState,
    seconds: Array,
    field: GravityField | FlightField | None = None,
    drag: bool = True,
    on_progress: Callable[[float], None] = lambda _: None,
    method: str = "rectified",
) -> Matrix:
    """The M50 states at these times after the state's own, taken in the order given.

    The field is the spec's 4×4 unless another is given. `method` is a key of METHODS. The state's
    maneuvers are flown.
    """
    loads = sky_loads(state.epoch)
    if isinstance(field, FlightField):
        loads |= {"GM_DEG": field.degree, "GM_ORD": field.order}
    elif field:
        loads |= gravity_iloads(field)
    iloads = make_iloads(loads | {"DFL": int(drag)})
    coasting = METHODS[method_name(method)](state.checked(), iloads)
    predictor = ManeuveringPredictor(state, coasting) if state.maneuvers else coasting
    states = np.empty((len(seconds), 6))
    for row, time in zip(states, seconds.tolist(), strict=True):
        row[:] = predictor.go_to(time)
        on_progress(time)
    return states


def remark_on_left_out_forces(state: OrbitState, seconds: Array, states: Matrix) -> list[str]:
    """For what `predict` gave. A maneuver may have raised the orbit, so its end is tried too."""
    span, area = float(max(seconds[0], seconds[-1], key=abs)), cd_area_per_mass(state)
    found = left_out_forces(state.name, np.hstack([state.r, state.v]), state.epoch, span, area)
    if state.maneuvers:
        end = state.epoch + float(seconds[-1])
        since = max((m.ignition - end for m in state.maneuvers if m.ignition < end), default=0.0)
        found = left_out_forces(state.name, states[-1], end, max(since, -abs(span)), area) or found
    for warning in found:
        remark_on(warning)
    return found


def method_name(text: str) -> str:
    if text.lower() not in METHODS:
        raise ValueError(f"unknown method {text!r}; choose {' or '.join(METHODS)}")
    return text.lower()


def output_times(duration: float, step: float) -> Array:
    """Every `step` from 0, in either direction, and the end itself."""
    whole_steps = math.ceil(round(abs(duration) / step, 9))
    return np.append(np.arange(whole_steps) * math.copysign(step, duration), duration)


def described(epoch: Epoch, state: Array, frame: str, scale: str) -> dict[str, Any]:
    r, v = from_m50(frame, epoch, state[:3], state[3:])
    wgs_84 = make_iloads(
        {"EARTH_RADIUS_EQUATOR": 6378.137 * FEET_PER_KM, "ELLIPT": 1 / 298.257223563}
    )
    earth_fixed, _ = from_m50("ITRF", epoch, state[:3], state[3:])
    latitude, longitude, height = ef_to_geodetic(wgs_84, earth_fixed)
    return {
        "epoch": epoch.iso(scale, 6),
        "position_km": (r / FEET_PER_KM).tolist(),
        "velocity_km_s": (v / FEET_PER_KM).tolist(),
        "latitude_deg": math.degrees(latitude),
        "longitude_deg": math.degrees(math.remainder(longitude, math.tau)),
        "height_km": height / FEET_PER_KM,
    }


def drag_comments(state: OrbitState) -> str:
    """As NASA's ISS ephemeris has them, so that a prediction can be carried on from its file."""
    values = (
        ("MASS", state.mass, "slug", "kg"),
        ("DRAG_AREA", state.drag_area, "ft^2", "m^2"),
        ("DRAG_COEFF", state.drag_coefficient, "", ""),
    )
    return "\n".join(
        f"{key}={convert(v, *units):.10g}" for key, v, *units in values if v is not None
    )


def _pool_for(state: OrbitState, iloads: ILoads) -> Compool:
    """The vehicle is taken as the flight's target, whose drag does not depend on attitude."""
    pool = Compool()
    pool.base.launch_year, pool.base.rnp_day = iloads.launch_year, iloads.rnp_day
    pool.ground.target_kfactor = _kfactor(state, iloads)
    rnp_mat_comp(pool, iloads)
    return pool


def _kfactor(state: OrbitState, iloads: ILoads) -> float:
    return cd_area_per_mass(state) / iloads.target_cd


class _RectifiedPredictor:
    """Each state is carried on from the last one asked for."""

    def __init__(self, state: OrbitState, iloads: ILoads) -> None:
        self._start, self._iloads, self._pool = state, iloads, _pool_for(state, iloads)
        self._gmt, self._time, self._xn = state.epoch.gmt, 0.0, np.array([*state.r, *state.v, 0.0])
        self._flags = iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv_pred, iloads.atfl_tv
        self._least_radius = iloads.earth_radius_equator * (1.0 - iloads.ellipt) + _LOWEST_HEIGHT
        self._model = force_model(self._pool, iloads).copy()

    def go_to(self, time: float) -> Array:
        while time != self._time:
            if (day := int((self._gmt + self._time) // DAY)) != self._pool.base.rnp_day:
                self._orient_the_earth(day)
            midnight = (day + (time > self._time)) * DAY - self._gmt
            times = self._gmt, self._time, float(time), midnight
            self._time = rectified_steps(
                self._model, self._flags, self._xn, STEP, *times, self._least_radius
            )
            self._check_height()
        return self._xn[:6].copy()

    def restart(self, time: float, state: Array, mass: float | None) -> None:
        self._time, self._xn[:6] = time, state
        if mass != self._start.mass:
            self._start = replace(self._start, mass=mass)
            self._pool.ground.target_kfactor = _kfactor(self._start, self._iloads)
            self._model = force_model(self._pool, self._iloads).copy()

    def _orient_the_earth(self, day: int) -> None:
        """Each day, as the ground would by uplink."""
        self._pool.base.rnp_day = day
        rnp_mat_comp(self._pool, self._iloads)
        self._model = force_model(self._pool, self._iloads).copy()

    def _check_height(self) -> None:
        if not self._least_radius < math.hypot(*self._xn[:3].tolist()) < math.inf:
            when = f"{self._start.epoch + self._time} UTC"
            cause = f"the orbit is inside the atmosphere at {when}; predict for a shorter time"
            raise InputError(cause, self._start.location)


class _FlightPredictor:
    """Each state is one call of ONORBIT_PREDICT from the start, or from the last maneuver."""

    def __init__(self, state: OrbitState, iloads: ILoads) -> None:
        self._start, self._iloads, self._pool = state, iloads, _pool_for(state, iloads)
        self._pool.seq.pred_ena_flag = True
        self._time, self._state = 0.0, np.hstack([state.r, state.v])
        # ONORBIT_PREDICT would pass through the Earth without a word, so this goes ahead of it.
        self._lookout = _RectifiedPredictor(state, iloads)

    def go_to(self, time: float) -> Array:
        start, iloads, pred = self._start, self._iloads, self._pool.pred
        if abs(time - self._time) > iloads.max_time_tol:
            limit = f"{iloads.max_time_tol / 3600:g} h from the state (MAX_TIME_TOL)"
            cause = f"the flight software predicts at most {limit}; use the rectified method"
            raise InputError(cause, start.location)
        self._lookout.go_to(time)
        r, v, gmt = self._state[:3], self._state[3:], start.epoch.gmt + self._time
        set_up_target_prediction(self._pool, iloads, r, v, gmt)
        pred.t_pred_final = pred.t_pred_init + (time - self._time)
        finish(onorbit_predict(self._pool, iloads, pred))
        return np.hstack([pred.r_pred_final, pred.v_pred_final])

    def restart(self, time: float, state: Array, mass: float | None) -> None:
        self._time, self._state = time, state
        self._pool.ground.target_kfactor = _kfactor(replace(self._start, mass=mass), self._iloads)
        self._lookout.restart(time, state, mass)


METHODS: dict[str, type[_RectifiedPredictor | _FlightPredictor]] = {
    "rectified": _RectifiedPredictor,
    "flight": _FlightPredictor,
}
