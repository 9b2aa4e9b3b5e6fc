"""The place where a user's targeter stands in for PREVR. No specification has it."""

from collections.abc import Callable
from typing import NamedTuple

from principal_functions.numerics.arrays import Array
from principal_functions.targeting.relative import State


class TransferRequest(NamedTuple):
    """Both vehicles at T1, and where the Orbiter and the target are to be at T2. Times are MET."""

    t1_tig: float
    shuttle: State
    target: State
    t2_tig: float
    aim: Array
    target_at_t2: Array


Targeter = Callable[[TransferRequest], Array]
"""It returns a velocity change in M50, which guidance flies as an external ΔV."""
