"""The computers' panel, and the faults that a page can give."""

import shutil

import pytest
from playwright.sync_api import expect

from docs.tools.draw_approach import chromium
from scenarios.text.errors import InputError
from tests.support.cockpit import CLOSE, ask, panels, session_of
from tests.support.cockpit_page import fly_to, opened, wait_until


def test_a_fault_lights_the_matrix():
    session = session_of(CLOSE, "computers.count=3")
    ask(session, "fault", text="gpc1 halt")
    ask(session, "go_to", seconds=2.0)
    panel = panels(session)["computers"]
    assert [row[0] for row in panel["matrix"]] == ["failed", "vote", "vote", "", ""]
    assert [(gpc["mode"], gpc["strings"]) for gpc in panel["gpcs"]] == [
        ("FAIL", [1, 4]),
        ("RUN", [2]),
        ("RUN", [3]),
    ]
    with pytest.raises(InputError, match="there is no GPC 4"):
        ask(session, "fault", text="gpc4 halt")


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
@pytest.mark.long
def test_a_user_flips_a_bit_in_one_of_two_and_settles_the_dilemma():
    session = session_of(CLOSE, "computers.count=2")
    with chromium() as browser, opened(browser.new_page(), session) as page:
        fly_to(page, session, 5)
        page.click("#open-computers")
        second = page.locator("#gpcs tr").nth(1)
        second.get_by_text("Flip a bit").click()
        wait_until(lambda: session.user_has_flown)
        fly_to(page, session, 7)
        expect(page.locator("#matrix .vote")).to_have_count(2)
        second.get_by_text("Drop").click()
        wait_until(lambda: session.flight.pool.keyboard.key_queue)
        fly_to(page, session, 30)
        expect(page.locator("#matrix .failed")).to_have_text("2")
        expect(page.locator("#open-computers")).to_have_text("1 of 2 GPCs…")
