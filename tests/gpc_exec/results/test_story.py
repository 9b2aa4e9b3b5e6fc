"""The event log tells what happened, when it happened."""

from dataclasses import replace

import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.flight.telemetry import Lock
from gpc_exec.results.result import result_of
from gpc_exec.results.story import story_of
from gpc_exec.results.telemetry_columns import COLUMN_GROUPS
from gpc_exec.results.telemetry_csv import telemetry_columns
from tests.support.reports import rendezvous


def told(result, subject):
    return [(time, text) for time, about, text in story_of(result) if about == subject]


@pytest.fixture(scope="module")
def false_target():
    mission = Mission.load("false-target", record=False)
    mission.run(until=600)
    return mission


def test_each_burn_is_lit_and_cut_off():
    result = rendezvous()
    events = told(result, "Burn")
    expected = [f"{burn.name} {what}" for burn in result.burns for what in ("ignition", "cut-off")]
    assert [
        text[: len(start)] for (_, text), start in zip(events, expected, strict=True)
    ] == expected
    (lit, _), (cut, _) = events[2:4]
    assert lit == pytest.approx(92 * 60, abs=0.01)
    # One OMS engine gives 6,000 lbf, so 9.3 ft/s takes 12 s. The RCS then trims.
    assert 12 < cut - lit < 20


def test_the_radar_locks_on_just_before_its_first_mark():
    result = rendezvous()
    marks = result.history.marks
    locked = next(time for time, text in told(result, "Lock") if text == "The radar locks on")
    assert 0 <= marks.time[np.isfinite(marks.residual[:, 2])][0] - locked + 1 < 9
    assert told(result, "Rejected") == []


def test_a_false_target_is_told_from_its_cause_to_the_recovery(false_target):
    story = story_of(result_of(false_target._run.flight))
    fault, rejected, _note, lost, found, _end = (text for time, _, text in story if time > 470)
    assert fault.startswith("Fault: tracker-z false-target")
    assert rejected.startswith("The filter rejects star tracker marks in 4 cycles until 0:08:23")
    assert rejected.endswith("The next is used at 0:08:30")
    assert lost.startswith("The star tracker loses lock")
    assert found == "The star tracker locks on"


def test_going_back_and_on_again_tells_the_same_story(false_target):
    story = story_of(result_of(false_target._run.flight))
    false_target.command("until 490\nuntil 600")
    assert story_of(result_of(false_target._run.flight))[:-1] == story[:-1]


def test_a_lock_that_flickers_is_told_once():
    locks = [Lock(100.0 + 10 * n, "radar", n % 2 == 0) for n in range(501)]
    assert told(replace(rendezvous(), locks=locks), "Lock") == [
        (100.0, "The radar's lock changes 501 times until 1:25:00, when it is held")
    ]


def test_someone_elses_tracking_has_no_locks_to_tell():
    assert told(replace(rendezvous(), findings={"tracking": {}}), "Lock") == []


def test_a_rendezvous_has_every_column_that_the_manual_lists():
    groups = [group for key, group in COLUMN_GROUPS.items() if key != "bias sigma"]  # A replay's
    declared = [name for group in groups for name in group.names]
    assert list(telemetry_columns(rendezvous())) == declared
