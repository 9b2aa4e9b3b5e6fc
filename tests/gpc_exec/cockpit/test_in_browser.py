"""The cockpit in Chromium. The flight is paused between moves, so that no test races the clock."""

import shutil
import threading

import pytest
from playwright.sync_api import expect

from docs.tools.draw_approach import chromium
from gpc_exec.cockpit import guards, logbook
from gpc_exec.cockpit.logbook import Logbook
from gpc_exec.cockpit.session import Session
from gpc_exec.runs.run import Run
from sops.simulation.approach.contact import meeting_of
from tests.support.cockpit import CLOSE, ask, run_of, served, session_of
from tests.support.cockpit_page import PATIENCE, fly_to, follow_the_screen, opened, wait_until
from tests.support.logs import replayed

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
expect.set_options(timeout=1000 * PATIENCE)

MARKUP = '</script><img src=x onerror="window.ran=1"><b id=ran>'
AMBER, GREEN = "rgb(255, 190, 77)", "rgb(92, 240, 140)"
LAPTOP = (1366, 650)
BESIDE_THE_PORT = (
    "orbiter.relative.position=84, 14, 47 ft",
    "orbiter.relative.velocity=-0.5, 0, 0 ft/s",
)
SHARE_LIT = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return 4 * data.filter((red, n) => n % 4 === 0 && red > 100).length / data.length;
}"""
ACROSS_THE_RETICLE = """canvas => {
  const [x, y] = [canvas.width - 12, canvas.height / 2 - 3].map(Math.round);
  const { data } = canvas.getContext("2d").getImageData(x, y, 1, 7);
  const greens = data.filter((_, n) => n % 4 === 1);
  return [Math.min(...greens), Math.max(...greens)];
}"""
A_GAMEPAD = """
  window.pad = { mapping: "standard", axes: [0, 0, 0, 0], buttons: [] };
  navigator.getGamepads = () => [null, pad];
  dispatchEvent(new Event("gamepadconnected"));
"""


@pytest.fixture(scope="module")
def tab():
    """One serves for every test, because a new one costs seconds."""
    with chromium() as browser:
        yield browser.new_page()


def deeds(session):
    return [each.deed for each in session.timeline.interventions]


def controls_given(session):
    return [command for deed in deeds(session) for command in getattr(deed, "commands", ())]


def test_keying_spec_33_changes_the_page_and_a_reload_loses_nothing(tab):
    session = session_of()
    with opened(tab, session) as page:
        fly_to(page, session, 2)
        expect(page.locator("#screen")).to_contain_text("UNIV PTG")
        for view in ("#window", "#camera"):  # The sunlit station fills much of each.
            wait_until(lambda view=view: page.locator(view).evaluate(SHARE_LIT) > 0.2)
        edge, line = page.locator("#camera").evaluate(ACROSS_THE_RETICLE)
        assert line - edge > 120
        for key in ("SPEC", "3", "4", "CLEAR", "3"):
            page.locator(f"#keypad :text-is('{key}')").dispatch_event("click")
        page.reload()
        page.click("#keypad :text-is('PRO')")
        expect(page.locator("#notice")).to_contain_text("paused")
        page.click("#speeds :text-is('1×')")
        expect(page.locator("#screen")).to_contain_text("REL NAV")
        expect(page.locator("#screen")).to_contain_text("SPEC 33 PRO")


def test_a_pulse_changes_the_true_closing_rate_by_its_size_from_any_input(tab):
    session = session_of()
    simulation = session.flight.surroundings.parts["approach"]

    def closing():
        """Of the centre of mass, which the autopilot's turning does not sway."""
        return meeting_of(simulation.geometry, (0.0, 0.0, 0.0)).closing

    with opened(tab, session) as page:
        page.click("#dap :text-is('FREE')")
        expect(page.locator("#who")).to_have_text("You fly")
        page.keyboard.press("/")
        page.keyboard.type("spec 20 pro item 17 +0.2 exec\n")
        page.keyboard.press("Escape")
        fly_to(page, session, 2)
        expect(page.locator("#configuration")).to_contain_text("0.18 to 0.20 ft/s")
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
    page.keyboard.up("KeyW")
    page.keyboard.up("Shift")
    assert controls_given(session)[-5:] == [
        *("THC -Z", "THC +Z", "THC -Z", "THC +X HOLD"),
        "THC RELEASE",  # The tab closed with the key still down.
    ]


@pytest.mark.long
def test_a_newcomer_flies_from_before_ti_to_contact_by_the_screen_alone(tab, tmp_path):
    session = session_of("iss-docking-ti")
    with opened(tab, session, (1024, 768)) as page:
        page.click("#handover")
        expect(page.locator("#checklist .advised").first).to_be_in_viewport(ratio=1)
        page.set_viewport_size(
            {"width": 390, "height": 120}
        )  # What is out of sight is not painted.
        screens = [*follow_the_screen(page)]
        expect(page.locator("#headline")).to_have_text("Capture confirmed")
        expect(page.locator("#headline")).to_have_css("color", GREEN)
        expect(page.locator("#figures th")).to_have_text(["", "You", "Scripted crew", "Limit"])
        expect(page.locator("#debrief .keeping")).to_contain_text("keeps no log")
        with page.expect_download() as saving:
            page.click("#debrief .save")
        saving.value.save_as(log := tmp_path / "saved.mcap")

    done = [screen["titles"][0] for screen in screens if screen["has_keys"]]
    assert done[done.index("Prepare Ti") :][:8] == [
        *("Prepare Ti", "Compute Ti", "Load Ti", "Choose the OMS for Ti"),
        *("Turn to the attitude for Ti", "Execute Ti", "Track the target again", "Prepare MC1"),
    ]
    assert not any("NCC" in screen["text"] or "_" in screen["text"] for screen in screens)
    assert not any("radar" in each["text"] for each in screens if each["titles"][:1] == ["R-bar"])
    summary = replayed(log)
    assert (summary["identical"], summary["outcome"]) == (True, "docked")
    assert [burn["name"] for burn in summary["burns"]] == ["Ti", "MC1", "MC2", "MC3", "MC4"]
    assert summary["digest"] == session.flight.telemetry.digest()


@pytest.mark.long
def test_steps_are_typed_or_clicked_one_at_a_time_and_keys_go_to_the_page_shown(tab):
    session = session_of("iss-docking-ti")
    ask(session, "go_to", seconds=200)
    with opened(tab, session, LAPTOP) as page:
        first, box = page.locator("#checklist h3").first, page.locator("#scratch-pad")
        assert (
            page.locator("#screen").evaluate("it => parseFloat(getComputedStyle(it).fontSize)")
            > 11.5
        )
        page.keyboard.type("t")
        expect(page.locator("#who")).to_have_text("You fly")
        page.click("#speeds :text-is('Max')")
        expect(page.locator("#prompt")).to_contain_text("Time waits")
        expect(first).to_have_text("Prepare Tinow")
        expect(page.locator("#screen")).to_contain_text("001/18:05:0")
        expect(page.locator("#events li").first).to_contain_text("1/18:03:20")
        page.keyboard.type("n")
        expect(page.locator("#notice")).to_contain_text("Prepare Ti")

        page.select_option("#look", "34")
        expect(page.locator("#screen")).to_contain_text("ORBIT TGT")
        page.keyboard.type("/item 1 10 exec\n")
        expect(page.locator("#notice")).to_contain_text("Cannot key")
        expect(box).to_have_value("item 1 10 exec")
        expect(box).to_be_focused()
        box.fill("item 1 +10 exec")
        page.keyboard.press("Enter")
        expect(first).to_have_text("Compute Tinow")
        page.locator("#checklist .advised").first.dblclick(delay=100)
        expect(first).to_have_text("Load Tinow")
    assert controls_given(session) == [
        *("SPEC 34 PRO", "ITEM 1 +10 EXEC"),
        *("SPEC 34 PRO", "ITEM 27 EXEC"),
    ]


@pytest.mark.long
def test_looking_back_loses_nothing_and_flying_on_sets_the_attempt_aside(
    tab, tmp_path, monkeypatch
):
    monkeypatch.setattr(logbook, "_LEAST_INTERVAL", 0.0)
    session = session_of(logbook=Logbook(tmp_path))
    with opened(tab, session, (1100, 700)) as page:
        page.click("#open-flights")
        page.keyboard.press("Escape")
        page.keyboard.press("a")
        fly_to(page, session, 3)
        expect(page.locator("#checklist .warning").first).to_contain_text("not held")
        expect(page.locator("#checklist .press").first).to_be_in_viewport(ratio=1)
        expect(page.locator("#dap .advised")).to_have_text("LVLH")
        fly_to(page, session, 12)
        button = page.wait_for_selector("#checklist .advised:text('SPEC 23')")
        button.click()
        fly_to(page, session, 16)
        button.wait_for_selector("xpath=self::*[contains(., 'ITEM 71')]")  # It is the same button.

        page.click("#handover")
        fly_to(page, session, 1000)
        expect(page.locator("#headline")).to_have_text("Capture confirmed")
        expect(page.locator("#who-flew")).to_contain_text("The scripted crew flew the end")
        expect(page.locator("#figures th").nth(1)).to_have_text("Crew and you")
        end, ticks = int(session.flight.time), page.locator("#ticks i").count()
        page.keyboard.press("Escape")
        page.dblclick("#rewind")
        expect(page.locator("#scrubber")).to_have_value(str(end - 60))
        bar = page.locator("#scrubber").bounding_box()
        page.mouse.move(bar["x"] + 30, bar["y"] + 8)
        page.mouse.down()
        expect(page.locator("#dragged-to")).to_contain_text("1/18:01:")
        page.mouse.up()
        expect(page.locator("#met")).to_contain_text("1/18:01:")
        assert page.locator("#ticks i").count() == ticks > 3
        assert replayed(tmp_path / "run.mcap")["outcome"] == "docked"

        page.keyboard.press("q")
        expect(page.locator("#earlier")).to_contain_text("earlier-1: iss-docking-30ft, docked")
    assert controls_given(session)[0] == "THC +Y"
    played = Session(Run.from_log(tmp_path / "earlier-1" / "run.mcap", None), run_of, None)
    with opened(tab, played) as page:
        fly_to(page, played, end - 20)
        expect(page.locator("#checklist")).to_contain_text("To contact")
        expect(page.locator("#who")).to_have_text("Playing a log")
        expect(page.locator("[aria-label=in]")).to_be_disabled()


@pytest.mark.long
def test_a_hull_strike_is_foretold_and_debriefed_and_leaves_no_jet_firing(tab):
    session = session_of(CLOSE, *BESIDE_THE_PORT)
    with opened(tab, session) as page:
        expect(page.locator("#readouts dt")).to_have_text(["Hull clearance", "Closing too fast"])
        expect(page.locator("#readouts dd").first).to_have_css("color", AMBER)
        page.keyboard.down("Shift")
        page.keyboard.down("KeyE")
        fly_to(page, session, 100)
        page.keyboard.up("KeyE")
        page.keyboard.up("Shift")
        expect(page.locator("#news")).to_contain_text("struck the station's")
        expect(page.locator("#figures tr", has_text="Off centre")).to_contain_text("18")
        expect(page.locator("#figures")).to_contain_text("Closing rate")
        fly_to(page, session, 2)
        assert session.flight.pool.dap.thc_held.any()
        page.click("#speeds :text-is('1×')")
        wait_until(lambda: session.flight.time > 2.3)
        assert not session.flight.pool.dap.thc_held.any()


def test_a_failed_flights_log_is_not_green_and_a_timeout_has_its_cause(tab, tmp_path):
    failed = run_of("onorbit-coast", "duration=20 s", "expect.at_end=MM_CODE == 202")
    failed.fly()
    played = Session(Run.from_log(*failed.save_log(tmp_path), None), run_of, None)
    for session, words in (
        (played, "in the recorded flight"),
        (session_of(CLOSE, "duration=20 s"), "ran out with the docking ring"),
    ):
        ask(session, "go_to", seconds=30)
        with opened(tab, session) as page:
            expect(page.locator("#news")).to_contain_text(words)
            expect(page.locator("#headline")).to_have_class("bad")


@pytest.mark.long
def test_a_page_says_why_it_has_no_flight(tab, monkeypatch):
    session, page = (
        session_of(),
        tab.context.browser.new_page(viewport={"width": 390, "height": 120}),
    )
    lost, resumed = page.locator("#lost"), threading.Event()
    session.time.pause()
    monkeypatch.setattr(guards, "MOST_PAGES", 0)
    page.clock.install()
    with served(session) as server:
        page.goto(server.gate.url)
        expect(lost).to_contain_text("Close one")
        monkeypatch.undo()
        page.clock.fast_forward(1000)
        expect(lost).to_be_hidden()

        monkeypatch.setattr(session, "advance", lambda: not resumed.wait(PATIENCE))
        try:
            wait_until(lambda: page.clock.fast_forward(5000) or lost.is_visible())
            expect(lost).to_contain_text("suspended")
        finally:
            resumed.set()
        expect(lost).to_be_hidden()
    expect(lost).to_contain_text("has stopped")
    with served(session, server.gate.port):
        expect(lost).to_contain_text("started again")
    page.close()


def test_a_scenarios_text_stays_text_and_another_start_can_be_chosen(tab):
    steps = [{"note": MARKUP}, {"at": "START + 9 min", "note": MARKUP}]
    session = session_of(
        "prox-ops", f"name={MARKUP!r}", f"description={MARKUP!r}", f"crew.marked={steps}"
    )
    ask(session, "go_to", seconds=30)
    with opened(tab, session) as page:
        for place in ("#name", "#description", "#events", "#checklist"):
            expect(page.locator(place)).to_contain_text(MARKUP)
        assert page.evaluate("window.ran") is None
        page.click("#open-flights")
        page.click("#starts :text-is('At 30 ft')")
        expect(page.locator("#name")).to_have_text(CLOSE)
