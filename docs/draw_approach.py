"""Draw the README's picture from the report's own plot: `python -m docs.draw_approach`."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from gpc_exec import Mission

PICTURE = Path(__file__).parent / "images" / "approach.png"
_QUIET = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
)


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's Chromium, told to keep off the network."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)


def main() -> None:
    mission = Mission.load("iss-rendezvous")
    mission.run()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        mission.save(folder)
        page = browser.new_page(viewport={"width": 1000, "height": 1200}, device_scale_factor=1.6)
        page.goto(Path(folder, "report.html").as_uri())
        page.wait_for_selector("body[data-drawn]", timeout=120_000)
        page.locator(".panel:has(#plot-approach)").screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
