"""Put the default flight's screens into keyboard.md: make docs"""

import re
from pathlib import Path

from gpc_exec import Mission
from principal_functions.displays.screens import COLUMNS, draw

PAGE = Path(__file__).parents[1] / "reference" / "keyboard.md"
AFTER_MC1_IS_COMPUTED = 6620.0


def with_screens(page: str, mission: Mission) -> str:
    """Redraw each framed screen. Its title line says which SPEC it is."""

    def framed(old: re.Match[str]) -> str:
        lines = draw(mission.pool, mission._run.flight.computer.iloads, int(old["spec"])).lines
        edge = "─" * COLUMNS
        return "\n".join([f"┌{edge}┐", *(f"│{line}│" for line in lines), f"└{edge}┘"])

    return re.sub(r"┌─+┐\n│\d{4}/(?P<spec>\d{3})/[^┘]*┘", framed, page)


def flight() -> Mission:
    mission = Mission.load(record=False)
    mission.run(until=AFTER_MC1_IS_COMPUTED)
    return mission


if __name__ == "__main__":
    PAGE.write_text(with_screens(PAGE.read_text("utf-8"), flight()), "utf-8")
