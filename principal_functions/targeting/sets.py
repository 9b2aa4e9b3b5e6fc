"""Move a target set between storage, the display and the working values."""

import math

import numpy as np

from compool import Compool
from compool.maneuvers import BLANK
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.relative import State
from principal_functions.targeting.times import time_convrt, total_seconds


def aim_point(pool: Compool, number: int) -> Array:
    """A target set's offset at T2 (JSC-14393 §4.3)."""
    sets, i = pool.sets, number - 1
    return np.array([sets.xoff_iload_array[i], sets.yoff_iload_array[i], sets.zoff_iload_array[i]])


def prox_tgt_sel(pool: Compool) -> None:
    """Fetch the chosen target set (JSC-14393 §4.3)."""
    prox, page, sets = pool.prox, pool.orbit_tgt, pool.sets
    i = page.prox_tgt_set_no - 1
    prox.t1_tig = prox.prox_base_time + 60.0 * float(sets.t1_iload_array[i])
    prox.comp_prox_dt = page.disp_prox_dt = float(sets.dt_iload_array[i])
    prox.el_ang = float(sets.el_iload_array[i])
    prox.comp_t2_off[:] = page.disp_t2_off[:] = aim_point(pool, page.prox_tgt_set_no)
    page.disp_t1_time[:], page.disp_el_ang = time_convrt(prox.t1_tig), math.degrees(prox.el_ang)
    page.disp_t2_time[:] = page.disp_t1_x[:] = page.disp_t1_xd[:] = BLANK
    prox.crew_rel_state = page.prox_item_2to20_status = page.prox_item_7to12_status = False


def prox_init(pool: Compool) -> None:
    """LOAD: adopt the crew's edits, and store them in the target set (JSC-14393 §4.4)."""
    prox, page, sets = pool.prox, pool.orbit_tgt, pool.sets
    if page.prox_item_21to24_status:
        prox.prox_base_time = total_seconds(page.disp_base_time)
    if not page.prox_item_2to20_status:
        return

    i = page.prox_tgt_set_no - 1
    prox.comp_t2_off[:] = page.disp_t2_off
    sets.xoff_iload_array[i], sets.yoff_iload_array[i], sets.zoff_iload_array[i] = page.disp_t2_off
    prox.comp_prox_dt = sets.dt_iload_array[i] = page.disp_prox_dt
    prox.el_ang = sets.el_iload_array[i] = math.radians(page.disp_el_ang)
    prox.t1_tig = total_seconds(page.disp_t1_time)
    sets.t1_iload_array[i] = (prox.t1_tig - prox.prox_base_time) / 60.0
    if not np.isnan(page.disp_t2_time).any():
        prox.t2_tig = total_seconds(page.disp_t2_time)
    if page.prox_item_7to12_status and not np.isnan([page.disp_t1_x, page.disp_t1_xd]).any():
        prox.comp_x[:], prox.comp_xd[:] = page.disp_t1_x, page.disp_t1_xd
        prox.crew_rel_state = True


def show_t1_state(pool: Compool, relative: State) -> None:
    """Keep and display a computed relative state. It replaces any that the crew keyed."""
    prox, page = pool.prox, pool.orbit_tgt
    prox.comp_x[:] = page.disp_t1_x[:] = relative.r
    prox.comp_xd[:] = page.disp_t1_xd[:] = relative.v
    prox.crew_rel_state = False
