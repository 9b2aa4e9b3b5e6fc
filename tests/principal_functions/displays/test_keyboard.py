"""What the keyboard takes, and that what it refuses changes nothing."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compool.codes import BURNING, FORCE, INHIBIT, RADAR
from principal_functions.displays.grammar import Command, parse_command, split_commands
from principal_functions.displays.keyboard import read_keyboard
from tests.support.targeting import Bench, alarms, without_a_crew


def memory(bench):
    """As text, because blanks are NaN."""
    echoes = ("SCRATCH_PAD", "ILLEGAL_ENTRY")
    return {name: repr(v) for name, v in bench.pool.snapshot().items() if name not in echoes}


def key(bench, command):
    bench.pool.keyboard.key_queue.append(command)
    read_keyboard(bench.pool, bench.iloads, bench)


def assert_refused(bench, command, reason):
    before = memory(bench)
    key(bench, command)
    [alarm] = bench.alarms
    assert alarm.startswith(f"ILLEGAL ENTRY: {command}: ")
    assert reason in alarm
    assert bench.pool.keyboard.illegal_entry
    assert memory(bench) == before


def test_a_line_is_cut_into_commands_however_it_is_spaced():
    line = "spec 34 pro;item18 −.9+0 + 1.8exec  RESUME, OPS202PRO EXEC"
    assert [parse_command(keys) for keys in split_commands(line)] == [
        Command("SPEC", 34),
        Command("ITEM", 18, (-0.9, 0.0, 1.8)),
        Command("RESUME"),
        Command("OPS", 202),
        Command("EXEC"),
    ]
    assert split_commands("ITEM 18 \N{EN DASH}.9 EXEC") == ["ITEM 18 -.9 EXEC"]


@pytest.mark.parametrize(
    ("before", "command", "reason"),
    [
        ("", "ITEM 1 10 EXEC", "a sign before each value"),
        ("", "ITEM 1 +10", "a command is"),
        ("", "ITEM 1 +1E1 EXEC", "a command is"),
        ("", f"ITEM 1 +{'9' * 400} EXEC", "too large"),
        ("", "OPS 106 PRO", "does not lead to 106"),
        ("", "202 PRO", "a command is"),
        ("", "SPEC 99 PRO", "no SPEC 99"),
        ("", "EXEC", "does nothing on ORBIT TGT"),
        ("", "ITEM 29 EXEC", "no item 29"),
        ("", "ITEM 1 EXEC", "needs a value"),
        ("", "ITEM 1 +0 EXEC", "from 1 to 40"),
        ("", "ITEM 1 +41 EXEC", "from 1 to 40"),
        ("", "ITEM 1 +1.5 EXEC", "a whole number"),
        ("", "ITEM 1 +10 +1 EXEC", "on its own"),
        ("", "ITEM 17 +10 EXEC", "no target set"),
        ("", "ITEM 27 EXEC", "no target set"),
        ("ITEM 1 +10 EXEC", "ITEM 25 EXEC", "no T2"),
        ("ITEM 1 +10 EXEC", "ITEM 27 +1 EXEC", "takes no value"),
        ("ITEM 1 +10 EXEC", "ITEM 2 +3 +4 +60 EXEC", "MIN takes a whole number from 0 to 59"),
        ("ITEM 1 +10 EXEC", "ITEM 18 +1 +2 +1000 EXEC", "POSITION Z"),
        ("ITEM 1 +10 EXEC", "ITEM 24 +1 +1 EXEC", "takes no value"),
        ("SPEC 33 PRO", "ITEM 8 EXEC", "rendezvous navigation is not running"),
        ("RESUME", "ITEM 14 +5 EXEC", "from 1 to 4"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_entry_is_illegal_and_changes_nothing(before, command, reason):
    assert_refused(Bench().keys(before), command, reason)


@pytest.mark.parametrize(
    ("situation", "command", "reason"),
    [
        ({"PROX_T1_STAR_STATUS": True}, "ITEM 1 +9 EXEC", "being computed"),
        ({"SPEC": 0}, "ITEM 22 EXEC", "no burn"),
        ({"SPEC": 0}, "EXEC", "no burn is loaded"),
        ({"SPEC": 0, "BURN_PHASE": BURNING}, "ITEM 4 EXEC", "in progress"),
        ({"SPEC": 33}, "ITEM 5 EXEC", "AVG G stays on"),
        ({"SPEC": 0, "MM_CODE": 0, "MM_REQUESTED": 0}, "ITEM 1 EXEC", "has no items"),
        ({"MM_CODE": 801, "MM_REQUESTED": 801}, "PRO", "does nothing in major mode 801"),
    ],
)
def test_a_good_entry_at_a_bad_time_is_illegal_too(situation, command, reason):
    bench = Bench()
    bench.pool.restore({"MM_CODE": 202, "MM_REQUESTED": 202} | situation)
    assert_refused(bench, command, reason)


def test_pro_alone_moves_between_coasting_and_burning():
    """STS 83-0006 figure 3.3-1, events 67 and 73."""
    mission, modes = without_a_crew(), []
    for _ in range(2):
        mission.command("SPEC 34 PRO\nPRO\nuntil NOW + 8 s")
        modes.append((mission.pool["MM_CODE"], mission.pool["SPEC"]))
    assert (modes, alarms(mission)) == ([(202, 0), (201, 0)], [])


@given(
    st.sampled_from([0, 22, 33, 34]),
    st.integers(0, 30),
    st.lists(st.floats(-1100, 1100) | st.integers(0, 40), max_size=4),
)
def test_any_item_entry_is_either_taken_or_refused_whole(spec, item, values):
    bench = Bench().keys("ITEM 1 +10 EXEC")
    bench.pool.keyboard.spec = spec
    before = memory(bench)
    key(bench, f"ITEM {item}{''.join(f' {value:+.3f}' for value in values)} EXEC")
    assert len(bench.alarms) == bench.pool.keyboard.illegal_entry
    assert not bench.alarms or memory(bench) == before


def test_items_go_to_the_page_on_show_and_a_good_one_clears_illegal_entry():
    bench = Bench().keys("ITEM 99 EXEC, ITEM 1 +10 EXEC, ITEM 18 -0.9 +0.1 +1.8 EXEC")
    pool = bench.keys("SPEC 33 PRO, ITEM 1 EXEC, ITEM 13 EXEC, ITEM 19 EXEC, ITEM 21 EXEC").pool
    assert list(pool["DISP_T2_OFF"]) == [-900, 100, 1800]
    assert (pool["REND_NAV_FLAG"], pool["DO_ST_RR_COAS"]) == (True, RADAR)
    assert (pool["RANGE_AIF"], pool["RDOT_AIF"]) == (FORCE, INHIBIT)
    bench.keys("ITEM 1 EXEC, RESUME, ITEM 14 +4 EXEC")
    assert (pool["REND_NAV_FLAG"], pool["BODY_VECTOR"], pool["ILLEGAL_ENTRY"]) == (False, 4, False)


def test_keys_wait_for_a_change_of_major_mode():
    pool = Bench().keys("OPS 202 PRO, ITEM 4 EXEC").pool
    assert (pool["MM_REQUESTED"], pool["KEY_QUEUE"]) == (202, ["ITEM 4 EXEC"])
