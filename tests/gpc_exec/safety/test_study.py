"""`gpc safety` and `assess_safety`, as a user meets them."""

import functools
import json
import shlex

import pytest
from scipy.stats import binom

from gpc_exec import InputError, assess_safety
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.rows import unflown
from gpc_exec.safety.dispersed import Entries, upper_bound
from tests.gpc_exec.campaign.conftest import threads  # noqa: F401
from tests.support.flights import flown, gpc
from tests.support.reports import figures_of

HOP = """\
extends: prox-ops
duration: 30 min
base_time: START + 3 min
orbiter: {relative: {position: "1200, 0, 0 ft", velocity: "0, 0, 0 ft/s"}}
target_sets:
  21: {t1: 0 min, dt: 5 min, offset: "600, 0, 0 ft"}
  22: {t1: 5 min, dt: 5 min, offset: "600, 0, 0 ft"}
crew:
  burns:
    - {burn: Go, keys: SPEC 34 PRO ITEM 1 +21 EXEC, do: fly the leg}
    - {burn: <b>Stop, keys: SPEC 34 PRO ITEM 1 +22 EXEC, do: fly the leg}
  legs: [{at: START + 13 min, aim: "600, 0, 0 ft", end: true}]
world: {environment: {disturbance: 0 ft/s^2, density_scale: 0}}
expect: {burns: null}
dispersions: null
"""
"""Along the V-bar towards the target. Without its second burn it flies on, and passes above."""


@pytest.fixture(scope="module")
def hop(tmp_path_factory):
    (file := tmp_path_factory.mktemp("safety") / "hop.yaml").write_text(HOP, "utf-8")
    return str(file)


@functools.cache
def study(hop, keep_out):
    return assess_safety(hop, keep_out=keep_out, coast="20 min")


def case(summary, burn, fraction):
    return next(c for c in summary["cases"] if (c["burn"], c["fraction"]) == (burn, fraction))


def test_a_missed_burn_drifts_as_the_flight_does_when_the_crew_omits_it(hop):
    first = "{burn: Go, keys: SPEC 34 PRO ITEM 1 +21 EXEC, do: fly the leg}"
    omitted = flown(hop, f"crew.burns=[{first}]", "crew.legs=null").summary()["closest_approach"]
    summary = study(hop, "500 ft")
    for drift in (case(summary, "<b>Stop", 0), case(summary, "Go", 1)):
        assert drift["closest_ft"] == pytest.approx(omitted["range_ft"], abs=0.2)
        assert drift["time_s"] == pytest.approx(omitted["time_s"], abs=0.2)
        assert drift["start_s"] < drift["entry_s"] < drift["time_s"]
        assert not drift["safe"]
        assert not drift["intended"]
    assert summary["flight"]["safe"]
    assert not summary["safe"]


def test_a_leg_that_is_meant_to_end_inside_is_marked_and_is_not_safe(hop):
    cases = study(hop, "700, 200, 300 ft")["cases"]
    marked = [(c["burn"], c["fraction"], c["safe"]) for c in cases if c["intended"]]
    assert marked == [("Go", 1, False), ("<b>Stop", 1, False)]


def test_the_command_gives_a_verdict_and_a_report(hop, capsys, tmp_path):
    asked = "safety", hop, "--coast", "20min", "--out", tmp_path
    status, said, complaints = gpc(capsys, *asked, "--keep-out", "500ft")
    assert status == 1
    assert said.splitlines()[1].startswith("Not safe")
    assert "missed" in complaints
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary == study(hop, "500 ft")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<b>Stop" not in page
    sides = [plot for name, plot in figures_of(page).items() if "burn-" in name and "side" in name]
    assert sum(t["mode"] == "lines" for plot in sides for t in plot["data"]) == len(
        summary["cases"]
    )

    assert gpc(capsys, *asked, "--keep-out", "10ft").status == 2  # The folder is taken.
    status, said, _ = gpc(capsys, *asked, "--set", "expect.keep_out=10 ft", "--force")
    assert (status, said.splitlines()[1]) == (0, "Safe.")


def test_a_flight_with_no_burn_is_not_safe_by_default(hop):
    closing = "orbiter.relative.velocity=-2, 0, 0 ft/s"
    settings = ["crew=null", "duration=10 s", closing]
    summary = assess_safety(hop, keep_out="1100 ft", coast=3000, overrides=settings)
    assert (summary["flight"]["safe"], summary["safe"]) == (True, False)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "no expect.keep_out"),
        ({"keep_out": 200}, "unit is missing"),
        ({"keep_out": "4x2x2 km"}, "--keep-out"),
        ({"keep_out": "1 m", "coast": 24}, "not 24 s"),
        ({"keep_out": "1 m", "coast": "400 h"}, "10 days"),
        ({"keep_out": "1 m", "runs": 0}, "--runs"),
        ({"keep_out": "1 m", "workers": 2}, "give --runs too"),
    ],
)
def test_bad_input_is_refused(hop, options, cause):
    with pytest.raises(InputError, match=cause):
        assess_safety(hop, **options)


def test_dispersed_flights_give_probabilities_and_a_command_for_the_worst(hop, capsys, threads):  # noqa: F811
    sweep = 'dispersions={orbiter.relative.position: {grid: ["1200, 0, 0 ft", "600, 0, 0 ft"]}}'
    options = {"keep_out": "500 ft", "coast": 600, "overrides": [sweep], "scheduler": threads}
    _, stop = assess_safety(hop, runs=2, **options)["dispersed"]["burns"]
    assert (stop["entries"], stop["probability"], stop["entries_if"]["missed"]) == (1, 0.5, 1)
    again = json.loads(gpc(capsys, *shlex.split(stop["worst"]["command"])[1:], "--json").out)
    assert case(again, "<b>Stop", stop["worst"]["fraction"]).items() <= stop["worst"].items()


def test_a_flight_that_cannot_be_flown_is_counted_apart(hop):
    entries = Entries()
    for number in (4, 2):
        entries.add(unflown(f"fault {number}") | {"case": number})
    summary = entries.summary(Plan(hop), [])
    assert (summary["errors"], summary["first_error"]) == (2, {"case": 2, "reason": "fault 2"})


@pytest.mark.parametrize(("entries", "runs"), [(0, 1), (0, 299), (3, 100), (99, 100)])
def test_the_bound_is_the_probability_that_makes_so_few_entries_rare(entries, runs):
    assert binom.cdf(entries, runs, upper_bound(entries, runs)) == pytest.approx(0.05)
