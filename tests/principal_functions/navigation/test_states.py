import numpy as np
import pytest

from compool.codes import FILT, GPS_AUTO, GPS_FORCE, GPS_INHIBIT, PROP
from tests.support.filter import Bench, orbit


@pytest.mark.verifies("STS 83-0006 §4.2.1", "STS 83-0006 §4.2.1.1", "STS 83-0006 §4.1.2.2.2")
@pytest.mark.parametrize(
    ("orbiter_filtered", "source", "gps_switch", "gps_available", "sent", "arrow"),
    [
        (True, FILT, GPS_INHIBIT, True, "OT", False),
        (True, PROP, GPS_INHIBIT, True, "PT", False),
        (False, FILT, GPS_INHIBIT, False, "OT", False),
        (False, PROP, GPS_INHIBIT, False, "OP", False),
        (True, PROP, GPS_AUTO, True, "GT", False),
        (False, PROP, GPS_FORCE, True, "GP", False),
        (True, PROP, GPS_AUTO, False, "OT", True),
    ],
)
def test_which_states_users_get(orbiter_filtered, source, gps_switch, gps_available, sent, arrow):
    """`sent` picks from the Orbiter's, the target's, the propagated and the GPS state."""
    bench, gps = Bench(SHUTTLE_FILTER_FLAG=orbiter_filtered), orbit(ahead=500.0)
    pool, reset, rel_nav = bench.pool, bench.pool.reset, bench.pool.rel_nav
    bench.displace([300.0, 400.0, 0.0, 0.0, 0.0, 2.0])
    pool.restore({"R_GPS_SEL": gps[:3], "V_GPS_SEL": gps[3:], "GPS_SV_SEL_AVAIL": gps_available})
    rel_nav.sv_source_for_upp, rel_nav.gps_to_gc_aif, reset.filt_update = source, gps_switch, False

    bench.cycle([0.0, 1.0, 0.0])

    states = {"O": bench.orbiter, "T": bench.target, "P": bench.propagated, "G": gps}
    assert np.array_equal([*reset.r_reset, *reset.v_reset], states[sent[0]])
    assert np.array_equal([*reset.r_tv_reset, *reset.v_tv_reset], states[sent[1]])
    assert np.array_equal([*reset.r_gps_init, *reset.v_gps_init], bench.orbiter)
    assert reset.t_reset == reset.t_gps_init == pool.imu.t_imus
    assert reset.v_imu_reset.tolist() == reset.v_imu_gps_init.tolist() == [0, 1, 0]
    assert reset.filt_update
    assert (rel_nav.gps_aif_exec, rel_nav.did_sv_source_for_upp) == (arrow, source)
    assert (rel_nav.r_fmp_disp, rel_nav.v_fmp_disp) == pytest.approx((0.5, 2.0), rel=2e-3)
