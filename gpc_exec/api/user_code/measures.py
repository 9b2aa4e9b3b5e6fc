"""The measures that a user's own code adds to each case of a campaign."""

import sys
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from numbers import Real

import numpy as np

from gpc_exec.api.user_code.calls import users_traceback
from scenarios.text.errors import excerpt

PREFIX = "user."


class MeasureError(Exception):
    """Its arguments are the reason, and the user's traceback if there is one."""


def take_measures(functions: Mapping[str, Callable[[], object]]) -> dict[str, float]:
    """None or NaN means that this case lacks the measure. A truth counts as 1 or 0."""
    numbers = {}
    for name, function in functions.items():
        try:
            with redirect_stdout(sys.stderr):  # A local worker shares the command's output.
                value = function()
        except MemoryError:
            raise
        except (Exception, SystemExit) as fault:
            reason = f"your measure {name} failed with {type(fault).__name__}: {fault}"
            raise MeasureError(reason, users_traceback(fault)) from None
        if not isinstance(value, Real | np.bool_ | None):
            raise MeasureError(f"your measure {name} gave {excerpt(value)}, not one number", "")
        if value is not None and np.isfinite(number := float(value)):
            numbers[PREFIX + name] = number
    return numbers
