"""What the cockpit costs, and how soon it answers: python -m benchmarks.cockpit

It needs Chromium, and the packages that `make test` installs.
"""

import random
import shutil
import statistics
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from benchmarks.tables import Figure, duration, report
from gpc_exec.flight.actions import Keys
from gpc_exec.runs.run import Run
from gpc_exec.scheduler import SECOND

WATCHED_SECONDS, KEYSTROKES = 30, 20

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

    from docs.tools.draw_approach import chromium
    from docs.tools.draw_cockpit import gpc_fly

    out = tempfile.TemporaryDirectory()
    with gpc_fly("iss-docking-30ft", "--out", out.name) as (process, url), chromium() as browser:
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
        page.wait_for_timeout(2000)
        first = at_next_second()
        page.wait_for_timeout(1000 * WATCHED_SECONDS)
        wall, cpu, flown = (b - a for a, b in zip(first, at_next_second(), strict=True))

        page.click("#handover")
        page.wait_for_timeout(3000)  # The GPC reads whatever the crew have keyed.
        pauses, delays = random.Random(1), []
        for n in range(KEYSTROKES):
            page.wait_for_timeout(pauses.uniform(100, 900))
            delays.append(page.evaluate(TIME_A_KEY, ("33", "34")[n % 2]))

    with out:
        waits = gpc_waits(Path(out.name, "run.mcap"))
    beyond = [delay - wait for delay, wait in zip(delays, waits, strict=True)]
    median, slow = statistics.median(beyond), statistics.quantiles(beyond, n=10)[-1]
    pace = flown / wall
    figures = (
        Figure("Flight time over wall time", f"{pace:.3f}", "over 0.99", pace > 0.99),
        Figure("The server's share of a core", f"{cpu / wall:.0%}", "under 25%", cpu < wall / 4),
        Figure("From a key to the painted page, median", duration(statistics.median(delays))),
        Figure(
            "Beyond the GPC's own cycle, median", duration(median), "under 100 ms", median < 0.1
        ),
        Figure("The same, 90th percentile", duration(slow)),
    )
    report("Cockpit, at 30 ft in real time", figures)


def gpc_waits(log: Path) -> list[float]:
    """For each of the user's commands, the seconds until the GPC next read its keyboard."""
    run, waits = Run.from_log(log, None), []
    for keyed, deed, _ in list(run.timeline.interventions):
        if isinstance(deed, Keys):
            run.timeline.run(keyed)
            waits.append((run.flight.executive.next_due("KEYBOARD") - keyed) / SECOND)
    return waits


if __name__ == "__main__":
    main()
