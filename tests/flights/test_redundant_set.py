"""Flights on several computers. Each is held against its twin, which has no fault."""

import functools

import numpy as np
import pytest

from compool.autopilot import JET_NAMES, jets_in
from compool.computers import STRINGS
from gpc_exec import InputError, Mission
from gpc_exec.flight.redundancy import redundant_set

FAULT_AT, END = 60, 120


def load(count, scenario="iss-rendezvous", **more):
    return Mission.load(scenario, overrides={"computers.count": count} | more)


def flown(count, *faults, until=END, scenario="iss-rendezvous"):
    mission = load(count, scenario)
    mission.run(FAULT_AT)
    for fault in faults:
        mission.fault(fault)
    mission.run(until)
    return mission


def outputs(mission):
    return mission.summary()["digest"], mission.truth.orbiter.tolist()


@functools.cache
def twin():
    return outputs(flown(1))


def failures(mission):
    return [(f["gpc"], f["cause"], f["votes"]) for f in mission.summary()["computers"]["failed"]]


def alarms(mission):
    return [alarm["message"] for alarm in mission.summary()["alarms"]]


def members(mission):
    return mission._run.flight.computers.members


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_sound_set_flies_as_one_computer_does_and_pays_for_keeping_step(count):
    mission = flown(count)
    summary = mission.summary()
    assert outputs(mission) == twin()
    assert summary["computers"] == {"count": count, "running": count, "dilemmas": 0, "failed": []}
    assert summary["cpu_load"] - flown(1).summary()["cpu_load"] == pytest.approx(0.055, abs=2e-4)


@pytest.mark.parametrize(
    ("gpc", "fault", "cause", "within"),
    [
        (1, "halt", "fail to sync", 0.006),
        (1, "upset V_FILT[0] bit 45", "sum word", 0.65),
        (2, "upset R_TV[2] bit 62", "sum word", 0.65),
        (3, "upset IGD bit 40", "fail to sync", 0.006),
        (1, "upset MM_REQUESTED bit 3", "fail to sync", 2.1),
        (3, "slow 2 %", "fail to sync", 4.4),
        (2, "input imu q1 +0.01", "sum word", 8.5),
    ],
)
def test_a_faulty_member_is_voted_out_and_moves_nothing(gpc, fault, cause, within):
    mission = flown(3, f"gpc{gpc} {fault}")
    assert failures(mission) == [(gpc, cause, [n for n in (1, 2, 3) if n != gpc])]
    assert 0 < mission.summary()["computers"]["failed"][0]["time_s"] - FAULT_AT <= within
    assert outputs(mission) == twin()
    assert [message[:10] for message in alarms(mission)] == [f"GPC {gpc} FAIL"]
    assert mission.pool["T_IMUS"] == mission._run.flight.bus.samples.imu[0]


def test_the_time_out_is_four_milliseconds():
    """Navigation takes 450 ms, so 0.8% makes a member 3.6 ms late, and 1.2% makes it 5.4 ms."""
    waited_for = flown(3, "gpc2 slow 0.8 %")
    assert failures(waited_for) == []
    assert waited_for.summary()["cpu_load"] > flown(3).summary()["cpu_load"]
    assert failures(flown(3, "gpc2 slow 1.2 %")) == [(2, "fail to sync", [1, 3])]


def test_a_miscompare_that_passes_brings_no_vote_and_no_command():
    mission = flown(3, "gpc1 upset Q_CMD[1] bit 51", until=FAULT_AT + 0.1)
    mission.fault("gpc1 upset Q_CMD[1] bit 51")
    mission.run(END)
    assert failures(mission) == []
    assert outputs(mission) == twin()


@pytest.mark.parametrize("upset", ["N_ACCEPT[0] bit 20", "OP_CODE bit 0", "PROX_BASE_TIME bit 61"])
def test_the_crew_sees_what_most_members_hold(upset):
    mission = flown(3, f"gpc1 upset {upset}", until=FAULT_AT + 0.17)
    name, downlist = upset.split()[0].partition("[")[0], mission._run.flight.bus.downlist
    assert np.array_equal(downlist[name], members(mission)[2].pool[name])


def test_four_outlive_two_failures_at_once():
    mission = flown(4, "gpc1 upset V_FILT[0] bit 45", "gpc4 upset V_FILT[1] bit 45")
    assert sorted(failures(mission)) == [(1, "sum word", [2, 3]), (4, "sum word", [2, 3])]
    assert outputs(mission) == twin()


def test_two_that_share_a_fault_outvote_the_sound_one():
    mission = flown(3, "gpc1 upset V_FILT[0] bit 45", "gpc2 upset V_FILT[0] bit 45")
    assert failures(mission) == [(3, "sum word", [1, 2])]


def test_of_two_a_halted_one_is_dropped_with_no_dilemma():
    mission = flown(2, "gpc1 halt")
    assert failures(mission) == [(1, "fail to sync", [2])]
    assert mission.summary()["computers"]["dilemmas"] == 0
    assert outputs(mission) == twin()


@pytest.mark.parametrize("bad", [1, 2])
def test_two_that_disagree_are_a_dilemma_that_the_crew_settles(bad):
    mission = flown(2, f"gpc{bad} upset OMS_ENGINES bit 0", until=80)
    assert failures(mission) == []
    assert mission.pool["GPC_DILEMMA"]
    assert alarms(mission)[0].startswith("GPC DILEMMA")
    assert mission._run.flight.bus.commands.oms_engines == 0
    mission.keys(f"SPEC 6 PRO ITEM 2 +{bad} EXEC")
    mission.run(END)
    assert failures(mission) == [(bad, "crew", [])]
    assert not mission.pool["GPC_DILEMMA"]
    assert mission.summary()["computers"]["dilemmas"] == 1


def test_the_last_computer_cannot_be_halted_by_a_key_or_reloaded_from_nothing():
    mission = flown(2, "gpc1 halt", until=70)
    mission.keys("SPEC 0 PRO ITEM 2 +2 EXEC ITEM 7 +1 EXEC")
    mission.fault("gpc2 reload")
    mission.run(80)
    assert [message.rpartition(": ")[2] for message in alarms(mission)[1:]] == [
        "no other computer is running",
        "GPC 2 is the only computer left",
        "GPC 1 is not in the set",
    ]


def test_a_reloaded_member_joins_and_votes_again():
    mission = flown(3, "gpc1 upset V_FILT[0] bit 45", until=70)
    mission.fault("gpc1 reload")
    mission.run(90)
    mission.fault("gpc2 upset R_FILT[0] bit 30")
    mission.run(END)
    assert failures(mission) == [(1, "sum word", [2, 3]), (2, "sum word", [1, 3])]
    assert mission.summary()["computers"]["failed"][0]["rejoined_s"] == 70.08
    assert outputs(mission) == twin()


def test_a_reload_does_not_take_a_hidden_upset_from_one_member():
    mission = flown(4, "gpc1 upset XOFF_ILOAD_ARRAY[9] bit 50", "gpc4 halt", until=70)
    mission.fault("gpc4 reload")
    mission.run(71)
    first, second, _, fourth = (each.pool["XOFF_ILOAD_ARRAY"][9] for each in members(mission))
    assert first != second == fourth


def test_one_computer_has_nobody_to_catch_its_faults():
    upset, halted = flown(1, "gpc1 upset V_FILT[0] bit 45"), flown(1, "gpc1 halt")
    assert failures(upset) == []
    assert outputs(upset) != twin()
    assert failures(halted) == [(1, "halted", [])]
    assert not halted.summary()["passed"]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_loss_of_any_one_member_leaves_a_jet_for_every_direction(count):
    def directions(jets):
        return {name[0] + name[2] for name in jets if name[1] != "5"}

    for lost in range(1, count + 1):
        strings = zip(STRINGS, redundant_set.FIRST_COMMANDERS[count], strict=True)
        left = [name for string, gpc in strings if gpc != lost for name in string.manifolds]
        assert directions(name for name in JET_NAMES if name[:2] in left) == directions(JET_NAMES)


def test_jets_are_lost_with_their_string_until_it_is_restrung():
    mission = flown(3, "gpc2 halt", until=70, scenario="jets-rendezvous")
    lost = mission.pool["JETS_CLOSED"]
    assert {name[:2] for name in jets_in(lost)} == set(STRINGS[1].manifolds)
    mission.set("JETS_CLOSED", 0)  # Even if the software were to command them.
    mission.controls("DAP PRI, THC -X HOLD")
    mission.run(72)
    bus = mission._run.flight.bus
    assert (bus.downlist["JET_COMMANDS"] & lost).all()
    assert not (bus.commands.jet_commands & lost).any()
    mission.keys("SPEC 6 PRO ITEM 8 +3 EXEC")
    mission.run(76)
    assert mission.pool["STRING_GPC"].tolist() == [1, 3, 3, 1]
    assert not mission.pool["STRING_LOST"].any()
    assert not mission.pool["JETS_CLOSED"]


@pytest.mark.parametrize(("count", "faults"), [(1, ["gpc1 halt"]), (2, ["gpc1 halt", "gpc2 halt"])])
def test_no_jet_is_left_firing_when_the_last_computer_stops(count, faults):
    mission = flown(count, until=FAULT_AT, scenario="jets-rendezvous")
    mission.controls("DAP PRI, THC +X HOLD")
    mission.run(62)
    commands = mission._run.flight.bus.commands
    assert commands.jet_commands.all()
    for fault in faults:
        mission.fault(fault)
    mission.run(63)
    assert not commands.jet_commands.any()


def test_a_sensor_on_a_lost_string_goes_stale_in_every_member(monkeypatch):
    wired = (STRINGS[0], STRINGS[1]._replace(channels=("imu",)), *STRINGS[2:])
    monkeypatch.setattr(redundant_set, "STRINGS", wired)
    mission = flown(3, "gpc2 halt", until=61)
    stale = mission.pool["T_IMUS"]
    mission.keys("SPEC 6 PRO ITEM 8 +1 EXEC")
    mission.run(62)
    assert mission.pool["T_IMUS"] == stale
    mission.run(66)
    assert mission.pool["T_IMUS"] > stale + 5
    assert len(failures(mission)) == 1


EVENTFUL = ("gpc1 input imu q1 +0.01 for 30 s", "gpc3 slow 0.5 %", "gpc any upset any")


@pytest.mark.parametrize(
    ("count", "faults"), [(3, EVENTFUL), (3, ["gpc1 slow 5 %"]), (1, ["gpc1 upset IGD bit 40"])]
)
def test_rewind_checkpoint_and_replay_all_hold(count, faults, tmp_path):
    mission = flown(count, *faults, until=60.003)
    mission.checkpoint(tmp_path / "saved")
    restored = Mission.restore(tmp_path / "saved")
    for each in (mission, restored):
        each.run(75)
        each.fault("gpc1 reload")
        each.run(END)
    digest = mission.digest()
    assert restored.digest() == digest
    mission.command("until 61\nstep 200\nback 50\nuntil 120")
    assert mission.digest() == digest

    mission.save(tmp_path / "out")
    replay = Mission.replay(tmp_path / "out" / "run.mcap")
    replay.run()
    for key in ("digest", "computers", "alarms"):
        assert replay.summary()[key] == mission.summary()[key]


def test_the_report_tells_who_failed_when_and_by_whose_votes(tmp_path):
    flown(3, "gpc2 halt").save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert all(text in page for text in ("It failed to synchronise", "GPC 1 and GPC 3", "2 of 3"))


def test_code_of_ones_own_is_refused():
    mission = load(2)
    for give in (mission.schedule, mission.use_targeter):
        with pytest.raises(InputError, match="needs one computer, and this flight has 2"):
            give(lambda _: None)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("gpc4 halt", "there is no GPC 4: `computers.count` gives 3 computers"),
        ("gpc0 halt", "gpc1 to gpc4"),
        ("gpc2", "is gpcN and one of halt"),
        ("gpc2 hault", "did you mean halt"),
        ("gpc2 halt for 3 s", "as in 'gpc2 halt'"),
        ("gpc2 upset V_FLT[0] bit 1", "did you mean V_FILT"),
        ("gpc2 upset V_FILT bit 1", r"from V_FILT\[0\] to V_FILT\[2\]"),
        ("gpc2 upset V_FILT[0] bit 64", "bits 0 to 63"),
        ("gpc2 upset MEAS_ENABLE bit 1", "only bit 0"),
        ("gpc2 upset SCRATCH_PAD bit 1", "is text"),
        ("gpc2 slow 0 %", "more than 0"),
        ("gpc2 input radar rang +1", "readings of radar"),
    ],
)
def test_a_bad_fault_is_refused_with_its_cause(fault, cause):
    with pytest.raises(InputError, match=cause):
        load(3, **{"crew.faults": [{"fault": fault}]})


def test_a_fault_from_python_is_checked_too():
    with pytest.raises(InputError, match="there is no GPC 2"):
        load(1).fault("gpc2 halt")


@pytest.mark.parametrize(
    ("scenario", "outcome", "failed"),
    [
        ("three-computers", "arrived", [2]),
        ("sts-135", "docked", [3]),
        ("sts-9", "completed", [1, 2, 2]),
        ("common-fault", "missed", []),
    ],
)
def test_a_bundled_flight_ends_as_it_says(scenario, outcome, failed):
    mission = Mission.load(scenario, record=False)
    mission.run()
    summary = mission.summary()
    assert (summary["outcome"], summary["failures"]) == (outcome, [])
    assert [gpc for gpc, _, _ in failures(mission)] == failed
