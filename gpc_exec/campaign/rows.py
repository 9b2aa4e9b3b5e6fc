"""A case's result, as workers send it and results.jsonl keeps it."""

from typing import Any

from scenarios.text.errors import InputError

Row = dict[str, Any]
"""A case's result, as plain data."""

ERROR = "error"
"""The outcome of a case that could not be flown to its end."""

_LONGEST_REASON = 1000


def unflown(fault: Exception | str) -> Row:
    if isinstance(fault, InputError):
        fault = fault.causes
    elif isinstance(fault, Exception):
        fault = f"{type(fault).__name__}: {fault}"
    return {"outcome": ERROR, "passed": False, "reason": fault[:_LONGEST_REASON]}
