"""`--units si` in campaigns, safety studies, the debugger and the cockpit."""

import json
import re

import numpy as np
import pytest

from gpc_exec.campaign.titles import measure_title
from gpc_exec.debugger.estimates import estimate_flown
from gpc_exec.debugger.plot import relative_motion
from scenarios.text.measures import SI, units_of
from tests.gpc_exec.campaign.conftest import campaign, threads  # noqa: F401
from tests.gpc_exec.safety.test_study import hop  # noqa: F401
from tests.support.cockpit import ask, panels, session_of
from tests.support.flights import flown, gpc
from tests.support.reports import figures_of, trace

FOOT = 0.3048


def us_units_in(text):
    return re.findall(r".{0,40}\b(?:k?ft|feet|nmi|lb)\b.{0,20}", text)


def words_of(page):
    """Without the scripts and styles, but with the figures."""
    text = re.sub(r"(?s)<(script|style).*?</\1>", "", page)
    return text + json.dumps(figures_of(page))


def test_a_campaign_converts_what_it_shows_and_nothing_that_it_stores(campaign):  # noqa: F811
    def files(*names):
        return [(campaign.out / name).read_text("utf-8") for name in names]

    campaign(4, "--set", "expect.miss=4000ft")
    page, *stored = files("report.html", "summary.json", "cases.csv")
    said = campaign(4, "--set", "expect.miss=4000ft", "--units", "si").out
    metric, *again = files("report.html", "summary.json", "cases.csv")
    assert again == stored
    as_typed = r'(?s)gpc (run|debug) [^\n]*|"description">[^<]*|"dispersions".*?</table>'
    assert us_units_in(re.sub(as_typed, "", said + words_of(metric))) == []
    worst = json.loads(stored[0])["statistics"]["miss_ft"]["max"]
    assert f"worst {worst * FOOT:.2f} m" in said
    for plot, name in (("in-plane", "Passed"), ("in-plane", "Allowed"), ("sweep-1-0", "Mean")):
        us, si = (trace(figures_of(each)[plot], name) for each in (page, metric))
        assert si["y"] == pytest.approx(FOOT * np.array(us["y"]), rel=1e-4)
    assert si["error_y"]["array"] == pytest.approx(FOOT * np.array(us["error_y"]["array"]))


def test_why_a_case_failed_is_stored_in_feet(campaign, monkeypatch):  # noqa: F811
    monkeypatch.setenv("GPC_UNITS", "si")
    summary = json.loads(campaign(1, "--set", "expect.miss=1ft", "--json").out)
    assert " ft" in summary["worst"][0]["reason"]


def test_a_users_own_measure_keeps_its_unit():
    with units_of(SI):
        titles = [*map(measure_title, ("docking.offset_in", "user.gap_ft", "simulated_s"))]
    assert titles == ["Docking: offset, cm", "User: gap, ft", "Length of the flight, s"]


def test_a_safety_study_draws_the_volume_in_metres(capsys, hop, tmp_path):  # noqa: F811
    options = "--keep-out", "100m", "--coast", "20min", "--out", tmp_path, "--units", "si"
    said = gpc(capsys, "safety", hop, *options).out
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "radius 100 m" in " ".join(said.split())
    assert us_units_in(said + words_of(page)) == []
    (volume,) = figures_of(page)["worst-side"]["layout"]["shapes"]
    assert (volume["x1"], volume["y0"]) == pytest.approx((100, -100))


def test_the_debugger_gives_the_range_in_metres():
    flight = flown(seed=1)._run.flight
    with units_of(SI):
        (status,) = estimate_flown(flight).status(flight.pool)
        caption = relative_motion(flight, 40, 10)[-1]
    assert status == f"range {FOOT * np.linalg.norm(flight.pool.upp.del_r_targ):.1f} m"
    assert re.fullmatch(r"O is [\d.]+ m \w+ and [\d.]+ m below \+", caption)


def test_the_cockpit_reads_in_metres():
    session = session_of()
    ask(session, "go_to", seconds=15)
    us = panels(session)
    with units_of(SI):
        si, instruments = panels(session), session.flight.surroundings.instruments()
    (_, feet, *_), (_, metres, unit, _) = (each["readouts"]["values"][0] for each in (us, si))
    assert (float(metres), unit) == (pytest.approx(FOOT * float(feet), abs=0.03), "m")
    assert si["flight"]["units"]["ft"] == ["m", FOOT]
    actions = [entry["action"] for entry in si["checklist"]]
    measured = [line for line in instruments if not line.startswith("Step")]
    shown = si["readouts"], si["autopilot"]["pulse"], si["flight"]["starts"], actions, measured
    assert us_units_in(json.dumps(shown)) == []
