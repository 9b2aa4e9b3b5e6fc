"""The programs in docs/examples do what they say."""

import runpy

import pytest

from benchmarks.own_code import WithoutMarks, grace_errors
from tests.support.user_code import EXAMPLES, flown_with


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name: runpy.run_path(str(EXAMPLES / name), run_name="__main__")


@pytest.mark.long
def test_the_unscented_filter_arrives_and_knows_its_error(run):
    summary = run("unscented_filter.py")["summary"]
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert min(summary["navigator"]["within_3_sigma"]) > 0.9


def test_without_its_marks_it_misses_though_the_shuttles_filter_has_them():
    summary = flown_with("iss-rendezvous", WithoutMarks(), record=False).summary()
    assert summary["arrival"]["miss_ft"] > 1000
    assert any("using WithoutMarks's estimate" in warning for warning in summary["warnings"])


@pytest.mark.long
def test_it_shadows_the_shuttles_filter_on_real_ranging(reference_data):
    ours, shuttle = grace_errors(reference_data / "grace").values()
    assert ours[0] < 0.3
    assert ours[1] < 80
    assert shuttle[0] < 0.2
    assert shuttle[1] < 20


def test_the_clohessy_wiltshire_targeter_arrives(run):
    summary = run("cw_targeter.py")["summary"]
    assert [burn["name"] for burn in summary["burns"]] == ["NCC", "Ti", "MC1", "MC2", "MC3", "MC4"]
    assert (summary["outcome"], summary["targeter"]["name"]) == ("arrived", "solve")


@pytest.mark.long
def test_the_analysis_draws_its_plot(run, tmp_path):
    assert len(run("analysis.py")["figure"].data) == 6
    assert "no radar: sigma" in (tmp_path / "analysis.html").read_text("utf-8")
