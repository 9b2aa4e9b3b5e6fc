"""Each command load, put in the buffer of the real flight load."""

import erfa
import numpy as np
import pytest

from principal_functions.dynamics.m50 import M50_TO_J2000
from tests.support.coasting import GMT, NO_DRAG, Coasting
from tests.support.orbits import leo

OTHER = leo(perigee=26.0)
STATE = [GMT - 600, *OTHER[0], *OTHER[1]]


def send(gpc, op_code, values, wait=0.96):
    gpc.pool.uplink.op_code, gpc.pool.uplink.uplink_buffer[: len(values)] = op_code, values
    assert gpc.run(wait).pool.uplink.op_code == 0
    return gpc.pool


@pytest.fixture
def gpc():
    return Coasting(**NO_DRAG).run(8)


@pytest.mark.verifies("STS 83-0006 §4.9.1", "STS 83-0006 §4.9.2")
def test_two_states_sent_between_navigation_cycles_are_both_adopted(gpc):
    target = leo(perigee=26.1)
    last_cycle = gpc.toggle_rendezvous().pool.nav.t_last_filt
    send(gpc, 0b0001001, STATE)
    pool = send(gpc, 0b0001010, [GMT - 300, *target[0], *target[1]])
    assert (pool["T_LAST_FILT"], pool["DO_OV_UPLINK"], pool["DO_TV_UPLINK"]) == (last_cycle, 1, 1)
    gpc.run(24)
    assert gpc.miss(pool["R_FILT"], pool["T_LAST_FILT"], OTHER, GMT - 600) < 10
    assert gpc.miss(pool["R_TV"], pool["T_TV"], target, GMT - 300) < 10


@pytest.mark.verifies("STS 83-0006 §4.9.3")
def test_a_vent_acts_between_its_times(gpc):
    pool = send(gpc, 0b0101001, [GMT + 20, GMT + 40, 0.0, 3.0, 4.0], wait=5)
    sizes = [np.linalg.norm(gpc.run(wait).pool["VENT_SS"]) for wait in (1, 16, 20)]
    assert sizes == pytest.approx([0, 5 / pool["CURR_ORB_MASS"], 0])
    assert pool["VFORCE"].tolist() == [0, 3, 4]


@pytest.mark.verifies("STS 83-0006 §4.9.4")
def test_drag_factors_last_until_the_ops_changes():
    gpc = Coasting().run(8)
    drag = np.linalg.norm(gpc.pool["D_SS"])
    pool = send(gpc, 0b0101010, [3.0, 0.5], wait=4)
    assert np.linalg.norm(pool["D_SS"]) == pytest.approx(3 * drag, rel=0.02)
    assert pool["TARGET_KFACTOR"] == 0.5
    gpc.keys("OPS 801 PRO")
    assert (pool["KFACTOR"], pool["TARGET_KFACTOR"]) == (1, gpc.iloads.target_kfactor)


@pytest.mark.verifies("STS 83-0006 §4.9.5")
def test_covariance_statistics_wait_for_the_next_state(gpc):
    correlations = [0, 0, -0.5, -0.25, 0, 0.125, 0]
    pool = send(gpc.toggle_rendezvous(), 0b0101011, [20, 30, 60, 0.1, 0.1, 0.1, *correlations], 8)
    assert pool["COV_COR_UPDATE"].tolist() == correlations
    assert np.trace(pool["E"][:3, :3]) > 1000**2
    send(gpc, 0b0001001, STATE, wait=12)
    assert np.trace(pool["E"][:3, :3]) == pytest.approx(70**2, rel=0.01)


@pytest.mark.verifies("STS 83-0006 §4.9.6")
def test_the_earths_orientation_is_recomputed_for_the_day_sent(gpc):
    pool = send(gpc, 0b0111011, [2023, 90], wait=5)
    origin, day = erfa.cal2jd(2023, 3, 31)
    expected = erfa.c2t06a(origin, day, origin, day, 0, 0) @ M50_TO_J2000
    assert (pool["T_EPOCH"], pool["RNP_TIME_UL"]) == (90 * 86400, False)
    assert pool["M_M50TOEF_AT_EPOCH"] == pytest.approx(expected, abs=1e-6)


@pytest.mark.verifies("STS 83-0006 §4.9.6")
@pytest.mark.parametrize(
    ("mode", "op_code", "values"),
    [
        (202, 0b0111011, [2023, 90]),
        (201, 0b0111011, [2023, 366]),
        (801, 0b0001010, STATE),
        (301, 0b0001001, STATE),
        (201, 0b0101010, [np.nan, 1]),
        (201, 0b1111111, [1]),
    ],
)
def test_a_load_that_cannot_be_used_changes_nothing_and_is_announced(gpc, mode, op_code, values):
    if mode != 201:
        gpc.keys(f"OPS {mode} PRO")
    pool = send(gpc, op_code, values)
    assert gpc.alarms == ["UPLINK REJECTED"]
    assert [pool[name] for name in ("RNP_DAY", "T_GND", "T_TV_GND", "KFACTOR")] == [83, 0, 0, 1]
