"""Pointing, burn and sensor pages. They have only the items that a rendezvous needs."""

from compool import Compool
from compool.codes import (
    ARMED,
    BURN_ATTITUDE,
    BURNING,
    FORWARD_WINDOW,
    HOLD,
    LOADED,
    MINUS_Y_TRACKER,
    MINUS_Z_TRACKER,
    NO_TRACKER,
    OVERHEAD_WINDOW,
    TRACK,
)
from iloads import ILoads
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Page, sets, stores, toggles
from principal_functions.guidance.burn import aim_burn
from principal_functions.guidance.pointing import BODY_VECTORS, THE_EARTH, THE_TARGET


def _load(pool: Compool, iloads: ILoads) -> None:
    guid = pool.guid
    if guid.tig_guid + iloads.base_met < pool.imu.t_imus or not guid.tig_guid:
        raise IllegalEntry("targeting has passed on no burn that is still to come")
    guid.burn_phase, guid.burn_tig = LOADED, guid.tig_guid
    guid.burn_dv_lvlh[:] = guid.delta_v_lvlh_guid
    aim_burn(pool, iloads)


def _arm(pool: Compool, iloads: ILoads) -> None:
    if pool.guid.burn_phase != LOADED:
        raise IllegalEntry("no burn is loaded and waiting")
    pool.guid.burn_phase = ARMED


def _check_burn(pool: Compool, numbers: range) -> None:
    if pool.guid.burn_phase == BURNING:
        raise IllegalEntry("a burn is in progress")


def _break_track(pool: Compool, iloads: ILoads) -> None:
    pool.cmd.st_break_tracks += 1


def _mark(pool: Compool, iloads: ILoads) -> None:
    pool.cmd.coas_marks += 1


UNIV_PTG = Page(
    "UNIV PTG",
    {
        8: stores("TGT ID", "track_target", THE_TARGET, THE_EARTH),
        14: stores("BODY VECT", "body_vector", 1, len(BODY_VECTORS)),
        19: sets("TRK", "pointing_mode", TRACK),
        21: sets("CNCL", "pointing_mode", HOLD),
    },
)

MNVR_EXEC = Page(
    "ORBIT MNVR EXEC",
    {
        1: sets("OMS BOTH", "oms_engines", 2),
        2: sets("OMS L", "oms_engines", 1),
        3: sets("OMS R", "oms_engines", 1),
        4: sets("RCS SEL", "oms_engines", 0),
        22: Action("LOAD", _load),
        27: sets("MNVR", "pointing_mode", BURN_ATTITUDE),
    },
    _check_burn,
    exec_key=Action("EXEC", _arm),
)

S_TRK_COAS = Page(
    "S TRK/COAS CNTL",
    {
        5: sets("-Y TGT TRK", "st_select", MINUS_Y_TRACKER),
        6: sets("-Z TGT TRK", "st_select", MINUS_Z_TRACKER),
        7: Action("BREAK TRK", _break_track),
        9: sets("TERM/IDLE", "st_select", NO_TRACKER),
        26: sets("COAS POS +X", "coas_select", FORWARD_WINDOW),
        27: sets("COAS POS -Z", "coas_select", OVERHEAD_WINDOW),
        30: toggles("RR SELF TEST", "rr_test_cmd"),
    },
    exec_key=Action("MARK", _mark),
)
