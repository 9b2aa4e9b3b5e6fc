"""Recognise a file, read it as the commands would, and list everything that is wrong with it.

Each kind's reader is imported when it is needed, so that a catalogue does not wait for numba.
"""

import gzip
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from gpc_exec.storage.log.encoding import is_log
from scenarios.formats.ephemerides import (
    Ephemeris,
    SpaceObject,
    chosen,
    list_objects,
    orbit_of,
    split_name,
)
from scenarios.formats.table import Holds, recognise
from scenarios.loading.catalogue import find_scenario
from scenarios.text.decoding import read_text
from scenarios.text.errors import MOST_ERRORS, InputError, InputErrors, Location, Mistakes
from scenarios.text.formatting import counted
from scenarios.text.remarks import remark_on, remarks_to

_CHECKPOINT_HEAD = 100
_MOST_OBJECTS_READ = 200
"""A catalogue of more is only listed."""


@dataclass(frozen=True)
class Findings:
    kind: str | None
    """None if the file could not be read far enough to tell."""
    summary: str | None
    errors: list[InputError]
    objects: list[SpaceObject] = field(default_factory=list)
    """Those of a state file."""


def check_file(name: str, on_compile: Callable[[], None] | None = None) -> Findings:
    """`name` is a file of any kind that is read here, `FILE#NAME`, or a bundled scenario."""
    kind, objects = None, []
    try:
        file, wanted = split_name(name)
        path = find_scenario(file)
        kind = "log" if is_log(path) else "checkpoint" if _is_checkpoint(path) else None
        text = "" if kind else read_text(path)
        found = None if path.suffix.lower() in (".yaml", ".yml") else recognise(text, str(path))
        kind = kind or (found and found.name)
        holds = found.contents(text, str(path)) if found else Holds(0)
        parts = []
        if Holds.STATES in holds:
            objects = list_objects(text, str(path))
            objects = [chosen(objects, wanted, str(path))] if wanted else objects
            parts.append(_states(objects, str(path)))
        elif wanted:
            raise InputError("#NAME picks an object from a state file", Location(name))
        if Holds.TRACKING in holds:
            parts.append(_tracking(path))
        if Holds.GRAVITY in holds:
            from scenarios.formats.gravity import read_gravity

            parts.append(f"whole to degree {read_gravity(path).degree}")
        if not parts:
            from gpc_exec.api.flight_file_check import describe, kind_of_yaml

            kind = kind or kind_of_yaml(text, path)
            parts.append(describe(kind, file, on_compile))
        return Findings(kind, "; ".join(parts), [], objects)
    except InputError as refusal:
        errors = refusal.errors if isinstance(refusal, InputErrors) else [refusal]
        places = [error.location or Location("") for error in errors]
        order = sorted(range(len(errors)), key=lambda i: (places[i].file, places[i].line or 0))
        return Findings(kind, None, [errors[i] for i in order], objects)


def _is_checkpoint(path: Path) -> bool:
    """Any other gzipped file is left for its reader, which will say to unpack it."""
    try:
        with gzip.open(path) as file:
            return b'"gpc-exec checkpoint"' in file.read(_CHECKPOINT_HEAD)
    except (EOFError, zlib.error):  # It is damaged too early to tell.
        return path.suffix != ".gz"
    except (OSError, ValueError):
        return False


def _states(objects: list[SpaceObject], file: str) -> str:
    if len(objects) > _MOST_OBJECTS_READ:
        if all(_why_no_state(each, file) for each in objects):
            raise InputErrors(_without_states(objects[:1], file))
        return f"{len(objects):,} objects, each of which is checked when #NAME picks it"
    if len(objects) > 1:
        with Mistakes() as mistakes:
            for each in objects:
                with mistakes.noted():
                    orbit_of(each, None, file)
        if len(useless := _without_states(objects, file)) == len(objects):
            raise InputErrors(useless[:MOST_ERRORS])
        for error in useless:
            remark_on(error.cause, error.location)
        return f"{len(objects)} objects"
    orbit = orbit_of(objects[0], None, file)
    first = orbit.state_at(None).checked()
    if isinstance(orbit, Ephemeris):
        states = counted(sum(len(segment.seconds) for segment in orbit.segments), "state")
        span = f"from {orbit.start} to {orbit.stop} UTC"
        return f"{first.name}, {states} in {counted(len(orbit.segments), 'segment')}, {span}"
    summary = f"{first.name} at {first.epoch} UTC"
    if (count := len(objects[0].listings)) > 1:
        summary += f", the latest of {count:,}"
    if first.maneuvers:
        summary += f", with {counted(len(first.maneuvers), 'maneuver')}"
    return summary


def _without_states(objects: list[SpaceObject], file: str) -> list[InputError]:
    return [
        InputError(f"no state can be taken from {each}: {error.cause}", error.location)
        for each in objects
        if (error := _why_no_state(each, file))
    ]


def _why_no_state(found: SpaceObject, file: str) -> InputError | None:
    """Of a table, the middle row of the longest segment is the likeliest to give one."""
    with remarks_to(lambda _: None):  # They are for whoever picks the object.
        try:
            orbit, epoch = orbit_of(found, None, file), None
            if isinstance(orbit, Ephemeris):
                part = max(orbit.segments, key=lambda segment: len(segment.seconds))
                middle = part.origin + part.seconds[len(part.seconds) // 2]
                epoch = min(max(middle, part.start), part.stop)
            orbit.state_at(epoch).checked()
        except InputError as error:
            return error
    return None


def _tracking(path: Path) -> str:
    from scenarios.formats.tracking import read_tracking

    readings = read_tracking(path)
    parts = [f"{len(rows):,} {kind}" for kind, rows in readings.rows.items()]
    if parts:
        parts.append("from {} to {} UTC".format(*readings.span()))
    for kind, reasons in readings.skipped.items():
        parts += [f"{count:,} {kind} skipped ({reason})" for reason, count in reasons.items()]
    return ", ".join(parts)
