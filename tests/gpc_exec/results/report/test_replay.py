"""What the report says of a replayed log."""

from dataclasses import replace

import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from gpc_exec.scheduler import Alarm
from tests.support.logs import CLOSE_IN, logged
from tests.support.reports import figures_of, sections_of, trace


def replay_of(log, *settings):
    mission = Mission.replay(log, overrides=settings, record=False)
    mission.run()
    return result_of(mission._run.flight)


def test_a_what_if_shows_both_tracks_and_their_difference():
    result = replay_of(logged(600, *CLOSE_IN)[0], "iloads.RRDOT_BIAS_INIT=300, 0")
    page = render_report(replace(result, alarms=[Alarm(0, "NAV", "NO SOLUTION")]))
    figures = figures_of(page)
    assert "Warning: alarm at 0:00:00: NO SOLUTION" in page
    assert "Differs from the log" in page
    assert "What-if first differs" in page
    assert "<code>iloads.RRDOT_BIAS_INIT=300, 0</code>" in page
    old, new = (
        trace(figures["approach"], f"Navigated {run}") for run in ("as recorded", "in this replay")
    )
    ahead = trace(figures["difference-position"], "X, ahead")["y"]
    # Told that its ranges read 300 ft long, the filter puts the Orbiter that much nearer.
    assert ahead[-1] == pytest.approx(300, abs=30)
    assert ahead[-1] == pytest.approx(1000 * (new["x"][-1] - old["x"][-1]), abs=2)
    assert ahead[0] == 0
    assert np.isfinite(trace(figures["difference-velocity"], "Z, down")["y"]).all()


def test_the_header_says_that_a_cut_log_is_identical_as_far_as_it_goes(tmp_path):
    whole = logged(600, *CLOSE_IN)[0].read_bytes()
    (tmp_path / "cut.mcap").write_bytes(whole[: len(whole) * 9 // 10])
    page = render_report(replay_of(tmp_path / "cut.mcap"))
    assert "Identical to the log" in page
    assert "Warning: the log is cut short" in page
    assert "difference" not in sections_of(page)
