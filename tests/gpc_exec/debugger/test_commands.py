"""The commands, through Mission.command."""

import gzip
import io
import json
import re
import time

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.debugger.commands import COMMANDS
from gpc_exec.debugger.completion import completions
from gpc_exec.debugger.interpreter import Interpreter
from tests.support.logs import log_of, logged, replayed

NAVIGATION = "NAV_ONORBIT_RENDEZVOUS"


def after(commands, **options):
    mission = Mission.load(**{"record": False} | options)
    mission.command(commands)
    return mission


@pytest.fixture(scope="module")
def unmoved():
    return after("until 20")


def test_step_cycle_next_and_until_stop_where_they_say():
    mission = after("")
    assert mission.command("step 2").endswith("after RADAR_SOP")
    assert mission.command("cycle").startswith("0:00:00.040")
    assert mission.command("cycle 24").startswith("0:00:01.000")
    assert mission.command("next msc").endswith("after MSC")
    for time_text, seconds in [("1.5min", 90), ("0:00:30", 30), ("NOW + 5 s", 35), ("7", 7)]:
        mission.command(f"until {time_text}")
        assert mission.time == seconds
    mission.command("until Ti - 91 min")
    assert mission.digest() == after("until 60").digest()


def test_next_follows_long_work_to_its_end_and_tasks_shows_it_preempted():
    mission = after("until 30\nkeys SPEC 34 PRO ITEM 1 +10 EXEC ITEM 27 EXEC\nbreak prox_solution")
    assert "Hit 1: PROX_SOLUTION" in mission.command("continue")
    while "preempted" not in (table := mission.command("next IMU_SOP\ntasks")):
        assert mission.time < 40
    assert re.search(r"PROX_SOLUTION +preempted +20 .* IMU_SOP", table)
    assert re.search(r"IMU_SOP +running +250 +0.160 +5.0%", table)

    middle = mission.command("digest")
    assert mission.command("step 40\nback 40\ndigest").endswith(middle)
    mission.command("next PROX_SOLUTION")
    assert not mission.pool["PROX_T1_STAR_STATUS"]


@pytest.mark.parametrize("stop", ["watch KEY_QUEUE\ncontinue", "until 9\nset KFACTOR 2", "cycle 7"])
def test_forward_and_back_return_to_any_kind_of_stop(stop):
    mission = after(stop)
    before = mission.digest()
    mission.command("step 30")
    assert mission.digest() != before
    mission.command("back 30")
    assert mission.digest() == before


def test_reverse_visits_the_hits_of_continue_backwards_across_keyframes():
    mission = after("break N_ACCEPT[0] == 3 or N_ACCEPT[0] == 40\nwatch SV_SOURCE_FOR_UPP")
    stops = [(mission.command("continue"), mission.digest()) for _ in range(3)]
    assert [text.splitlines()[0][:5] for text, _ in stops] == ["Hit 1", "Hit 2", "Hit 1"]
    assert "SV_SOURCE_FOR_UPP changed from 0 to 1" in stops[1][0]
    mission.command("until 1100")
    assert [(mission.command("reverse"), mission.digest()) for _ in range(3)] == stops[::-1]
    assert "as far back" in mission.command("reverse")
    assert mission.time == 0


def test_who_agrees_with_single_steps_and_leaves_the_flight_where_it_was():
    stepped, task = after("until 4"), None
    while not stepped.pool["DOING_REND_NAV"]:
        task = stepped.step()
    mission = after("until 10\nset KFACTOR 1.5\nuntil 600\nstep 3")
    before = mission.digest()
    assert f"by {task} at 0:00:{stepped.time:06.3f}" in mission.command("who doing_rend_nav")
    assert "from 1 to 1.5\n  by the user at 0:00:10.000" in mission.command("who KFACTOR")
    assert "has not changed since 0:00:00.000" in mission.command("who N_REJECT[1]")
    assert mission.digest() == before


def test_a_watch_stops_at_the_same_instants_as_single_steps_do():
    start = "until 30\nSPEC 34 PRO ITEM 1 +10 EXEC ITEM 27 EXEC"
    stepped, watched = after(start), after(f"{start}\nwatch R_FILT\nwatch PROX_T1_STAR_STATUS")
    for _ in range(7):
        was = now = stepped.pool["R_FILT"][0], stepped.pool["PROX_T1_STAR_STATUS"]
        while now == was:
            stepped.step()
            now = stepped.pool["R_FILT"][0], stepped.pool["PROX_T1_STAR_STATUS"]
        watched.command("continue")
        assert watched.digest() == stepped.digest()


def test_a_task_that_fails_is_a_hit_and_the_end_of_a_flight_stays_its_end():
    mission = after("break alarm", overrides={"crew.burns": [{"at": "START + 30 s", "end": True}]})
    mission.schedule(lambda pool: 1 / 0, name="mine", at=20)
    assert re.search(r"ZeroDivisionError.*\n.* after mine", mission.command("continue"))
    mission.command("break TIME > 30.7\ncontinue\ncontinue")
    assert mission.summary()["outcome"] == "completed"


def test_break_alarm_stops_on_a_repeated_alarm_too():
    mission = after("until 20\nbreak alarm\nSPEC 99 PRO SPEC 99 PRO")
    for _ in range(2):
        assert "Hit 1: alarm ILLEGAL ENTRY: SPEC 99 PRO" in mission.command("continue")
    assert "(2 times)" in mission.command("events 1")
    assert mission.command("delete 1\nbreak").endswith("There are no breakpoints.")


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("kfactor = 1.25", "KFACTOR", 1.25),
        ("MEAS_ENABLE on", "MEAS_ENABLE", True),
        ("VFORCE 1, 2, -3", "VFORCE", [1, 2, -3]),
        ("R_MEAS [1 0 2] m", "R_MEAS", [1 / 0.3048, 0, 2 / 0.3048]),
        ("R_MEAS[1] R_MEAS[1] + 1 kft", "R_MEAS", [0, 1000, 0]),
        ("N_REJECT[2]=7", "N_REJECT", [0, 0, 7, 0]),
        ("RCVR_R_ECEF[1,2] -4", "RCVR_R_ECEF", [[0, 0, 0], [0, 0, -4], [0, 0, 0]]),
    ],
)
def test_set_reads_indices_and_units(text, name, value):
    np.testing.assert_allclose(after(f"set {text}").pool[name], value)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("stpe", "did you mean step?"),
        ("step 0", "whole number from 1"),
        ("back ²", "whole number from 1"),
        ("digest now", "takes nothing"),
        ("print", "say `print VAR`"),
        ("print R_FLIT", "did you mean R_FILT?"),
        ("print __import__('os').getcwd()", "may use only"),
        ("print R_FILT[3]", "from 0 to 2"),
        ("info N_REJCT", "did you mean N_REJECT?"),
        ("next NAVIGATION", NAVIGATION),
        ("break IMU_SPO", "did you mean IMU_SOP?"),
        ("break N_REJCT", "did you mean N_REJECT?"),
        ("break R_FILT", "needs an index"),
        ("break MM_CODE = 201", "equality is =="),
        ("until -5", "before the start"),
        ("until 5 ft", "ft"),
        ("until KFACTOR", "not a time"),
        ("fly nan", "multiple of real time"),
        ("delete 4", "no breakpoint"),
        ("display 99", "no SPEC 99"),
        ("set KFACTOR", "a variable and a value"),
        ("set KFACTOR 1 ft", "takes no unit"),
        ("set KFACTOR 1/0", "finite"),
        ("set R_FILT 1, 2", "3 numbers"),
        ("set MM_CODE 1.5", "whole number"),
        ("set ST_BREAK_TRACKS 1e18", "2,147,483,647"),
        ("set IGD 37", "from 0 to 36"),
        ("set GMOP 1e6", "from 0 to 36"),
        ("set BODY_VECTOR 9", "from 1 to 4"),
        ("set DAP_TO_LOAD[1] 16", "from 0 to 15"),
        ("set DAP_SELECT 2", "from 0 to 1"),
        ("set KEY_QUEUE x", "queue"),
        ("keys ITEM 1", "cannot type"),
        ("fault radra failed", "did you mean radar?"),
        ("crew skip burn", "did you mean burns?"),
        ("save /", "not a file's name"),
        pytest.param("save " + "x" * 400, "cannot write", id="long name"),
        ("restore nothing.ck", "cannot read"),
    ],
)
def test_a_bad_command_says_why_and_changes_nothing(unmoved, line, cause):
    before = unmoved.digest()
    with pytest.raises(InputError, match=re.escape(cause)):
        unmoved.command(line)
    assert unmoved.digest() == before


def test_python_cannot_set_a_wild_degree_either(unmoved):
    with pytest.raises(ValueError, match="from 0 to 36"):
        unmoved.set("GMDP", 10**6)


@pytest.mark.parametrize("value", ["1e300", "-1", "T_LAST_FILT + 1 h"])
def test_a_ruined_time_tag_does_not_reach_the_log(value, tmp_path):
    mission = after(f"until 23\nset T_LAST_FILT {value}\nuntil 40", record=True)
    times = mission._run.flight.tables["/flight/navigation"].rows()[:, 0]
    assert times[-1] <= 40
    assert (np.diff(times) > 0).all()
    assert replayed(log_of(mission, tmp_path))["identical"]


def test_what_only_looks(unmoved):
    say, before = unmoved.command, unmoved.digest()
    assert say("p mm_code  # a comment") == "MM_CODE = 201"
    assert say("print norm(V_FILT) > 7 km/s").endswith("True")
    assert len(say("print E").splitlines()) == 14
    assert say("info rr_range").startswith("RR_RANGE: Range from the antenna\n  unit ft")
    assert "N_REJECT: Marks rejected" in say("find rejected marks")
    assert "REL NAV" in say("display 33")
    assert "ORBIT TGT" in say("display 34")
    assert re.search(r"O is 24\d,\d{3} ft behind", say("plot"))
    assert "MET 1/18:00:20" in say("where")
    assert say("history").endswith("plot\nwhere")
    assert all(say(f"help {name}").startswith(name) for name in COMMANDS)
    assert say("digest") == before


def test_what_the_user_does_is_replayed_and_reversible(tmp_path):
    mission = after("until 100", record=True)
    untouched = mission.digest()
    mission.command("set KFACTOR 3\ncrew off\nuntil 300\nfault tracker failed\nSPEC 34 PRO")
    assert mission.pool["ST_SELECT"] == 0  # The crew would have begun the pass at 240 s.
    mission.command("crew on\nuntil 330")
    assert mission.pool["ST_SELECT"] == 2
    end = mission.digest()
    assert replayed(log_of(mission, tmp_path))["identical"]

    assert mission.command("until 100\ndigest").endswith(untouched)
    assert mission.command("until 330\ndigest").endswith(end)
    assert "Forgot 5 later actions" in mission.command("until 100\nforget\nuntil 330")
    assert mission.digest() == after("until 330").digest()


def test_the_user_can_fly_a_burn_and_hand_back():
    mission = after("until 26min\ncrew off\nSPEC 34 PRO ITEM 1 +9 EXEC ITEM 27 EXEC\nuntil 28min")
    mission.command("OPS 202 PRO ITEM 4 EXEC ITEM 22 EXEC\nuntil 29min")
    mission.command("until BURN_TIG - 10 s\nEXEC\nuntil NOW + 60 s\nOPS 201 PRO ITEM 19 EXEC")
    assert "burns: at Ti - 7 min" in mission.command("crew skip burns\ncrew on")
    assert len(mission.summary()["burns"]) == 1
    assert mission.summary()["alarms"] == []


def test_nothing_is_done_to_a_flight_that_is_over():
    mission = after("continue", overrides={"duration": "10 s"})
    assert "the flight is over: timeout" in mission.command("step")
    with pytest.raises(InputError, match="go back"):
        mission.command("set KFACTOR 2")
    assert "by IMU_SOP at 0:00:09.920" in mission.command("who T_IMUS")
    assert mission.finished


def test_fly_keeps_to_the_wall_clock_and_changes_nothing():
    mission, began = after("break TIME >= 4"), time.monotonic()
    mission.command("fly 20")
    assert time.monotonic() - began >= 4 / 20
    assert mission.digest() == after("break TIME >= 4\ncontinue").digest()


@pytest.mark.parametrize("line", ["continue", "reverse", "who KFACTOR"])
def test_a_long_command_can_be_interrupted(line):
    mission = after("until 1000")
    debugger, before = Interpreter(mission._run), mission.digest()
    debugger.execute("watch KFACTOR")
    work = debugger.start(line)
    next(work)
    debugger.interrupt()
    list(work)
    assert 0 < mission.time < 1200
    assert (mission.digest() == before) == line.startswith("who")


def test_restore_keeps_the_way_back_or_opens_the_other_flight(tmp_path):
    file = tmp_path / "a.ck"
    mission = after(f"until 20\nset KFACTOR 2\nuntil 500\nstep 5\nsave {file}\nsave {file}")
    saved = mission.digest()
    mission.command(f"until 10\nset KFACTOR 7\nrestore {file}")
    assert mission.digest() == saved
    assert "by the user at 0:00:20.000" in mission.command("who KFACTOR")

    other = after(f"watch N_ACCEPT\nrestore {file}", seed=9)
    assert other.digest() == saved
    assert "Hit 1" in other.command("continue")


def test_a_replay_restores_its_own_checkpoint_and_no_other(tmp_path):
    flown = after("until 30\nset KFACTOR 2\nuntil 550\nset KFACTOR 3\nuntil 600", record=True)
    log, file = log_of(flown, tmp_path), tmp_path / "replay.ck"
    first = Mission.replay(log)
    first.command(f"until 500\nsave {file}")
    second = Mission.replay(log)
    second.command(f"restore {file}")
    assert second.digest() == first.digest()
    second.command("continue")
    assert (second.summary()["identical"], second.pool["KFACTOR"]) == (True, 3)

    other = Mission.replay(logged(100)[0])
    before = other.command("until 50\ndigest")
    with pytest.raises(InputError, match="open the same log"):
        other.command(f"restore {file}")
    assert before.endswith(other.digest())


def test_taking_over_a_replay_leaves_out_the_recorded_keys():
    mission = Mission.replay(logged(100)[0], record=False)
    mission.command("crew off\nuntil 50")
    assert not mission.pool["DOING_REND_NAV"]


def test_save_overwrites_nothing_but_a_checkpoint(unmoved, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "data.gz").write_bytes(gzip.compress(b'{"kind": "other"}'))
    for path in [*tmp_path.iterdir(), tmp_path]:
        with pytest.raises(InputError, match="not be overwritten"):
            unmoved.command(f"save {path}")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_checkpoint_cannot_bring_in_a_wild_degree(unmoved, tmp_path):
    unmoved.checkpoint(file := tmp_path / "a.ck")
    data = json.loads(gzip.decompress(file.read_bytes()))
    data["start"]["state"]["pool"]["IGD"] = 10**6
    file.write_bytes(gzip.compress(json.dumps(data).encode()))
    with pytest.raises(InputError, match="IGD is from 0 to 36"):
        Mission.restore(file)


def test_pdb_stops_first_in_a_users_own_task(monkeypatch, capsys):
    def mine(pool):
        pass

    monkeypatch.setattr("sys.stdin", io.StringIO("q\n"))
    mission = Mission.load(record=False)
    mission.schedule(mine, at=1)
    mission.command("pdb mine")
    assert ")mine()" in capsys.readouterr().out


def test_pdb_steps_into_a_kernel_and_leaves_the_flight_true(monkeypatch, capsys):
    typed = "!import principal_functions.dynamics.super_g as k\nb k.super_g\n"
    typed += "!pool.ground.kfactor = 9\nc\np f'dt is {t_fin - t_in:.2f}'\nq\n"
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    mission = after(f"until 20\npdb {NAVIGATION}")
    printed = capsys.readouterr().out
    assert "nav_onorbit_rendezvous()" in printed
    assert re.search(r"super_g.py\(\d+\)super_g\(\)", printed)
    assert "dt is 3.84" in printed
    assert mission.digest() == after(f"until 20\nnext {NAVIGATION}").digest()


@pytest.mark.parametrize(
    ("line", "head", "words"),
    [
        ("re", "", ["restore", "reverse"]),
        ("print norm(r_filt_i", "print norm(", ["R_FILT_INIT"]),
        ("b imu_so", "b ", ["IMU_SOP"]),
        ("fault radar b", "fault radar ", ["bias"]),
        ("crew skip b", "crew skip ", ["burns"]),
        ("step 1", "step ", []),
    ],
)
def test_completion(unmoved, line, head, words):
    assert completions(Interpreter(unmoved._run).session, line) == (head, words)


def test_a_watch_shows_nan_as_print_does():
    assert "to nan" in Mission.load().command("watch 1 / (MM_CODE - 201)\ncontinue")
