"""Draw the README's picture of the cockpit: `python -m docs.tools.draw_cockpit`."""

import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from docs.tools.draw_approach import chromium

PICTURE = Path(__file__).parents[1] / "images" / "cockpit.jpg"


@contextmanager
def gpc_fly(*arguments: object) -> Iterator[tuple[subprocess.Popen[str], str]]:
    """The command, running, and the address that it printed. It gets Ctrl-C at the end."""
    command = [sys.executable, "-m", "gpc_exec", "fly", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.send_signal(signal.SIGINT)
            process.communicate()


def main() -> None:
    further_out = "orbiter.relative.position=165, 0, 47 ft"
    with gpc_fly("iss-docking-30ft", "--set", further_out) as (_, url), chromium() as browser:
        page = browser.new_page(viewport={"width": 1360, "height": 800})
        page.goto(url)
        page.wait_for_selector("#screen div")
        page.fill("#scrubber", "200")
        page.wait_for_selector("#met:text('1/18:03:20')", timeout=120_000)
        page.click("#handover")
        page.click("#speeds :text('1×')")
        page.wait_for_timeout(1500)
        page.screenshot(path=PICTURE, quality=80)


if __name__ == "__main__":
    main()
