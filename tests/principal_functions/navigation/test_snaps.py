import numpy as np
import pytest

from compool.codes import COAS, RADAR, STAR_TRACKER
from principal_functions.navigation.snaps import gps_data_snap
from tests.support.filter import Bench

IMU = {
    "T_CURRENT_FILT": "T_IMUS",
    "V_CURRENT_FILT": "SEL_V_M50_CG",
    "Q_M50BODY_IMU": "Q_FIFTY_BODY",
}
GPS = {
    "T_GPS": "RCVR_TIME",
    "R_GPS_ECEF": "RCVR_R_ECEF",
    "V_GPS_ECEF": "RCVR_V_ECEF",
    "GPS_DG": "RCVR_GOOD",
    "FOM": "RCVR_FOM",
    "GPS_FAIL_FOM": "RCVR_FAIL_FOM",
    "V_LAST_GPS": "RCVR_V_IMU",
    "T_LAST_GPS": "RCVR_T_IMU",
}
DOWNLIST = {
    f"{name}_TLM": name
    for name in (
        *("T_LAST_FILT", "R_FILT", "V_FILT", "R_TV", "V_TV", "R_PROP", "V_PROP"),
        *("SENSOR_BIAS", "UNMOD_ACC_BIAS"),
    )
}


@pytest.mark.verifies("STS 83-0006 §4.2.1", "STS 83-0006 §4.2.2.1", "STS 83-0006 §4.2.2.2")
@pytest.mark.parametrize("copies", [IMU, GPS, DOWNLIST], ids=["IMU", "GPS", "downlist"])
def test_copies_hold_still_when_their_sources_move_on(copies):
    bench, random = Bench(), np.random.default_rng(3)
    pool = bench.pool
    pool.gps.gps_running = True
    values = {name: random.integers(1, 9999, np.shape(pool[name])) for name in copies.values()}
    pool.restore({name: value.tolist() for name, value in values.items()})

    bench.snap()
    gps_data_snap(pool)
    pool.restore({name: (0 * value).tolist() for name, value in values.items()})

    for copy, source in copies.items():
        assert np.array_equal(pool[copy], values[source]), copy


@pytest.mark.verifies("STS 83-0006 §4.2.2.3")
def test_time_biases_are_subtracted_once():
    bench = Bench(T_BIAS_REND_RADAR=0.25, T_BIAS_ST=0.5, T_BIAS_COAS=-1.0)
    bench.pool.restore({"RR_TIME": 100.0, "ST_TIME": 200.0, "COAS_TIME": 300.0})
    bench.cycle()
    bench.cycle()
    snap = bench.pool.snap
    assert (snap.t_rend_radar, snap.t_star_tracker, snap.t_coas) == (99.75, 199.5, 301.0)


@pytest.mark.verifies("STS 83-0006 §4.2.1")
@pytest.mark.parametrize(
    ("source", "enables"),
    [(STAR_TRACKER, (True, False)), (RADAR, (False, True)), (COAS, (True, True))],
)
def test_the_angle_source_is_coded_in_two_flags(source, enables):
    bench = Bench(source)
    bench.snap()
    assert (bench.pool.snap.nav_st_enable, bench.pool.snap.nav_rr_angles_enable) == enables
    assert bench.pool.rel_nav.doing_st_rr_coas == source


@pytest.mark.verifies("STS 83-0006 §4.2.1")
def test_the_state_is_converted_for_display_and_the_jet_flag_is_consumed():
    bench = Bench()
    pool, tlm = bench.pool, bench.pool.tlm
    pool.nav.t_last_filt, pool.nav.dap_jet = 83 * 86400 + 20 * 3600 + 13 * 60 + 29.5, True
    bench.snap()
    assert (tlm.t_filt_days, tlm.t_filt_hrs, tlm.t_filt_min, tlm.t_filt_secs) == (83, 20, 13, 29.5)
    assert [*tlm.r_filt_disp, *tlm.v_filt_disp] == pytest.approx(bench.orbiter / 1000.0)
    assert (pool.snap.nav_dap_jet, pool.nav.dap_jet) == (True, False)
