"""What has happened: the crew's notes, the burns and the alarms. Keys and pulses are left out."""

import math
import re

from gpc_exec.cockpit.session import Session
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.telemetry import Burn
from gpc_exec.scheduler import SECOND

_COMMAND = re.compile(r"(OPS|SPEC|ITEM) ?\d|(RESUME|EXEC|MSG RESET)(,|$)|(DAP|THC|RHC) [A-Z+-]")
_MOST_SHOWN = 200


def events(session: Session) -> object:
    """The latest first, each with its time, its kind and its text."""
    flight = session.flight
    entries = [(time, "note", text) for time, text in _notes(flight)]
    entries += [(burn.tig, "burn", _burn(burn)) for burn in flight.telemetry.burns]
    for alarm in flight.clock.alarms:
        repeats = f" ({alarm.count} times)" if alarm.count > 1 else ""
        entries.append((alarm.time / SECOND, "alarm", alarm.message + repeats))
    return sorted(entries, key=lambda entry: entry[0])[::-1][:_MOST_SHOWN]


def count_events(flight: Flight) -> int:
    return len(_notes(flight)) + len(flight.telemetry.burns) + len(flight.clock.alarms)


def _notes(flight: Flight) -> list[tuple[float, str]]:
    return [entry for entry in flight.telemetry.log if not _COMMAND.match(entry[1])]


def _burn(burn: Burn) -> str:
    return f"{burn.name}: {math.hypot(*burn.dv_lvlh):.1f} ft/s on the {burn.engine}"
