"""Time, the controls and the starts, asked for as a page would ask."""

import re

import pytest

from gpc_exec import InputError, Mission
from gpc_exec.cockpit import logbook
from gpc_exec.cockpit.logbook import Logbook
from gpc_exec.cockpit.panels.checklist import checklist
from gpc_exec.cockpit.session import STARTS, Session
from gpc_exec.cockpit.time_control import TimeControl
from gpc_exec.flight.actions import Controls, Handover
from scenarios.loading.catalogue import bundled_scenarios
from tests.support.cockpit import CLOSE, ask, panels, run_of, session_of
from tests.support.logs import replayed


def deeds(session):
    return [each.deed for each in session.timeline.interventions]


def test_time_follows_the_wall_clock_and_does_not_lurch_after_a_stall():
    run, wall = run_of("onorbit-coast"), [0.0]
    control = TimeControl(run.timeline, lambda: wall[0])

    def after(seconds):
        wall[0] += seconds
        while control.advance():
            pass
        return run.flight.time

    assert [after(0.03125) for _ in range(32)][-1] == 1.0
    after(0.025)
    assert control.seconds_to_spare == pytest.approx(0.015)
    control.play(20)
    assert after(0.5) == 11.0
    control.pause()
    assert after(100) == 11.0
    control.play(1)
    assert after(3600) == 12.0


def test_watching_changes_nothing():
    session, unwatched = session_of(), run_of(CLOSE)
    for seconds in (3.3, 20, 7, 41):
        ask(session, "go_to", seconds=seconds)
        assert panels(session)["view"]
    unwatched.fly(41)
    assert session.flight.state_digest() == unwatched.flight.state_digest()


def test_skipping_stops_just_after_each_event():
    session = session_of("iss-rendezvous")
    ask(session, "go_to", seconds=60)
    ask(session, "skip")
    seconds, _, text = panels(session)["events"][0]
    assert text == "Star tracker pass"
    assert 240 <= seconds <= session.flight.time < 245


def test_trying_again_drops_the_old_attempt_and_lets_go_of_the_stick(tmp_path):
    session = session_of()
    for seconds, text in ((10, "THC +Z HOLD"), (12, "THC Z RELEASE"), (14, "THC +X")):
        ask(session, "go_to", seconds=seconds)
        ask(session, "controls", text=text)
    ask(session, "go_to", seconds=20)
    flown = session.flight.state_digest()
    ask(session, "go_to", seconds=5)
    ask(session, "go_to", seconds=20)
    assert session.flight.state_digest() == flown  # Only looking back loses nothing.

    ask(session, "go_to", seconds=11)
    ask(session, "play", speed=0)
    assert deeds(session) == [Handover(True), Controls(["THC +Z HOLD"]), Controls(["THC RELEASE"])]
    ask(session, "go_to", seconds=30)
    assert replayed(*session.run.save_log(tmp_path))["identical"]


def test_no_rewind_undoes_a_users_setup():
    run = run_of(CLOSE)
    Mission(run).fault("jet F1F off")
    session = Session(run, run_of, None)
    ask(session, "go_to", seconds=5)
    ask(session, "go_to", seconds=0)
    ask(session, "play", speed=0)
    assert len(deeds(session)) == 1
    assert not session.user_has_flown


def test_a_crash_is_debriefed_beside_the_pilots_docking_and_can_be_taken_back():
    session = session_of()
    ask(session, "go_to", seconds=60)
    ask(session, "controls", text="DAP A, THC -Z 9")
    ask(session, "go_to", seconds=3000)
    assert panels(session)["debrief"]["is_comparing"]
    while session.advance():
        pass
    debrief = panels(session)["debrief"]
    rows = {label: cells for label, *cells in debrief["rows"]}
    assert (debrief["headline"], rows["Outcome"]) == (
        "Hard contact, with 1 failure",
        ["hard contact", "docked", ""],
    )
    assert float(rows["Closing rate, ft/s"][1]) == pytest.approx(0.1, abs=0.04)
    with pytest.raises(InputError, match="the flight is over"):
        ask(session, "keys", text="RESUME")
    ask(session, "go_to", seconds=30)
    assert panels(session)["debrief"] is None


def test_the_crew_wait_for_a_user_who_may_skip_one_step_at_a_time():
    session = session_of("iss-rendezvous")
    ask(session, "handover", to_user=True)
    ask(session, "go_to", seconds=10)
    assert panels(session)["checklist"][0]["title"] == "Start rendezvous navigation"
    ask(session, "step", checklist="navigation", place=0, skip=True)
    ask(session, "go_to", seconds=12)
    with pytest.raises(InputError, match="no longer due"):
        ask(session, "step", checklist="navigation", place=0, skip=True)
    assert session.flight.surroundings.next_steps()["navigation"].note.startswith("Point")
    assert not session.flight.pool["DOING_REND_NAV"]
    with pytest.raises(InputError, match="jets"):
        ask(session, "controls", text="THC +X")


def test_taking_over_at_the_very_start_does_not_begin_the_manual_phase():
    session = session_of("iss-docking-ti")
    ask(session, "handover", to_user=True)
    ask(session, "go_to", seconds=5)
    assert not session.flight.surroundings.parts["approach"].pilot.has_begun


@pytest.mark.parametrize("commands_given", [2, 3, 4])
def test_a_burn_keyed_in_a_users_own_way_is_the_checklists_and_is_not_flown_twice(commands_given):
    session = session_of("iss-docking-ti")
    ask(session, "go_to", seconds=200)
    ask(session, "handover", to_user=True)
    for seconds, text in (
        (230, "SPEC 34 PRO ITEM 1 +10 EXEC ITEM 27 EXEC"),
        (710, "OPS 202 PRO ITEM 22 EXEC ITEM 4 EXEC ITEM 22 EXEC"),
        (800, "EXEC"),
        (810, "OPS 201 PRO"),
    )[:commands_given]:
        ask(session, "keys", text=text)
        ask(session, "go_to", seconds=seconds)
    ask(session, "handover", to_user=False)
    ask(session, "go_to", seconds=2000)
    flown = session.flight.state_digest()
    assert [burn.name for burn in session.flight.telemetry.burns] == ["Ti", "MC1"]
    assert [*session.flight.clock.alarms] == []
    for seconds in (500, 2000):
        ask(session, "go_to", seconds=seconds)
    assert session.flight.state_digest() == flown


def test_a_user_who_taps_as_often_as_advised_while_time_runs_docks():
    session = session_of()
    flight = session.flight
    ask(session, "go_to", seconds=15)
    ask(session, "handover", to_user=True)
    while not flight.finished:
        (card,) = checklist(session)
        if card["keys"]:
            ask(session, "keys", text=card["keys"])
        for control in card["controls"]:
            direction, count = re.fullmatch(r"(.*?) ?(\d*)", control).groups()
            for _ in range(int(count or 1)):
                if not flight.finished:
                    ask(session, "controls", text=direction)
                    ask(session, "go_to", seconds=flight.time + 0.3)
        ask(session, "skip")
    assert flight.outcome == "docked"


def test_the_end_saves_the_whole_flight_while_the_user_looks_back(tmp_path):
    session = session_of(logbook=Logbook(tmp_path))
    ask(session, "controls", text="THC +X HOLD")
    for seconds in (9, 2):
        ask(session, "go_to", seconds=seconds)
    session.let_go()  # As when the page closes.
    session.close()
    assert replayed(tmp_path / "run.mcap")["simulated_s"] == pytest.approx(9)
    assert not (tmp_path / "earlier-1").exists()


def test_the_log_is_kept_up_and_a_new_start_sets_the_users_last_aside(tmp_path, monkeypatch):
    monkeypatch.setattr(logbook, "_LEAST_INTERVAL", 0.0)
    session = session_of(logbook=Logbook(tmp_path, force=False))
    ask(session, "controls", text="THC +X")
    ask(session, "go_to", seconds=8)
    session.keep_up_log()
    digest = session.flight.telemetry.digest()
    ask(session, "start", name=CLOSE)
    assert (session.flight.time, deeds(session)) == (0, [])
    for log in (tmp_path / "run.mcap", tmp_path / "earlier-1" / "run.mcap"):
        assert replayed(log)["digest"] == digest
    assert STARTS.keys() <= bundled_scenarios().keys()
