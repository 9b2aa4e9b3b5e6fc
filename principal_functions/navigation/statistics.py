"""The figures by which the crew judges the filter."""

import math

from compool import Compool
from compool.codes import FORCED, NO_MARK, REJECTED, STAT
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.vectors import norm, vec

_TO_DISPLAY_UNITS = (math.degrees(1.0), math.degrees(1.0), 1e-3, 1.0)


@subroutine
def meas_processing_statistics_rend(pool: Compool, iloads: ILoads) -> None:
    """Residuals, ratios, counts and down arrows for REL NAV (STS 83-0006 §4.2.9)."""
    stats = pool.stats
    for i in range(4):
        edit = stats.sensor_edit[i]
        if edit == NO_MARK:
            continue
        stats.disp_delq[i] = stats.sensor_delq[i] * _TO_DISPLAY_UNITS[i]
        stats.disp_sig[i] = stats.nav_sig[i]
        if edit == STAT:
            stats.disp_edit[i] = False
        elif edit == REJECTED:
            stats.seq_accept[i] = 0
            stats.n_reject[i] += 1
            stats.seq_reject[i] += 1
            if stats.seq_reject[i] > iloads.rej_max:
                stats.disp_edit[i] = True
        else:
            stats.seq_reject[i] = 0
            stats.n_accept[i] += 1
            stats.seq_accept[i] += 1
            if stats.seq_accept[i] > iloads.acc_min or edit == FORCED:
                stats.disp_edit[i] = False
    stats.r_meas_rss = norm(vec(stats.r_meas)) / 1000.0
    stats.v_meas_rss = norm(vec(stats.v_meas))
