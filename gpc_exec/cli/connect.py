"""`gpc connect`: let another simulator move the vehicles, by lines of JSON."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from itertools import count
from typing import IO, TYPE_CHECKING, Any

from gpc_exec.cli.common import options
from gpc_exec.cli.common.debrief import debrief
from gpc_exec.cli.common.terminal import announce_compiling, interruptible
from gpc_exec.cli.common.with_file import load_setup
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.text.errors import InputError
from scenarios.text.formatting import clock

if TYPE_CHECKING:
    from gpc_exec.runs.run import Run

EXAMPLE = "Example: gpc connect iss-rendezvous --out out/connected"
_LONGEST_LINE = 1 << 16


def connect(
    scenario: options.ScenarioName = DEFAULT_SCENARIO,
    target: options.TargetFile = None,
    epoch: options.StartEpoch = None,
    seed: options.Seed = None,
    settings: options.Settings = None,
    iloads: options.ILoadFile = None,
    with_file: options.WithFile = None,
    out: options.OutFolder = None,
    force: options.Force = False,
    _units: options.Units = None,
) -> None:
    """Fly with another simulator, which speaks JSON on standard input and output."""
    theirs, ours, kept = sys.stdin.buffer, sys.stdout.buffer, ""
    with _pipes_set_aside():
        with interruptible(lambda: "before the flight began."):
            from gpc_exec.api.mission import Mission
            from gpc_exec.flight.user_code import RefusalError
            from gpc_exec.runs.run import LogRequest, Run
            from scenarios.loading.loader import load_scenario, user_overrides

            changes = user_overrides(
                settings or (), seed=seed, target=target, epoch=epoch, iloads=iloads
            )
            set_up, loaded = load_setup(with_file, out), load_scenario(scenario, *changes)
            log_request = None if out is None else LogRequest(out, force)
            run = Run.connected(*loaded, log_request, announce_compiling)
            set_up(run)
        mission, refusal = Mission(run), None
        with interruptible(lambda: f"at {clock(mission.time)}.{kept}"):
            try:
                last_reply = _converse(run, theirs, lambda line: _send(line, ours))
            except InputError as fault:
                refusal = fault
            finally:
                files = [] if out is None else run.save(out)
                kept = "" if out is None else f" The results so far are in {out}."
        if refusal is not None:
            raise InputError(f"{refusal}. The flight stopped at {clock(mission.time)}.{kept}")
        _send(last_reply, ours)  # Only now, so that `finished` means that the files are whole.
        if isinstance(unfit := run.flight.user_code.fault, RefusalError):
            raise InputError(f"at {clock(mission.time)}, {unfit}.{kept}")
        debrief(mission.summary(), files, as_json=False)


@contextmanager
def _pipes_set_aside() -> Iterator[None]:
    """They are for the exchange alone, whatever the user's code prints, reads or closes."""
    usual, sys.stdin = sys.stdin, io.StringIO()
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdin = usual


def _converse(
    run: "Run", theirs: IO[bytes], send: Callable[[Mapping[str, Any]], None]
) -> Mapping[str, Any]:
    """Returns the last reply, unsent."""
    reply = run.connection.start()
    for number in count(1):
        if reply.get("finished"):
            break
        send(reply)
        while (line := theirs.readline(_LONGEST_LINE)).isspace():
            pass
        if not line:
            raise InputError("the other simulator closed its pipe before the flight was over")
        try:
            reply = run.exchange(_parsed(line))
        except InputError as fault:
            raise InputError(f"step {number}: {fault}") from None
    return reply


def _parsed(line: bytes) -> Any:
    if len(line) == _LONGEST_LINE:
        raise InputError(f"a line is at most {_LONGEST_LINE:,} bytes long")
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as fault:
        raise InputError(f"this is not one line of JSON: {fault}") from None


def _send(line: Mapping[str, Any], ours: IO[bytes]) -> None:
    try:
        ours.write(json.dumps(line, default=lambda array: array.tolist()).encode() + b"\n")
        ours.flush()
    except BrokenPipeError:
        with open(os.devnull, "wb") as nowhere:  # Python would try the pipe again as it exits.
            os.dup2(nowhere.fileno(), ours.fileno())
        raise InputError("the other simulator closed its pipe, and reads no more") from None
