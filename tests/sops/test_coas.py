"""The COAS, from the true geometry through its SOP. The bench's Sun is overhead, along X."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compool.codes import FORWARD_WINDOW, OVERHEAD_WINDOW
from tests.support.world import ILOADS, Bench, X, Z


def marked(bench, window=OVERHEAD_WINDOW):
    bench.cmd.coas_select = window
    bench.cmd.coas_marks += 1
    return bench.run().pool


@pytest.mark.parametrize("window", [FORWARD_WINDOW, OVERHEAD_WINDOW])
def test_without_errors_a_mark_gives_back_the_line_of_sight_in_m50(window):
    mounting, attitude = ILOADS.m_body_to_coas[window - 1], Rotation.from_rotvec([0.9, 0.3, -0.7])
    offset = attitude.inv().apply(np.array([0.03, -0.05, 1]) @ mounting) * 1e4
    perfect = {"coas": {"noise": 0, "bias": 0}, "imu": {"misalignment": 0}}
    pool = marked(Bench(offset, attitude=attitude, **perfect), window)
    in_sight = [-np.tan(pool["COAS_VERTICAL"]), np.tan(pool["COAS_HORIZONTAL"]), 1]
    assert (pool["COAS_GOOD"], pool["COAS_WINDOW"]) == (True, window)
    assert in_sight @ mounting @ pool["COAS_M50_TO_BODY"] == pytest.approx(offset / 1e4, abs=1e-4)


def test_marks_scatter_by_a_tenth_of_a_degree_and_none_is_taken_unasked():
    bench = Bench()
    assert not bench.run(1).pool["COAS_GOOD"]
    angles = [marked(bench)["COAS_HORIZONTAL"] for _ in range(400)]
    assert np.degrees(np.std(angles)) == pytest.approx(0.1, rel=0.12)
    assert bench.run(1).pool["COAS_HORIZONTAL"] == angles[-1]


@pytest.mark.parametrize(
    ("offset", "sun", "seen"),
    [
        ((0, 4000, -50_000), X, True),
        ((4000, 4000, -50_000), X, False),  # Off the round reticle.
        ((0, 0, 50_000), X, False),
        ((0, 0, -50_000), -X, False),  # Night.
        ((0, 0, -15_000), -X, True),  # By its own lights.
        ((0, 0, -15_000), -Z, False),  # Glare.
    ],
)
def test_the_crew_marks_only_what_they_can_see(offset, sun, seen):
    assert marked(Bench(offset, sun=sun))["COAS_GOOD"] == seen


def test_a_sight_in_no_window_sees_nothing():
    assert not marked(Bench(), 7)["COAS_GOOD"]
