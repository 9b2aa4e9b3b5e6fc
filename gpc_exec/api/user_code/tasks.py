"""What a task of the user's own may yield. Here, unlike in the executive, times are seconds."""

from gpc_exec.scheduler import Event, Wait, microseconds


def wait(what: float | Event | None = None, *, until: float | None = None) -> Wait:
    """`yield wait(2.5)`, `yield wait(event)` or `yield wait(until=600)`: the HAL/S WAIT."""
    if isinstance(what, Event):
        return Wait(until=optional_time(until), event=what)
    return Wait(optional_time(what), optional_time(until))


def optional_time(seconds: float | None) -> int | None:
    return None if seconds is None else microseconds(float(seconds))
