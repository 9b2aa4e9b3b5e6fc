"""The chase vehicle's 14 jets, as the flight software knows them."""

import functools

from iloads import ILoads
from principal_functions.numerics.vectors import Vec

Command = tuple[int, ...]
"""−1, 0 or +1 for each of X, Y, Z, roll, pitch and yaw."""

_AXIAL, _LATERAL, _ROLL = range(3)
_JETS: tuple[tuple[int, Command], ...] = (
    (_AXIAL, (-1, 0, 0, 0, 0, 0)),
    (_LATERAL, (0, 1, 0, 0, 0, -1)),
    (_LATERAL, (0, 1, 0, 0, 0, 1)),
    (_LATERAL, (0, -1, 0, 0, 0, -1)),
    (_LATERAL, (0, -1, 0, 0, 0, 1)),
    # The roll jets fire in pairs, whose forces cancel.
    (_ROLL, (0, 0, 0, 1, 0, 0)),
    (_ROLL, (0, 0, 0, -1, 0, 0)),
    (_ROLL, (0, 0, 0, -1, 0, 0)),
    (_ROLL, (0, 0, 0, 1, 0, 0)),
    (_LATERAL, (0, 0, -1, 0, -1, 0)),
    (_LATERAL, (0, 0, -1, 0, 1, 0)),
    (_LATERAL, (0, 0, 1, 0, 1, 0)),
    (_LATERAL, (0, 0, 1, 0, -1, 0)),
    (_AXIAL, (1, 0, 0, 0, 0, 0)),
)


@functools.cache
def select_jets(command: Command) -> int:
    """Fire each jet that helps on some axis and hinders on none (CR-162076 §VIII.F)."""
    jets = 0
    for bit, (_, effect) in enumerate(_JETS):
        agreement = [wanted * given for wanted, given in zip(command, effect, strict=True)]
        if max(agreement) > 0 and min(agreement) >= 0:
            jets |= 1 << bit
    return jets


@functools.lru_cache(maxsize=2048)
def jet_effects(jets: int, iloads: ILoads) -> tuple[Vec, Vec, float]:
    """Force and angular acceleration in the chaser's axes, and the flow of fuel."""
    thrust = iloads.jet_thrust.tolist()
    firing = [(thrust[kind], effect) for bit, (kind, effect) in enumerate(_JETS) if jets >> bit & 1]
    x, y, z = (sum(size * effect[i] for size, effect in firing) for i in range(3))
    p, q, r = (iloads.jet_spin * sum(effect[i] for _, effect in firing) for i in range(3, 6))
    return (x, y, z), (p, q, r), sum(size for size, _ in firing) / iloads.jet_exhaust_speed
