"""The navigated relative motion, drawn in Braille dots."""

import numpy as np

from gpc_exec.debugger.estimates import estimate_flown
from gpc_exec.flight.flight import Flight

TARGET, ORBITER = "+", "O"
_BRAILLE, _DOTS = 0x2800, ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def relative_motion(flight: Flight, width: int, height: int) -> list[str]:
    """As the report has it: ahead is to the left, and the Earth is below."""
    estimate = estimate_flown(flight)
    with np.errstate(all="ignore"):
        track = estimate.track(flight)
    track = track[(np.abs(track) < 1e12).all(axis=1)]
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
    along = f"{estimate.distance(abs(x))} {'ahead' if x > 0 else 'behind'}"
    depth = f"{estimate.distance(abs(z))} {'below' if z > 0 else 'above'}"
    caption = f"{ORBITER} is {along} and {depth} {TARGET}"
    return [*("".join(row).rstrip() for row in cells), caption]
