"""Remarks on input that can be used, but not quite as its author may expect.

They are Python warnings, so a program can filter them or make them errors. `gpc` prints them.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from scenarios.text.errors import InputError, Location


class InputWarning(UserWarning):
    """Something in the input was left out, or had to be assumed."""


def remark_on(cause: str, location: Location | None = None) -> None:
    warnings.warn(str(InputError(cause, location)), InputWarning, stacklevel=2)


@contextmanager
def remarks_to(receive: Callable[[str], None]) -> Iterator[None]:
    """Hand over each remark once, in place of Python's display of it."""
    seen: set[str] = set()
    with warnings.catch_warnings():
        show_other = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
            if not issubclass(category, InputWarning):
                show_other(message, category, *rest, **named)
            elif str(message) not in seen:
                seen.add(str(message))
                receive(str(message))

        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield
