"""The chase vehicle's 14 jets, as the flight software knows them."""

from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.vectors import Vec, vec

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


@subroutine
def select_jets(command: Command) -> int:
    """Fire each jet that helps on some axis and hinders on none (CR-162076 §VIII.F)."""
    jets = 0
    for bit in range(len(_JETS)):
        effect, best, worst = _JETS[bit][1], 0, 0
        for axis in range(6):
            agreement = command[axis] * effect[axis]
            best, worst = max(best, agreement), min(worst, agreement)
        if best > 0 and worst == 0:
            jets |= 1 << bit
    return jets


@subroutine
def jet_effects(jets: int, iloads: ILoads) -> tuple[Vec, Vec, float]:
    """Force and angular acceleration in the chaser's axes, and fuel flow (CR-162076 §VIII.B)."""
    x = y = z = p = q = r = axials = laterals = rolls = 0
    for bit in range(len(_JETS)):
        if jets >> bit & 1:
            kind, e = _JETS[bit]
            x, y, z, p, q, r = x + e[0], y + e[1], z + e[2], p + e[3], q + e[4], r + e[5]
            axials += kind == _AXIAL
            laterals += kind == _LATERAL
            rolls += kind == _ROLL
    (axial, lateral, roll), spin = vec(iloads.jet_thrust), iloads.jet_spin
    flow = (axial * axials + lateral * laterals + roll * rolls) / iloads.jet_exhaust_speed
    return (axial * x, lateral * y, lateral * z), (spin * p, spin * q, spin * r), flow
