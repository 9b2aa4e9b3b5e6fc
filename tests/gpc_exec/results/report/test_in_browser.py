"""The report in Chromium, opened as a file. A page is slow to draw, so the tests share one."""

import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

from docs.draw_approach import chromium
from gpc_exec.results.report.page import render_report
from gpc_exec.scheduler import Alarm, Executive
from tests.support.reports import COAST, rendezvous, stopped_at

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")

MARKUP = '</script><script>window.ran=1</script><img src=x onerror="window.ran=1"> {{ 7*7 }} <!--'
TARGET, BURN = "<b>A</b>&amp;", "</script><i>%{x}"
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 800}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@contextmanager
def opened(browser, result, folder):
    """The drawn page. Its `complaints` are console errors and requests for anything else."""
    file = folder / "report.html"
    file.write_text(render_report(result), "utf-8")
    page = browser.new_page(viewport=DESKTOP, offline=True)
    page.set_default_timeout(120_000)
    page.complaints = complaints = []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
    page.on("request", lambda sent: sent.url != file.as_uri() and complaints.append(sent.url))
    page.goto(file.as_uri())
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
        alarms=[Alarm(0, MARKUP, MARKUP, f"Traceback\n{MARKUP}")],
        processes=[replace(result.processes[0], name=BURN), *result.processes[1:]],
        executive=busy_with(BURN),
    )
    with opened(browser, result, tmp_path_factory.mktemp("report")) as page:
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
    for selector in ("h1", ".description", ".news", "#alarms pre", "#crew", "#motion table"):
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


def test_a_coast_is_drawn_too(browser, tmp_path):
    with opened(browser, stopped_at(600, *COAST), tmp_path) as page:
        names = ("approach", "height", "drift", "timeline", "load")
        assert drawn_plots(page) == {f"plot-{name}": True for name in names}
        assert page.complaints == []
