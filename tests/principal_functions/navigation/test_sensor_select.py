import numpy as np
import pytest

from compool.codes import AUTO, COAS, FORCE, FORCED, INHIBIT, PROCESSED, RADAR, STAR_TRACKER, STAT
from principal_functions.navigation.sensor_select import rend_nav_sensor_init
from tests.support.filter import INHIBITED, Bench, full_covariance

selection = pytest.mark.verifies("STS 83-0006 §4.2.6")
initialization = pytest.mark.verifies("STS 83-0006 §4.2.7", "STS 83-0006 §4.2.7.1")


@selection
@pytest.mark.parametrize(("position", "outcome"), [(INHIBIT, STAT), (FORCE, FORCED)])
@pytest.mark.parametrize(
    ("switch", "source", "slots"),
    [
        ("RANGE_AIF", RADAR, [2]),
        ("RDOT_AIF", RADAR, [3]),
        *(("ANGLES_AIF", source, [0, 1]) for source in (RADAR, STAR_TRACKER, COAS)),
    ],
)
def test_each_switch_governs_its_own_marks(switch, source, slots, position, outcome):
    bench = Bench(source)
    bench.mark(**{switch: position})
    expected = [outcome if slot in slots else PROCESSED for slot in range(4)]
    assert bench.pool.stats.sensor_edit.tolist() == expected
    assert bench.pool[f"{switch}_DISPLAY"] == position


@selection
@pytest.mark.parametrize("switch", INHIBITED)
@pytest.mark.parametrize("before", [AUTO, INHIBIT])
def test_force_lasts_one_measurement_cycle(switch, before):
    bench = Bench()
    bench.mark(**{switch: before})
    bench.pool[switch] = FORCE
    bench.cycle()
    assert bench.pool[switch] == FORCE
    bench.cycle()
    assert bench.pool[switch] == before


@selection
@pytest.mark.parametrize(
    ("mode", "enabled", "outcome"), [(201, False, FORCED), (202, False, STAT), (202, True, FORCED)]
)
def test_in_major_mode_202_even_forced_marks_need_meas_enable(mode, enabled, outcome):
    bench = Bench()
    bench.mark(MM_CODE=mode, MEAS_ENABLE=enabled, **dict.fromkeys(INHIBITED, FORCE))
    assert bench.pool.stats.sensor_edit.tolist() == [outcome] * 4
    assert bench.pool.rel_nav.doing_meas_enable == enabled


def two_biases(name):
    return {
        f"TAU_{name}": (11.0, 12.0),
        f"BIAS_VAR_{name}": (0.21, 0.22),
        f"VAR_{name}": (0.31, 0.32),
        f"{name}_BIAS_INIT": (0.41, 0.42),
    }


@initialization
@pytest.mark.parametrize(
    ("source", "name", "first", "echo"),
    [
        (RADAR, "RRDOT", 2, 2),
        (RADAR, "RR_ANGLES", 0, 2),
        (STAR_TRACKER, "ST_ANGLES", 0, 0),
        (COAS, "COAS_ANGLES", 0, 1),
    ],
)
def test_a_new_sensor_restarts_its_own_two_biases(source, name, first, echo):
    bench = Bench(source, **two_biases(name))
    pool, cov, slots = bench.pool, bench.pool.cov, np.s_[first : first + 2]
    bench.mark(**INHIBITED)
    counts = "N_ACCEPT", "N_REJECT", "SEQ_ACCEPT", "SEQ_REJECT", "NAV_SIG"
    pool.restore(dict.fromkeys((*counts, "TAU_SENS", "VAR_SENS", "SENSOR_BIAS"), (7,) * 4))
    cov.e[:], pool[f"DO_{name}_NAV_LAST"] = full_covariance(), False

    rend_nav_sensor_init(pool, bench.iloads)

    expected, states = full_covariance(), [9 + first, 10 + first]
    expected[states, :] = expected[:, states] = 0.0
    expected[states, states] = 0.31, 0.32
    assert np.array_equal(cov.e, expected)
    loaded = {"TAU_SENS": [11, 12], "VAR_SENS": [0.21, 0.22], "SENSOR_BIAS": [0.41, 0.42]}
    for variable, values in (dict.fromkeys(counts, (0, 0)) | loaded).items():
        assert pool[variable][slots].tolist() == list(values)
        assert np.delete(pool[variable], slots).tolist() == [7, 7]
    assert pool.rel_nav.angles_enable_display == echo


@initialization
def test_changing_the_angle_source_restarts_only_the_angle_counts():
    bench, history = Bench(), []
    for source in (RADAR, RADAR, STAR_TRACKER, STAR_TRACKER, COAS, RADAR):
        bench.pool.rel_nav.do_st_rr_coas = source
        bench.mark()
        history.append(bench.pool.stats.n_accept[1:3].tolist())
    assert history == [[1, 1], [2, 2], [1, 3], [2, 4], [1, 5], [1, 6]]
    counters = "RRDOT_MARK_NUM", "RR_ANGLE_MARK_NUM", "ST_MARK_NUM", "COAS_MARK_NUM"
    assert [bench.pool[name] for name in counters] == [6, 3, 2, 1]
