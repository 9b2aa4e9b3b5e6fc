"""Under `--units si`, what is shown of a flight or a plan is converted, and its data are not."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from gpc_exec.cli.common.debrief import debrief
from gpc_exec.results.pages import figures
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from gpc_exec.results.summary import summarise
from scenarios.text.measures import in_units, units_of
from tests.support.flights import flown, gpc
from tests.support.phasing import two_orbits
from tests.support.reports import figures_of, rendezvous, trace

US_UNIT = re.compile(r".{0,40}\b(?:k?ft|nmi|lb|[Ff]eet|miles?|\d in off?)\b.{0,20}")


def shown(page):
    return re.sub(r"<script>.*?</script>", "", page, flags=re.DOTALL)


def values(figure, name, key):
    return np.array(trace(figure, name)[key], float)


@pytest.mark.parametrize(
    ("scenario", "plotted"),
    [
        ("iss-rendezvous", [("approach", "True", "x"), ("position-x", "Error", "customdata")]),
        ("iss-docking-30ft", [("corridor-35-down", "Corridor", "y"), ("gates-v-bar", "True", "y")]),
    ],
)
def test_a_flight_is_shown_in_metres(capsys, scenario, plotted):
    result = replace(result_of(flown(scenario)._run.flight), log=[])  # The crew's words are stored.
    result = replace(result, scenario=result.scenario.model_copy(update={"description": ""}))
    usual, summary = figures_of(render_report(result)), summarise(result)
    with units_of("si"):
        page = render_report(result)
        assert summarise(result) == summary
        debrief(summary, [], as_json=False)
    assert not US_UNIT.findall(shown(page) + capsys.readouterr().out)
    for plot, *where in plotted:
        metres, feet = values(figures_of(page)[plot], *where), values(usual[plot], *where)
        assert metres == pytest.approx(0.3048 * feet, rel=2e-3, nan_ok=True)


def test_a_failure_gives_the_miss_and_its_limit_in_metres():
    result = rendezvous()
    point = replace(result.arrival, position=(1000.0, 0.0, 0.0), aim=(0.0, 0.0, 0.0))
    with units_of("si"):
        (failure,) = summarise(replace(result, waypoints=[point]))["failures"]
    assert failure.endswith("missed by 304.80 m, over 91.44 m")


def test_a_plan_is_shown_in_kilometres(capsys, tmp_path):
    orbiter, target = two_orbits(tmp_path, (130, 170), phase=40)
    plan = "plan", "--orbiter", orbiter, "--target", target, "--units", "si"
    out = gpc(capsys, *plan, "--report", tmp_path / "plan.html").out
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert not US_UNIT.findall(out + shown(page))
    perigee = float(re.search(r"×([\d.]+) km", out)[1])
    assert perigee == pytest.approx(130 * 1.852, abs=25)


def test_all_that_is_drawn_along_an_axis_is_converted_once():
    with units_of("si"):
        across = figures.measured_axis("Ahead, {}", "ft", range=[0, 100])
        parts = [figures.line("Path", [10, np.nan], [1, 2], "")], across, figures.axis("deg")
        shapes = [{"x0": 10, "x1": 20, "y0": 1}, {"xref": "paper", "x0": 1}]
        first, drawn = (
            figures.figure(*parts, [figures.Label(10, 1, "A")], shapes=shapes) for _ in range(2)
        )
        assert in_units("Open to 1,000 ft at 0.20 ft/s") == "Open to 305 m at 0.0610 m/s"
    assert json.dumps(first) == json.dumps(drawn)
    assert drawn["layout"]["xaxis"] == {"title": {"text": "Ahead, m"}, "range": [0, 30.48]}
    assert (drawn["data"][0]["x"], drawn["data"][0]["y"]) == ([3.048, None], [1, 2])
    assert (drawn["labels"][0]["x"], drawn["labels"][0]["y"]) == (3.048, 1)
    assert drawn["layout"]["shapes"] == [{"x0": 3.048, "x1": 6.096, "y0": 1}, shapes[1]]
