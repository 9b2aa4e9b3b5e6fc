"""Score a user's navigator as the Shuttle's filter is scored."""

from typing import NamedTuple

import numpy as np

from gpc_exec.flight.user_code import NAVIGATOR
from gpc_exec.results.history import NavigationError, Track, navigation_error_of
from gpc_exec.results.result import Result


class NavigatorScore(NamedTuple):
    estimates: Track
    error: NavigationError
    """From the truth; or from the Shuttle's filter, in a flight that has no truth."""


def score_navigator(result: Result) -> NavigatorScore | None:
    """None if there is no navigator, or it has not been called."""
    history, columns = result.history, result.tables.get(NAVIGATOR)
    if columns is None or not (kept := np.isin(columns["time"], history.navigated.time)).any():
        return None
    time, orbiter = columns["time"], np.hstack([columns["R_FILT"], columns["V_FILT"]])
    target = np.hstack([columns["R_TV"], columns["V_TV"]])
    reference = history.navigated if history.truth is None else history.truth
    error = navigation_error_of(columns, Track(time, orbiter, target), reference, kept)
    return NavigatorScore(Track(time[kept], orbiter[kept], target[kept]), error)
