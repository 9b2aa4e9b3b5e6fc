"""A replay's verdict on the filter, with no truth."""

import numpy as np
import pytest

from benchmarks.tracking_data import Case, write_case
from gpc_exec import Mission
from gpc_exec.results.innovations import correlation

CASE = Case(seed=5, duration=1800.0, burn_time=900.0, range_noise=5.0)


def replayed(folder, case, with_truth=False, **overrides):
    mission = Mission.replay(**write_case(folder, case, with_truth).files, overrides=overrides)
    mission.run()
    return mission


def test_a_filter_that_suits_its_data_has_innovations_of_size_one(tmp_path):
    mission = replayed(tmp_path, CASE)
    summary, marks, history = mission.summary(), mission.innovations(), mission.history()
    assert (summary["warnings"], summary["lost"]) == ([], [])
    ranges = summary["innovations"]["range"]
    assert [ranges["size"], ranges["rms"]] == pytest.approx([1, 5], rel=0.2)
    assert marks["sigma"][marks["kind"] == "range"][-1] == pytest.approx(5, rel=0.25)
    assert (len(marks["kind"]), (~marks["settled"]).sum()) == (3 * 175, 30)
    assert 0 < history["bias_sigma_range_ft"][-1] <= mission.iloads["VAR_RRDOT"][0] ** 0.5
    assert 0 < history["sigma_x_ft"][-1] < 30
    assert 'id="plot-bias-2"' in mission.save(tmp_path / "out")[-2].read_text("utf-8")


def test_a_lost_filter_fails_and_says_when_and_a_reference_confirms_it(tmp_path):
    summary = replayed(tmp_path, CASE._replace(burn=2.0), with_truth=True).summary()
    (lost,) = summary["lost"]
    assert lost == pytest.approx({"from_s": 900, "to_s": 1800}, abs=60)
    assert any(text.startswith("the filter was lost from 0:15") for text in summary["failures"])
    assert np.linalg.norm(summary["navigation"]["final_error_ft"]) > 1000


def test_correlation_is_that_of_a_first_order_process():
    values = np.random.default_rng(0).standard_normal(5000)
    assert correlation(values) == pytest.approx(0, abs=0.05)
    assert correlation(np.convolve(values, 0.7 ** np.arange(50))) == pytest.approx(0.7, abs=0.05)
