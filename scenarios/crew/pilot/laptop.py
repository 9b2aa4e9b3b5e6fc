"""The crew's laptop, which filters the instruments' readings as the real program, RPOP, did.

It keeps the Orbiter's position and velocity from the station's port, in LVLH, and moves them by the
Clohessy-Wiltshire equations. From the GPC it takes the attitude and what the jets have done.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from compool import Compool
from compool.autopilot import TRAN_PULSE
from principal_functions.kernels.coordinates import m50_to_lvlh
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.attitudes import angle_between, angles_of, matrix_of, turned_by
from principal_functions.numerics.vectors import cross, dot, norm
from sops.readings import LIDAR_PAST_PORT, LIDAR_SHORT_OF_CENTRE, MATED, Layout, Readings

_Mark = tuple[float, ...]
"""A measurement's residual, its sigma, and how it changes with the six states in body axes."""

_IMU_THRESHOLD = 0.06
"""The IMU's counts are coarser than a pulse, so it is believed only above this, in ft/s."""
_JET_ERROR, _DRIFT = 0.15, 3e-4
"""Of a velocity change, the share that is in doubt; and what each second adds anyway, in ft/s."""
_GPC_RANGES, _GPC_SIGMA = (300.0, 5000.0), 50.0
"""Between these, the GPC's navigation stands in when no instrument sees the station."""
_ALIGNMENT_MEMORY = 60
_IDENTITY = np.eye(6)
_STORED_ARRAYS = ("state", "covariance", "jet_dv", "imu_dv", "tilt")
_STORED_NUMBERS = {"doubt": float, "unranged": float, "sightings": int, "has_state": bool}


@dataclass(frozen=True)
class Situation:
    """What the laptop shows. Vectors are in LVLH unless they say otherwise."""

    position: Array
    """Of the Orbiter's centre of mass, from the station's."""
    velocity: Array
    sigma: float
    """Of that position."""
    attitude: Matrix
    """Its rows are the Orbiter's axes."""
    rate: Array
    """In body axes, less LVLH's own."""
    steered: Matrix
    steered_rate: Array
    """The attitude and rate that the autopilot is trying for."""
    station: Matrix
    """The station's axes, as far as the target's cross has shown them."""
    sightings: int
    """How often the cross has been read."""
    unranged: float
    """Seconds since an instrument last gave a range."""
    orbital_rate: float
    layout: Layout

    @cached_property
    def range(self) -> float:
        return math.hypot(*self.position.tolist())

    @cached_property
    def from_port(self) -> Array:
        return np.asarray(self.position - self.layout.port)

    @cached_property
    def ring(self) -> Array:
        """The Orbiter's ring from the port, in the station's axes."""
        return np.asarray(
            self.station @ (self.from_port + np.array(self.layout.ring) @ self.attitude)
        )

    @property
    def gap(self) -> float:
        return float(self.ring[0])

    @property
    def offset(self) -> float:
        return math.hypot(*self.ring[1:].tolist())

    @cached_property
    def misalignment(self) -> float:
        return angle_between(self.attitude, MATED @ self.station)

    @property
    def pitch(self) -> float:
        """In degrees from LVLH, 0 to 360."""
        return math.degrees(angles_of(self.attitude)[1]) % 360.0

    @property
    def off_target(self) -> float:
        """The angle between the camera's line and the port."""
        x, y, z = (self.attitude @ self.from_port + self.layout.ring).tolist()
        return math.atan2(math.hypot(x, y), z)


class Laptop:
    def __init__(self, pool: Compool, layout: Layout) -> None:
        self._pool, self._layout = pool, layout
        self._state, self._covariance = np.zeros(6), np.zeros((6, 6))
        self._jet_dv, self._imu_dv, self._tilt = np.zeros(3), np.zeros(3), np.zeros(3)
        self._doubt, self._unranged, self._sightings, self._has_state = 0.0, 0.0, 0, False
        self.situation: Situation | None = None
        """None until something has seen the station."""

    @property
    def unseen_dv(self) -> Array:
        """In body axes: what the jets have given since the last update, and have still to give."""
        dap = self._pool.dap
        waiting = dap.thc_pulses * dap.dap_config[self._pool.panel.dap_select, TRAN_PULSE]
        return np.asarray(dap.jet_dv - self._jet_dv + dap.pulse_dv + waiting)

    def update(self, readings: Readings, seconds: float) -> None:
        """`seconds` have passed since the last readings."""
        pool, self.situation = self._pool, None
        if not (pool.panel.dap_running and pool.upp.t_state):
            return
        gpc = self._gpc_position()
        if not (self._has_state or readings.laser or readings.lidar or gpc is not None):
            return
        lvlh, orbital_rate = self._lvlh()
        attitude = matrix_of(pool.imu.q_fifty_body) @ lvlh.T
        rate = np.radians(pool.dap.dap_rate) + orbital_rate * attitude[:, 1]
        if self._has_state:
            self._propagate(lvlh, attitude, orbital_rate, seconds)
        self._jet_dv[:], self._imu_dv[:] = pool.dap.jet_dv, pool.imu.sel_v_m50_cg
        is_ranged = readings.laser or readings.lidar or readings.ruler is not None
        self._unranged = 0.0 if is_ranged else self._unranged + seconds
        if readings.alignment:
            self._sightings += 1
            station = MATED.T @ turned_by(readings.alignment).T @ attitude
            self._tilt += (angles_of(station) - self._tilt) / min(
                self._sightings, _ALIGNMENT_MEMORY
            )

        gpc = None if gpc is None else lvlh @ gpc - self._layout.port
        self._acquire(readings, attitude)
        if gpc is not None and not self._has_state:
            x, _, z = gpc + self._layout.port
            velocity = orbital_rate * np.array([z, 0.0, -x]) - lvlh @ pool.upp.del_v_targ
            self._begin(gpc, velocity, _GPC_SIGMA / 2, 0.3)
        if self._has_state:
            self._correct(self._marks(readings, attitude, rate, gpc), attitude)
            self.situation = self._situation(lvlh, attitude, rate, orbital_rate)

    def _lvlh(self) -> tuple[Matrix, float]:
        upp = self._pool.upp
        r = (upp.r_avgg + (self._pool.imu.t_imus - upp.t_state) * upp.v_avgg_dp).tolist()
        v = upp.v_avgg_dp.tolist()
        return np.array(m50_to_lvlh(r, v)), norm(cross(r, v)) / dot(r, r)

    def _gpc_position(self) -> Array | None:
        """The GPC's own M50 position from the station, while that is worth having."""
        upp, (least, most) = self._pool.upp, _GPC_RANGES
        if not upp.target_state_valid or not (distance := norm(upp.del_r_targ.tolist())) < most:
            return None
        is_better = self._pool.radar.rr_range_good or self._sigma > _GPC_SIGMA
        return -upp.del_r_targ if not self._has_state or (is_better and distance > least) else None

    def _propagate(self, lvlh: Matrix, attitude: Matrix, n: float, h: float) -> None:
        pool, state = self._pool, self._state
        dv = (pool.dap.jet_dv - self._jet_dv) @ attitude
        sensed = lvlh @ (pool.imu.sel_v_m50_cg - self._imu_dv)
        # The jets act a moment after they are commanded, so some doubt lingers for a cycle.
        doubt = _JET_ERROR * math.hypot(*dv.tolist())
        if math.dist(sensed.tolist(), dv.tolist()) > _IMU_THRESHOLD + 2 * (doubt + self._doubt):
            dv, doubt = sensed, _IMU_THRESHOLD
        noise, self._doubt = _DRIFT * h + doubt + self._doubt / 2, doubt

        motion = np.zeros((6, 6))
        motion[0, 3] = motion[1, 4] = motion[2, 5] = h
        motion[3, 5], motion[5, 3] = 2 * n * h, -2 * n * h
        motion[4, 1], motion[5, 2] = -n * n * h, 3 * n * n * h
        transition = _IDENTITY + motion + motion @ motion / 2
        state[:3] += self._layout.port
        state[:] = transition @ state
        state[:3] += dv * (h / 2) - self._layout.port
        state[3:] += dv
        self._covariance = transition @ self._covariance @ transition.T
        self._covariance.flat[::7] += [(noise * h) ** 2] * 3 + [noise**2] * 3

    def _acquire(self, readings: Readings, attitude: Matrix) -> None:
        """Begin afresh if there is no state, or if it is too vague to be corrected."""
        layout, laser, lidar, camera = self._layout, readings.laser, readings.lidar, readings.camera
        if self._has_state and self._sigma < 3.0 + 0.2 * math.hypot(*self._state[:3].tolist()):
            return
        if laser:
            line = laser.range * _direction(laser.fore, laser.right) + layout.laser
            position = layout.reflector - line @ attitude
        elif lidar and camera:
            position = -(lidar.range * _direction(*camera) + layout.camera) @ attitude
        else:
            return
        sigma = 0.1 * math.hypot(*position.tolist())
        self._begin(position, self._state[3:], sigma, min(sigma / 20, 3.0))

    def _begin(self, position: Array, velocity: Array, sigma: float, rate_sigma: float) -> None:
        self._state[:3], self._state[3:], self._has_state = position, velocity, True
        self._covariance = np.diag([sigma**2] * 3 + [rate_sigma**2] * 3)

    def _marks(
        self, readings: Readings, attitude: Matrix, rate: Array, gpc: Array | None
    ) -> list[_Mark]:
        """Each sigma allows for the instrument's bias too, which the filter does not estimate."""
        layout, marks, spin = self._layout, list[_Mark](), rate.tolist()
        position, velocity = attitude @ self._state[:3], attitude @ self._state[3:]
        if laser := readings.laser:
            reflector = attitude @ np.dot(layout.reflector, turned_by(self._tilt))
            line, moving = position + layout.laser - reflector, velocity + cross(spin, layout.laser)
            marks += _ranging(
                line, moving, laser.range, 0.15 + laser.range / 1000, laser.rate, 0.015
            )
            marks += _bearings(line, laser.fore, laser.right, 1e-3 + 0.04 / abs(laser.range))
        if lidar := readings.lidar:
            if lidar.at_port:
                line, moving = position + layout.ring, velocity + cross(spin, layout.ring)
                distance = lidar.range - LIDAR_PAST_PORT
            else:
                line, moving = position + attitude @ layout.port, velocity
                distance = lidar.range + LIDAR_SHORT_OF_CENTRE
            marks += _ranging(line, moving, distance, 2.0 + distance / 500, lidar.rate, 0.03)
        if camera := readings.camera:
            line = position + layout.camera
            marks += _bearings(line, *camera, 1.5e-3 + 0.05 / math.hypot(*line.tolist()))
        if readings.ruler is not None:
            axis = attitude @ turned_by(self._tilt)[0]
            marks.append((readings.ruler - axis @ (position + layout.ring), 0.15, *axis, 0, 0, 0))
        if gpc is not None and not laser and not camera:
            residuals = attitude @ gpc - position
            marks += [(residuals[axis], 3 * _GPC_SIGMA, *_IDENTITY[axis]) for axis in range(3)]
        return marks

    def _correct(self, marks: list[_Mark], attitude: Matrix) -> None:
        if not marks:
            return
        table = np.array(marks)
        partials = (table[:, 2:].reshape(-1, 3) @ attitude).reshape(-1, 6)
        spread = partials @ self._covariance
        gain = np.linalg.solve(spread @ partials.T + np.diag(table[:, 1] ** 2), spread).T
        self._state += gain @ table[:, 0]
        covariance = self._covariance - gain @ spread
        self._covariance = (covariance + covariance.T) / 2

    @property
    def _sigma(self) -> float:
        return math.sqrt(abs(sum(self._covariance.diagonal()[:3].tolist())))

    def _situation(self, lvlh: Matrix, attitude: Matrix, rate: Array, n: float) -> Situation:
        dap = self._pool.dap
        steered = matrix_of(dap.q_desired) @ lvlh.T
        return Situation(
            self._state[:3] + self._layout.port,
            self._state[3:].copy(),
            self._sigma,
            attitude,
            rate,
            steered,
            np.radians(dap.desired_rate) + n * steered[:, 1],
            turned_by(self._tilt),
            self._sightings,
            self._unranged,
            n,
            self._layout,
        )

    def snapshot(self) -> dict[str, Any]:
        arrays = {name: getattr(self, f"_{name}").tolist() for name in _STORED_ARRAYS}
        return arrays | {name: getattr(self, f"_{name}") for name in _STORED_NUMBERS}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in _STORED_ARRAYS:
            getattr(self, f"_{name}")[:] = saved[name]
        for name, kind in _STORED_NUMBERS.items():
            setattr(self, f"_{name}", kind(abs(saved[name])))
        self.situation = None


def _direction(fore: float, right: float) -> Array:
    line = np.array([math.tan(fore), math.tan(right), -1.0])
    return np.asarray(line / math.hypot(*line.tolist()))


def _ranging(
    line: Array, moving: Array, distance: float, sigma: float, rate: float, rate_sigma: float
) -> list[_Mark]:
    """`line` runs from what is sighted to the instrument, in body axes."""
    length = math.hypot(*line.tolist())
    x, y, z = unit = (line / length).tolist()
    expected = dot(unit, moving.tolist())
    across = ((moving - expected / length * line) / length).tolist()
    return [
        (distance - length, sigma, x, y, z, 0.0, 0.0, 0.0),
        (rate - expected, rate_sigma, *across, x, y, z),
    ]


def _bearings(line: Array, fore: float, right: float, sigma: float) -> list[_Mark]:
    x, y, z = line.tolist()
    in_pitch, in_roll = x * x + z * z, y * y + z * z
    return [
        (fore + math.atan2(x, z), sigma, -z / in_pitch, 0.0, x / in_pitch, 0.0, 0.0, 0.0),
        (right + math.atan2(y, z), sigma, 0.0, -z / in_roll, y / in_roll, 0.0, 0.0, 0.0),
    ]
