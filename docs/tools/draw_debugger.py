"""Take the manual's picture of the debugger: python -m docs.tools.draw_debugger"""

import asyncio
import re
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright
from textual.events import Paste

from gpc_exec import Mission
from gpc_exec.debugger.interpreter import Interpreter
from gpc_exec.debugger.screen.app import DebuggerApp

PICTURE = Path(__file__).parents[1] / "images" / "debugger.png"
COMMANDS = "until 165min\nwatch N_ACCEPT[2]\ncontinue\nwho RR_RANGE\nnext IMU_SOP\n"


async def screenshot() -> str:
    app = DebuggerApp(Interpreter(Mission.load(record=False)._run))
    async with app.run_test(size=(120, 40)) as pilot:
        app.post_message(Paste(COMMANDS))
        await pilot.pause(0.5)
        await app.workers.wait_for_complete()
        await pilot.pause(0.5)
        return app.export_screenshot(title="gpc debug")


def main() -> None:
    svg = asyncio.run(screenshot()).replace("Fira Code", "DejaVu Sans Mono")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 800}, offline=True)
        page.set_content(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.S))
        page.locator("svg").screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
