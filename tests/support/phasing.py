"""Pairs of state files for the ground's planner."""

import math
from datetime import datetime

from benchmarks.phasing import J2, NMI, RADIUS, state, write_opm

EPOCH = datetime(2024, 3, 1)
PERFECT_TRACKING = {
    f"ground_error.{whose}_{what}": f"0, 0, 0 {unit}"
    for whose in ("relative", "common")
    for what, unit in (("position", "ft"), ("velocity", "ft/s"))
}
QUICK_TABLE = """\
burns:
  - {name: NC1, at: 20 min, behind: 40 nmi, reached_at: NC2}
  - {name: NH, after: 1 orbit}
  - {name: NC2, after: 0.5 orbit}
"""
"""Reaches Ti in about four hours, from a degree behind in the target's own orbit."""


def two_orbits(
    folder, orbiter=(110, 150), target=(210, 210), phase=60, inclination=51.6, tilt=0, epoch=EPOCH
):
    """Heights are in nmi and angles in degrees. Without `tilt`, the planes drift into line."""
    phase, inclination, tilt = map(math.radians, (phase, inclination, tilt))
    lead = 3.5 * J2 * (RADIUS / (RADIUS + target[0] * NMI)) ** 2 * math.cos(inclination) * phase
    start = 1 - phase - lead * math.cos(inclination)
    ours = state(*(x * NMI for x in orbiter), inclination + tilt, 1 + lead, start, 2)
    theirs = state(*(x * NMI for x in target), inclination, 1, 1, 0.5)
    return (
        write_opm(folder / "orbiter.opm", "CHASER", epoch, ours),
        write_opm(folder / "target.opm", "STATION", EPOCH, theirs),
    )


def table_file(folder, text):
    (path := folder / "table.yaml").write_text(text, "utf-8")
    return path


def sizes(burns):
    return {burn["name"]: math.hypot(*burn["dv_fps"]) for burn in burns}
