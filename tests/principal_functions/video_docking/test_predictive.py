"""The predictive mode's camera models and its bank of filters, and the search."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from benchmarks.pictures import facing, photographed
from compool import Compool
from compool.video_docking import RING, SYSTEMS
from iloads import default_iloads
from principal_functions.numerics.attitudes import matrix_of
from principal_functions.video_docking.predictive.hypotheses import Hypotheses
from principal_functions.video_docking.predictive.pictures import Picture
from principal_functions.video_docking.predictive.tracking import AIDS
from principal_functions.video_docking.rotations import turn, turns
from principal_functions.video_docking.search import should_search
from principal_functions.video_docking.velocity_goals import pace
from sops.simulation.video_docking.settings import Camera

ILOADS = default_iloads()


def bank_of(positions, attitudes, sigma):
    count = len(attitudes)
    motion = np.hstack([positions, np.zeros((count, 3))])
    p = np.tile(sigma**2 * np.eye(12), (count, 1, 1))
    return Hypotheses(motion, np.array(attitudes), np.zeros((count, 3)), p, np.zeros(count))


def test_many_turns_at_once_agree_with_scipy():
    rotations = np.vstack([np.zeros(3), np.random.default_rng(1).normal(size=(5, 3))])
    assert turns(rotations) == pytest.approx(Rotation.from_rotvec(rotations).as_matrix())


@pytest.mark.parametrize("distance", [6.0, 12.0])
@pytest.mark.parametrize("system", SYSTEMS.values())
def test_each_model_foretells_the_true_cameras_picture(system, distance):
    chaser = tuple(Rotation.from_rotvec([1.0, -0.4, 2.0]).as_quat(scalar_first=True))
    pose = facing(distance, (0.9, 0.3, -0.4), chaser)
    pose = pose._replace(position=tuple(np.add(pose.position, (0.3, -0.2, 0.4))))
    seen = photographed(system, pose, camera=Camera(colour_count=1e-12)).camera
    picture, axes = AIDS[system].picture(seen, ILOADS), seen.a_picture
    expected = picture.expected(axes @ pose.position, matrix_of(pose.target) @ axes.T)
    assert seen.aid_seen
    assert expected == pytest.approx(picture.measured, abs=1e-9)


def test_on_a_linear_measurement_the_update_is_kalmans():
    bank = bank_of([[1.0, 2.0, 3.0]], [np.eye(3)], 1.0)
    root = np.random.default_rng(2).normal(size=(12, 12))
    bank.p[0] = p = root @ root.T
    assert bank.update(Picture(np.array([2.0, 1.0, 3.5]), np.ones(3), lambda x, _: x), np.eye(3))
    gain = p[:, :3] @ np.linalg.inv(p[:3, :3] + 1.5 * np.eye(3))
    assert bank.motion[0] == pytest.approx([1, 2, 3, 0, 0, 0] + gain[:6] @ [1, -1, 0.5])
    assert bank.p[0] == pytest.approx(p - gain @ p[:3], abs=1e-8)


def test_a_picture_that_fits_no_hypothesis_changes_nothing():
    bank = bank_of([[1.0, 2.0, 3.0]], [np.eye(3)], 0.1)
    assert not bank.update(Picture(np.full(3, 50.0), np.ones(3), lambda x, _: x), np.eye(3))
    assert bank.motion[0, :3].tolist() == [1, 2, 3]


def test_a_step_aside_tells_the_rings_two_readings_apart():
    true, mirror = (facing(12.0, (0.0, sign * 0.4, 0.0)) for sign in (1, -1))
    attitudes = [matrix_of(pose.target) for pose in (mirror, true)]
    bank, step = bank_of([mirror.position, true.position], attitudes, 0.01), np.array([0, 0, 1.5])
    bank.motion[:, :3] += step
    seen = photographed(RING, true._replace(position=tuple(true.position + step))).camera
    assert bank.update(AIDS[RING].picture(seen, ILOADS), seen.a_picture)
    video = Compool().video
    bank.store(video)
    assert video.a_target[0] == pytest.approx(attitudes[1][0], abs=0.01)
    assert bank.log_odds[1] - bank.log_odds[0] > 10


def test_the_bank_is_stored_likeliest_first_and_without_the_hopeless():
    attitudes = [turn(np.array([angle, 0.0, 0.0])) for angle in (0.0, 1.0, 2.0)]
    bank, video = bank_of(np.eye(3), attitudes, 0.5), Compool().video
    bank.log_odds[:] = -5.0, -100.0, -2.0
    bank.store(video)
    loaded = Hypotheses.load(video)
    assert loaded.log_odds.tolist() == [0, -3]
    assert loaded.motion == pytest.approx(bank.motion[[2, 0]])
    assert loaded.attitude == pytest.approx(bank.attitude[[2, 0]])


@pytest.mark.parametrize("distance", [-300.0, -0.1, 0.1, 300.0])
def test_the_pace_can_always_be_braked_in_the_distance_left(distance):
    speed = pace(distance, 0.05)
    assert math.copysign(1, speed) == math.copysign(1, distance)
    assert 0 < speed**2 / (2 * 0.05) < abs(distance)


@pytest.mark.parametrize(
    ("unseen", "was_seen", "is_tracked", "searches"),
    [
        (5, False, False, False),
        (15, False, False, True),
        (162, True, False, False),  # Half a turn at 4,000°/h
        (250, True, False, True),
        (250, True, True, False),
    ],
)
def test_a_chaser_that_has_seen_the_aid_waits_for_it_first(unseen, was_seen, is_tracked, searches):
    pool = Compool()
    video = pool.video
    video.t_video, video.target_attitude_known, video.tumble_tracked = unseen, was_seen, is_tracked
    assert should_search(pool, ILOADS) == searches
