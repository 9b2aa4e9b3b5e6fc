"""Moding, sequencing and control: turn the crew's OPS requests into the sequencers' events.

A change of OPS takes two cycles. In the first the old OPS sees the event and saves its state. In
the second memory is overlaid, and the new OPS sees the same event and starts.
"""

from compool import Compool
from iloads import ILoads
from principal_functions.dynamics.rnp import rnp_mat_comp
from principal_functions.fcos import (
    COELLIPTIC_SOLUTION,
    GPS_REFERENCE,
    GPS_SOP,
    GUIDANCE,
    POINTING,
    PREDICTION,
    PROX_EXEC,
    TARGETING_SOLUTION,
    UPP,
    Fcos,
)

TRANSITIONS = {
    (106, 201): "event_60",
    (801, 201): "event_60a",
    (201, 801): "event_60b",
    (801, 301): "event_60h",
    (201, 202): "event_67",
    (202, 201): "event_73",
    (201, 0): "event_83",
    (0, 201): "event_84",
    (201, 301): "event_85",
    (301, 201): "event_e1",
}
"""The changes of major mode that STS 83-0006 §4.1.1 provides for."""

_OPS_2_TASKS = (GUIDANCE, POINTING, PROX_EXEC)
_PROTECTED_ILOADS = (
    *("r_filt_init", "v_filt_init", "t_filt_init", "wt_disp"),
    *("imu_nav_accel_thresh", "launch_year", "rnp_day"),
)
_OVERLAID_ILOADS = (
    *("r_tv", "v_tv", "t_tv", "shuttle_filter_flag", "sig_update", "cov_cor_update"),
    *("vforce", "tfon", "tfoff", "kfactor", "target_kfactor"),
    *(f"{column}_iload_array" for column in ("t1", "dt", "el", "xoff", "yoff", "zoff")),
)


def initial_program_load(pool: Compool, iloads: ILoads) -> None:
    """Leave memory as OPS 1 does at the end of ascent, with OPS 2 requested."""
    _copy_iloads(pool, iloads, _PROTECTED_ILOADS)
    pool.base.oms_prop_left, pool.base.rcs_prop_left = iloads.oms_propellant, iloads.rcs_propellant
    rnp_mat_comp(pool, iloads)
    pool.msc.mm_requested = 201


def moding_sequencing_and_control(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    msc = pool.msc
    if msc.any_event:
        for event in TRANSITIONS.values():
            setattr(msc, event, False)
        msc.any_event = False
    if msc.mm_requested == msc.mm_code:
        return

    event = TRANSITIONS[msc.mm_code, msc.mm_requested]
    setattr(msc, event, True)
    msc.any_event = True
    if msc.mm_requested // 100 != msc.ops:
        # NAV_EXIT turns the predictor off, so while it is on the old OPS has yet to save its state.
        if pool.seq.pred_ena_flag:
            return
        overlay(pool, iloads, fcos, msc.mm_requested // 100)
    msc.mm_code = msc.mm_requested


def overlay(pool: Compool, iloads: ILoads, fcos: Fcos, ops: int) -> None:
    """Load an OPS into memory, with its I-loads and its tasks."""
    for task in (
        *_OPS_2_TASKS,
        UPP,
        GPS_SOP,
        GPS_REFERENCE,
        PREDICTION,
        TARGETING_SOLUTION,
        COELLIPTIC_SOLUTION,
    ):
        fcos.terminate(task)
    if ops == 3:
        # OPS 3 keeps the weight up to date, and OPS 2 takes its mass from that on returning.
        pool.base.wt_disp = pool.base.curr_orb_mass * iloads.g_2_fps2
    gps_power = pool.cmd.gps_power  # It stands for a switch, which no overlay can move.
    pool.clear_overlay()
    pool.cmd.gps_power = gps_power
    _copy_iloads(pool, iloads, _OVERLAID_ILOADS)
    pool.msc.ops = ops
    if ops == 2:
        for task in _OPS_2_TASKS:
            fcos.schedule(task)


def _copy_iloads(pool: Compool, iloads: ILoads, names: tuple[str, ...]) -> None:
    for name in names:
        pool[name] = getattr(iloads, name)
