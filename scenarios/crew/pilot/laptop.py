"""The crew's laptop, which filters the instruments' readings as the real program, RPOP, did.

It keeps the Orbiter's position and velocity from the station's port, in LVLH, and moves them by the
Clohessy-Wiltshire equations. From the GPC it takes the attitude and what the jets have done.
"""

import math
from typing import Any

import numpy as np

from compool import Compool
from compool.autopilot import TRAN_PULSE
from principal_functions.numerics.attitudes import angles_of, turned_by
from principal_functions.numerics.vectors import (
    IDENTITY,
    ZERO,
    Mat,
    Vec,
    add,
    along,
    cross,
    dot,
    norm,
    product,
    rotate,
    rotate_back,
    scale,
    sub,
    transpose,
    unit,
)
from scenarios.crew.pilot.frames import from_lvlh, lvlh_after
from scenarios.crew.pilot.kalman import correct, propagate
from scenarios.crew.pilot.situation import Situation
from sops.crew_instruments import LIDAR_PAST_PORT, LIDAR_SHORT_OF_CENTRE, MATED, Layout, Readings

_Mark = tuple[float, ...]
"""A measurement's residual, its sigma, and how it changes with the six states in body axes."""

_IMU_THRESHOLD = 0.06
"""The IMU's counts are coarser than a pulse, so it is believed only above this, in ft/s."""
_JET_ERROR, _DRIFT = 0.15, 3e-4
"""Of a velocity change, the share that is in doubt; and what each second adds anyway, in ft/s."""
_GPC_RANGES, _GPC_SIGMA = (300.0, 5000.0), 50.0
"""Between these, the GPC's navigation stands in when no instrument sees the station."""
_ALIGNMENT_MEMORY = 60
_STORED_ARRAYS, _STORED_VECTORS = ("state", "covariance"), ("jet_dv", "imu_dv", "tilt")
_STORED_NUMBERS = {"doubt": float, "unranged": float, "sightings": int, "has_state": bool}


class Laptop:
    def __init__(self, pool: Compool, layout: Layout) -> None:
        self._pool, self._layout = pool, layout
        self._state, self._covariance = np.zeros(6), np.zeros((6, 6))
        self._jet_dv = self._imu_dv = self._tilt = ZERO
        self._doubt, self._unranged, self._sightings, self._has_state = 0.0, 0.0, 0, False
        self.situation: Situation | None = None
        """None until something has seen the station."""

    @property
    def unseen_dv(self) -> Vec:
        """In body axes: what the jets have given since the last update, and have still to give."""
        dap = self._pool.dap
        waiting = dap.thc_pulses * dap.dap_config[self._pool.panel.dap_select, TRAN_PULSE]
        return sub((dap.jet_dv + dap.pulse_dv + waiting).tolist(), self._jet_dv)

    def update(self, readings: Readings, seconds: float) -> None:
        """`seconds` have passed since the last readings."""
        pool, self.situation = self._pool, None
        if not (pool.panel.dap_running and pool.upp.t_state):
            return
        gpc = self._gpc_position()
        if not (self._has_state or readings.laser or readings.lidar or gpc is not None):
            return
        upp = pool.upp
        lvlh, orbital_rate = lvlh_after(upp.r_avgg, upp.v_avgg_dp, pool.imu.t_imus - upp.t_state)
        attitude, rate = from_lvlh(pool.imu.q_fifty_body, pool.dap.dap_rate, lvlh, orbital_rate)
        jet_dv, imu_dv = pool.dap.jet_dv.tolist(), pool.imu.sel_v_m50_cg.tolist()
        if self._has_state:
            fired = rotate_back(attitude, sub(jet_dv, self._jet_dv))
            self._propagate(fired, rotate(lvlh, sub(imu_dv, self._imu_dv)), orbital_rate, seconds)
        self._jet_dv, self._imu_dv = jet_dv, imu_dv
        is_ranged = readings.laser or readings.lidar or readings.ruler is not None
        self._unranged = 0.0 if is_ranged else self._unranged + seconds
        if readings.alignment:
            self._sight(readings.alignment, attitude)

        self._acquire(readings, attitude)
        if gpc is not None:
            x, _, z = gpc = rotate(lvlh, gpc)
            gpc = sub(gpc, self._layout.port)
            if not self._has_state:
                turning = scale(orbital_rate, (z, 0.0, -x))
                velocity = sub(turning, rotate(lvlh, upp.del_v_targ.tolist()))
                self._begin(gpc, velocity, _GPC_SIGMA / 2, 0.3)
        if not self._has_state:
            return
        station = turned_by(self._tilt)
        if marks := self._marks(readings, attitude, rate, station, gpc):
            correct(self._state, self._covariance, attitude, np.array(marks))
        self.situation = Situation(
            *self._estimate(),
            self._sigma,
            attitude,
            rate,
            *from_lvlh(pool.dap.q_desired, pool.dap.desired_rate, lvlh, orbital_rate),
            station,
            self._sightings,
            self._unranged,
            orbital_rate,
            self._layout,
        )

    def _gpc_position(self) -> Vec | None:
        """The GPC's own M50 position from the station, while that is worth having."""
        upp, (least, most) = self._pool.upp, _GPC_RANGES
        to_station = upp.del_r_targ.tolist()
        if not upp.target_state_valid or not (distance := norm(to_station)) < most:
            return None
        is_better = self._pool.radar.rr_range_good or self._sigma > _GPC_SIGMA
        is_wanted = not self._has_state or (is_better and distance > least)
        return scale(-1.0, to_station) if is_wanted else None

    def _propagate(self, dv: Vec, sensed: Vec, n: float, h: float) -> None:
        """The jets should have given `dv`, and the IMU has `sensed` what it has."""
        # The jets act a moment after they are commanded, so some doubt lingers for a cycle.
        doubt = _JET_ERROR * norm(dv)
        if math.dist(sensed, dv) > _IMU_THRESHOLD + 2 * (doubt + self._doubt):
            dv, doubt = sensed, _IMU_THRESHOLD
        noise, self._doubt = _DRIFT * h + doubt + self._doubt / 2, doubt
        propagate(self._state, self._covariance, self._layout.port, dv, noise, n, h)

    def _sight(self, alignment: Vec, attitude: Mat) -> None:
        """Average what the cross shows of the station's attitude."""
        self._sightings += 1
        station = product(transpose(product(turned_by(alignment), MATED)), attitude)
        share = 1 / min(self._sightings, _ALIGNMENT_MEMORY)
        self._tilt = along(self._tilt, share, sub(angles_of(station), self._tilt))

    def _acquire(self, readings: Readings, attitude: Mat) -> None:
        """Begin afresh if there is no state, or if it is too vague to be corrected."""
        layout, laser, lidar, camera = self._layout, readings.laser, readings.lidar, readings.camera
        position, velocity = self._estimate()
        if self._has_state and self._sigma < 3.0 + 0.2 * norm(position):
            return
        if laser:
            line = along(layout.laser, laser.range, _direction(laser.fore, laser.right))
            position = sub(layout.reflector, rotate_back(attitude, line))
        elif lidar and camera:
            line = along(layout.camera, lidar.range, _direction(*camera))
            position = scale(-1.0, rotate_back(attitude, line))
        else:
            return
        sigma = 0.1 * norm(position)
        self._begin(position, velocity, sigma, min(sigma / 20, 3.0))

    def _begin(self, position: Vec, velocity: Vec, sigma: float, rate_sigma: float) -> None:
        self._state[:], self._has_state = (*position, *velocity), True
        self._covariance = np.diag([sigma**2] * 3 + [rate_sigma**2] * 3)

    def _marks(
        self, readings: Readings, attitude: Mat, rate: Vec, station: Mat, gpc: Vec | None
    ) -> list[_Mark]:
        """Each sigma allows for the instrument's bias too, which the filter does not estimate."""
        layout, marks, (position, velocity) = self._layout, list[_Mark](), self._estimate()
        position, velocity = rotate(attitude, position), rotate(attitude, velocity)
        if laser := readings.laser:
            reflector = rotate(attitude, rotate_back(station, layout.reflector))
            line = sub(add(position, layout.laser), reflector)
            moving = add(velocity, cross(rate, layout.laser))
            marks += _ranging(
                line, moving, laser.range, 0.15 + laser.range / 1000, laser.rate, 0.015
            )
            marks += _bearings(line, laser.fore, laser.right, 1e-3 + 0.04 / abs(laser.range))
        if lidar := readings.lidar:
            if lidar.at_port:
                line, moving = add(position, layout.ring), add(velocity, cross(rate, layout.ring))
                distance = lidar.range - LIDAR_PAST_PORT
            else:
                line, moving = add(position, rotate(attitude, layout.port)), velocity
                distance = lidar.range + LIDAR_SHORT_OF_CENTRE
            marks += _ranging(line, moving, distance, 2.0 + distance / 500, lidar.rate, 0.03)
        if camera := readings.camera:
            line = add(position, layout.camera)
            marks += _bearings(line, *camera, 1.5e-3 + 0.05 / norm(line))
        if readings.ruler is not None:
            axis = rotate(attitude, station[0])
            gap = dot(axis, add(position, layout.ring))
            marks.append((readings.ruler - gap, 0.15, *axis, *ZERO))
        if gpc is not None and not laser and not camera:
            residuals = sub(rotate(attitude, gpc), position)
            marks += [(residuals[i], 3 * _GPC_SIGMA, *IDENTITY[i], *ZERO) for i in range(3)]
        return marks

    def _estimate(self) -> tuple[Vec, Vec]:
        x, y, z, ahead, right, down = self._state.tolist()
        return (x, y, z), (ahead, right, down)

    @property
    def _sigma(self) -> float:
        variance = self._covariance.item
        return math.sqrt(abs(variance(0, 0) + variance(1, 1) + variance(2, 2)))

    def snapshot(self) -> dict[str, Any]:
        arrays = {name: getattr(self, f"_{name}").tolist() for name in _STORED_ARRAYS}
        vectors = {name: list(getattr(self, f"_{name}")) for name in _STORED_VECTORS}
        return arrays | vectors | {name: getattr(self, f"_{name}") for name in _STORED_NUMBERS}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in _STORED_ARRAYS:
            getattr(self, f"_{name}")[:] = saved[name]
        for name in _STORED_VECTORS:
            x, y, z = map(float, saved[name])
            setattr(self, f"_{name}", (x, y, z))
        for name, kind in _STORED_NUMBERS.items():
            setattr(self, f"_{name}", kind(abs(saved[name])))
        self.situation = None


def _direction(fore: float, right: float) -> Vec:
    return unit((math.tan(fore), math.tan(right), -1.0))


def _ranging(
    line: Vec, moving: Vec, distance: float, sigma: float, rate: float, rate_sigma: float
) -> list[_Mark]:
    """`line` runs from what is sighted to the instrument, in body axes."""
    length = norm(line)
    x, y, z = out = scale(1.0 / length, line)
    expected = dot(out, moving)
    across = scale(1.0 / length, along(moving, -expected, out))
    return [
        (distance - length, sigma, x, y, z, 0.0, 0.0, 0.0),
        (rate - expected, rate_sigma, *across, x, y, z),
    ]


def _bearings(line: Vec, fore: float, right: float, sigma: float) -> list[_Mark]:
    x, y, z = line
    in_pitch, in_roll = x * x + z * z, y * y + z * z
    return [
        (fore + math.atan2(x, z), sigma, -z / in_pitch, 0.0, x / in_pitch, 0.0, 0.0, 0.0),
        (right + math.atan2(y, z), sigma, 0.0, -z / in_roll, y / in_roll, 0.0, 0.0, 0.0),
    ]
