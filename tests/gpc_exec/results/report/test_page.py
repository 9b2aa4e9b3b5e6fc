"""What the report holds, for whole flights and for odd ones."""

import re
from dataclasses import replace

import numpy as np
import pytest
import typer

from compool.codes import PROCESSED, RADAR, RANGE, REJECTED
from gpc_exec.cli.common.debrief import debrief
from gpc_exec.results.history import Marks, NavigationError, Track
from gpc_exec.results.pages.figures import PALE_GREEN
from gpc_exec.results.report.burns import burns
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from gpc_exec.results.summary import summarise
from tests.support.flights import flown
from tests.support.reports import (
    COAST,
    figures_of,
    rendezvous,
    sections_of,
    stopped_at,
    trace,
    without_truth,
)


@pytest.fixture(scope="module")
def page():
    return render_report(rendezvous())


def test_a_rendezvous_has_its_sections_and_one_copy_of_plotly(page):
    assert {"motion", "burns", "navigation", "marks", "tasks", "crew"} <= set(sections_of(page))
    assert "orbit" not in sections_of(page)
    assert page.count("* plotly.js v") == 1
    assert '<p class="verdict good">Arrived</p>' in page


def test_the_track_ends_where_the_flight_did_and_ti_is_where_it_was_aimed(page):
    figures = figures_of(page)
    true, (ahead, _, down) = trace(figures["arrival"], "True"), rendezvous().arrival.position
    assert (true["x"][-1], true["y"][-1]) == pytest.approx((ahead, down), abs=1)
    (ti,) = (label for label in figures["approach"]["labels"] if label["text"] == "Ti")
    assert (ti["x"], ti["y"]) == pytest.approx((-48.6, 1.2), abs=1.5)


def test_each_axis_shows_its_own_error_and_three_sigma(page):
    error, figures = rendezvous().history.error, figures_of(page)
    for quantity in ("position", "velocity"):
        errors, sigmas = getattr(error, quantity), getattr(error, f"{quantity}_sigma")
        for i, axis in enumerate("xyz"):
            figure = figures[f"{quantity}-{axis}"]
            drawn, band = (trace(figure, name)["customdata"] for name in ("Error", "3σ"))
            assert (min(drawn), max(drawn)) == pytest.approx(
                (errors[:, i].min(), errors[:, i].max()), rel=1e-3
            )
            assert max(band) == -min(band) == pytest.approx(3 * sigmas[:, i].max(), rel=1e-3)


@pytest.mark.parametrize(
    ("flight", "sections"),
    [
        (lambda: stopped_at(0), set()),
        (lambda: stopped_at(1), {"motion", "tasks"}),
        (lambda: stopped_at(600), {"motion", "navigation", "marks", "tasks"}),
        (lambda: stopped_at(600, "crew.marks=null"), {"motion", "navigation", "tasks"}),
        (lambda: stopped_at(600, *COAST), {"motion", "orbit", "tasks"}),
        (lambda: without_truth(stopped_at(600, *COAST)), {"orbit", "tasks"}),
        (lambda: without_truth(rendezvous()), {"motion", "burns", "marks", "tasks"}),
    ],
    ids=["0 s", "1 s", "600 s", "no marks", "coast", "replayed coast", "replay"],
)
@pytest.mark.filterwarnings("error")
def test_a_section_with_nothing_to_show_is_left_out(flight, sections):
    assert set(sections_of(render_report(flight()))) - {"crew", "alarms", "events"} == sections


def test_a_ruined_state_leaves_gaps_in_the_plots():
    result = rendezvous()
    history = result.history
    orbiter, position = history.navigated.orbiter.copy(), history.error.position.copy()
    orbiter[1000:], position[1000:], position[999] = np.nan, np.nan, np.inf
    history = replace(
        history,
        navigated=history.navigated._replace(orbiter=orbiter),
        error=history.error._replace(position=position),
    )
    figures = figures_of(render_report(replace(result, history=history)))
    for name, curve in (("approach", "Navigated"), ("position-x", "Error")):
        y = trace(figures[name], curve)["y"]
        assert y[0] is not None
        assert y[-1] is None


def test_thirty_hours_make_a_small_page_that_keeps_every_rejected_mark():
    result, random = rendezvous(), np.random.default_rng(1)
    history, time = result.history, np.arange(0, 30 * 3600, 3.84)
    count = len(time)

    def repeated(rows):
        return np.resize(rows, (count, *rows.shape[1:]))

    edit = np.full((count, 4), PROCESSED)
    rejected = np.sort(random.choice(count, 2000, replace=False))
    edit[rejected, RANGE] = REJECTED
    residual = random.normal(size=(count, 4))
    history = replace(
        history,
        navigated=Track(time, *map(repeated, history.navigated[1:])),
        truth=Track(time, *map(repeated, history.truth[1:])),
        error=NavigationError(time, *map(repeated, history.error[1:])),
        in_rendezvous=np.full(count, True),
        marks=Marks(time, np.full(count, RADAR), edit, residual, np.abs(residual) / 4),
        cpu_time=time,
        cpu_load=repeated(history.cpu_load),
    )
    page = render_report(replace(result, history=history, simulated_s=time[-1], arrival=None))
    assert len(page.encode()) < len(render_report(stopped_at(1)).encode()) + 1_500_000
    drawn = trace(figures_of(page)["range"], "Rejected")
    assert drawn["x"] == pytest.approx(time[rejected] / 60, abs=0.01)


def test_of_many_aim_points_only_the_last_is_labelled_and_each_has_its_name():
    result = result_of(flown("prox-ops")._run.flight)
    figure = figures_of(render_report(result))["approach"]
    names = [point.name for point in result.waypoints]
    assert trace(figure, "Aim points")["text"] == names
    assert [x["text"] for x in figure["labels"] if x["text"] in ("Aim point", *names)] == names[-1:]


def test_a_miss_is_rounded_once_and_its_disc_is_not_green(capsys):
    result = rendezvous()
    ahead, right, down = result.arrival.aim
    arrival = replace(result.arrival, position=(ahead, right + 306.54, down))
    result = replace(result, waypoints=[arrival], arrival=arrival, outcome="missed")
    with pytest.raises(typer.Exit):
        debrief(summarise(result), [], as_json=False)
    page = render_report(result)
    said = "".join(capsys.readouterr()) + re.sub(r"(?s)<script.*?</script>", "", page)
    assert re.findall(r"\b30[67][.\d]*(?= ft|</td)", said) == ["306.5"] * 6
    assert PALE_GREEN not in str(figures_of(page))


@pytest.mark.parametrize("scenario", ["dock-three-light", "iss-docking-30ft"])
def test_a_failed_docking_is_marked_and_is_not_drawn_in_green(scenario):
    docked = result_of(flown(scenario)._run.flight)
    good, bad = (
        str(figures_of(render_report(replace(docked, outcome=outcome))))
        for outcome in ("docked", "hard_contact")
    )
    assert (PALE_GREEN in good, "Hard contact" in good) == (True, False)
    assert (PALE_GREEN in bad, "Hard contact" in bad) == (False, True)


def test_a_burn_reads_the_same_in_the_terminal_and_in_the_report(capsys):
    awkward = replace(rendezvous().burns[0], tig=10.9, dv_lvlh=(0.0149, 1.2451, 2.3749))
    result = replace(rendezvous(), burns=[awkward])
    debrief(summarise(result) | {"failures": []}, [], as_json=False)
    (line,) = (x for x in capsys.readouterr().out.splitlines() if f" {awkward.name} " in x)
    (row,) = burns(result).blocks[0].rows
    assert line.replace("+", "").split()[1:6] == [row[8][11:], *row[4:7], row[3]]
