"""The estimator, the goal, the phase plane and the jets."""

import itertools

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from compool import Compool
from compool.units import FOOT, SLUG
from iloads import make_iloads
from principal_functions.video_docking.autopilot import control_law
from principal_functions.video_docking.estimator import (
    POSITION_PARTIALS,
    dead_reckoning,
    kalman_update,
    propagate_covariance,
)
from principal_functions.video_docking.goals import point_camera, set_goal
from principal_functions.video_docking.jets import jet_effects, select_jets
from principal_functions.video_docking.rotations import turn
from sops.samples import RawSamples
from sops.simulation.rigid.chaser import chaser
from sops.simulation.rigid.settings import Chaser
from sops.video import video_imu_sop

ILOADS = make_iloads({"VIDEO_SYSTEM": 1})


def numbered(jets):
    return [bit + 1 for bit in range(14) if jets >> bit & 1]


@pytest.mark.verifies("CR-162076 §VIII.F")
def test_the_true_jets_push_as_each_of_the_729_commands_asks():
    _, places, forces, *_ = zip(*chaser(Chaser(), 3700 / SLUG).jets, strict=True)
    effects = SLUG * FOOT * np.hstack([forces, FOOT * np.cross(places, forces)])
    for command in itertools.product((-1, 0, 1), repeat=6):
        jets = select_jets(command)
        net = effects[np.array(numbered(jets), int) - 1].sum(axis=0)
        assert tuple(np.sign(net)) == command
        force, spin, _ = jet_effects(jets, ILOADS)
        assert force == pytest.approx(net[:3])
        assert spin == pytest.approx(net[3:] / (2519, 3246, 3246), rel=0.01)


def test_the_jets_have_the_reports_numbers():
    assert numbered(select_jets((1, 0, 0, 1, 0, 0))) == [6, 9, 14]
    assert numbered(select_jets((-1, 1, -1, 0, 1, -1))) == [1, 2, 11]
    assert numbered(select_jets((0, 0, 0, 0, 1, 1))) == [3, 5, 11, 12]


@pytest.mark.verifies("CR-162076 §VIII.E")
@pytest.mark.parametrize("acceleration", [0.03, 0.1])
@pytest.mark.parametrize(("x", "v"), [(-50, 0), (50, 0), (-20, -1), (20, -1), (0, 0.2)])
def test_the_control_law_enters_its_box_and_stays_at_either_bound_of_thrust(x, v, acceleration):
    cycle, path = 0.32, []
    for _ in range(1200):
        push = control_law(-0.25 - x, 0.25 - x, v, 0.03, 0.1, cycle, max(abs(x) / 8, cycle))
        x, v = x + (v + push * acceleration * cycle / 2) * cycle, v + push * acceleration * cycle
        path.append(x)
    assert np.abs(path[600:]).max() < 0.28
    assert abs(v) < 0.15


@pytest.mark.verifies("CR-162076 §VIII.A")
def test_the_update_agrees_with_the_information_form():
    root = np.random.default_rng(1).normal(size=(12, 12))
    p, noise = root @ root.T, np.diag([1.0, 2.0, 3.0])
    weight = POSITION_PARTIALS.T @ np.linalg.inv(noise)
    expected = np.linalg.inv(np.linalg.inv(p) + weight @ POSITION_PARTIALS)
    assert kalman_update(p, POSITION_PARTIALS, noise) == pytest.approx(expected @ weight, abs=1e-8)
    assert p == pytest.approx(expected, abs=1e-8)


def test_the_covariance_stays_positive_where_a_first_order_step_would_not():
    pool = Compool()
    p, pool.video.t_video = pool.video.video_p, 1.28
    p[:6, :6] = np.kron([[1.0, -0.99], [-0.99, 1.0]], np.eye(3))
    propagate_covariance(pool, ILOADS)
    assert p[0, 0] == pytest.approx(1 - 2 * 1.28 * 0.99 + 1.28**2)
    assert np.linalg.eigvalsh(p[:6, :6])[0] > 0


@pytest.mark.verifies("CR-162076 §VIII.B", "CR-162076 §VIII.C")
def test_dead_reckoning_follows_the_jets_from_when_they_take_effect():
    pool, raw, start = Compool(), RawSamples(), [-300.0, 20.0, 50.0, 1.0, 0.0, 0.0]
    video, raw.gyro[:5] = pool.video, (101.28, np.sqrt(0.5), 0, 0, -np.sqrt(0.5))  # Nose along +Y
    video.estate[:], video.t_video, video.t_jets, video.chaser_mass = start, 100.0, 100.16, 3600.0
    pool.cmd.jets = select_jets((1, 0, 0, 0, 0, 0))
    video_imu_sop(pool, raw)
    dead_reckoning(pool, ILOADS)

    tide = ILOADS.earth_mu / pool.upp.r_avgg[0] ** 3 * np.array([2, -1, -1])
    push = np.array([0, 0.1, 0])
    flown = solve_ivp(
        lambda t, y: [*y[3:], *(tide * y[:3] + push * (t > 0.16))],
        (0, 1.28),
        start,
        rtol=1e-11,
        atol=1e-11,
    )
    assert video.estate == pytest.approx(flown.y[:, -1], abs=1e-5)
    assert video.chaser_mass == pytest.approx(3600 - 360 * 1.12 * 4.636e-4)


@pytest.mark.verifies("CR-162076 §VIII.D")
@pytest.mark.parametrize(
    ("state", "is_blind", "goal"),
    [
        ((-50, 0, 0, 1), False, -7.5 - 6),
        ((-50, 16, 0, 1), False, -2.5 - 20 - 6),
        ((-50, 0, 0, 1), True, -2.5 - 20 - 6),
        ((-11, 0, 0, 0.2), False, -7.5 - 6),
        ((-11, 0, 0, 0.1), False, -7.5 - 0.32),
        ((-11, 0, 1.25, 0.1), False, -7.5 - 3),
    ],
    ids=["far", "off the axis", "blind", "close but fast", "close and slow", "out of the corridor"],
)
def test_the_goal_stands_off_along_the_targets_axis(state, is_blind, goal):
    pool, a_target = Compool(), turn(np.array([0.3, -0.8, 0.5]))
    video = pool.video
    video.a_target[:], video.video_p[0, 0] = a_target, 4.0
    video.estate[:4] = *(state[:3] @ a_target), state[3]
    set_goal(pool, ILOADS, is_blind)
    assert a_target @ video.goal == pytest.approx([goal, 0, 0])


def test_a_blind_chaser_looks_at_its_estimate_whatever_its_attitude():
    pool = Compool()
    pool.video.a_goal[:], pool.video.estate[:3] = turn(np.array([2.0, -1.0, 0.5])), (30, -40, 0)
    point_camera(pool, ILOADS, None, 1.28)
    assert pool.video.a_goal[0] == pytest.approx([-0.6, 0.8, 0])
