"""The report in Chromium, opened as a file. A page is slow to draw, so the tests share one."""

import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

from docs.tools.draw_approach import chromium
from gpc_exec import Mission, plan_rendezvous
from gpc_exec.campaign import report as campaign_report
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.statistics import Tally, summarise
from gpc_exec.campaign.sweeps import summarise_sweeps
from gpc_exec.results.pages.render import render_page
from gpc_exec.results.report.header import header
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from gpc_exec.scheduler import Alarm, Executive
from tests.support.flights import flown
from tests.support.logs import logged
from tests.support.phasing import two_orbits
from tests.support.reports import COAST, rendezvous, stopped_at

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")

MARKUP = '</script><script>window.ran=1</script><img src=x onerror="window.ran=1"> {{ 7*7 }} <!--'
TARGET, BURN = "<b>A</b>&amp;", "</script><i>%{x}"
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 800}
GREEN, AMBER, RED = "rgb(18, 128, 92)", "rgb(242, 177, 60)", "rgb(204, 47, 60)"
A4_WIDTH = (210 - 2 * 12) / 25.4 * 96
"""In pixels, between the margins."""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@contextmanager
def opened(browser, html, folder):
    """The drawn page. Its `complaints` are console errors and requests for anything else."""
    file = folder / "report.html"
    file.write_text(html, "utf-8")
    page = browser.new_page(viewport=DESKTOP, offline=True)
    page.set_default_timeout(120_000)
    page.complaints = complaints = []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
    page.on("request", lambda sent: sent.url != file.as_uri() and complaints.append(sent.url))
    page.goto(file.as_uri())
    if 'class="plot"' in html:
        page.wait_for_selector("body[data-drawn]")
    yield page
    page.close()


def busy_with(name):
    executive = Executive()
    executive.declare(name, lambda: None, priority=1, cost=1500)
    executive.schedule(name, every=1000)
    executive.run(10_000)
    return executive


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    """A whole rendezvous, with markup wherever a user's words can reach."""
    result = rendezvous()
    result = replace(
        result,
        scenario=result.scenario.model_copy(update={"name": MARKUP, "description": MARKUP}),
        target_name=TARGET,
        burns=[replace(result.burns[0], name=BURN), *result.burns[1:]],
        waypoints=[replace(result.arrival, name=MARKUP)],
        log=[(0.0, MARKUP)],
        overrides=[MARKUP],
        alarms=[Alarm(0, MARKUP, MARKUP, f"Traceback\n{MARKUP}")],
        processes=[replace(result.processes[0], name=BURN), *result.processes[1:]],
        executive=busy_with(BURN),
    )
    with opened(browser, render_report(result), tmp_path_factory.mktemp("report")) as page:
        yield page


def boxes(page, selector):
    script = "found => found.map(element => element.getBoundingClientRect().toJSON())"
    return page.eval_on_selector_all(selector, script)


def drawn_plots(page):
    script = """plots => Object.fromEntries(plots.map(plot => [plot.id,
        [...plot.querySelectorAll('.trace path')].some(path => path.getBBox().width > 0)]))"""
    return page.eval_on_selector_all(".plot", script)


def test_every_plot_is_drawn_with_no_error_and_no_request(page):
    drawn = drawn_plots(page)
    assert len(drawn) >= 17
    assert all(drawn.values()), drawn
    assert page.complaints == []


def test_no_toolbar_covers_its_plot(page):
    toolbars, plots = boxes(page, ".plot .modebar"), boxes(page, ".plot")
    for toolbar, plot in zip(toolbars, plots, strict=True):
        assert plot["top"] - 30 < toolbar["top"] < toolbar["bottom"] <= plot["top"] + 1


def test_each_plot_has_a_sentence_on_how_to_read_it(page):
    readings = page.locator("figure .reading").all_text_contents()
    assert len(readings) == page.locator(".plot").count()
    assert all(reading.endswith(".") for reading in readings)


def test_ahead_is_left_and_the_earth_is_down(page):
    """Every burn of this flight is behind the target and below it."""
    *_, targets, burns = page.query_selector_all("#plot-approach .scatterlayer .trace")
    (target,) = boxes(targets, ".point")
    assert len(boxes(burns, ".point")) == 6
    for burn in boxes(burns, ".point"):
        assert burn["left"] > target["left"]
        assert burn["top"] > target["top"]
    assert "+V-bar" in page.text_content("#plot-approach .xtitle")
    assert "+R-bar" in page.text_content("#plot-approach .ytitle")


def test_a_users_words_stay_words(page):
    assert page.evaluate("window.ran") is None
    assert page.locator("img").count() == 0
    assert page.title().startswith(MARKUP)
    for selector in (
        "h1",
        ".description",
        ".news",
        ".overrides",
        "#alarms pre",
        "#crew",
        "#motion table",
    ):
        assert MARKUP in page.text_content(selector), selector
    assert {TARGET, BURN} <= set(
        page.locator("#plot-approach .annotation-text").all_text_contents()
    )
    assert BURN in page.locator("#plot-timeline .ytick").all_text_contents()


def test_a_failure_shows_in_the_header(page):
    assert page.text_content(".verdict.bad") == "Arrived, with 1 failure"


@pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_page_fits_and_no_labels_overlap(page, screen):
    page.set_viewport_size(screen)
    page.wait_for_function(
        """() => [...document.querySelectorAll('.plot')].every(plot =>
            Math.abs(plot.querySelector('.main-svg').clientWidth - plot.clientWidth) < 2)"""
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
    # Labels move a moment after their plot does.
    page.wait_for_function(
        """() => {
            const found = document.querySelectorAll('#plot-approach .annotation-text');
            const labels = [...found].map(label => label.getBoundingClientRect());
            const before = (a, b) => a.right <= b.left || a.bottom <= b.top;
            return labels.length == 8 &&
                labels.every(a => labels.every(b => a == b || before(a, b) || before(b, a)));
        }""",
        timeout=30_000,
    )
    assert page.complaints == []


@pytest.mark.long
def test_a_coast_is_drawn_too_and_its_plots_fit_a4(browser, tmp_path):
    with opened(browser, render_report(stopped_at(600, *COAST)), tmp_path) as page:
        names = ("approach", "height", "drift", "timeline", "load")
        assert drawn_plots(page) == {f"plot-{name}": True for name in names}
        page.evaluate(
            """addEventListener('beforeprint', () => window.edges = Array.from(
                document.querySelectorAll('.main-svg'), x => x.getBoundingClientRect().right))"""
        )
        page.pdf(format="A4")
        assert 0.9 * A4_WIDTH < max(page.evaluate("edges")) < A4_WIDTH
        page.wait_for_function("() => document.querySelector('.main-svg').clientWidth > 1000")
        assert page.complaints == []


def docking(*settings):
    return flown("iss-docking-30ft", *settings)


def replay_of(*settings):
    mission = Mission.replay(logged(None, *settings, scenario="iss-docking-30ft")[0], record=False)
    mission.run()
    return mission


def with_an_idle_targeter():
    mission = Mission.load("iss-docking-30ft", record=False)
    mission.use_targeter(lambda problem: None)
    mission.run()
    return mission


@pytest.mark.parametrize(
    ("flight", "colour", "words"),
    [
        (docking, GREEN, ["Docked"]),
        (with_an_idle_targeter, AMBER, ["Docked, with 1 warning", "never called", "Gave nothing"]),
        (
            lambda: flown("dock-ring", "docking.limits.time=5 s"),
            AMBER,
            ["Out of time, as expected", "the 5 s allowed", "docking.limits.time=5 s"],
        ),
        (
            lambda: replay_of("approach.limits.offset=0.1 in"),
            RED,
            ["Hard contact", "Identical to the log", "off centre, over 0.1", "offset=0.1 in"],
        ),
        (
            lambda: replay_of("expect.at_end=1 > 2"),
            RED,
            ["Docked, with 1 failure", "in the recorded flight", "1 > 2"],
        ),
    ],
    ids=["success", "warning", "expected failure", "replayed crash", "replayed failed check"],
)
def test_the_worst_news_is_on_the_first_screen_and_only_success_is_green(
    browser, tmp_path, flight, colour, words
):
    with opened(
        browser, render_page(header(result_of(flight()._run.flight)), []), tmp_path
    ) as page:
        shade = "verdict => getComputedStyle(verdict).backgroundColor"
        assert page.eval_on_selector(".verdict", shade) == colour
        assert boxes(page, "header")[0]["bottom"] < 600
        assert [text for text in words if text not in page.inner_text("header")] == []


@pytest.mark.long
def test_a_plan_names_every_burn_and_the_largest_from_afar(browser, tmp_path):
    plan = plan_rendezvous(*two_orbits(tmp_path, (130, 170), phase=200))
    burns = sorted(plan.summary()["burns"], key=lambda burn: -abs(burn["dv_fps"][0]))
    with opened(browser, plan.report(), tmp_path) as page:
        whole, end = (
            set(page.locator(f"#plot-{name} .annotation-text").all_text_contents())
            for name in ("chase", "chase-end")
        )
        assert {burn["name"] for burn in burns[:3]} <= whole
        assert {burn["name"] for burn in burns} <= whole | end
        assert page.complaints == []


@pytest.mark.long
def test_a_sweep_is_in_the_typed_unit_and_its_commands_can_be_copied(browser, tmp_path):
    key = "world.radar.angle_noise"
    plan = Plan("iss-rendezvous", settings=[f"dispersions.{key}={{grid: [0.02 deg, 1.5 deg]}}"])
    row = {"seed": 1, "outcome": "completed", "reason": "late"}
    rows = [row | {"case": case, "passed": case == 0} for case in (0, 1)]
    summary = summarise(plan, tally := Tally(rows))
    summary |= {"budget": None, "sweeps": summarise_sweeps(plan, rows)}
    with opened(browser, campaign_report.render_report(plan, tally, summary), tmp_path) as page:
        assert page.locator("#sweep-1 .xtick").all_text_contents() == ["0.02", "1.5"]
        assert page.text_content("#sweep-1 .xtitle") == f"{key}, deg"
        assert page.text_content("#worst .note p").startswith(f"Case 1 ({key} = 1.5 deg)")
        assert page.eval_on_selector(".command pre", "x => x.scrollWidth == x.clientWidth")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.click(".command button")
        page.wait_for_selector("button:text('Copied')")
        assert page.evaluate("navigator.clipboard.readText()") == summary["worst"][0]["run"]
        assert page.complaints == []
