"""A cockpit's page in a browser, and a newcomer who goes by nothing but what it shows."""

import time
from contextlib import contextmanager

from gpc_exec.scheduler import SECOND
from tests.support.cockpit import served

PATIENCE = 60
PHONE = (390, 800)

_ON_THE_SCREEN = """async (before) => {
  const $ = (selector) => document.querySelector(selector);
  while ($("#met").textContent === before || $("#skip").ariaPressed === "true") {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const ringed = [...document.querySelectorAll("#controls .advised")];
  return {
    met: $("#met").textContent,
    is_over: $("#debrief").open,
    titles: [...document.querySelectorAll("#checklist h3 span")].map((it) => it.textContent),
    text: $("#checklist").innerText,
    has_keys: Boolean($("#checklist .advised:not([hidden])")),
    buttons: ringed.filter((it) => !it.querySelector("kbd")).map((it) => it.textContent),
    letters: ringed.map((it) =>
      it.querySelector("kbd")?.textContent.repeat(it.dataset.times.slice(1) || 1) ?? ""
    ).join(""),
  };
}"""


@contextmanager
def opened(page, session, size=PHONE):
    """The page must raise no error, fit its window, and stay at home."""
    session.time.pause()
    with served(session) as server:
        complaints, home = [], server.gate.url.removeprefix("http")

        def note_if_away(sent):
            if sent.url.removeprefix("http").removeprefix("ws")[: len(home)] != home:
                complaints.append(sent.url)

        listeners = {
            "pageerror": lambda error: complaints.append(error),
            "console": lambda line: line.type == "error" and complaints.append(line.text),
            "request": note_if_away,
            "websocket": note_if_away,
        }
        for event, listener in listeners.items():
            page.on(event, listener)
        page.set_default_timeout(1000 * PATIENCE)
        page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        try:
            page.goto(server.gate.url)
            page.wait_for_selector("#screen div")
            yield page
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        finally:
            page.goto("about:blank")
            for event, listener in listeners.items():
                page.remove_listener(event, listener)
        wait_until(lambda: not server.pages)
        assert complaints == []


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def fly_to(page, session, seconds):
    page.fill("#scrubber", str(seconds))
    there = seconds * SECOND
    wait_until(
        lambda: (
            session.timeline.now == there
            or (session.flight.finished and session.timeline.now < there)
        )
    )
    wait_until(lambda: not session.time.is_hurrying)


def follow_the_screen(page):
    """Press whatever is ringed in amber, and then N, until the debrief. Yields each screen."""
    screen = page.evaluate(_ON_THE_SCREEN, None)
    while not screen["is_over"]:
        yield screen
        if screen["has_keys"]:
            button = page.query_selector("#checklist .advised:visible")
            button.click(force=True)
            button.wait_for_element_state("hidden")
            screen = page.evaluate(_ON_THE_SCREEN, None)
        elif screen["buttons"]:
            button = page.locator(f"#dap .advised:text-is('{screen['buttons'][0]}')")
            button.click(force=True)
            button.wait_for(state="hidden")
            screen = page.evaluate(_ON_THE_SCREEN, None)
        else:
            page.keyboard.type(screen["letters"].lower() + "n")
            screen = page.evaluate(_ON_THE_SCREEN, screen["met"])
