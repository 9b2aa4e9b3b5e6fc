"""What the panels say, held against the simulation's own geometry."""

import re
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import InputError
from gpc_exec.cockpit.session import Session
from gpc_exec.runs.run import Run
from scenarios.crew.conditions import in_words
from scenarios.crew.reasons import reason_for
from scenarios.loading.catalogue import bundled_scenarios
from scenarios.loading.loader import load_scenario
from scenarios.schema.scenario import every_step
from sops.simulation.approach.contact import meeting_of
from tests.support.cockpit import CLOSE, ask, panels, run_of, session_of
from tests.support.logs import logged

V1_LOG = Path(__file__).parents[2] / "formats" / "v1" / "burn.mcap"


def at(seconds, *scenario):
    session = session_of(*scenario)
    ask(session, "go_to", seconds=seconds)
    return session


def test_the_view_and_the_readouts_have_the_port_where_it_is():
    session = at(15.4, CLOSE, "orbiter.relative.position=104, 1.3, 46 ft")
    simulation, shown = session.flight.surroundings.parts["approach"], panels(session)
    geometry = simulation.geometry
    attitude = np.array(geometry.attitude)
    assert shown["view"]["port"] == pytest.approx(-attitude @ geometry.position, abs=2e-3)
    assert np.array(shown["view"]["station_axes"]) == pytest.approx(attitude.T, abs=1e-5)
    assert shown["view"]["earth"] == pytest.approx([-1.065, 0, 0], abs=0.03)  # Below the tail.

    true = meeting_of(geometry, simulation.layout.ring)
    values = {
        label: float(text.replace("−", "-")) for label, text, *_ in shown["readouts"]["values"]
    }
    assert values["Gap"] == pytest.approx(true.gap, abs=0.3)
    assert values["Closing"] == pytest.approx(true.closing, abs=0.03)
    # It starts to the station's right, which is the left of a crew who face aft, and high.
    assert (values["Left"], values["High"]) == pytest.approx(
        (12 * true.right, -12 * true.down), abs=6
    )


def test_the_dashed_path_is_where_the_orbiter_then_coasts():
    session = at(0, "iss-rendezvous", "crew=null")
    plot = panels(session)["plot"]
    ask(session, "go_to", seconds=60 * plot["minutes"])
    reached = panels(session)["plot"]["past"][-1]
    assert np.linalg.norm(np.subtract(plot["coast"][0], reached)) > 190_000
    assert plot["coast"][-1] == pytest.approx(reached, abs=4000)


def test_a_log_shows_the_view_that_the_flight_had_and_takes_no_keys():
    log, _ = logged(60, scenario=CLOSE)
    played, live = Session(Run.from_log(log, None), run_of, None), at(44.2)
    ask(played, "go_to", seconds=44.2)
    assert panels(played)["view"]["port"] == pytest.approx(panels(live)["view"]["port"], abs=0.1)
    assert panels(played)["checklist"][0]["why"] == panels(live)["checklist"][0]["why"]
    with pytest.raises(InputError, match="a log plays as it was flown"):
        ask(played, "keys", text="SPEC 33 PRO")
    ask(played, "look", spec=33)
    assert "REL NAV" in panels(played)["screen"]["lines"][0]


def test_the_first_releases_log_fills_the_panels():
    played = Session(Run.from_log(V1_LOG, None), run_of, None)
    ask(played, "go_to", seconds=20)
    assert {name for name, panel in panels(played).items() if panel is None} == {
        "autopilot",
        "debrief",
    }


def test_the_soonest_step_leads_with_its_countdown():
    first = panels(at(100, "iss-rendezvous"))["checklist"][0]
    assert (first["title"], first["when"]) == ("Star tracker pass", "in 0:02:20")
    assert "star tracker" in first["why"]


def test_every_step_on_the_way_to_a_docking_has_a_reason():
    scenario, _ = load_scenario("iss-docking")
    assert [step for _, step in every_step(scenario) if not reason_for(step)] == []


def test_a_pulse_that_has_been_given_is_not_suggested_again():
    session = session_of(CLOSE, "orbiter.relative.velocity=0.3, 0, 0 ft/s")
    ask(session, "handover", to_user=True)
    ask(session, "go_to", seconds=10)

    def pulses_inwards():
        suggested = panels(session)["checklist"][0]["controls"]
        return sum(int(text[7:] or 1) for text in suggested if text.startswith("THC -Z"))

    count = pulses_inwards()
    assert count >= 3
    ask(session, "controls", text=f"THC -Z {count}")
    for seconds in (10, 10.4, 13):
        ask(session, "go_to", seconds=seconds)
        assert pulses_inwards() <= 1  # Jets fire for whole cycles, which can leave a little.


def test_a_ruined_number_blanks_only_its_panel():
    session = at(60, "iss-rendezvous")
    session.flight.surroundings.world.r[0] = np.nan
    shown = panels(session)
    assert shown["view"] is None
    assert shown["screen"]["lines"]


def test_no_bundled_condition_is_shown_as_code():
    for name in bundled_scenarios():
        for _, step in every_step(load_scenario(name)[0]):
            assert not re.search(r"[_<>=\[]|norm", in_words(step.when or "")), step.when
    assert in_words("RR_RANGE_GOOD and norm(DEL_R_TARG) < 250 ft") == (
        "the radar has locked on and the range is under 250 ft"
    )


def test_the_smallest_pulses_are_the_size_that_is_shown():
    session = at(60)
    ask(session, "controls", text="DAP FREE")
    dap, sizes = session.flight.pool.dap, []
    for n, pulse in enumerate(("+X", "-X", "+Y", "-Y", "+Z", "-Z")):
        before = dap.jet_dv.copy()
        ask(session, "controls", text=f"THC {pulse}")
        ask(session, "go_to", seconds=62 + 2 * n)
        sizes.append(abs(dap.jet_dv - before)[n // 2])
    assert panels(session)["autopilot"]["pulse_fps"] == f"{min(sizes):.2f} to {max(sizes):.2f}"


def test_a_replay_that_has_parted_from_its_log_says_so_first():
    log, _ = logged(60, scenario=CLOSE)
    played = Session(Run.from_log(log, None, ["iloads.KFACTOR=3"]), run_of, None)
    ask(played, "go_to", seconds=100)
    debrief = panels(played)["debrief"]
    assert debrief["headline"].startswith("This replay has parted from its log")
    assert debrief["tone"] != "good"
