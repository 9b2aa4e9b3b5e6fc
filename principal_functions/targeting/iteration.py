"""The secant iteration that omega-dt and the searches for an elevation and a phase angle share."""

import math
from dataclasses import dataclass


@dataclass(slots=True)
class Search:
    """A search for the `x_ind` at which an error vanishes."""

    x_ind: float
    del_x_guess: float
    del_x_tol: float
    ic_max: int
    ic: int = 0
    x_ind_prime: float = math.nan
    x_dep_prime: float = math.nan


def iterv(search: Search, x_dep: float) -> bool:
    """Step on from the error `x_dep`; False once there have been too many (JSC-14393 §4.22)."""
    del_x_dep = x_dep - search.x_dep_prime
    if search.ic == 0 or abs(del_x_dep) <= search.del_x_tol:
        del_x_ind = search.del_x_guess
    else:
        del_x_ind = x_dep * (search.x_ind - search.x_ind_prime) / del_x_dep
    search.ic += 1
    search.x_dep_prime, search.x_ind_prime = x_dep, search.x_ind
    search.x_ind -= del_x_ind
    return search.ic <= search.ic_max
