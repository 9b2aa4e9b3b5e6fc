"""Without noise, each system recovers what it can see of a known pose."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from benchmarks.pictures import facing, photographed, solved, true_place
from compool.video_docking import RAINBOW, RING, THREE_LIGHTS
from iloads import default_iloads, make_iloads
from principal_functions.numerics.attitudes import matrix_of
from principal_functions.numerics.quaternions import from_rotation_vector, multiply
from principal_functions.video_docking import solutions
from principal_functions.video_docking.estimator import chaser_position
from principal_functions.video_docking.fixes import ring_fix
from principal_functions.video_docking.rotations import swing, turn
from sops.simulation.video_docking.settings import Camera

ILOADS = default_iloads()
FAR = 1e5


def poses(distance, count=12):
    """Any attitude of the chaser, and any roll of a target that is up to 50° off the axis."""
    draw = np.random.default_rng(7)
    for _ in range(count):
        chaser = tuple(Rotation.random(rng=draw).as_quat(scalar_first=True))
        angles = draw.uniform((-math.pi, -0.6, -0.6), (math.pi, 0.6, 0.6))
        yield facing(distance, Rotation.from_euler("xyz", angles).as_rotvec(), chaser)


def degrees_between(attitude, quaternion):
    true = Rotation.from_quat(quaternion, scalar_first=True)
    return math.degrees((Rotation.from_matrix(attitude) * true.inv()).magnitude())


def towards_camera(pool):
    return -solutions.line_of_sight(pool.camera.aid_image, pool.camera.a_picture)


@pytest.mark.verifies("CR-162076 §IV.A.2", "CR-162076 §IV.A.3")
def test_three_lights_give_position_and_attitude_at_any_roll():
    for pose in poses(FAR):
        pool = photographed(THREE_LIGHTS, pose)
        r, seen = solved(THREE_LIGHTS, pool, ILOADS), pool.camera
        assert r == pytest.approx(true_place(THREE_LIGHTS, pose), abs=1e-4 * FAR)
        c = towards_camera(pool)
        attitude = solutions.three_light_attitude(r, c, seen.side_images, seen.a_picture)
        assert degrees_between(attitude, pose.target) < 0.005


def test_on_the_axis_the_range_is_to_the_centre_lamp_and_gives_the_chasers_centre():
    pose = facing(20.0, (0.0, 0.0, 0.0))
    pool = photographed(THREE_LIGHTS, pose)
    r = solved(THREE_LIGHTS, pool, ILOADS)
    assert r == pytest.approx([-20, 0, 0], abs=1e-9)
    assert chaser_position(pool, ILOADS, r, np.eye(3)) == pytest.approx(pose.position)


@pytest.mark.parametrize("end", [(2, 0, 0), (-1, 0, 0), (-1, 0.2, 0.1), (0, 3, 0)], ids=str)
def test_the_swing_is_right_for_obtuse_parallel_and_opposite_directions(end):
    start, end = np.array([1.0, 0.0, 0.0]), np.array(end, float)
    assert turn(swing(start, end)) @ start == pytest.approx(end / np.linalg.norm(end))


@pytest.mark.verifies("CR-162076 §IV.A.1")
def test_the_centre_lamps_second_flash_takes_out_the_chasers_turning():
    still = facing(20.0, (0.3, 0.1, 0.2))
    turning = photographed(THREE_LIGHTS, still._replace(chaser_rate=(0.0, 0.05, 0.05)))
    expected = photographed(THREE_LIGHTS, still).camera.side_images
    assert turning.camera.side_images == pytest.approx(expected, abs=2e-5)  # 3e-3 uncorrected


@pytest.mark.verifies("CR-162076 §IV.B.1", "CR-162076 §IV.B.2")
def test_the_rainbow_gives_position_from_one_sighting_and_attitude_from_two():
    exact, iloads = Camera(colour_count=1e-12), make_iloads({"STEREO_TOLERANCE": 0})
    for pose in poses(300.0):
        aside = np.array([0.0, 20.0, 15.0]) @ matrix_of(pose.chaser)
        sightings = []
        for place in (pose, pose._replace(position=tuple(pose.position + aside))):
            pool = photographed(RAINBOW, place, camera=exact)
            r = solved(RAINBOW, pool, iloads)
            assert r == pytest.approx(true_place(RAINBOW, place), abs=1e-6)
            sightings += [r, towards_camera(pool)]
        assert degrees_between(solutions.rainbow_attitude(*sightings), pose.target) < 1e-6


def test_stereo_range_is_the_mean_of_its_two_bounds_and_is_lost_close_in():
    bounds = [8.6 / (0.03 + sign * 2 * 0.001) for sign in (1, -1)]
    assert solutions.stereo_range(0.03, np.zeros(2), 8.6, 0.001) == pytest.approx(np.mean(bounds))
    assert solutions.stereo_range(0.002, np.zeros(2), 8.6, 0.001) == 0.0
    close = photographed(RAINBOW, facing(8.0, (0.0, 0.0, 0.0))).camera
    assert (close.aid_seen, close.stereo_good) == (True, False)


@pytest.mark.verifies("CR-162076 §IV.C.1")
def test_one_reading_of_the_ring_is_the_docking_axis_and_the_other_its_mirror_image():
    for pose in poses(FAR):
        pool = photographed(RING, pose)
        r, c, seen = solved(RING, pool, ILOADS), towards_camera(pool), pool.camera
        assert r == pytest.approx(true_place(RING, pose), abs=1e-4 * FAR)
        axis = np.array(matrix_of(pose.target))[0]
        axes = [a[0] for a in solutions.ring_attitudes(r, c, seen.ellipse[2], seen.a_picture)]
        right, wrong = sorted(axes, key=lambda found: -found @ axis)
        assert right == pytest.approx(axis, abs=1e-4)
        assert wrong == pytest.approx(2 * (axis @ c) * c - axis, abs=1e-4)


def test_the_colour_angles_and_the_direction_are_each_others_inverse():
    angles = np.array([0.7, -0.3])
    assert solutions.rainbow_angles(solutions.rainbow_direction(angles)) == pytest.approx(angles)


def test_a_ring_off_the_middle_of_the_picture_reads_as_it_would_in_the_middle():
    for pose in poses(FAR):
        glance = tuple(multiply(from_rotation_vector((0.0, 0.2, -0.25)), pose.chaser))
        pool = photographed(RING, pose._replace(chaser=glance))
        axis = np.array(matrix_of(pose.target))[0]
        ring_fix(pool, ILOADS, -towards_camera(pool))
        readings = pool.video.a_target[0], pool.video.rival_axis
        assert min(np.linalg.norm(each - axis) for each in readings) < 1e-3
        assert pool.video.aid_range == pytest.approx(FAR, rel=1e-4)
