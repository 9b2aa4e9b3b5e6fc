"""The navigated relative motion, drawn in Braille dots."""

import numpy as np

from gpc_exec.flight.flight import Flight
from gpc_exec.flight.table import split_columns
from gpc_exec.flight.telemetry import NAVIGATION
from principal_functions.numerics.arrays import Matrix
from sops.simulation.frames import curvilinear_position

TARGET, ORBITER = "+", "O"
_CYCLES_SHOWN = 480
"""About half an hour, so the plot closes in as the Orbiter does."""
_BRAILLE, _DOTS = 0x2800, ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def relative_motion(flight: Flight, width: int, height: int) -> list[str]:
    """As the report has it: ahead is to the left, and the Earth is below."""
    track = _track(flight)
    if not len(track) or width < 2 or height < 3:
        return ["No relative state yet."]
    points = np.vstack([track[:, [2, 0]] * (1, -1), (0, 0)])
    low, span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1.0)
    rows = height - 1
    dots = np.rint((points - low) / span * (4 * rows - 1, 2 * width - 1)).astype(int).tolist()

    bits = [[0] * width for _ in range(rows)]
    for y, x in dots[:-1]:
        bits[y // 4][x // 2] |= _DOTS[y % 4][x % 2]
    cells = [[chr(_BRAILLE + cell) if cell else " " for cell in row] for row in bits]
    v_bar = dots[-1][0] // 4
    cells[v_bar] = ["─" if cell == " " else cell for cell in cells[v_bar]]
    for (y, x), mark in zip(dots[-2:], (ORBITER, TARGET), strict=True):
        cells[y // 4][x // 2] = mark

    x, _, z = track[-1]
    where = f"{abs(x):,.0f} ft {'ahead' if x > 0 else 'behind'}"
    caption = f"{ORBITER} is {where} and {abs(z):,.0f} ft {'below' if z > 0 else 'above'} {TARGET}"
    return [*("".join(row).rstrip() for row in cells), caption]


def _track(flight: Flight) -> Matrix:
    table = flight.tables[NAVIGATION]
    columns = split_columns(table.layout, table.rows(max(len(table) - _CYCLES_SHOWN, 0)))
    target = np.hstack([columns["R_TV"], columns["V_TV"]])
    with np.errstate(all="ignore"):
        track = curvilinear_position(target, columns["R_FILT"])
    is_known = (columns["DOING_REND_NAV"] > 0) & (np.abs(track) < 1e12).all(axis=1)
    return np.asarray(track[is_known])
