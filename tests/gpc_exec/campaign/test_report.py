from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.distance import mahalanobis

from gpc_exec.campaign.measures import measure, normalised_errors
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.report import render_report
from gpc_exec.campaign.statistics import MOST_PLOTTED, Tally, summarise
from gpc_exec.results.result import result_of
from tests.support.campaigns import summary_in
from tests.support.flights import flown
from tests.support.reports import figures_of, rendezvous, sections_of, trace


@pytest.fixture(scope="module")
def plan():
    return Plan("iss-rendezvous")


def page_of(plan, rows):
    tally = Tally({"case": number, "seed": 0} | row for number, row in enumerate(rows))
    return render_report(plan, tally, summarise(plan, tally) | {"budget": None, "sweeps": []})


def test_nees_is_the_squared_mahalanobis_distance():
    error = rendezvous().history.error
    nees = normalised_errors(error)
    for cycle in (5, 1000, -1):
        inverse = np.linalg.inv(error.position_covariance[cycle])
        distance = mahalanobis(error.position[cycle], np.zeros(3), inverse)
        assert nees[cycle] == pytest.approx(distance**2)
    ruined = error._replace(position_covariance=0 * error.position_covariance)
    assert np.isnan(normalised_errors(ruined)).all()


def test_a_rendezvous_has_its_scatter_and_the_checklist(plan):
    row = measure(rendezvous(), plan.nees_interval)
    page = page_of(plan, [row, row | {"passed": False, "reason": "<b>late</b>"}])
    assert sections_of(page)[:5] == ["arrival", "aims", "corridor", "burns", "allowance"]
    failed = trace(figures_of(page)["in-plane"], "Failed")
    at = rendezvous().arrival.position
    assert (*failed["x"], *failed["y"]) == pytest.approx((at[0], at[2] - 600), abs=0.1)
    assert failed["text"] == ["Case 1"]
    assert "0.9 (2.5)" in page
    assert "&lt;b&gt;late" in page


def test_a_docking_has_its_own_figures(plan):
    def docked(fuel):
        findings = {"docking": {"system": "ring", "fuel_kg": fuel, "roll_error_deg": None}}
        return measure(replace(rendezvous(), arrival=None, burns=[], findings=findings), 60)

    page = page_of(plan, [docked(50.0), docked(60.0)])
    assert sections_of(page)[:2] == ["docking", "aims"]
    assert sum(trace(figures_of(page)["docking-0"], "Cases")["y"]) == 2


def test_contacts_are_drawn_inside_their_limits():
    plan = Plan("iss-docking-30ft", settings=["approach.limits.offset=3 in"])
    row = measure(result_of(flown("iss-docking-30ft")._run.flight), plan.nees_interval)
    page = page_of(plan, [row, row | {"passed": False, "measures": {}}])
    plots, measures = figures_of(page), row["measures"]
    assert max(trace(plots["contact-offset"], "Limit")["x"]) == 3
    assert trace(plots["contact-offset"], "Docked")["y"] == [measures["docking.offset_down_in"]]
    assert set(trace(plots["contact-rate"], "Limits")["x"]) == {0.05, 0.2}
    assert trace(plots["contact-rate"], "Docked")["x"] == [measures["docking.closing_fps"]]
    assert "In 1 case the rings never met." in page


def test_a_hard_contact_is_marked_in_both_plots_even_if_it_is_expected():
    settings = "approach.limits.offset=0.5 in", "expect.outcome=hard_contact"
    row = measure(result_of(flown("iss-docking-30ft", *settings)._run.flight), 60)
    page = page_of(Plan("iss-docking-30ft", settings=settings), [row, row])
    plots = figures_of(page)
    for name, kind in (("offset", "Broke a limit in this plot"), ("rate", "Broke another limit")):
        limits, marks = plots[f"contact-{name}"]["data"]
        assert (marks["name"], "fill" in limits) == (kind, False)
    assert '"verdict warning">No case succeeded, as expected<' in page
    assert "It failed as the scenario expects: the rings met at" in page
    assert "Hard_contact" not in page
    assert "<td>Docking: contact speed, m/s</td>" in page


def test_warnings_are_counted_by_kind_and_keep_a_campaign_from_green(plan):
    sigma = "the filter's sigma cannot be trusted: its error in {} was {} times as large"
    warned = [[], [sigma.format("X", 9)], [sigma.format("Z", 1_200), "the flight ended during Ti"]]
    row = {"outcome": "arrived", "passed": True}
    page = page_of(plan, [row | {"warnings": warnings} for warnings in warned])
    assert '"verdict warning">Every case passed, with 2 warnings<' in page
    assert "in 2 of 3 cases the filter&#39;s sigma cannot be trusted: its error in X was 9" in page
    assert "in 1 of 3 cases the flight ended during Ti (case 2)" in page


def test_a_coast_has_only_what_applies(campaign):
    options = "--set", "duration=10 s", "--set", "crew=null", "--set", "expect=null"
    campaign(1, *options, scenario="onorbit-coast")
    page = (campaign.out / "report.html").read_text("utf-8")
    assert sections_of(page) == ["aims", "worst", "statistics", "dispersions"]
    assert summary_in(campaign.out)["outcomes"] == {"completed": 1}


def test_a_large_campaign_keeps_few_rows_but_its_late_failures():
    row = {"seed": 0, "outcome": "arrived", "measures": {"miss_ft": 1.0}}
    tally = Tally(row | {"case": n, "passed": n != 4999} for n in range(5000))
    assert len(tally.plotted) == MOST_PLOTTED + 1
    assert tally.plotted[-1]["case"] == tally.worst[0]["case"] == 4999
