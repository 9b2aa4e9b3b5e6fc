"""Engines against the rocket equation, and the limits on turning."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sops.simulation.world import STEP
from tests.support.world import GMT, MASS, Bench, X, Y, Z, environment

PERFECT = {"thrust_error": 0.0, "oms_misalignment": 0.0}
OMS_AXIS = Rotation.from_euler("y", -15, degrees=True).apply(X)
ATTITUDE = Rotation.from_rotvec([0.4, -1.0, 0.7])


def rocket(thrust, isp, seconds):
    """The velocity gained, and the mass left."""
    exhaust = isp * 32.174
    left = MASS - thrust * seconds / exhaust
    return exhaust * math.log(MASS / left), left


@pytest.mark.parametrize(("engines", "seconds"), [(1, 11.37), (2, 300.0), (1, 0.05)])
def test_an_oms_burn_obeys_the_rocket_equation(engines, seconds):
    bench = Bench(attitude=ATTITUDE, vehicle=PERFECT)
    bench.cmd.t_fire, bench.cmd.oms_on_time, bench.cmd.oms_engines = GMT + 1.03, seconds, engines
    assert not bench.run(0.96).world.v.any()
    speed, left = rocket(6000 * engines, 316, seconds)
    bench.run(seconds + 1)
    assert ATTITUDE.apply(bench.world.v[0]) == pytest.approx(speed * OMS_AXIS, abs=1e-7 * speed)
    assert bench.state.mass == pytest.approx(left, abs=1e-6)
    assert not bench.world.v[1].any()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("axis", "thrust"), [(X, 1740), (Y, 1740), (Z, 2610)])
def test_so_does_the_rcs_along_each_axis(axis, thrust, sign):
    bench = Bench(attitude=ATTITUDE, vehicle=PERFECT)
    bench.cmd.t_fire, bench.cmd.rcs_on_time[:] = GMT + 0.2, sign * 7.3 * axis
    speed, left = rocket(thrust, 280, 7.3)
    gained = ATTITUDE.apply(bench.run(9).world.v[0])
    assert gained == pytest.approx(sign * speed * axis, abs=1e-7)
    assert bench.state.mass == pytest.approx(left, abs=1e-6)


def test_a_burn_takes_time_so_it_covers_half_the_distance_of_an_impulse():
    bench = Bench(vehicle=PERFECT)
    bench.cmd.t_fire, bench.cmd.rcs_on_time[1] = GMT + STEP, 16.0
    bench.run(16 + STEP)
    assert bench.world.r[0, 1] == pytest.approx(0.5 * bench.world.v[0, 1] * 16, rel=1e-3)


def test_a_command_takes_effect_a_cycle_after_it_is_given():
    bench = Bench(vehicle=PERFECT)
    bench.cmd.t_fire, bench.cmd.rcs_on_time[0] = GMT, 1.0
    assert bench.run(2).world.v[0, 0] == pytest.approx(rocket(1740, 280, 1 - STEP)[0])


def test_engine_errors_have_their_stated_spread():
    flights = [environment(seed=seed)[0] for seed in range(200)]
    oms, rcs = (np.array([env[name] for env in flights]) for name in ("oms_force", "rcs_force"))
    thrusts = np.column_stack([np.linalg.norm(oms, axis=1) / 6000, rcs / (1740, 1740, 2610)])
    assert thrusts.mean(0) == pytest.approx(1, abs=0.005)
    assert thrusts.std(0) == pytest.approx(0.02, rel=0.15)
    assert np.degrees(oms[:, 1] / 6000).std() == pytest.approx(0.3, rel=0.15)


@pytest.mark.parametrize("degrees", [0.5, 20, 179, 260])
def test_a_turn_keeps_its_limits_takes_the_short_way_and_does_not_overshoot(degrees):
    bench, axis = Bench(attitude=ATTITUDE), np.array([2, -1, 2]) / 3
    goal = Rotation.from_rotvec(degrees * axis, degrees=True) * ATTITUDE
    bench.turn_to(goal)
    angle = min(degrees, 360 - degrees)
    quaternions = [bench.state.q_m50_body.copy()]
    for _ in range(round((angle / 0.6 + 40) / STEP)):
        bench.step()
        quaternions.append(bench.state.q_m50_body.copy())
    path = Rotation.from_quat(quaternions, scalar_first=True)
    rates = (path[1:] * path[:-1].inv()).as_rotvec(degrees=True) / STEP
    speeds = np.linalg.norm(rates, axis=1)
    assert speeds.max() == pytest.approx(0.6) if angle > 10 else speeds.max() < 0.6
    assert np.linalg.norm(np.diff(rates, axis=0), axis=1).max() / STEP == pytest.approx(0.1)
    assert speeds.sum() * STEP == pytest.approx(angle, abs=1e-3)
    assert math.degrees((path[-1] * goal.inv()).magnitude()) < 1e-3


def test_without_a_command_a_turn_stops_and_the_attitude_holds():
    bench = Bench()
    bench.turn_to(ATTITUDE)
    bench.run(20).cmd.attitude_commanded = False
    stopped = bench.run(10).attitude
    assert stopped.magnitude() > 0.1
    assert (bench.run(100).attitude * stopped.inv()).magnitude() < 1e-6


def test_the_disturbance_has_its_stated_size_and_correlation_time():
    bench = Bench(environment={"density_scale": 0.0, "disturbance": 1e-3, "disturbance_time": 1.6})
    velocities = []
    for _ in range(20_000):
        bench.step()
        velocities.append(bench.world.v[0].tolist())
    push = np.diff(velocities, axis=0) / STEP
    assert push.std(0) == pytest.approx(1e-3, rel=0.05)
    assert np.mean(push[10:] * push[:-10]) / push.var() == pytest.approx(1 / math.e, abs=0.03)


@pytest.mark.parametrize(
    "commands",
    [
        {"ATTITUDE_COMMANDED": True, "Q_CMD": [0, 0, 0, 0]},
        {"ATTITUDE_COMMANDED": True, "Q_CMD": [math.nan, 0, 0, 1]},
        {"ATTITUDE_COMMANDED": True, "Q_CMD": [math.inf, 0, 0, 1]},
        {"T_FIRE": GMT, "OMS_ENGINES": 1, "OMS_ON_TIME": -5},
        {"T_FIRE": GMT, "OMS_ENGINES": -1, "OMS_ON_TIME": 5},
        {"T_FIRE": GMT, "OMS_ENGINES": 1, "OMS_ON_TIME": math.nan},
        {"T_FIRE": GMT, "RCS_ON_TIME": [math.nan, math.inf, 0]},
        {"T_FIRE": math.nan, "RCS_ON_TIME": [1, 1, 1]},
        {"ST_SELECT": 3},
        {"ST_SELECT": -1},
    ],
    ids=str,
)
def test_an_impossible_command_does_nothing(commands):
    bench = Bench()
    bench.pool.restore(commands)
    bench.run(10)
    assert not bench.world.v.any()
    assert (bench.state.mass, bench.attitude.magnitude()) == (MASS, 0)
    assert not bench.raw.tracker.any()


def test_there_are_only_two_oms_engines():
    bench = Bench(vehicle=PERFECT)
    bench.pool.restore({"T_FIRE": GMT + 1, "OMS_ENGINES": 5, "OMS_ON_TIME": 2})
    assert np.linalg.norm(bench.run(4).world.v[0]) == pytest.approx(rocket(12_000, 316, 2)[0])


def test_a_burn_never_takes_more_than_the_whole_mass():
    bench = Bench(vehicle={"oms_thrust": 1e6})
    bench.pool.restore({"T_FIRE": GMT, "OMS_ENGINES": 2, "OMS_ON_TIME": 100})
    assert bench.run(100).state.mass > 0
    assert 0 < bench.world.v[0, 0] < math.inf
