import numpy as np
import pytest

from gpc_exec.results.pages import figures
from gpc_exec.results.pages.thinning import evenly, keeping_peaks
from scenarios.text.formatting import clock, fixed


@pytest.mark.parametrize("count", [0, 1, 100, 101, 5000])
def test_thinning_keeps_both_ends_in_order_within_its_limit(count):
    values = np.random.default_rng(count).normal(size=count)
    for kept in (evenly(count, 100), keeping_peaks(values, 100)):
        assert len(kept) <= 100
        assert (np.diff(kept) > 0).all()
        assert count == 0 or (kept[0], kept[-1]) == (0, count - 1)


def test_thinning_keeps_a_spike_of_one_point():
    values = np.zeros(30_000)
    values[[777, 12_345]] = -1, 1
    assert {777, 12_345} <= set(keeping_peaks(values))


def test_no_line_spans_a_pause():
    time = 60.0 * np.array([0, 1, 2, 50, 51])
    minutes, _ = figures.series(time, np.ones(5))
    assert figures.numbers(minutes) == [0, 1, 2, None, 50, 51]


def test_a_value_on_the_signed_log_scale_lies_at_its_own_tick():
    values = [-1000, -100, -10, 0, 10, 100, 1000]
    curve = figures.line("Error", range(7), values, figures.BLUE)
    figure = figures.SignedLog(10, "ft").figure([curve], figures.time_axis(60))
    axis, (drawn,) = figure["layout"]["yaxis"], figure["data"]
    assert axis["ticktext"] == ["−1,000", "−100", "−10", "0", "10", "100", "1,000"]
    assert drawn["y"] == axis["tickvals"]
    assert drawn["customdata"] == values


def test_numbers_are_worded_for_a_reader():
    assert [fixed(x, 1) for x in (-0.01, -1234.56, np.nan)] == ["0.0", "−1,234.6", "—"]
    assert [clock(t) for t in (0, 3599.9, 108_061)] == ["0:00:00", "0:59:59", "30:01:01"]
