"""`gpc replay`: fly a log or tracking data again."""

from pathlib import Path
from typing import Annotated

import typer

from gpc_exec.cli.common import options
from gpc_exec.cli.common.flight import fly_and_debrief, log_request_for
from gpc_exec.cli.common.terminal import announce_compiling, interruptible, prints_set_aside
from gpc_exec.cli.common.with_file import load_setup
from scenarios.text.errors import InputError, Location

EXAMPLE = "Example: gpc replay run.mcap --set iloads.K_UND_WGT=0.5"


def replay(
    log: options.RecordedLog = None,
    tracking: options.TrackingFile = None,
    orbiter: options.TrackerFile = None,
    target: options.TargetFile = None,
    gps: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The Orbiter's GPS solutions, as an OEM.")
    ] = None,
    epoch: options.StartEpoch = None,
    true_orbiter: options.TrueOrbiter = None,
    true_target: options.TrueTarget = None,
    settings: options.Settings = None,
    iloads: options.ILoadFile = None,
    with_file: options.WithFile = None,
    until: options.Until = None,
    out: options.OutFolder = None,
    trace: options.Trace = None,
    force: options.Force = False,
    _units: options.Units = None,
    as_json: options.Json = False,
) -> None:
    """Fly recorded sensor data.

    The exit status is 1 if a log differs for no known cause, or tracking does not fit the states.
    """
    stop = None if until is None else options.seconds(until, "--until")
    with interruptible(lambda: "before the replay began."), prints_set_aside(as_json):
        from gpc_exec.results.reference import read_reference
        from gpc_exec.runs.run import Run
        from scenarios.loading.loader import user_overrides
        from scenarios.setup.tracking.plan import TrackingFiles

        log_request, changes = (
            log_request_for(out, force),
            user_overrides(settings or (), iloads=iloads),
        )
        set_up = load_setup(with_file, out, trace or ())
        reference = read_reference(true_orbiter, true_target)
        if log is not None:
            if any(option is not None for option in (tracking, orbiter, target, gps, epoch)):
                cause = "a log takes no --tracking, --orbiter, --target, --gps or --epoch"
                raise InputError(cause, Location(str(log)))
            begun = Run.from_log(log, log_request, *changes, announce_compiling, reference)
        elif tracking is None or orbiter is None or target is None:
            raise InputError("give a LOG, or all of --tracking, --orbiter and --target")
        else:
            files = TrackingFiles(tracking, orbiter, target, gps, epoch)
            begun = Run.from_tracking(files, log_request, *changes, announce_compiling, reference)
        set_up(begun)
    fly_and_debrief(begun, out, as_json, stop)
