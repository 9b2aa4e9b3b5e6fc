"""Where the true vehicle points."""

import math

import numpy as np
import pytest

from compool import Compool
from compool.codes import TRACK
from iloads import default_iloads
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.guidance.pointing import THE_EARTH, aim, universal_pointing
from tests.support.targeting import axes, orbit, truth, without_a_crew

SETTLED = 420


def to_body(mission):
    return np.array(
        quat_to_mat(np.array(mission._run.flight.surroundings.world.state[0].q_m50_body))
    )


def degrees_between(a, b):
    return math.degrees(math.atan2(np.linalg.norm(np.cross(a, b)), np.dot(a, b)))


@pytest.mark.parametrize(
    ("subject", "number", "body_axis"),
    [
        (1, 1, (1, 0, 0)),
        (1, 2, (-1, 0, 0)),
        (1, 3, (0, 0, -1)),
        (1, 4, (0, -1, 0)),
        (2, 3, (0, 0, -1)),
    ],
)
def test_the_chosen_axis_tracks_the_target_or_the_earth(subject, number, body_axis):
    mission = without_a_crew()
    mission.keys(f"ITEM 8 +{subject} EXEC, ITEM 14 +{number} EXEC, ITEM 19 EXEC")
    mission.run(until=SETTLED)
    orbiter, target = truth(mission)
    sight = target.r - orbiter.r if subject == 1 else -orbiter.r
    assert degrees_between(to_body(mission) @ sight, body_axis) < 0.5


@pytest.mark.parametrize("number", [0, 5])
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_body_vector_that_does_not_exist_fails_the_task_and_points_nothing(number):
    pool = Compool()
    pool.restore({"POINTING_MODE": TRACK, "TRACK_TARGET": THE_EARTH, "BODY_VECTOR": number})
    with pytest.raises((IndexError, RuntimeError)):
        universal_pointing(pool, default_iloads())
    assert not pool.cmd.attitude_commanded


def test_cancelling_holds_the_attitude_in_m50():
    mission = without_a_crew()
    mission.keys("ITEM 19 EXEC")
    mission.run(until=60)
    mission.keys("ITEM 21 EXEC")
    mission.run(until=100)
    held = to_body(mission)
    mission.run(until=300)
    assert to_body(mission) == pytest.approx(held, abs=1e-4)


@pytest.mark.parametrize("direction", [(1, 0, 0), (0.3, 0.5, -0.8), (0, 1, 0), (0, -1, 0)])
def test_the_wings_stay_nearest_the_orbit_normal_and_any_direction_can_be_aimed_at(direction):
    orbiter = orbit()
    local = axes(orbiter)
    sight = np.array(direction) @ local / np.linalg.norm(direction)
    q = aim((0.0, 0.0, -1.0), (0.0, 1.0, 0.0), 5000 * sight, *orbiter)
    body = np.array(quat_to_mat(q / np.linalg.norm(q)))
    assert body @ sight == pytest.approx([0, 0, -1], abs=1e-12)
    assert body[1] @ local[1] == pytest.approx(np.linalg.norm(np.cross(sight, local[1])), abs=1e-9)
