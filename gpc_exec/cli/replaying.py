"""`gpc replay`."""

from pathlib import Path
from typing import Annotated

import typer

from gpc_exec.cli import options
from gpc_exec.cli.flying import fly_and_debrief, recording_in
from gpc_exec.cli.terminal import announce_compiling, interruptible


def replay(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="The run.mcap of a flight.")],
    settings: options.Settings = None,
    iloads: options.ILoadFile = None,
    until: options.Until = None,
    out: options.OutFolder = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Fly recorded sensor data. The exit status is 1 if an unchanged replay differs."""
    stop = None if until is None else options.seconds(until, "--until")
    with interruptible(lambda: "before the replay began."):
        from gpc_exec.flight.run import Run
        from scenarios.loader import user_overrides

        changes = user_overrides(settings or (), iloads=iloads)
        begun = Run.from_log(log, recording_in(out, force), *changes, announce_compiling)
    fly_and_debrief(begun, out, as_json, stop)
