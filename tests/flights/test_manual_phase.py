"""The scripted pilot, from the R-bar and from 30 ft. benchmarks.manual_phase has the statistics."""

import re

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.campaign.plan import Plan
from gpc_exec.flight.downlists import TRUE_APPROACH
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from scenarios.crew.pilot import cue_cards as card
from sops.simulation.world import coasted
from tests.support.flights import flown, gpc
from tests.support.logs import log_of, replayed
from tests.support.reports import figures_of, trace

SHORT = "iss-docking-30ft"
LEVEL = "approach.station.attitude_scatter=0 deg"


def started(*settings, record=False):
    return Mission.load(SHORT, overrides=settings, record=record)


def ending(mission):
    mission.run()
    summary = mission.summary()
    return summary["outcome"], summary["docking"]


def simulation(mission):
    return mission._run.flight.surroundings.parts["approach"]


def fly_to(mission, gap):
    truth = simulation(mission)
    while truth.geometry.place_of(truth.layout.ring)[0] > gap:
        mission.run(mission.time + 2)
    return mission


@pytest.fixture(scope="module")
def whole():
    return result_of(flown("iss-docking")._run.flight)


@pytest.fixture(scope="module")
def track(whole):
    return whole.tables[TRUE_APPROACH]


def during(track, *steps):
    return np.isin(track["step"], [card.STEPS.index(step) for step in steps])


def test_it_docks_from_40_nmi(whole):
    summary = flown("iss-docking").summary()
    assert (summary["outcome"], summary["failures"]) == ("docked", [])
    docking, ti = summary["docking"], next(burn for burn in whole.burns if burn.name == "Ti")
    assert 140 < (whole.simulated_s - ti.tig) / 60 < 175
    assert docking["closing_fps"] == pytest.approx(0.1, abs=0.025)
    assert docking["offset_in"] < 3
    assert docking["contact_speed_mps"] == pytest.approx(0.3048 * docking["closing_fps"], rel=0.03)
    assert docking["fuel_kg"] == pytest.approx(0.45359 * docking["propellant_lb"], abs=0.1)
    assert 200 < docking["propellant_lb"] < summary["jets"]["propellant_lb"] - 100


def test_the_summary_has_every_key_of_a_video_docking():
    released = "system predictive time_s fuel_kg gap_m contact_speed_mps misalignment_deg"
    keys = {*released.split(), "axis_error_deg", "roll_error_deg", "propellant_lb"}
    for scenario in ("iss-docking", "dock-three-light"):
        assert keys <= set(flown(scenario).summary()["docking"])


def test_the_cards_are_flown_in_order(track):
    numbers = track["step"][np.isfinite(track["step"])].astype(int)
    assert list(dict.fromkeys(numbers)) == list(range(card.STEPS.index(card.CONTACT) + 1))
    assert (np.diff(numbers) >= 0).all()


def test_the_true_path_keeps_to_the_gates_and_the_corridor(track):
    distance = np.linalg.norm(track["position"], axis=1)
    closing = -(track["position"] * track["velocity"]).sum(axis=1) / distance
    below = during(track, *card.UP_THE_RBAR) & (distance < 1500)
    gates = np.interp(distance[below], card.RBAR_RANGES, card.RBAR_RATES)
    assert closing[below] == pytest.approx(gates, abs=0.2)
    assert distance[during(track, *card.PITCHING)].min() > 500
    assert track["gap"][during(track, card.VBAR)].max() == pytest.approx(300, abs=50)

    offset = np.hypot(track["right"], track["down"])
    for step in card.ALONG_THE_VBAR:
        rows = during(track, step)
        half = card.NARROW_CORRIDOR if step in (card.FINAL, card.CONTACT) else card.WIDE_CORRIDOR
        assert (offset[rows] < card.corridor_radius(track["gap"][rows], half)).all()
        if step is not card.ALIGN:
            assert track["closing"][rows].mean() == pytest.approx(step.closing, abs=0.03)


def test_no_jet_fires_in_the_drift_of_the_pitch_maneuver(whole, track):
    first, *_, last = track["time"][during(track, card.PITCH_DRIFT)]
    jets = whole.tables["/truth/jets"]
    rows = (jets["time"] > first) & (jets["time"] < last - 4)
    assert np.ptp(jets["propellant"][rows], axis=0) == pytest.approx(0)
    assert 200 / (last - first) == pytest.approx(0.75, abs=0.15)


def test_the_report_draws_the_corridor_and_the_gates(whole):
    page = render_report(whole)
    plots = figures_of(page)
    ring = trace(plots["corridor-35-down"], "Ring")
    assert (ring["x"][0], ring["x"][-1]) == pytest.approx((35, 0), abs=0.3)
    assert trace(plots["gates-r-bar"], "Gates")["y"] == list(card.RBAR_RATES)
    assert trace(plots["gates-v-bar"], "True")["y"][-1] == pytest.approx(0.1, abs=0.025)
    assert "photograph the heat shield" in page


def test_a_docking_replays_resumes_and_steps_backwards(tmp_path):
    mission = started(record=True)
    mission.run(200)
    mission.checkpoint(tmp_path / "closing.checkpoint")
    on_the_way = mission.digest()
    (_, docking), end = ending(mission), mission.digest()

    again = replayed(log_of(mission, tmp_path))
    assert (again["identical"], again["outcome"], again["docking"]) == (True, "docked", docking)
    resumed = Mission.restore(tmp_path / "closing.checkpoint")
    assert (ending(resumed)[1], resumed.digest()) == (docking, end)
    mission.back(50)
    assert not mission.finished
    mission.command("until 200")
    assert mission.digest() == on_the_way
    assert (ending(mission)[1], mission.digest()) == (docking, end)


def test_the_pilot_turns_to_a_station_that_is_not_level():
    outcome, docking = ending(started("approach.station.attitude=5, 0, 1 deg", LEVEL))
    assert outcome == "docked"
    assert docking["misalignment_deg"] < 1.5


def test_the_pilot_believes_the_instruments_and_not_the_truth():
    """With the reflector misplaced, a pilot who knew the truth would still dock dead centre."""
    assert ending(started("approach.laser.survey_error=8 in"))[1]["offset_in"] > 3


@pytest.mark.parametrize(
    "trouble", ["crew.trouble=[{fault: jet F5L off}]", "approach.laser.fails=0 s"]
)
def test_it_docks_without_a_vernier_or_the_laser(trouble):
    assert ending(started(trouble))[0] == "docked"


@pytest.mark.parametrize("is_automatic", [True, False])
def test_a_jet_that_fails_on_at_3_ft_is_stopped_and_the_pilot_tries_again(is_automatic):
    mission = fly_to(started(f"iloads.JET_AUTO_ISOLATE={is_automatic}"), 3.0)
    mission.fault("jet F1D on")
    outcome, docking = ending(mission)
    assert (outcome, docking["back_outs"]) == ("docked", 1)


def test_with_no_jet_left_for_a_job_the_pilot_breaks_out_for_good():
    mission = fly_to(started("expect.outcome=null"), 20.0)
    mission.fault("jet F1L on")
    mission.fault("jet F3L on")
    outcome, docking = ending(mission)
    assert (outcome, docking["closing_fps"]) == ("broke_out", None)
    assert f"the outcome was broke out: {docking['cause']}" in mission.summary()["failures"]
    assert docking["cause"] == "no jet is left to fire left from the nose"

    world, ranges = simulation(mission).world, []
    states = np.hstack([world.r, world.v])
    for second in range(0, 11000, 100):
        states = [coasted(world.environment, s, 0.0, world.gmt + second, 100.0) for s in states]
        ranges.append(np.linalg.norm(states[0][:3] - states[1][:3]))
    assert min(ranges) > 900
    assert ranges[-1] > 20e3


def test_the_pilot_yields_the_controls_and_takes_them_back_from_a_mess():
    mission = fly_to(started(), 25.0)
    mission.command("crew off")
    mission.controls("DAP A, DAP FREE, DAP PRI, DAP LOW Z, THC +X 4, RHC +ROLL")
    lines = len(mission._run.flight.telemetry.log)
    mission.run(mission.time + 30)
    pilot, log = simulation(mission).pilot, mission._run.flight.telemetry.log
    assert [text.partition(":")[0] for _, text in log[lines:]] == ["Back out"]
    assert pilot.step is card.BACK_OUT
    assert pilot.advice[0] < -0.2
    shown = mission.command("instruments")
    assert f"Why        {card.BACK_OUT.why}" in shown
    assert f"Wanted     X {pilot.advice[0]:+.2f}" in shown
    mission.command("crew on")
    assert ending(mission)[0] == "docked"


def test_with_nobody_flying_contact_is_still_judged(capsys):
    drifting = ("crew=null", "orbiter.relative.velocity=-1, 0, 0 ft/s", "expect=null")
    status, out, err = gpc(capsys, "run", SHORT, *(f"--set={each}" for each in drifting))
    assert status == 1
    assert "hard contact: the rings met at" in " ".join((out + err).split())


def test_a_pilot_who_never_sees_the_station_says_so():
    outcome, docking = ending(started("jets.attitude=0, -90, 0 deg", "duration=20 s"))
    assert outcome == "timeout"
    assert docking["cause"].startswith("no instrument ever saw the station")


def test_a_budget_switches_off_every_error_of_the_instruments():
    plan = Plan(SHORT, is_budget=True)
    case = plan.case(plan.variants.index("crew's instruments"))
    approach = started(*case.settings)._run.flight.setup.scenario.approach
    for instrument in (approach.laser, approach.lidar, approach.camera):
        errors = [x for name, x in vars(instrument).items() if re.search("noise|bias|error", name)]
        assert set(errors) == {0}


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("jets=null", "the manual phase is flown on jets"),
        ("approach=null", "this flight has no pilot"),
        ("approach.limits.slowest=1 ft/s", "no contact could dock"),
        ("approach.lazer.fails=1 s", "laser"),
    ],
)
def test_mistakes_are_named(setting, cause):
    with pytest.raises(InputError, match=cause):
        started(setting)
