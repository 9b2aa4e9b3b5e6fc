"""NCC and NSR from the keyboard to guidance, with perfect navigation and burns."""

import math

import numpy as np
import pytest

from principal_functions.displays.screens import draw
from principal_functions.targeting.alarms import Alarm
from principal_functions.targeting.relative import State, comele
from tests.support.targeting import (
    NOW,
    PERIOD,
    TWO_BODY,
    Bench,
    W,
    alarms,
    axes,
    clock,
    kepler,
    orbit,
    without_a_crew,
)

pytestmark = pytest.mark.verifies("NCC Maneuver Routine, NCC")
RECOMPUTED = pytest.mark.verifies("NCC Maneuver Routine, NSR")

T_NCC, T_NSR, T_TPI = NOW + 600, NOW + 2820, NOW + 5220
COMPUTE_NCC, COMPUTE_NSR = "ITEM 16 EXEC", "ITEM 17 EXEC"
CASES = [(0, 28, 60), (0.01, 28, 90), (0.01, 150, 30), (0.005, 208, -60), (0.01, 330, -30)]
"""Eccentricity, elevation, and height difference in kft."""


def keyed(e=0.0, elevation=28, kft=60, phase=0, **iloads):
    """SPEC 35 filled in, with the Orbiter drifting towards the target and out of its plane."""
    z = 1300 * kft
    bench = Bench((-9 * z, 2000, z), (1.5 * W * z, 1, 0), orbit(e), **iloads)
    times = " ".join(map(clock, (T_NCC, T_NSR, T_TPI)))
    return bench.keys(f"SPEC 35 PRO, ITEM 1 {times} {elevation:+} {kft:+} {phase:+} EXEC")


def burn_the_foreseen_nsr(bench):
    bench.guid.tig_guid, bench.guid.delta_v_lvlh_guid[:] = T_NSR, bench.pool["COE_DV_NSR"]
    bench.burn()


def elevation_at_tpi(bench):
    bench.coast_to(T_TPI)
    return math.degrees(comele(bench.shuttle, bench.target.r))


@pytest.mark.parametrize(("e", "elevation", "kft"), CASES)
def test_by_scipys_integration_the_two_burns_give_the_elevation_at_tpi(e, elevation, kft):
    bench = keyed(e, elevation, kft, **TWO_BODY).keys(COMPUTE_NCC)
    shuttle = kepler(bench.shuttle, T_NCC - NOW)
    for dv, coast in (("DELTA_V_LVLH_GUID", T_NSR - T_NCC), ("COE_DV_NSR", T_TPI - T_NSR)):
        shuttle = kepler(State(shuttle.r, shuttle.v + bench.pool[dv] @ axes(shuttle)), coast)
    found = comele(shuttle, kepler(bench.target, T_TPI - NOW).r)
    assert math.degrees(found) == pytest.approx(elevation, abs=1e-5)


@pytest.mark.parametrize(("e", "elevation", "kft"), CASES)
def test_so_they_do_in_the_full_force_model(e, elevation, kft):
    bench = keyed(e, elevation, kft).keys(COMPUTE_NCC)
    bench.burn()
    burn_the_foreseen_nsr(bench)
    assert elevation_at_tpi(bench) == pytest.approx(elevation, abs=2e-4)


@RECOMPUTED
@pytest.mark.parametrize(("iloads", "degrees"), [(TWO_BODY, 0.005), ({}, 0.09)])
@pytest.mark.parametrize(("e", "elevation", "kft"), CASES)
def test_nsr_computed_afresh_is_close_to_the_one_foreseen(e, elevation, kft, iloads, degrees):
    bench = keyed(e, elevation, kft, **iloads).keys(COMPUTE_NCC)
    bench.burn()
    bench.keys(COMPUTE_NSR).burn()
    assert bench.met == T_NSR
    assert elevation_at_tpi(bench) == pytest.approx(elevation, abs=degrees)


@pytest.mark.parametrize(("phase", "kft"), [(1.2, 60), (-0.8, -40), (0, 10), (2, 0)])
def test_with_no_elevation_it_gives_the_phase_and_height_offsets_at_nsr(phase, kft):
    bench = keyed(0, 0, kft, phase, **TWO_BODY).keys(f"ITEM 9 +0 +0 +0 +0 EXEC, {COMPUTE_NCC}")
    bench.burn()
    burn_the_foreseen_nsr(bench)
    (x, y, z), (_, yd, zd) = bench.relative()
    assert math.degrees(-x / np.linalg.norm(bench.target.r)) == pytest.approx(phase, abs=1e-6)
    assert (y, z, yd, zd) == pytest.approx((0, 1000 * kft, 0, 0), abs=1e-3)
    assert bench.pool["COE_PHASE_AT_NSR"] == pytest.approx(phase, abs=1e-6)


def test_with_an_elevation_the_phase_offset_is_computed_and_the_keyed_one_ignored():
    one, other = (keyed(phase=phase, **TWO_BODY).keys(COMPUTE_NCC).pool for phase in (0, 5))
    assert one["COE_DV"].tolist() == other["COE_DV"].tolist()
    radius = np.linalg.norm(orbit().r)
    at_tpi = math.acos((radius - 60e3) / radius * math.cos(math.radians(28))) - math.radians(28)
    caught_up = W * ((radius / (radius - 60e3)) ** 1.5 - 1) * (T_TPI - T_NSR)
    assert one["COE_PHASE_AT_NSR"] == pytest.approx(math.degrees(at_tpi + caught_up), abs=1e-6)


@RECOMPUTED
def test_nsr_keeps_the_height_that_it_finds_and_not_the_keyed_one():
    bench = Bench((-200e3, 0, 25e3), (10, 3, -8), **TWO_BODY)
    bench.keys(f"SPEC 35 PRO, ITEM 5 {clock(T_NCC)} EXEC, ITEM 14 +60 EXEC, {COMPUTE_NSR}").burn()
    (_, _, height), (_, yd, _) = bench.relative()
    assert (bench.pool["COE_DH_AT_NSR"], yd) == pytest.approx((height, 0), abs=0.1)
    assert abs(height - 60e3) > 10e3
    for share in (0.25, 0.5, 0.75):
        bench.coast_to(T_NCC + share * PERIOD)
        assert bench.relative().r[2] == pytest.approx(height, abs=1)


def test_a_transfer_of_half_an_orbit_is_targeted_in_the_plane():
    bench = keyed().keys(f"ITEM 5 {clock(T_NCC + PERIOD / 2)} EXEC, {COMPUTE_NCC}")
    assert (bench.alarms.pop()[:16], bench.guid.s_rotate_guid) == ("TGT OUT OF PLANE", 0)
    assert bench.guid.delta_v_lvlh_guid[1] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("item", "compute"), [(1, COMPUTE_NCC), (5, COMPUTE_NSR)])
def test_a_burn_that_is_too_soon_is_put_off(item, compute):
    bench = keyed().keys(f"ITEM {item} {clock(NOW + 10)} EXEC, {compute}")
    assert bench.guid.tig_guid == pytest.approx(NOW + bench.iloads.prox_dtmin_lamb)


@pytest.mark.parametrize(
    ("keys", "alarm"),
    [
        (f"ITEM 5 {clock(T_NCC)} EXEC", Alarm.BAD_SEQUENCE),
        (f"ITEM 9 {clock(T_NSR - 1)} EXEC", Alarm.BAD_SEQUENCE),
        (f"ITEM 1 {clock(NOW - 600)} {clock(NOW + 30)} EXEC", Alarm.BAD_SEQUENCE),
        ("ITEM 14 -60 EXEC", Alarm.NO_PHASE),
        ("ITEM 9 +9 EXEC", Alarm.TOO_FAR),
        (f"ITEM 5 {clock(T_NCC + 5)} EXEC", Alarm.ZERO_ANGLE),
        ("ITEM 13 +0 +60 -90 EXEC, ITEM 7 +20 EXEC", Alarm.TOO_FAST),
        (f"ITEM 5 {clock(T_NCC + 6000)} {clock(T_NCC + 7000)} EXEC", Alarm.TOO_LONG),
    ],
)
def test_a_failed_solution_is_announced_and_never_reaches_guidance(keys, alarm):
    bench = keyed().keys(COMPUTE_NSR)
    before = repr(bench.guid)
    bench.keys(f"{keys}, {COMPUTE_NCC}")
    assert [message.split()[1] for message in bench.alarms] == [alarm.name]
    assert repr(bench.guid) == before
    shown = draw(bench.pool, bench.iloads)
    assert alarm.name in str(shown)
    assert shown.lines[3].isspace()
    assert bench.keys(f"ITEM 5 {clock(T_NSR)} EXEC, {COMPUTE_NSR}").pool["COE_ALARM"] == 0


@pytest.mark.parametrize("compute", [COMPUTE_NCC, COMPUTE_NSR])
def test_it_needs_its_times_and_a_target(compute):
    blank, lost = Bench().keys("SPEC 35 PRO"), keyed()
    lost.pool["TARGET_STATE_VALID"] = False
    for bench, alarm in ((blank, Alarm.BAD_SEQUENCE), (lost, Alarm.NO_DATA)):
        assert (bench.keys(compute).pool["COE_ALARM"], bench.guid.tig_guid) == (alarm, 0)


def test_whatever_is_keyed_gives_a_finite_burn_or_an_alarm():
    random = np.random.default_rng(35)
    for _ in range(25):
        times = " ".join(map(clock, NOW + np.cumsum(random.integers(0, 5000, 3))))
        el, kft, phase = random.uniform(-1, 1, 3) * (359 * random.integers(2), 999, 99)
        bench = keyed(0.01).keys(f"ITEM 1 {times} {el:+f} {kft:+f} {phase:+f} EXEC, {COMPUTE_NCC}")
        assert np.isfinite(bench.guid.delta_v_lvlh_guid).all()
        assert bool(bench.refusals) == (bench.guid.tig_guid == 0)


def test_the_screen_shows_the_inputs_the_burn_and_the_time_to_it():
    bench = keyed().keys(COMPUTE_NCC)
    bench.pool.imu.t_imus = bench.gmt()
    lines = [line.split() for line in draw(bench.pool, bench.iloads).lines]
    dv = bench.guid.delta_v_lvlh_guid
    assert lines[1] == ["-000/00:10:00"]
    assert lines[3] == ["NCC", "001/00:10:00", *(f"{v:+.1f}" for v in dv), f"{math.hypot(*dv):.1f}"]
    assert ["9", "TPI", "TIG", "001/01:27:00"] in lines
    assert ["14", "ΔH", "+60.00"] in lines


def started():
    """A flight in which COMPUTE NCC has just been keyed."""
    mission = without_a_crew()
    times = " ".join(clock(mission.pool["PROX_T_CURRENT"] + s) for s in (600, 2820, 5220))
    mission.keys(f"SPEC 35 PRO, ITEM 1 {times} +28 +10 EXEC, {COMPUTE_NCC}")
    return mission


def test_on_the_gpc_it_takes_seconds_and_the_page_refuses_entries_meanwhile():
    mission = started()
    mission.keys("ITEM 14 +20 EXEC")
    mission.run(until=25)
    assert (mission.pool["COE_COMPUTING"], mission.pool["TIG_GUID"]) == (1, 0)
    mission.run(until=40)
    assert (mission.pool["COE_SOLVED"], mission.pool["COE_DH_AT_NSR"]) == (1, 10e3)
    assert (alarms(mission), mission.summary()["overruns"]) == (["ILLEGAL ENTRY"], 0)


def test_guidance_is_left_with_the_burn_that_was_asked_for_last():
    mission = started()
    mission.keys(f"SPEC 34 PRO, ITEM 1 +9 EXEC, ITEM 27 EXEC, SPEC 35 PRO, {COMPUTE_NSR}")
    mission.run(until=50)
    assert (mission.pool["COE_SOLVED"], alarms(mission)) == (1, ["ILLEGAL ENTRY"])
    assert mission.pool["TIG_GUID"] == mission.pool["T_MAN"] != 0


def test_leaving_ops_2_ends_the_solution():
    mission = started()
    mission.keys("OPS 801 PRO, OPS 201 PRO")
    mission.run(until=60)
    assert (mission.pool["MM_CODE"], mission.pool["TIG_GUID"], alarms(mission)) == (201, 0, [])
