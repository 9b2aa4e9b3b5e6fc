"""The cockpit in Chromium. The flight is paused between moves, so that no test races the clock."""

import shutil
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from docs.draw_approach import chromium
from gpc_exec.cockpit.session import Session
from gpc_exec.runs.run import Run
from gpc_exec.scheduler import SECOND
from sops.simulation.approach.contact import meeting_of
from tests.support.cockpit import CLOSE, ask, run_of, served, session_of
from tests.support.logs import replayed

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
PATIENCE = 60
expect.set_options(timeout=1000 * PATIENCE)

MARKUP = '</script><img src=x onerror="window.ran=1"><b id=ran>'
KEYS = {"THC +X": "w", "THC -X": "s", "THC +Y": "a", "THC -Y": "d", "THC -Z": "e", "THC +Z": "q"}
SHARE_LIT = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return 4 * data.filter((red, n) => n % 4 === 0 && red > 100).length / data.length;
}"""
A_GAMEPAD = """
  window.pad = { mapping: "standard", axes: [0, 0, 0, 0], buttons: [] };
  navigator.getGamepads = () => [null, pad];
  dispatchEvent(new Event("gamepadconnected"));
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@contextmanager
def opened(browser, session, height=800):
    """A phone's page, which is the quickest to draw. It must raise no error, and stay at home."""
    session.time.pause()
    with served(session) as server:
        page, complaints = browser.new_page(viewport={"width": 390, "height": height}), []
        home = server.gate.url.removeprefix("http")

        def note_if_away(sent):
            if sent.url.removeprefix("http").removeprefix("ws")[: len(home)] != home:
                complaints.append(sent.url)

        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
        page.on("request", note_if_away)
        page.on("websocket", note_if_away)
        try:
            page.goto(server.gate.url)
            page.wait_for_selector("#screen div")
            yield page
            assert page.evaluate("document.documentElement.scrollWidth") == 390
        finally:
            page.close()
        assert complaints == []


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def fly_to(page, session, seconds):
    page.fill("#scrubber", str(seconds))
    there = seconds * SECOND
    wait_until(lambda: session.timeline.now == there or session.flight.finished)
    wait_until(lambda: not session.time.is_hurrying)


def deeds(session):
    return [each.deed for each in session.timeline.interventions]


def controls_given(session):
    return [command for deed in deeds(session) for command in getattr(deed, "commands", ())]


def test_keying_spec_33_changes_the_page_and_a_reload_loses_nothing(browser):
    session = session_of()
    with opened(browser, session) as page:
        fly_to(page, session, 2)
        expect(page.locator("#screen")).to_contain_text("UNIV PTG")
        for view in ("#window", "#camera"):  # The sunlit station fills much of each.
            wait_until(lambda view=view: page.locator(view).evaluate(SHARE_LIT) > 0.2)
        for key in ("SPEC", "3", "4", "CLEAR", "3"):
            page.locator(f"#keypad :text-is('{key}')").dispatch_event("click")
        page.reload()
        page.click("#keypad :text-is('PRO')")
        expect(page.locator("#notice")).to_contain_text("paused")
        page.click("#speeds :text-is('1×')")
        expect(page.locator("#screen")).to_contain_text("REL NAV")
        expect(page.locator("#screen")).to_contain_text("SPEC 33 PRO")


def test_a_pulse_changes_the_true_closing_rate_by_its_size_from_any_input(browser):
    session = session_of()
    simulation = session.flight.surroundings.parts["approach"]

    def closing():
        """Of the centre of mass, which the autopilot's turning does not sway."""
        return meeting_of(simulation.geometry, (0.0, 0.0, 0.0)).closing

    with opened(browser, session) as page:
        page.click("#dap :text-is('FREE')")
        expect(page.locator("#who")).to_have_text("You fly")
        page.keyboard.press("/")
        page.keyboard.type("spec 20 pro item 17 +0.2 exec\n")
        fly_to(page, session, 2)
        expect(page.locator("#configuration")).to_contain_text("0.2 ft/s")
        page.evaluate(A_GAMEPAD)
        pulses = (
            (lambda: page.click("[aria-label=in]"), 0.2),
            (lambda: page.keyboard.press("q"), -0.2),
            (lambda: page.evaluate("pad.buttons[7] = { value: 1 }"), 0.2),
        )
        for n, (pulse, size) in enumerate(pulses, 2):
            before, count = closing(), len(deeds(session))
            pulse()
            wait_until(lambda count=count: len(deeds(session)) > count)
            fly_to(page, session, 2 * n)
            # Jets fire for whole cycles of 80 ms, and one of those is 0.033 ft/s.
            assert closing() - before == pytest.approx(size, abs=0.02)

        page.keyboard.down("Shift")
        page.keyboard.down("KeyW")
        wait_until(lambda: session.flight.pool.dap.thc_held.any())
    assert controls_given(session)[-5:] == [
        *("THC -Z", "THC +Z", "THC -Z", "THC +X HOLD"),
        "THC RELEASE",  # The tab closed with the key still down.
    ]


def test_a_docking_flown_on_the_page_replays_identically_and_plays(browser, tmp_path):
    session = session_of()
    flight, pilot = session.flight, session.flight.surroundings.parts["approach"].pilot
    with opened(browser, session, height=120) as page:  # What is out of sight is not painted.
        page.click("#handover")
        while not flight.finished:
            fly_to(page, session, int(flight.time) + (5 if flight.time < 60 else 7))
            _, controls, keys = pilot.suggestion
            if flight.finished:
                break
            if keys:
                page.click(f"#checklist button:text-is('{', '.join(keys)}')")
            for control in controls:
                if control.startswith("DAP"):
                    page.click(f".advised[data-control='{control}']")
                elif not keys:
                    for _ in range(int(control[7:] or 1)):
                        page.keyboard.press(KEYS[control[:6]])
        expect(page.locator("#headline")).to_have_text("Capture confirmed")
        expect(page.locator("#figures th")).to_have_text(["", "You", "Scripted crew", "Limit"])
        expect(page.locator("#figures")).to_contain_text("propellant")

    (log,) = session.run.save_log(tmp_path)
    summary = replayed(log)
    assert (summary["identical"], summary["outcome"]) == (True, "docked")
    assert summary["digest"] == flight.telemetry.digest()

    played = Session(Run.from_log(log, None), run_of, None)
    assert all(
        each.by_crew is False
        for each in played.flight.surroundings.log.actions
        if hasattr(each.action, "commands")
    )
    with opened(browser, played) as page:
        fly_to(page, played, int(flight.time) - 20)
        expect(page.locator("#checklist")).to_contain_text("To contact")
        expect(page.locator("#who")).to_have_text("Playing a log")
        expect(page.locator("[aria-label=in]")).to_be_disabled()


def test_a_scenarios_text_stays_text_and_another_start_can_be_chosen(browser):
    steps = [{"note": MARKUP}, {"at": "START + 9 min", "note": MARKUP}]
    session = session_of(
        "prox-ops", f"name={MARKUP!r}", f"description={MARKUP!r}", f"crew.marked={steps}"
    )
    ask(session, "go_to", seconds=30)
    with opened(browser, session) as page:
        for place in ("#name", "#description", "#events", "#checklist"):
            expect(page.locator(place)).to_contain_text(MARKUP)
        assert page.evaluate("window.ran") is None
        page.select_option("#starts", label="At 30 ft")
        expect(page.locator("#name")).to_have_text(CLOSE)
