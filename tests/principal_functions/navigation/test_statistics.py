import math

import pytest

from compool import Compool
from compool.codes import FORCED, NO_MARK, PROCESSED, REJECTED, STAT
from iloads import make_iloads
from principal_functions.navigation.statistics import meas_processing_statistics_rend

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.9")

ILOADS = make_iloads({"REJ_MAX": 2, "ACC_MIN": 1})
EDITS = {"-": NO_MARK, "r": REJECTED, "p": PROCESSED, "s": STAT, "f": FORCED}


def tally(pool, edits):
    pool.stats.sensor_edit[:] = [EDITS[edit] for edit in edits]
    meas_processing_statistics_rend(pool, ILOADS)


def test_residuals_and_corrections_are_shown_in_display_units():
    pool = Compool()
    pool.restore({"SENSOR_DELQ": [math.pi, -math.pi / 2, 1500, 2], "NAV_SIG": [1, 2, 3, 4]})
    pool.restore({"R_MEAS": [300, 0, -400], "V_MEAS": [0, 5, 12]})
    tally(pool, "prsf")
    assert pool.stats.disp_delq == pytest.approx([180.0, -90.0, 1.5, 2.0])
    assert pool.stats.disp_sig.tolist() == [1, 2, 3, 4]
    assert (pool.stats.r_meas_rss, pool.stats.v_meas_rss) == (0.5, 13.0)


def test_inhibited_angles_do_not_hide_the_range_and_a_missing_mark_keeps_its_figures():
    pool = Compool()
    pool.restore({"DISP_SIG": [9, 9, 9, 9], "NAV_SIG": [1, 2, 3, 4], "V_MEAS": [1, 0, 0]})
    tally(pool, "ssp-")
    assert pool.stats.disp_sig.tolist() == [1, 2, 3, 9]
    assert pool.stats.n_accept.tolist() == [0, 0, 1, 0]
    assert pool.stats.v_meas_rss == 1.0


@pytest.mark.parametrize(
    ("edits", "arrows"),
    [
        ("rrprrr", ".....v"),
        ("rrr-prpp", "..vvvvv."),
        ("rrrf", "..v."),
        ("rrrs", "..v."),
    ],
)
def test_the_down_arrow_follows_runs_of_rejects_and_accepts(edits, arrows):
    pool, shown = Compool(), ""
    for edit in edits:
        tally(pool, f"--{edit}-")
        shown += ".v"[pool.stats.disp_edit[2]]
    assert shown == arrows
    assert pool.stats.n_reject.tolist() == [0, 0, edits.count("r"), 0]
    assert pool.stats.n_accept.tolist() == [0, 0, edits.count("p") + edits.count("f"), 0]
