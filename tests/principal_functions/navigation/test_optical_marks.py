import numpy as np
import pytest

from compool.codes import AUTO, COAS, INHIBIT, NO_MARK, PROCESSED, STAR_TRACKER, STAT
from tests.support.filter import INHIBITED, START, STEP, Bench

tracker = pytest.mark.verifies("STS 83-0006 §4.2.8.3")
coas = pytest.mark.verifies("STS 83-0006 §4.2.8.4")


def angle_edits(bench):
    return set(bench.pool.stats.sensor_edit[:2].tolist())


@pytest.mark.verifies("STS 83-0006 §4.2.8.3.1")
@pytest.mark.parametrize(("source", "name"), [(STAR_TRACKER, "ST"), (COAS, "COAS")])
def test_each_angle_has_its_own_bias_and_noise_and_no_antenna_offset(source, name):
    iloads = {
        f"{name}_ANGLES_BIAS_INIT": (1e-4, 2e-4),
        f"VAR_{name}_ANGLES": (0.0, 0.0),
        f"VAR_{name}_HORIZ": 1e-6,
        f"VAR_{name}_VERT": 4e-6,
    }
    bench = Bench(source, SIG_UPDATE=(0.0,) * 6, **iloads)

    bench.mark(errors=(1.1e-3, -3.8e-3, 0.0, 0.0), **INHIBITED)

    assert bench.pool.stats.sensor_delq[:2] == pytest.approx([1e-3, -4e-3], rel=0, abs=1e-7)
    assert bench.pool.stats.nav_sig[:2] == pytest.approx([0.2, 0.4], rel=1e-3)


@tracker
@coas
@pytest.mark.parametrize(
    ("source", "flag"),
    [(STAR_TRACKER, "ST_GOOD"), (STAR_TRACKER, "ST_TARGET_TRACK"), (COAS, "COAS_GOOD")],
)
def test_only_valid_data_is_taken(source, flag):
    bench = Bench(source)
    bench.mark(**{flag: False})
    assert angle_edits(bench) == {NO_MARK}


@tracker
@coas
@pytest.mark.parametrize(
    ("source", "switch", "first", "second"),
    [
        (STAR_TRACKER, AUTO, PROCESSED, NO_MARK),
        (STAR_TRACKER, INHIBIT, STAT, NO_MARK),
        (COAS, AUTO, PROCESSED, NO_MARK),
        (COAS, INHIBIT, STAT, PROCESSED),
    ],
)
def test_a_mark_is_used_once_and_a_coas_mark_may_be_viewed_first(source, switch, first, second):
    bench = Bench(source, DELTAT_COAS_MAX=20.0)
    bench.mark(ANGLES_AIF=switch)
    assert angle_edits(bench) == {first}
    bench.pool.rel_nav.angles_aif = AUTO
    bench.cycle()
    bench.cycle()
    assert angle_edits(bench) == {second}


@tracker
@pytest.mark.parametrize("errors", [(0.3, 0.0, 0.0, 0.0), (0.0, 0.3, 0.0, 0.0)])
def test_four_rejects_in_a_row_of_either_angle_mean_a_false_target(errors):
    bench, history = Bench(STAR_TRACKER), []
    mark = bench.pool.mark
    for wrong in (1, 1, 1, 0, 1, 1, 1, 1):
        bench.mark(wrong * np.array(errors))
        history.append((mark.n_edit, mark.false_targ, mark.nav_false_targ))
    assert history == [*((n, False, False) for n in (1, 2, 3, 0, 1, 2, 3)), (0, True, True)]


@coas
@pytest.mark.parametrize(("age", "taken"), [(9.9, True), (10.1, False)])
def test_a_stale_coas_mark_is_ignored(age, taken):
    bench = Bench(COAS)
    bench.mark(COAS_TIME=START + 2 * STEP - age)
    assert (angle_edits(bench) != {NO_MARK}) == taken


@coas
@pytest.mark.parametrize(("window", "boresight"), [(1, [1, 0, 0]), (2, [0, 0, -1])])
def test_the_coas_looks_through_its_window(window, boresight):
    bench = Bench(COAS)
    bench.mark(COAS_WINDOW=window)
    to_body = bench.pool.coas.coas_m50_to_body
    assert to_body @ bench.pool.mark.m_m50_to_sensor[2] == pytest.approx(boresight)
