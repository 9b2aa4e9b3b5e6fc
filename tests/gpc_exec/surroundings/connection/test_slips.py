"""A simulator's slips are named, and a sound one's own ways are not."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gpc_exec import InputError, Mission
from tests.support.other_simulator import MU, STEP, first_step, next_step

BURN_AT, STEPS = 70, 170
FIRE = {"jets": {}, "crew": None}


def flown(told=lambda now, last: now, moved=lambda reply, now: reply, steps=STEPS):
    """`told` alters what the simulator reports of a long push, and `moved` what it does."""
    mission = Mission.connect("iss-rendezvous", overrides=FIRE, record=False)
    now = last = first_step(mission.start)
    for step in range(steps):
        if step == BURN_AT:
            mission.controls("DAP PRI, THC +X HOLD")
        reply = mission.exchange(now | told(now, last))
        last, now = now, next_step(now, moved(reply, now), mission.start["mass"])
    return mission, now


def sensed(change):
    return lambda now, last: {"sensed_dv": change(now["sensed_dv"], now, last)}


def with_gravity(dv, now, last):
    r = now["orbiter"][:3]
    return dv - now["time"] * MU * r / np.linalg.norm(r) ** 3


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda dv, now, last: now["attitude"] @ dv, "body axes"),
        (lambda dv, now, last: dv - last["sensed_dv"], "only the last step"),
        (lambda dv, now, last: dv / 0.3048, "in ft/s"),
        (lambda dv, now, last: dv / STEP, "accelerations"),
        (lambda dv, now, last: -dv, "sign"),
        (lambda dv, now, last: 0.75 * dv, "0.75 times as large"),
        (lambda dv, now, last: 0 * dv, "leaves out a force"),
        (lambda dv, now, last: dv + 0.5 * (now["time"] > 9), "with no force"),
        (with_gravity, "include gravity"),
    ],
)
def test_a_slip_in_sensed_dv_is_named(change, cause):
    with pytest.raises(InputError, match=f"`sensed_dv` is .*{cause}"):
        flown(sensed(change))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda matrix, time: matrix.T, "`attitude` is the transpose"),
        (lambda matrix, time: np.roll(matrix, int(time > 1), 0), "`attitude` has turned by 120°"),
    ],
)
def test_a_slip_in_attitude_is_named(change, cause):
    with pytest.raises(InputError, match=cause):
        flown(lambda now, last: {"attitude": change(now["attitude"], now["time"])})


@pytest.mark.parametrize(("turns", "cause"), [(2, "transposed"), (1, "as if it were inertial")])
def test_a_force_that_is_turned_the_wrong_way_is_named(turns, cause):
    def moved(reply, now):
        return reply | {"force": np.linalg.matrix_power(now["attitude"], turns) @ reply["force"]}

    with pytest.raises(InputError, match=cause):
        flown(moved=moved)


def test_a_sound_simulator_passes_with_drag_rounding_a_lag_and_an_attitude_of_its_own():
    def told(now, last):
        r = now["orbiter"][:3]
        return {
            "orbiter": np.concatenate([r, now["orbiter"][3:].round(2)]),
            "sensed_dv": last["sensed_dv"].astype(np.float32),
            "attitude": Rotation.from_rotvec([0.3, 0, 0]).as_matrix() @ now["attitude"],
        }

    def moved(reply, now):
        return reply | {"force": 0.8 * reply["force"] + [0, 300, -200]}

    mission, last = flown(told, moved)
    assert np.linalg.norm(last["sensed_dv"]) > 0.5
    assert mission.summary()["connection"]["steps"] == STEPS


def test_a_refused_step_can_be_corrected_and_the_flight_goes_on():
    mission, now = flown(steps=BURN_AT)
    coast, drift, refusals = {"force": np.zeros(3), "attitude": None}, np.zeros(3), 0
    for _ in range(200):
        drift = drift + 0.002 * (not refusals)
        try:
            mission.exchange(now | {"sensed_dv": now["sensed_dv"] + drift})
        except InputError:
            drift, refusals = np.zeros(3), refusals + 1
            mission.exchange(now)
        now = next_step(now, coast, 1.0)
    assert refusals == 1
