import threading

import numpy as np
import pytest

from gpc_exec import Estimate, InputError, Mission
from tests.support.user_code import Listener, flown_with, unscented_filter


def truths_through(mission, until):
    """The true states at each step of the world, by time."""
    truths = {}
    mission.schedule(lambda _: truths.update({mission.truth.time: mission.truth}), every=0.16)
    mission.run(until)
    return truths


@pytest.mark.parametrize(
    ("is_near", "until", "expected"),
    [
        (True, 60, {("radar", kind) for kind in ("range", "range_rate", "direction")}),
        (False, 420, {("star_tracker", "direction")}),
    ],
)
def test_marks_agree_with_the_true_geometry(near, is_near, until, expected):
    mission, listener = Mission.load(near if is_near else "iss-rendezvous"), Listener()
    mission.use_navigator(listener, shadow=True)
    truths = truths_through(mission, until)
    errors = {}
    for mark in (mark for cycle in listener.cycles for mark in cycle.marks):
        truth = truths[round(mark.time, 6)]
        r, v = np.split(truth.target - truth.orbiter, 2)
        line = r / np.linalg.norm(r)
        true = {"range": r @ line, "range_rate": v @ line, "direction": line}[mark.kind]
        errors.setdefault((mark.sensor, mark.kind), []).append((mark.value - true) / mark.sigma)
    assert errors.keys() == expected
    for each in errors.values():
        assert 0.1 < np.sqrt(np.mean(np.square(each))) < 3


def test_the_prior_and_the_sensed_velocity_are_in_si(near):
    listener = Listener()
    mission = flown_with(near, listener, shadow=True)
    (prior,) = listener.priors
    truth = flown_with(near, until=prior.time + 0.01).truth
    error = (prior.orbiter - prior.target) - (truth.orbiter - truth.target)
    assert truth.time == prior.time
    assert 0.1 < error @ np.linalg.solve(prior.covariance, error) < 25
    (burn,) = mission.summary()["burns"]
    sensed = np.linalg.norm(sum(cycle.sensed_dv for cycle in listener.cycles))
    assert sensed == pytest.approx(0.3048 * np.linalg.norm(burn["dv_fps"]), abs=0.1)


def test_inhibited_marks_are_withheld(near):
    mission = flown_with(near, listener := Listener(), shadow=True, until=20)
    mission.keys("SPEC 33 PRO ITEM 18 EXEC")
    mission.run(60)
    kinds = {mark.kind for cycle in listener.cycles if cycle.time > 30 for mark in cycle.marks}
    assert kinds == {"range_rate", "direction"}


def test_a_shadow_is_scored_and_changes_nothing(near):
    shadowed = flown_with(near, unscented_filter(), shadow=True).summary()
    plain = flown_with(near).summary()
    assert shadowed["digest"] == plain["digest"]
    assert shadowed["navigator"]["flown"] is False
    assert np.linalg.norm(shadowed["navigator"]["final_error_ft"]) < 200
    assert not {"navigator", "targeter"} & plain.keys()


def test_targeting_and_pointing_use_the_estimate(near):
    shift = np.array([100.0, -200.0, 50.0, 0, 0, 0])

    class Shifted(type(unscented_filter())):
        def update(self, cycle):
            estimate = super().update(cycle)
            return Estimate(estimate.orbiter + shift, estimate.target)

    missions = [flown_with(near, n, until=50) for n in (unscented_filter(), Shifted())]
    problems = []
    for mission in missions:
        mission.use_targeter(lambda problem: problems.append(problem) or np.zeros(3))
        mission.run(80)
    assert problems[1].orbiter[:3] - problems[0].orbiter[:3] == pytest.approx(shift[:3], abs=25)
    assert np.linalg.norm(missions[0].pool["Q_CMD"] - missions[1].pool["Q_CMD"]) > 0.01
    assert missions[1].summary()["navigator"]["final_sigma_ft"] == [None] * 3


def test_going_back_restores_the_very_object(near):
    mission = flown_with(near, navigator := unscented_filter(), until=200)
    digest, mean, history = mission.digest(), navigator.mean.copy(), mission.history()
    mission.command("until 40")
    assert navigator.time < 40
    mission.run(200)
    assert (mission.digest(), navigator.mean.tolist()) == (digest, mean.tolist())
    np.testing.assert_equal(mission.history(), history)


def test_one_given_in_mid_flight_starts_then_even_after_going_back(near):
    mission = flown_with(near, until=51)
    mission.use_navigator(listener := Listener(), shadow=True)
    mission.run(70)
    mission.command("until 20")
    assert listener.priors == []
    mission.run(70)
    assert [prior.time for prior in listener.priors] == [pytest.approx(49.92)]


def test_one_that_cannot_be_copied_flies_but_cannot_go_back(near):
    listener = Listener()
    listener.lock = threading.Lock()
    mission = flown_with(near, listener, shadow=True, until=30)
    with pytest.raises(InputError, match="Listener cannot be deep-copied"):
        mission.back()
    assert mission.time == 30


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda p: None, "None, not an Estimate"),
        (lambda p: Estimate(p.orbiter[:3], p.target), r"an orbiter of shape \(3,\)"),
        (lambda p: Estimate(p.orbiter, p.target * np.nan), "a target that holds a NaN"),
        (lambda p: Estimate(p.orbiter / 1000, p.target), "an orbiter .* no orbit"),
        (lambda p: Estimate(p.orbiter / 0.3048, p.target), "an orbiter .* no orbit"),
        (lambda p: Estimate(p.orbiter, p.target, np.eye(3)), "a covariance of shape"),
        (lambda p: Estimate(p.orbiter, p.target, -np.eye(6)), "a covariance with a negative"),
    ],
)
def test_a_bad_estimate_is_refused_by_the_calls_name(near, answer, words):
    with pytest.raises(InputError, match=f"navigator.update returned {words}"):
        flown_with(near, Listener(answer))


def test_an_exception_stops_the_flight_and_keeps_its_traceback(near):
    mission = Mission.load(near)
    mission.use_navigator(Listener(lambda _: 1 / 0))
    with pytest.raises(ZeroDivisionError) as caught:
        mission.run()
    assert caught.traceback[-1].path.name == "test_navigator.py"
    summary = mission.summary()
    assert (summary["outcome"], summary["passed"]) == ("stopped", False)
    assert mission.time < 15


@pytest.mark.parametrize(("given", "words"), [(Listener, "not the class"), (len, "no method")])
def test_what_is_no_navigator_is_refused(near, given, words):
    with pytest.raises(InputError, match=words):
        Mission.load(near).use_navigator(given)


def test_a_checkpoint_is_refused(near, tmp_path):
    with pytest.raises(InputError, match="your own navigator"):
        flown_with(near, Listener(), until=10).checkpoint(tmp_path / "saved")
