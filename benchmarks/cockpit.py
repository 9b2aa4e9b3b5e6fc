"""What the cockpit costs, and how soon it answers: python -m benchmarks.cockpit

It needs Chromium, and the packages that `make test` installs.
"""

import random
import shutil
import statistics
import tempfile
import time
from importlib.util import find_spec

from benchmarks.tables import Figure, duration, report

WATCHED_SECONDS, KEYSTROKES = 20, 30
GPC_CYCLE = 0.08
"""The keyboard's task runs this often, so a command may wait this long to be read."""

# It resolves once the browser has painted the frame in which the new title first stood.
TIME_A_KEY = """async (spec) => {
  const key = (name) => [...document.querySelectorAll("#keypad button")]
    .find((button) => button.textContent === name).click();
  ["SPEC", ...spec].forEach(key);
  const screen = document.getElementById("screen"), began = performance.now();
  key("PRO");
  await new Promise((resolve) => new MutationObserver((_, observer) => {
    if (screen.textContent.includes(`/0${spec}/`)) resolve(observer.disconnect());
  }).observe(screen, { childList: true, subtree: true }));
  await new Promise((resolve) => setTimeout(resolve));
  return (performance.now() - began) / 1000;
}"""


def main() -> None:
    if not (shutil.which("chromium") and find_spec("playwright")):
        print("The cockpit is not measured: that needs Chromium, and `make test` to have been run.")
        return
    import psutil

    from docs.draw_approach import chromium
    from docs.draw_cockpit import gpc_fly

    with (
        tempfile.TemporaryDirectory() as out,
        gpc_fly("iss-docking-30ft", "--out", out) as (process, url),
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1440, "height": 820})
        page.goto(url)
        server = psutil.Process(process.pid)

        def at_next_second() -> tuple[float, float, int]:
            """The wall clock, the server's CPU time and the flight's time."""
            shown = page.input_value("#scrubber")
            page.locator("#met").evaluate(
                "met => new Promise(r => new MutationObserver(r).observe(met, {childList: true}))"
            )
            flown = int(page.input_value("#scrubber"))
            assert flown > int(shown)
            return time.monotonic(), sum(server.cpu_times()[:2]), flown

        page.wait_for_selector("#screen div")
        first = at_next_second()
        page.wait_for_timeout(1000 * WATCHED_SECONDS)
        wall, cpu, flown = (b - a for a, b in zip(first, at_next_second(), strict=True))

        page.click("#handover")
        pauses, delays = random.Random(1), []
        for n in range(KEYSTROKES):
            page.wait_for_timeout(pauses.uniform(200, 400))
            delays.append(page.evaluate(TIME_A_KEY, ("33", "34")[n % 2]))

    median, slow = statistics.median(delays), statistics.quantiles(delays, n=10)[-1]
    figures = (
        Figure(
            "Flight time over wall time", f"{flown / wall:.3f}", "over 0.99", flown > 0.99 * wall
        ),
        Figure("The server's share of a core", f"{cpu / wall:.0%}", "under 25%", cpu < wall / 4),
        Figure("From a key to the painted page, median", duration(median)),
        Figure(
            "The same, 90th percentile",
            duration(slow),
            "under 100 ms more than the GPC's 80 ms cycle",
            slow < GPC_CYCLE + 0.1,
        ),
    )
    report("Cockpit, at 30 ft in real time", figures)


if __name__ == "__main__":
    main()
