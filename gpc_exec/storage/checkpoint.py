"""Checkpoints: a flight's setup and state, as gzipped JSON."""

import gzip
import json
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gpc_exec.flight.actions import action_data, read_action
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.setup import Setup, stored_iloads
from gpc_exec.flight.timeline import Intervention, Position, Timeline
from gpc_exec.scheduler import snapshot
from gpc_exec.storage.provenance import Provenance, check_format, current, damage_named
from gpc_exec.storage.resuming import stored_start
from gpc_exec.storage.safe_writing import write_whole
from gpc_exec.storage.world_settings import first_releases_settings, written_settings
from scenarios.loading.loader import Source, validated
from scenarios.schema.scenario import Scenario
from scenarios.text.errors import InputError, Location
from scenarios.text.inputs import note_input, noting_inputs
from scenarios.text.yaml_document import Document

KIND, FORMAT = "gpc-exec checkpoint", 1
MAX_BYTES = 512 << 20


def write_checkpoint(timeline: Timeline, path: Path, reopen: Callable[[Path], Flight]) -> Path:
    """A suspended generator cannot be stored, so this keeps a keyframe and the way on from it.

    The file takes its place only if `reopen` finds the flight's present state in it.
    """
    timeline.check_not_in_task("save")
    timeline.check_own_motion("be saved as a checkpoint")
    flight, (time, dispatches, done) = timeline.flight, timeline.position
    deeds = timeline.interventions[:done]
    actions = [
        [when, action_data(deed), is_from_log]
        for when, deed, is_from_log in deeds
        if not callable(deed)
    ]
    if len(actions) < done and (obstacle := _obstacle_in_own_tasks(flight)):
        cause = "a checkpoint is data, so it cannot hold a flight with tasks of your own"
        raise InputError(f"{cause} {obstacle}")
    if roles := " and ".join(flight.user_code.parts):
        raise InputError(f"a checkpoint is data, so it cannot hold a flight with your own {roles}")
    if os.path.lexists(path) and not _is_checkpoint(path):
        cause = "this is not a checkpoint, so it will not be overwritten; choose another name"
        raise InputError(cause, Location(str(path)))
    timeline.keep_keyframe()
    keyframe = timeline.keyframes[-1]
    data = {
        "kind": KIND,
        "format": FORMAT,
        "provenance": current().data(),
        **flight.setup.data(),
        "overrides": flight.setup.overrides,
        "settings": written_settings(flight.setup.scenario),
        "is_replay": flight.surroundings.is_replay,
        "log": flight.surroundings.fingerprint(),
        "start": stored_start(flight, keyframe.state()),
        "actions": actions,
        "actions_before_start": keyframe.position.interventions - (done - len(actions)),
        "time": time,
        "dispatches": dispatches,
        "digest": flight.state_digest(),
    }
    packed = gzip.compress(json.dumps(data, default=repr).encode(), compresslevel=1, mtime=0)

    def write(draft: Path) -> None:
        draft.write_bytes(packed)
        if fault := _fault_in_restoring(flight, lambda: reopen(draft)):
            cause = f"the checkpoint would not restore, so it is not saved: {fault}"
            raise InputError(cause, Location(str(path)))

    return write_whole(path, write)


def _obstacle_in_own_tasks(flight: Flight) -> str | None:
    """With none, the state holds all that the tasks need except their code."""
    if outside := flight.own_tasks.outside_state():
        task, name = next(iter(outside.items()))
        return f"that keep state outside COMPOOL, as {task} does in `{name}`"
    if not flight.pool.own.declared:
        return "unless they keep their state in variables from `declare`"
    if not flight.executive.is_at_rest:
        return "while one is part-way through its code"
    return "that use events" if snapshot.snapshot(flight.executive)["events"] else None


def _fault_in_restoring(flight: Flight, reopen: Callable[[], Flight]) -> str | None:
    try:
        with noting_inputs():
            restored = reopen()
    except InputError as refusal:
        return refusal.causes.removeprefix("the checkpoint is damaged: ")
    was, now = (_comparable(each) for each in (flight, restored))
    if changed := [name for name, value in was["pool"].items() if now["pool"][name] != value]:
        return (
            f"{', '.join(changed[:5])} would be different. A value that is written straight into "
            "the pool is not recorded; use Mission.set"
        )
    parts = [part for part in was if was[part] != now[part]]
    return f"the state of its {parts[0]} would be different" if parts else None


def _comparable(flight: Flight) -> Any:
    """Its state in a form in which a tuple equals a list, 1 equals 1.0, and NaN equals NaN."""
    return json.loads(json.dumps(flight.portable_state(), default=repr), parse_constant=str)


def _is_checkpoint(path: Path) -> bool:
    """By its first bytes, so that a damaged one may be replaced."""
    head = json.dumps({"kind": KIND})[:-1].encode()
    try:
        if not path.is_file():
            return False
        with gzip.open(path) as file:
            return file.read(len(head)) == head
    except (OSError, EOFError, zlib.error):
        return False


class Checkpoint:
    def __init__(self, path: Path) -> None:
        self.name = str(path)
        data = self._read(path)
        note_input(path)
        if not isinstance(data, dict) or data.get("kind") != KIND:
            raise self._error("this is not a gpc-exec checkpoint")
        with damage_named(self.name, "the checkpoint"):
            check_format(data, "checkpoint", FORMAT, self.name)
            self.provenance = Provenance.of(data)
        with damage_named(self.name, "the checkpoint", self.provenance):
            self.setup = Setup.read(data, self.name)
            names = [name.lower() for name in stored_iloads(data)]
            self.iloads = {name: getattr(self.setup.iloads, name) for name in names}
            """Those that the file holds. The scenario supplies any that are newer."""
            self._settings = data.get("settings") or first_releases_settings(
                written_settings(self.setup.scenario), self.setup.document
            )
            self.is_replay = bool(data["is_replay"])
            self.start: dict[str, Any] = data["start"]
            self._history = [
                Intervention(int(time), read_action(action), bool(is_from_log))
                for time, action, is_from_log in data["actions"]
            ]
            self.interventions = self._history[int(data["actions_before_start"]) :]
            done = len(self.interventions)
            self.position = Position(int(data["time"]), int(data["dispatches"]), done)
            self._digest, self._log = str(data["digest"]), data.get("log")

    def scenario(self) -> tuple[Scenario, Source]:
        """With the world as it was, whatever this release's defaults are."""
        document = Document.of(self.setup.document, self.name)
        with damage_named(self.name, "the checkpoint", self.provenance):
            scenario, _ = validated(Document.of(self._settings, self.name).over(document))
        return scenario, Source(document, self.setup.overrides)

    def reach(self, timeline: Timeline) -> bool:
        """Fly a timeline to this very state, which keeps the way back open.

        If it does not lead there, it is left as it was.
        """
        flight, history = timeline.flight, self._history
        is_alike = self.setup.data() == flight.setup.data()
        if not is_alike or self.is_replay != flight.surroundings.is_replay:
            return False
        old, here = timeline.interventions, timeline.position
        logged = [deed for deed in old if deed.is_from_log]
        timeline.start_again(history + logged[sum(deed.is_from_log for deed in history) :])
        is_there = False
        try:
            with damage_named(self.name, "the checkpoint"):
                timeline.seek(self.position._replace(interventions=len(history)))
            # Another release has another digest, but the same log leads it to the same place.
            is_same_log = self.is_replay and self._log == flight.surroundings.fingerprint()
            is_there = is_same_log or flight.state_digest() == self._digest
        finally:
            if not is_there:
                timeline.start_again(old)
                timeline.seek(here)
        return is_there

    def _read(self, path: Path) -> Any:
        try:
            with path.open("rb") as file:
                if file.read(2) != b"\x1f\x8b":
                    return None
                file.seek(0)
                text = gzip.GzipFile(fileobj=file).read(MAX_BYTES + 1)
            if len(text) > MAX_BYTES:
                raise self._error(f"it unpacks to over the limit of {MAX_BYTES >> 20} MB")
            return json.loads(text)
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise self._error("the checkpoint is cut short or damaged") from None
        except OSError as fault:
            raise self._error(f"cannot read the checkpoint: {fault.strerror}") from None
        except (json.JSONDecodeError, UnicodeDecodeError, RecursionError):
            return None

    def _error(self, cause: str) -> InputError:
        return InputError(cause, Location(self.name))
