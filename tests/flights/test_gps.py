"""GPS from the receivers to navigation's reset, in short flights."""

import numpy as np
import pytest

from compool.codes import RCVR_STATUS_NAMES
from gpc_exec import Mission
from gpc_exec.flight import timeline
from gpc_exec.scheduler import SECOND
from scenarios.quantities.frames import m50_to_itrf
from tests.support.logs import CLOSE_IN, log_of, replayed

CYCLE = 3.84
POWER, AUTO, FORCE = (
    "SPEC 55 PRO ITEM 1 EXEC",
    "SPEC 33 PRO ITEM 42 EXEC",
    "SPEC 33 PRO ITEM 44 EXEC",
)
PERFECT = ("world.gps.position_error=0 ft", "world.gps.velocity_error=0 ft/s")
WRONG = "bias x 5000 ft"


class Flying:
    """It stops just after a navigation cycle, when the world is at T_LAST_FILT.

    In seed 3 navigation starts 4,800 ft wrong.
    """

    def __init__(self, *settings, faults=(), record=False):
        quiet = ("crew.gps=null", "crew.burns=null", "expect=null")
        self.mission = Mission.load(
            "gps-rendezvous", seed=3, overrides=(*quiet, *settings), record=record
        )
        self.pool, self.world = self.mission.pool, self.mission._run.flight.surroundings.world
        self.worst_selected = 0.0
        self.keys(POWER).fault(*faults).fly(40)

    def keys(self, keystrokes):
        self.mission.keys(keystrokes)
        return self

    def fault(self, *faults):
        for fault in faults:
            self.mission.fault(fault)
        return self

    def fly(self, seconds):
        first = int(self.mission.time / CYCLE) + 1
        for cycle in range(first, first + round(seconds / CYCLE)):
            self.mission.run(until=cycle * CYCLE + 0.15)
            if self.pool.gps.gps_sv_sel_avail:
                self.worst_selected = max(self.worst_selected, self.error("R_GPS_SEL"))
        return self

    def error(self, name="R_FILT"):
        return np.linalg.norm(
            self.pool[name] - (self.world.r if name[0] == "R" else self.world.v)[0]
        )

    @property
    def statuses(self):
        return " ".join(RCVR_STATUS_NAMES[status] for status in self.pool.gps.gps_status)

    @property
    def alarms(self):
        return [alarm["message"].partition(":")[0] for alarm in self.mission.summary()["alarms"]]


@pytest.mark.verifies("STS 83-0006 §4.2.10.1", "STS 83-0006 §4.2.10.2")
@pytest.mark.parametrize("orbiter_filtered", ["true", "false"])
def test_a_reset_amid_radar_marks_leaves_the_relative_state_unchanged(orbiter_filtered):
    common_error = "ground_error.common_position=300, 10000, 300 ft"
    settings = (*CLOSE_IN, common_error, f"iloads.SHUTTLE_FILTER_FLAG={orbiter_filtered}")
    plain, reset = Flying(*settings).fly(400), Flying(*settings).fly(400).keys(FORCE)

    def change(letter, other):
        a, b = (f.pool[f"{letter}_{other}"] - f.pool[f"{letter}_FILT"] for f in (plain, reset))
        return np.linalg.norm(a - b)

    while not reset.pool.gps.nav_reset:
        assert reset.mission.time < 460
        plain.fly(CYCLE), reset.fly(CYCLE)
    assert plain.pool["N_ACCEPT"].min() > 5
    assert (plain.error() > 1000, reset.error() < 150) == (True, True)
    assert max(change("R", "TV"), change("R", "PROP")) < 0.1
    assert change("V", "TV") < 1e-3

    plain.fly(120), reset.fly(120)
    assert change("R", "TV") < 1
    assert not reset.pool["N_REJECT"].any()


@pytest.mark.verifies("STS 83-0006 §4.2.10.1")
def test_the_absolute_error_falls_to_that_of_gps_and_stays_there():
    flying = Flying()
    assert (flying.statuses, flying.error() > 4000) == ("SEL SEL SEL", True)
    flying.keys(AUTO).fly(12)
    resets = set()
    for _ in range(170):
        resets.add(flying.fly(CYCLE).pool["T_GPS_LAST_UPDATE"])
        assert (flying.error() < 150, flying.error("V_FILT") < 0.4) == (True, True)
    assert np.diff(sorted(resets)) == pytest.approx([303.36] * 2)
    assert not flying.alarms


@pytest.mark.parametrize("wrong", [1, 2, 3])
@pytest.mark.parametrize("from_the_start", [True, False])
def test_a_receiver_5000_ft_wrong_is_never_selected_even_as_the_last(wrong, from_the_start):
    fault, (first, second) = f"gps{wrong} {WRONG}", sorted({1, 2, 3} - {wrong})
    flying = Flying(faults=[fault]) if from_the_start else Flying().fault(fault)
    flying.keys(AUTO)
    for failure, selected in ((None, 2), (first, 1), (second, 0)):
        flying.fault(*[f"gps{failure} failed"] * bool(failure))
        for _ in range(6):
            assert not flying.fly(CYCLE).pool.gps.gps_dg_sf_prev[wrong - 1]
        assert flying.statuses.count("SEL") == selected
    assert 0 < flying.worst_selected < 200
    assert flying.alarms == [f"GPS {n} FAIL" for n in (wrong, first, second)]


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        ("failed", "FAIL"),
        ("dropout", "FAIL"),
        ("frozen", "OLD"),
        ("frozen x", "JUMP"),
        ("frozen time", "OLD"),
        ("bias time 0.1 s", "VOTE"),
        ("bias vy 2 ft/s", "VOTE"),
    ],
)
def test_a_faulty_receiver_is_dropped_and_taken_back_when_mended(fault, status):
    flying = Flying().fault(f"gps2 {fault}").fly(20)
    assert (flying.statuses, flying.alarms) == (f"SEL {status} SEL", ["GPS 2 FAIL"])
    assert flying.fault("gps2 clear").fly(12).statuses == "SEL SEL SEL"
    assert flying.worst_selected < 150


def test_receivers_that_report_large_errors_are_not_used():
    flying = Flying("world.gps.position_error=200 ft").fly(100)
    assert (flying.statuses, flying.alarms[-1]) == ("FOM FOM FOM", "GPS OUTAGE")
    assert flying.fly(130).alarms.count("GPS OUTAGE") == 1
    assert not Flying("world.gps.position_error=200 ft", "iloads.GPS_LOCKOUT=1").fly(100).alarms


def test_two_that_disagree_wait_for_the_crew_and_one_alone_for_a_force():
    flying = Flying(faults=["gps1 failed", f"gps2 {WRONG}"]).keys(FORCE).fly(12)
    assert (flying.statuses, flying.error() > 4000) == ("ACQ DLMA DLMA", True)
    assert flying.keys("ITEM 32 EXEC").fly(12).statuses == "ACQ DES DLMA"
    assert flying.keys(FORCE).fly(16).statuses == "ACQ DES SEL"
    assert (flying.error() < 200, flying.pool["GPS_TO_NAV_FORCE"]) == (True, False)
    assert flying.keys("SPEC 33 PRO ITEM 32 EXEC").fly(12).statuses == "ACQ VOTE SEL"


def test_navigation_decides_between_two_if_it_is_near_one():
    flying = (
        Flying().keys(FORCE).fly(12).fault("gps1 failed", "gps2 dropout", "gps3 dropout").fly(8)
    )
    flying.fault("gps2 clear", "gps3 clear", f"gps3 {WRONG}")
    assert flying.fly(12).statuses == "FAIL SEL VOTE"


@pytest.mark.verifies("STS 83-0006 §4.2.10.1")
def test_a_state_far_from_navigations_needs_a_force():
    flying = Flying("iloads.GPS_NAV_LIMIT_MAX=[3000, 25]").keys(AUTO).fly(20)
    assert (flying.pool["GPS_RATIO_FLAG"], flying.error() > 4000) == (True, True)
    assert flying.pool["GPS_RATIO"] == pytest.approx(flying.error() / 3000, rel=0.03)
    flying.keys(FORCE).fly(12)
    assert (flying.pool["GPS_RATIO_FLAG"], flying.error() < 150) == (False, True)


@pytest.mark.verifies("STS 83-0006 §4.2.1.1")
def test_users_can_have_the_gps_state_while_navigation_keeps_its_own():
    flying = Flying().keys("SPEC 55 PRO ITEM 32 EXEC").fly(12)
    assert (flying.error("R_RESET") < 150, flying.error() > 4000) == (True, True)
    flying.keys(POWER).fly(12)
    assert (flying.statuses, flying.pool["GPS_AIF_EXEC"]) == ("OFF OFF OFF", True)
    assert flying.error("R_RESET") == flying.error()


def test_perfect_receivers_give_the_true_state_through_a_burn():
    flying = Flying(*PERFECT)
    cmd = flying.pool.cmd
    cmd.t_fire, cmd.oms_on_time, cmd.oms_engines = flying.world.gmt + 5, 10.0, 2
    for _ in range(8):
        assert flying.fly(CYCLE).statuses == "SEL SEL SEL"
        assert (flying.error("R_GPS_SEL") < 6, flying.error("V_GPS_SEL") < 0.05) == (True, True)
    assert np.linalg.norm(flying.pool["SEL_V_M50_CG"]) > 15


@pytest.mark.verifies("STS 83-0006 §4.4")
def test_the_reference_state_follows_navigation_at_every_sensor_cycle():
    flying = Flying(*PERFECT).keys(FORCE).fly(12)
    epoch, start = flying.mission._run.flight.setup.epoch, flying.mission.time
    for step in range(1, 25):
        flying.mission.run(until=start + 0.16 * step)
        now, r, v = flying.world.gmt - epoch.gmt, flying.world.r[0], flying.world.v[0]
        before, turn, after = (m50_to_itrf(epoch + now + dt) for dt in (-0.5, 0, 0.5))
        assert flying.pool["T_GPS_REF"] == pytest.approx(flying.world.gmt, rel=0, abs=1e-6)
        assert flying.pool["R_GPS_REF"] == pytest.approx(turn @ r, rel=0, abs=1)
        assert flying.pool["V_GPS_REF"] == pytest.approx(turn @ v + (after - before) @ r, abs=0.01)


@pytest.mark.verifies("STS 83-0006 §4.2.1.1")
def test_an_invalid_state_is_not_sent_to_the_receivers_until_gps_has_replaced_it():
    flying = Flying("world.gps.cold_acquisition=60 s").keys(POWER).fly(8)
    flying.mission.set("GPS_REF_INIT_VALID", False)
    assert flying.keys(POWER).fly(50).statuses == "ACQ ACQ ACQ"
    assert (flying.fly(25).statuses, flying.pool["GPS_REF_VALID"]) == ("SEL SEL SEL", False)
    assert flying.keys(FORCE).fly(12).pool["GPS_REF_VALID"]


@pytest.mark.verifies("STS 83-0006 §4.4")
@pytest.mark.parametrize(("mode", "there"), [(801, "SEL SEL SEL"), (301, "OFF OFF OFF")])
def test_gps_runs_in_ops_2_and_8_and_keeps_its_power_between_them(mode, there):
    flying = Flying().keys(f"OPS {mode} PRO").fly(30)
    assert flying.statuses == there
    assert (flying.keys("OPS 201 PRO").fly(30).statuses, flying.alarms) == ("SEL SEL SEL", [])


def test_without_power_no_gps_task_runs():
    mission = Mission.load(record=False)
    mission.run(until=30)
    assert not [t for t in mission.summary()["tasks"] if "GPS" in t["name"] and t["cycles"]]


def test_a_flight_with_gps_steps_back_truly_and_replays_identically(tmp_path, monkeypatch):
    monkeypatch.setattr(timeline, "KEYFRAME_INTERVAL", 48 * SECOND)
    mission = Flying(faults=[f"gps2 {WRONG}"], record=True).keys(AUTO).mission
    for time in (41, 99):  # Across the first reset, and from a keyframe that has GPS in it.
        mission.run(until=time)
        before = mission.digest()
        mission.step(400)
        after = mission.digest()
        mission.back(400)
        assert (mission.digest(), after != before) == (before, True)
        mission.step(400)
        assert mission.digest() == after
    mission.run(until=150)
    summary = replayed(log_of(mission, tmp_path))
    assert (summary["identical"], summary["digest"]) == (True, mission.summary()["digest"])
    assert summary["log"]["samples"]["gps2"] > 120
