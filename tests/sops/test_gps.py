"""The simulated GPS receivers, and their SOP."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compool import Compool
from sops.gps import gps_sop
from sops.samples import RawSamples
from sops.simulation.forces import EARTH_SPIN
from sops.simulation.gps import SOLUTION_PERIOD
from tests.support.world import GMT, ILOADS, RADIUS, Bench

PERFECT = {"position_error": 0.0, "velocity_error": 0.0}


def powered(**gps):
    bench = Bench(gps={"cold_acquisition": 1.0} | gps)
    bench.cmd.gps_power = True
    return bench


def errors(bench):
    """Each receiver's, for an Orbiter that is at rest in M50."""
    samples = bench.raw.gps
    turn = Rotation.from_rotvec(np.outer(samples[:, 0] - GMT, [0, 0, -EARTH_SPIN]))
    r = turn.apply([RADIUS, 0, 0])
    return samples[:, 1:7] - np.hstack([r, np.cross(r, [0, 0, EARTH_SPIN])])


def test_a_solution_is_the_earth_fixed_state_at_its_own_time():
    bench = powered(**PERFECT).run(100)
    assert errors(bench) == pytest.approx(np.zeros((3, 6)), abs=1e-5)
    assert np.diff(np.sort(bench.raw.gps[:, 0])) == pytest.approx([0.32, 0.32])


def test_errors_have_their_size_and_correlation_time_and_are_each_receivers_own():
    bench, rows = powered(position_time=2.0, velocity_time=1.0).run(5), []
    for _ in range(1500):
        rows.append(errors(bench.run(SOLUTION_PERIOD)))
    scaled = np.array(rows) / np.repeat([35.0, 0.1], 3)
    for part, time in ((scaled[..., :3], 2.0), (scaled[..., 3:], 1.0)):
        assert part.std() == pytest.approx(1, abs=0.04)
        assert np.mean(part[1:] * part[:-1]) == pytest.approx(np.exp(-0.96 / time), abs=0.04)
    assert np.abs(np.corrcoef(scaled.reshape(-1, 18).T) - np.eye(18)).max() < 0.15


@pytest.mark.parametrize(
    ("valid", "miss", "seconds"), [(True, 0, 5), (True, 400e3, 30), (False, 0, 30)]
)
def test_a_sound_reference_state_shortens_the_search(valid, miss, seconds):
    bench = powered(aided_acquisition=5.0, cold_acquisition=30.0)
    bench.cmd.gps_ref_valid, bench.cmd.r_gps_ref[0] = valid, RADIUS + miss
    assert not bench.run(seconds - 1).raw.gps[:, 7].any()
    assert bench.run(3).raw.gps[:, 7].all()


def test_without_power_there_is_nothing_and_afterwards_a_new_search():
    assert not Bench().run(5).raw.gps.any()
    bench = powered().run(5)
    bench.cmd.gps_power = False
    bench.run(1).cmd.gps_power = True
    assert not bench.run(1).raw.gps[:, 7].any()
    assert bench.run(3).raw.gps[:, 7].all()


@pytest.mark.verifies("STS 83-0006 §4.2.2.2")
def test_the_sop_keeps_valid_solutions_with_the_imu_sample_just_before_each():
    pool, raw = Compool(), RawSamples()
    for step in range(10):
        pool.imu.t_imus, pool.imu.sel_v_m50_cg[:] = 100.0 + step, step
        if step == 8:
            raw.gps[:] = [[t, *range(6), 1, fom] for t, fom in ((105.5, 3), (108, 4), (50, np.nan))]
        if step == 9:
            raw.gps1[:] = 109, *[7] * 6, 0, 1
        gps_sop(pool, ILOADS, raw)

    sop = pool.receivers
    assert (sop.rcvr_time.tolist(), sop.rcvr_good.tolist()) == ([105.5, 108, 50], [0, 1, 1])
    assert [*sop.rcvr_r_ecef[0], *sop.rcvr_v_ecef[0]] == [*range(6)]
    assert (sop.rcvr_t_imu.tolist(), sop.rcvr_v_imu[:, 2].tolist()) == ([105, 108, 100], [5, 8, 0])
    assert (sop.rcvr_fom.tolist(), sop.rcvr_fail_fom.tolist()) == ([3, 4, 9], [0, 1, 1])
