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


def jet_effects(jets: int, iloads: ILoads) -> tuple[Vec, Vec, float]:
    """Force and angular acceleration in the chaser's axes, and the flow of fuel."""
    axial, lateral, roll = iloads.jet_thrust.tolist()
    (x, y, z, p, q, r), counts = _net_effect(jets)
    thrust, spin = (
        axial * counts[_AXIAL] + lateral * counts[_LATERAL] + roll * counts[_ROLL],
        iloads.jet_spin,
    )
    force = axial * x, lateral * y, lateral * z
    return force, (spin * p, spin * q, spin * r), thrust / iloads.jet_exhaust_speed


@functools.cache
def _net_effect(jets: int) -> tuple[list[int], list[int]]:
    """The jets pushing each way on balance, and how many of each kind are firing."""
    firing = [jet for bit, jet in enumerate(_JETS) if jets >> bit & 1]
    kinds = [kind for kind, _ in firing]
    net = [sum(effect[axis] for _, effect in firing) for axis in range(6)]
    return net, [kinds.count(kind) for kind in (_AXIAL, _LATERAL, _ROLL)]
