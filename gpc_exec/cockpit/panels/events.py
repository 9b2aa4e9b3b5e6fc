"""The list of events, and their ticks on the time bar."""

from gpc_exec.cockpit.happenings import events_of
from gpc_exec.cockpit.session import Session

_MOST_SHOWN = 200


def events(session: Session) -> object:
    return events_of(session.flight)[:_MOST_SHOWN]


def ticks(session: Session) -> object:
    """While the user looks back, they still reach as far as the flight did."""
    events = session.furthest.events if session.furthest else events_of(session.flight)
    return [(time, kind) for time, kind, _ in events[:_MOST_SHOWN]]
