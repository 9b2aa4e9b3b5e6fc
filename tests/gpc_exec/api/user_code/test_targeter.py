import numpy as np
import pytest

from gpc_exec import InputError, Mission, lambert
from principal_functions.dynamics.m50 import M50_TO_J2000
from tests.support.user_code import Listener, flown_with

FOOT = 0.3048


class Fixed:
    def __init__(self, dv):
        self.dv, self.problems = np.array(dv), []

    def solve(self, problem):
        self.problems.append(problem)
        return self.dv


def coasted(state, seconds, mu):
    """Two-body motion, by scipy."""
    from scipy.integrate import solve_ivp

    def rates(_, y):
        return np.hstack([y[3:], -mu * y[:3] / np.linalg.norm(y[:3]) ** 3])

    return solve_ivp(rates, (0, seconds), state, "DOP853", rtol=1e-12).y[:, -1]


def conic(problem):
    r, v = np.split(problem.orbiter, 2)
    aim = coasted(problem.target, problem.dt, problem.mu)[:3] + problem.offset
    return lambert(r, aim, np.cross(r, v), problem.dt, problem.mu) - v


def test_a_conic_solution_of_the_problem_is_the_shuttles_own(near):
    (ours,), (its,) = (flown_with(near, targeter=t).summary()["burns"] for t in (conic, None))
    assert (ours["name"], ours["tig_s"]) == (its["name"], its["tig_s"])
    assert ours["dv_fps"] == pytest.approx(its["dv_fps"], abs=0.05)


def test_the_answer_is_flown_as_given_though_it_misses_the_aim(near):
    targeter, imu = Fixed([0.5, -0.3, 0.4]), Listener()
    mission = flown_with(near, imu, targeter.solve, shadow=True)
    (problem,) = targeter.problems
    assert (problem.name, problem.time, problem.dt) == ("HOP", pytest.approx(150), 1200)
    assert np.linalg.norm(problem.offset) == pytest.approx(FOOT * np.hypot(1000, 200), abs=0.1)
    sensed = sum(cycle.sensed_dv for cycle in imu.cycles if 149 < cycle.time < 190)
    assert sensed == pytest.approx(targeter.dv, abs=0.07)
    assert mission.summary()["targeter"] == {"name": "solve", "flown": True, "calls": 1}


def test_a_long_oms_burn_is_not_tilted(near):
    answers = []

    def upwards(problem):
        answers.append(15 * problem.orbiter[:3] / np.linalg.norm(problem.orbiter[:3]))
        return answers[-1]

    mission = flown_with(near, targeter=upwards, until=100)
    mission.keys("ITEM 2 EXEC ITEM 22 EXEC")
    mission.run(110)
    assert mission.pool["OMS_ENGINES"] == 1
    assert FOOT * M50_TO_J2000 @ mission.pool["VGO_M50"] == pytest.approx(answers[0], abs=0.005)


def test_it_solves_ncc_on_spec_35_too():
    problems = []
    mission = Mission.load("coelliptic-rendezvous", record=False)
    mission.use_targeter(lambda problem: problems.append(problem) or conic(problem))
    while not problems:
        mission.run(mission.time + 96)
    mission.run(problems[0].time + 10)
    burn = mission.summary()["burns"][0]
    assert problems[-1].name == burn["name"] == "NCC"
    size = np.linalg.norm(conic(problems[-1])) / FOOT
    assert np.linalg.norm(burn["dv_fps"]) == pytest.approx(size, abs=0.01)


def test_going_back_restores_a_methods_object(near):
    targeter = Fixed([0.1, 0, 0])
    mission = flown_with(near, targeter=targeter.solve, until=200)
    digest = mission.digest()
    mission.command("until 30")
    assert targeter.problems == []
    mission.run(200)
    assert (len(targeter.problems), mission.digest()) == (1, digest)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda p: None, "a velocity change of None"),
        (lambda p: [1, 2], r"a velocity change of shape \(2,\)"),
        (lambda p: [0, np.inf, 0], "a velocity change that holds a NaN"),
        (lambda p: p.orbiter[3:], ".* not the new velocity"),
    ],
)
def test_a_bad_answer_is_refused_by_the_calls_name(near, answer, words):
    def solve(problem):
        return answer(problem)

    with pytest.raises(InputError, match=f"targeter solve returned {words}"):
        flown_with(near, targeter=solve)


def test_an_exception_reaches_the_caller(near):
    with pytest.raises(AttributeError, match="tof"):
        flown_with(near, targeter=lambda problem: problem.tof)


def test_code_that_is_never_called_does_not_pass_for_flown(near):
    mission = Mission.load("onorbit-coast", record=False)
    mission.use_navigator(Listener())
    mission.use_targeter(conic)
    mission.run(until=20)
    assert mission.summary()["warnings"] == [
        "your navigator, Listener, was never called, because rendezvous navigation did not run",
        "your targeter, conic, was never called, because the crew asked for no Lambert solution",
    ]

    called = flown_with(near, targeter=conic)
    assert "never called" not in str(called.summary()["warnings"])
    called.back(10**6)
    assert called.summary()["targeter"]["calls"] == 0
