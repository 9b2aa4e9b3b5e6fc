"""Selecting a member of a set, and finding where two parted."""

import pytest

from gpc_exec import InputError, Mission
from tests.support.manual import DOCS, blocks


def after(*commands, count=3):
    mission = Mission.load(overrides={"computers.count": count}, record=False)
    mission.command("\n".join(["until 20", *commands]))
    return mission


def test_diff_names_the_flipped_bit_and_the_task_that_spread_it_and_moves_nothing():
    mission = after("fault gpc2 upset V_FILT[1] bit 20", "until 30", "step 4")
    before = mission.digest()
    lines = mission.command("diff").splitlines()
    assert lines[0].startswith("GPC 2 and GPC 1 differ")
    assert lines[1].endswith("(20.000 s), by the fault gpc2 upset V_FILT[1] bit 20:")
    assert lines[2].startswith("  V_FILT[1] was ")
    assert mission.digest() == before
    assert mission.command("diff 1 3") == "GPC 1 and GPC 3 hold the same COMPOOL."


def test_the_manual_shows_what_its_example_prints():
    mission = Mission.load("three-computers", record=False)
    said = mission.command("until Upset + 1 s\ngpc\ndiff").splitlines()
    shown = "".join(blocks(DOCS / "tasks/computers.md", "text")[1:]).splitlines()
    assert [line for line in said if line in shown] == shown


def test_diff_names_the_task_that_wrote_a_bad_input():
    said = after("fault gpc1 input imu x +3", "until 30").command("diff")
    assert "by IMU_SOP:\n  SEL_V_M50_CG[0] was " in said
    assert "It spread" in said


def test_a_selected_member_is_shown_until_the_choice_is_given_back():
    mission = after("fault gpc2 halt", "until 30")
    assert "GPC 2 failed at 0:00:20" in mission.command("gpc")
    sound = mission.pool["T_IMUS"]
    assert mission.command("gpc 2") == "Showing GPC 2."
    assert mission.pool["T_IMUS"] == pytest.approx(sound - 10, abs=0.16)
    assert "scheduled" not in mission.command("tasks")
    assert mission.summary()["cpu_load"] > 0.2
    mission.command("gpc any")
    assert mission.pool["T_IMUS"] == sound


def test_a_step_says_whose_dispatch_it_was():
    mission = after()
    places = [mission.command("step").partition("  GPC 1  ")[2] for _ in range(3)]
    assert places == ["after SET_SYNC", "after SET_SYNC on GPC 2", "after SET_SYNC on GPC 3"]
    assert mission.command("back").endswith("after SET_SYNC on GPC 2")


def test_a_watch_does_not_go_on_reading_a_dead_computer():
    mission = after("watch KFACTOR", "fault gpc1 halt")
    assert "GPC 1 has left the set, so GPC 2 is shown" in mission.command("continue")


@pytest.mark.parametrize(
    ("count", "command", "cause"),
    [
        (3, "gpc 4", "has GPC 1, 2, 3, not"),
        (3, "diff 2 2", "one computer or two"),
        (1, "diff", "has one"),
    ],
)
def test_mistakes_are_refused(count, command, cause):
    with pytest.raises(InputError, match=cause):
        after(count=count).command(command)
