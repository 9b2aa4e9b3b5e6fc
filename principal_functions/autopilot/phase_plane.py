"""The phase plane, which decides for one axis whether to fire (CSDL-R-1562 §3.7).

The switching lines keep the report's numbers. Each has a mirror image, so only the half of the
plane in which the rate error is positive is written out.
"""

import math

from compool.autopilot import CYCLE
from principal_functions.compiler.jit import subroutine


@subroutine
def phase_plane(
    error: float,
    rate: float,
    disturbance: float,
    last: float,
    deadband: float,
    rate_limit: float,
    control: float,
    is_vernier: bool,
) -> float:
    """−1 or 1 to fire that way. Anything between is a preference, should another axis fire.

    `control` is the jets' acceleration, and `last` what this returned on the cycle before.
    """
    side = 1.0 if rate >= 0.0 else -1.0
    x, w, d, last = side * error, side * rate, side * disturbance, side * last
    least_change = control * CYCLE
    stopping = w * w / (2.0 * max(0.8 * control - d, 0.1 * control))
    s1 = deadband - stopping
    s2 = -1.2 * deadband - (1.0 if abs(last) == 1.0 else 1.25) * stopping
    if x > s1 or w > rate_limit:
        return -side
    if x < s2:
        return side * _drift_channel(w, last, rate_limit, least_change, is_vernier)

    s13 = _cutoff_rate(x, d, deadband, rate_limit, least_change)
    if abs(last) == 1.0 and last * (s13 - w) > 0.0:
        return side * last
    return side * 0.8 * (s13 - w) / (rate_limit - s13) if is_vernier else 0.0


@subroutine
def _drift_channel(
    w: float, last: float, rate_limit: float, least_change: float, is_vernier: bool
) -> float:
    """Far outside the deadband, come back at a little under the rate limit."""
    if not is_vernier:
        s5 = max(rate_limit - 2.0 * least_change, 0.2 * rate_limit)
        return 1.0 if w < s5 else 0.0
    s4, s5 = 0.8 * rate_limit, 0.6 * rate_limit
    if w < s5:
        return 1.0
    if abs(last) == 1.0 and last * (s4 - w) > 0.0:
        return last
    return 3.2 - 4.0 * w / rate_limit


@subroutine
def _cutoff_rate(
    x: float, d: float, deadband: float, rate_limit: float, least_change: float
) -> float:
    """S13: the rate from which the disturbance turns it back halfway across the far deadband."""
    room = max(math.copysign(1.0, d) * x + deadband / 2, 0.0)
    speed = min(math.sqrt(2.0 * room * abs(d)), rate_limit) - least_change
    return -math.copysign(max(speed, 0.0), d)
