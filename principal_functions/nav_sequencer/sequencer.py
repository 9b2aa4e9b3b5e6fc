"""Start and stop navigation as the OPS and the major mode change."""

from compool import Compool
from iloads import ILoads
from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import force_model
from principal_functions.fcos import NAVIGATION, Fcos, finish
from principal_functions.nav_sequencer.rendezvous import rend_nav_exit, rend_nav_init
from principal_functions.navigation.snaps import imu_and_attitude_data_snap
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import vec
from principal_functions.predictor.predict import onorbit_predict, set_up_orbiter_prediction


def onorbit_rend_nav_sequencer(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Act on moding events and on the crew's choice of navigation (STS 83-0006 §4.1.1)."""
    if pool.msc.ops == 2:
        _sequence_ops_2(pool, iloads, fcos)
    elif pool.msc.ops == 8:
        _sequence_ops_8(pool, iloads, fcos)


def _sequence_ops_2(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """The events of OPS 2, in which rendezvous navigation may run (STS 83-0006 §4.1.1)."""
    msc, base, rel_nav, seq = pool.msc, pool.base, pool.rel_nav, pool.seq
    if msc.event_60 or msc.event_e1:
        _enter(pool, iloads, fcos, divide(base.wt_disp, iloads.g_2_fps2))
    elif msc.event_60a or msc.event_84:
        _enter(pool, iloads, fcos, base.mass_init)
    elif msc.event_60b or msc.event_83 or msc.event_85:
        nav_exit(pool, fcos)
    else:
        if msc.event_73:
            rel_nav.meas_enable = rel_nav.doing_meas_enable = False
        elif msc.event_67:
            rel_nav.pwrd_flt_nav = True
        rel_nav.doing_pwrd_flt_nav = rel_nav.pwrd_flt_nav

        if rel_nav.rend_nav_flag != seq.rend_nav_flag_last or seq.rend_nav_init_pred:
            if rel_nav.rend_nav_flag or seq.rend_nav_init_pred:
                rend_nav_init(pool, iloads, fcos)
            else:
                rend_nav_exit(pool)


def _sequence_ops_8(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """The events of OPS 8 (STS 83-0006 §4.1.1)."""
    msc = pool.msc
    if msc.event_60b:
        _enter(pool, iloads, fcos, pool.base.mass_init)
    elif msc.event_60a or msc.event_60h:
        nav_exit(pool, fcos)
    else:
        pool.rel_nav.doing_pwrd_flt_nav = pool.rel_nav.pwrd_flt_nav


def _enter(pool: Compool, iloads: ILoads, fcos: Fcos, mass: float) -> None:
    """Start navigation in a new OPS (STS 83-0006 §4.1.1)."""
    pool.base.curr_orb_mass = pool.snap.nav_curr_orb_mass = mass
    ops_2_or_8_initialize(pool, iloads, fcos)
    fcos.schedule(NAVIGATION)


def nav_exit(pool: Compool, fcos: Fcos) -> None:
    """Save the state for the next OPS, and stop (STS 83-0006 §4.1.1.2)."""
    msc, base, nav = pool.msc, pool.base, pool.nav
    if msc.event_60b or msc.event_60a or msc.event_83:
        base.mass_init = base.curr_orb_mass
    base.r_filt_init[:], base.v_filt_init[:] = nav.r_filt, nav.v_filt
    base.t_filt_init = nav.t_last_filt
    pool.seq.pred_ena_flag = False
    fcos.cancel(NAVIGATION)


def ops_2_or_8_initialize(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Bring the last OPS's state up to now, and hand it to the users (STS 83-0006 §4.1.2)."""
    base, nav, pred, reset, gps = pool.base, pool.nav, pool.pred, pool.reset, pool.gps
    imu_and_attitude_data_snap(pool)
    nav.v_last_filt[:] = pool.snap.v_current_filt
    nav.t_last_filt = pool.snap.t_current_filt
    pool.cov.unmod_acc_bias[:] = 0.0
    pool.seq.pred_ena_flag = True

    saved = base.r_filt_init, base.v_filt_init, base.t_filt_init
    set_up_orbiter_prediction(pool, iloads, iloads.pred_step_ops_init, *saved)
    pred.t_pred_final = nav.t_last_filt
    if abs(pred.t_pred_final - pred.t_pred_init) > iloads.dt_lim:
        # Any orbit will do: it lets the OPS start, so that the ground can uplink the real one.
        nav.r_filt[:], nav.v_filt[:] = iloads.r_temp, iloads.v_temp
        base.t_gps_last_update = nav.t_last_filt
        base.gps_ref_init_valid = False
        fcos.annunciate("NAV STATE STALE: the saved state is too old; a dummy orbit replaces it")
    else:
        finish(onorbit_predict(pool, iloads, pred))
        nav.r_filt[:], nav.v_filt[:] = pred.r_pred_final, pred.v_pred_final

    reset.r_reset[:] = reset.r_gps_init[:] = nav.r_filt
    reset.v_reset[:] = reset.v_gps_init[:] = nav.v_filt
    reset.t_reset = reset.t_gps_init = nav.t_last_filt
    reset.v_imu_reset[:] = reset.v_imu_gps_init[:] = nav.v_last_filt
    reset.g_gps_init[:] = accel_onorbit(
        force_model(pool, iloads, pred)[0],
        (pred.gmdp, pred.gmop, pred.dmp, pred.vmp, pred.atmp),
        vec(nav.r_filt),
        vec(nav.v_filt),
        nav.t_last_filt,
    )

    gps.gps_sv_sel_avail = False
    gps.gps_dg_sf_prev[:] = False
    gps.t_gps_off = nav.t_last_filt
    gps.noop_gps_gax_msgs = iloads.gps_lockout < 2
    pool.rel_nav.pwrd_flt_nav = True
    pool.seq.ops_2_or_8_initialize_complete = True
    reset.filt_update = True
