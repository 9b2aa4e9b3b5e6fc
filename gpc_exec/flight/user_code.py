"""The user's own code in a flight, such as a navigator. gpc_exec.api.user_code supplies it."""

from collections.abc import Callable
from typing import Any

from gpc_exec.flight.table import Columns
from gpc_exec.scheduler import Alarm
from scenarios.text.errors import InputError

NAVIGATOR = "/user/navigator"
"""The topic of a navigator's estimates, whose columns are named as the Shuttle filter's are."""

WHY_IDLE = {
    "navigator": "rendezvous navigation did not run",
    "targeter": "the crew asked for no Lambert solution",
}
"""By role, what it means if the code is never called."""


class RefusalError(InputError):
    """The user's code has returned something that cannot be flown."""


class Part:
    """One piece of the user's code, in its place in the flight software."""

    name: str
    """Its class's or its function's."""
    is_flown = True
    """Otherwise it only watches, and the flight is the same without it."""

    @property
    def calls(self) -> int:
        """How many answers it has given."""
        raise NotImplementedError

    def columns(self) -> dict[str, Columns]:
        """What it has recorded, by topic."""
        return {}

    def snapshot(self) -> object:
        """It may hold the user's objects, so no file can store it. Its repr goes in the digest."""
        return None

    def restore(self, state: Any) -> None:
        """None is the state in which it was given. Raises InputError if it cannot go back."""


class UserCode:
    def __init__(self) -> None:
        self.parts: dict[str, Part] = {}
        """By role: "navigator" or "targeter"."""
        self.measures: dict[str, Callable[[], object]] = {}
        """By name. A campaign calls each once the flight is over."""
        self.fault: BaseException | None = None
        """What stopped the flight, if one of them did."""
        self.failure: Alarm | None = None
        """That fault's alarm, which names the call and holds the traceback."""
        self.folder: str | None = None
        """The working directory that the code has chosen for itself, if it has."""

    def columns(self) -> dict[str, Columns]:
        return {topic: c for part in self.parts.values() for topic, c in part.columns().items()}

    def snapshot(self) -> dict[str, Any]:
        """Keys for the flight's snapshot. A flight with no such code has none."""
        states = {role: part.snapshot() for role, part in self.parts.items()}
        return {"user_code": states} if states else {}

    def restore(self, flight_state: dict[str, Any]) -> None:
        for role, part in self.parts.items():
            part.restore(flight_state.get("user_code", {}).get(role))
        self.fault = self.failure = None
