"""B as the filter uses it, against central differences of marks on integrated orbits."""

import functools
import math

import numpy as np
import pytest

from compool.codes import COAS, RADAR, STAR_TRACKER
from principal_functions.compiler.jit import compile_kernels, uncompiled
from principal_functions.navigation import filter as filter_module
from principal_functions.navigation import partials
from tests.support.filter import INHIBITED, STEP, Bench, two_body

MARKS = {
    "range": (RADAR, 0, 11),
    "range rate": (RADAR, 1, 12),
    "shaft": (RADAR, 2, 9),
    "trunnion": (RADAR, 3, 10),
    "tracker vertical": (STAR_TRACKER, 2, 10),
    "tracker horizontal": (STAR_TRACKER, 3, 9),
    "COAS vertical": (COAS, 2, 10),
    "COAS horizontal": (COAS, 3, 9),
}
"""Each mark's angle source, its place in the cycle, and its bias state."""


def measure(name, bench, relative):
    """A mark from the relative state at its time, written without the flight code's vectors."""
    pool, iloads = bench.pool, bench.iloads
    to_body = iloads.m_body_to_coas[1].T @ pool.tracker.st_m50_to_sensor
    if MARKS[name][0] != RADAR:
        x, y, z = pool.tracker.st_m50_to_sensor @ relative[:3]
        return math.atan(-x / z if "vertical" in name else y / z)
    rho = to_body @ relative[:3] - iloads.r_offset_body
    x, y, z = iloads.m_body_to_rr @ rho
    return {
        "range": np.linalg.norm(rho),
        "range rate": rho @ to_body @ relative[3:] / np.linalg.norm(rho),
        "shaft": math.atan(-y / z),
        "trunnion": math.atan(-x / math.hypot(y, z)),
    }[name]


@functools.cache
def cycle_of_marks(source, orbiter_filtered):
    """A bench after one cycle of inhibited marks, and the B of each."""
    bench = Bench(STAR_TRACKER, GM_DEG=0, GM_ORD=0, SHUTTLE_FILTER_FLAG=orbiter_filtered)
    bench.displace([3000.0, -2000.0, 5000.0, 20.0, 10.0, -30.0])
    bench.pool.nav.r_prop[:], bench.pool.nav.v_prop[:] = bench.state()[:6].reshape(2, 3)
    bench.pool.rel_nav.do_covar_reinit = True
    bench.cycle()
    bench.sense()
    bench.pool.restore({"DO_ST_RR_COAS": source, **INHIBITED})
    bench.sense()
    seen, predicted_variance = [], filter_module.predicted_variance

    def watched(e, b, eb_copy):
        seen.append(b.copy())
        return predicted_variance(e, b, eb_copy)

    compile_kernels()
    with uncompiled(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(filter_module, "predicted_variance", watched)
        bench.cycle()
    return bench, seen


@pytest.mark.verifies(
    "STS 83-0006 §4.2.8.1",
    "STS 83-0006 §4.2.8.1.1",
    "STS 83-0006 §4.2.8.2",
    "STS 83-0006 §4.2.8.2.1",
    "STS 83-0006 §4.2.8.3.1",
)
@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
@pytest.mark.parametrize("name", MARKS)
def test_partials_match_finite_differences(name, orbiter_filtered):
    source, place, bias = MARKS[name]
    bench, seen = cycle_of_marks(source, orbiter_filtered)
    (orbiter, orbiter_phi), (target, target_phi) = (
        two_body(now, -STEP) for now in (bench.orbiter, bench.target)
    )
    # How the relative state at the mark moves with the filtered vehicle's state now.
    moves = -orbiter_phi if orbiter_filtered else target_phi
    relative, steps = target - orbiter, [0.5, 0.5, 0.5, 0.1, 0.1, 0.1]
    expected = [
        (measure(name, bench, relative + move) - measure(name, bench, relative - move)) / (2 * step)
        for step, move in zip(steps, (moves * steps).T, strict=True)
    ]

    b = seen[place]

    for part in (np.s_[:3], np.s_[3:6]):
        assert np.linalg.norm(b[part] - expected[part]) < 1e-8 * np.linalg.norm(expected[part])
    assert b[6:].tolist() == [float(i == bias) for i in range(6, 13)]


@pytest.mark.verifies("STS 83-0006 §4.2.8.2.1")
@pytest.mark.parametrize(
    ("kernel", "line", "angle"),
    [
        (partials.shaft_partials, [1.0, 0.0, 0.0], math.pi),
        (partials.trunnion_partials, [1.0 + 1e-15, 0.0, 0.0], -math.pi / 2),
        (partials.vertical_partials, [0.0, 1.0, 0.0], 0.0),
        (partials.horizontal_partials, [1.0, 0.0, 0.0], 0.0),
    ],
)
def test_a_target_on_the_axis_of_an_angle_is_protected(kernel, line, angle):
    """F3 in the partials, and F5 or F7 in the angle."""
    b, line = np.ones(13), np.array(line)
    assert kernel(np.eye(6), np.eye(3), 1000.0 * line, line, b) == angle
    assert not b[:9].any()


@pytest.mark.verifies("STS 83-0006 §4.2.8.1")
def test_range_rate_at_no_range_is_protected():
    b, line = np.ones(13), np.array([1.0, 0.0, 0.0])
    assert partials.range_rate_partials(np.eye(6), np.zeros(3), np.ones(3), line, 0.0, b) == 0.0
    assert b[:6].tolist() == [0, 0, 0, -1, 0, 0]
