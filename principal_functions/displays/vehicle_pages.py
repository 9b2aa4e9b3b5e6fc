"""Pointing and sensor pages. They have only the items that a rendezvous needs."""

from compool import Compool
from compool.codes import (
    FORWARD_WINDOW,
    HOLD,
    MINUS_Y_TRACKER,
    MINUS_Z_TRACKER,
    NO_TRACKER,
    OVERHEAD_WINDOW,
    TRACK,
)
from iloads import ILoads
from principal_functions.displays.items import Action, Page, sets, stores, toggles
from principal_functions.guidance.pointing import BODY_VECTORS, THE_EARTH, THE_TARGET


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
