"""The rendezvous filter on a bench: no executive, no world, and marks made from plain geometry."""

import functools
import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from compool import Compool
from compool.codes import AUTO, COAS, INHIBIT, RADAR, STAR_TRACKER
from iloads import make_iloads
from principal_functions.navigation.covariance_init import (
    rend_cov_init,
    select_unmodelled_acceleration,
)
from principal_functions.navigation.cycle import nav_onorbit_rendezvous
from principal_functions.navigation.snaps import snap_inputs
from tests.support.orbits import MU, point_mass

START = 1000.0
STEP = 3.84
INHIBITED = dict.fromkeys(("RANGE_AIF", "RDOT_AIF", "ANGLES_AIF"), INHIBIT)
AXES = Rotation.from_euler("ZXZ", [40.0, 51.6, 25.0], degrees=True)


def orbit(eccentricity=0.002, ahead=0.0):
    """The state at a 200 nmi perigee, on an orbit turned so that it lies `ahead` feet further."""
    radius = 22.141e6
    speed = math.sqrt(MU * (1.0 + eccentricity) / radius)
    axes = AXES * Rotation.from_euler("z", ahead / radius)
    return axes.apply([[radius, 0.0, 0.0], [0.0, speed, 0.0]]).ravel()


def gravity(state):
    return point_mass(state[:3])


def two_body(state, duration):
    """The state after a time, and its transition matrix, from the variational equations."""

    def rates(_, y):
        r, phi = y[:3], y[6:].reshape(6, 6)
        gradient = MU * (3.0 * np.outer(r, r) - (r @ r) * np.eye(3)) / (r @ r) ** 2.5
        return np.concatenate([y[3:6], gravity(y), phi[3:].ravel(), (gradient @ phi[:3]).ravel()])

    start = np.concatenate([state, np.eye(6).ravel()])
    end = solve_ivp(rates, (0.0, duration), start, "DOP853", rtol=3e-14, atol=1e-20).y[:, -1]
    return end[:6].copy(), end[6:].reshape(6, 6)


def uvw_axes(state):
    """Columns: radial, along track and normal."""
    axes = np.array([state[:3], np.cross(np.cross(state[:3], state[3:]), state[:3])])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    return np.column_stack([*axes, np.cross(*axes)])


def full_covariance(seed=1):
    """A covariance with every state correlated, and sigmas like those of a converged filter."""
    sigmas = np.array([*[100.0] * 3, *[0.1] * 3, *[1e-4] * 3, 1e-3, 1e-3, 20.0, 0.05])
    correlations = np.corrcoef(np.random.default_rng(seed).normal(size=(13, 30)))
    e = correlations * np.outer(sigmas, sigmas)
    return (e + e.T) / 2.0


def covariance_error(e, expected):
    """The largest difference, as a share of the product of the two states' sigmas."""
    sigmas = np.sqrt(expected.diagonal())
    return np.abs((e - expected) / np.outer(sigmas, sigmas)).max()


def aim(line_of_sight, direction):
    """The M50-to-body rotation that puts a line of sight along a body direction."""
    (x, y, z), (a, b, c) = line_of_sight.tolist(), direction
    scalar = math.hypot(x, y, z) * math.hypot(a, b, c) + x * a + y * b + z * c
    return Rotation.from_quat([y * c - z * b, z * a - x * c, x * b - y * a, scalar])


class Requests:
    """Stands in for the operating system, and keeps what it is asked."""

    def __init__(self):
        self.scheduled, self.alarms = [], []

    def schedule(self, task):
        self.scheduled.append(task)

    def annunciate(self, message):
        self.alarms.append(message)


@functools.cache
def _iloads(**overrides):
    return make_iloads(overrides)


class Bench:
    """Rendezvous navigation just started, without drag, on AUTO, with the target straight ahead.

    The propagated state takes no marks, so it serves as the filtered vehicle's truth.
    """

    def __init__(self, angles=RADAR, ahead=40000.0, **overrides):
        self.pool = pool = Compool()
        self.iloads = iloads = _iloads(**overrides)
        self.fcos = Requests()
        nav, rel_nav = pool.nav, pool.rel_nav
        for name in ("shuttle_filter_flag", "sig_update", "cov_cor_update", "imu_nav_accel_thresh"):
            pool[name] = getattr(iloads, name)
        pool.base.curr_orb_mass = 7000.0
        pool.seq.pred_ena_flag = rel_nav.pwrd_flt_nav = True
        nav.r_filt[:], nav.v_filt[:] = orbit().reshape(2, 3)
        pool.imu.t_imus = nav.t_last_filt = START - STEP
        self.cycle()

        nav.r_filt[:], nav.v_filt[:] = orbit().reshape(2, 3)
        nav.r_tv[:], nav.v_tv[:] = orbit(ahead=ahead).reshape(2, 3)
        nav.r_prop[:], nav.v_prop[:] = self.state()[:6].reshape(2, 3)
        nav.t_tv = nav.t_last_filt
        select_unmodelled_acceleration(pool, iloads)
        rend_cov_init(pool, iloads)
        rel_nav.doing_rend_nav, rel_nav.do_st_rr_coas = True, angles
        rel_nav.range_aif = rel_nav.rdot_aif = rel_nav.angles_aif = AUTO

    @property
    def orbiter(self):
        return np.concatenate([self.pool.nav.r_filt, self.pool.nav.v_filt])

    @property
    def target(self):
        return np.concatenate([self.pool.nav.r_tv, self.pool.nav.v_tv])

    @property
    def propagated(self):
        return np.concatenate([self.pool.nav.r_prop, self.pool.nav.v_prop])

    def state(self):
        """The filter's 13 states."""
        vehicle = self.orbiter if self.iloads.shuttle_filter_flag else self.target
        return np.concatenate([vehicle, self.pool.cov.unmod_acc_bias, self.pool.cov.sensor_bias])

    def displace(self, change):
        """Add to the filtered vehicle's position and velocity."""
        nav = self.pool.nav
        r, v = (nav.r_filt, nav.v_filt) if self.iloads.shuttle_filter_flag else (nav.r_tv, nav.v_tv)
        r += change[:3]
        v += change[3:6]

    def cycle(self, sensed=None):
        """One navigation cycle, in which the IMU may sense a change of velocity."""
        self.pool.imu.t_imus += STEP
        if sensed is not None:
            self.pool.imu.sel_v_m50_cg += sensed
        nav_onorbit_rendezvous(self.pool, self.iloads, self.fcos)

    def snap(self):
        snap_inputs(self.pool, self.iloads)

    def mark(self, errors=(0.0, 0.0, 0.0, 0.0), **changes):
        """One covariance cycle, with marks from its middle. `changes` are made to COMPOOL."""
        self.cycle()
        self.sense(errors)
        self.pool.restore(changes)
        self.cycle()

    def sense(self, errors=(0.0, 0.0, 0.0, 0.0)):
        """Read the radar and the selected optics now. `errors` follow the filter's four slots."""
        pool, iloads, now = self.pool, self.iloads, self.pool.imu.t_imus
        if iloads.shuttle_filter_flag:
            relative = self.target - self.propagated
        else:
            relative = self.propagated - self.orbiter
        attitude = aim(relative[:3], (0.1, -0.15, -1.0))
        to_body = attitude.as_matrix()
        self._read_radar(to_body @ relative[:3], to_body @ relative[3:], errors)
        pool.radar.rr_time, pool.radar.rr_q_m50_body[:] = now, attitude.as_quat()[[3, 0, 1, 2]]

        # Both optics look overhead here, like the COAS in its second window.
        x, y, z = iloads.m_body_to_coas[1] @ to_body @ relative[:3]
        angles = math.atan2(y, z) + errors[0], math.atan2(-x, z) + errors[1]
        tracker, coas = pool.tracker, pool.coas
        if pool.rel_nav.do_st_rr_coas == STAR_TRACKER:
            tracker.st_time, (tracker.st_horizontal, tracker.st_vertical) = now, angles
            tracker.st_m50_to_sensor[:] = iloads.m_body_to_coas[1] @ to_body
            tracker.st_good = tracker.st_target_track = True
        elif pool.rel_nav.do_st_rr_coas == COAS:
            coas.coas_time, (coas.coas_horizontal, coas.coas_vertical) = now, angles
            coas.coas_m50_to_body[:], coas.coas_window, coas.coas_good = to_body, 2, True

    def _read_radar(self, r_body, v_body, errors):
        radar, mounting = self.pool.radar, self.iloads.m_body_to_rr
        rho = r_body - self.iloads.r_offset_body
        distance = math.sqrt(rho @ rho)
        radar.rr_range = distance + errors[2]
        radar.rr_range_rate = float(rho @ v_body) / distance + errors[3]
        x, y, z = mounting @ rho / distance
        shaft, trunnion = math.atan2(y, -z) + errors[0], math.asin(-x) + errors[1]
        level = math.cos(trunnion)
        x, y, z = [
            -math.sin(trunnion),
            math.sin(shaft) * level,
            -math.cos(shaft) * level,
        ] @ mounting
        radar.rr_roll, radar.rr_pitch = math.degrees(math.atan2(-y, -z)), math.degrees(math.asin(x))
        radar.rr_range_good = radar.rr_rate_good = radar.rr_angles_good = True
