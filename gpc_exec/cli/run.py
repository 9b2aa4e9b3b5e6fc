"""`gpc list` and `gpc run`."""

import math
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.table import Table

from gpc_exec.cli.common import options
from gpc_exec.cli.common.debrief import debrief
from gpc_exec.cli.common.terminal import (
    announce_compiling,
    console,
    interruptible,
    print_json,
    progress_bar,
)
from gpc_exec.runs.interrupts import CleanInterrupt, interrupt_deferred
from scenarios.loading.catalogue import DEFAULT_SCENARIO, descriptions
from scenarios.text.errors import InputError, Location
from scenarios.text.formatting import clock

if TYPE_CHECKING:
    from gpc_exec.runs.run import Recording, Run

SLOWEST_PACE, FASTEST_PACE = 1e-3, 1e6


def list_scenarios(as_json: options.Json = False) -> None:
    """List the bundled scenarios."""
    if as_json:
        print_json([{"name": name, "description": text} for name, text in descriptions().items()])
        return
    table = Table(box=None, show_header=False, pad_edge=False)
    table.add_column(style="bold", no_wrap=True)
    for name, text in descriptions().items():
        table.add_row(name, text)
    console().print(table)


def run(
    scenario: options.ScenarioName = DEFAULT_SCENARIO,
    target: options.TargetFile = None,
    epoch: options.StartEpoch = None,
    seed: options.Seed = None,
    settings: options.Settings = None,
    iloads: options.ILoadFile = None,
    checkpoint: Annotated[
        Path | None, typer.Option("--from", metavar="CHECKPOINT", help="Go on from a checkpoint.")
    ] = None,
    until: options.Until = None,
    realtime: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="Fly at this multiple of real time.")
    ] = None,
    out: options.OutFolder = None,
    sensor_log: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Export the sensors' readings as CSV.")
    ] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Fly a scenario. The exit status is 1 if it misses its expectations."""
    stop = None if until is None else options.seconds(until, "--until")
    if realtime is not None and not SLOWEST_PACE <= realtime <= FASTEST_PACE:
        cause = f"the factor is from {SLOWEST_PACE:g} to {FASTEST_PACE:,.0f}, not {realtime:g}"
        raise InputError(cause, Location("--realtime"))

    with interruptible(lambda: "before the flight began."):
        from gpc_exec.results.sensor_log import claim_sensor_log
        from gpc_exec.runs.run import Recording, Run
        from gpc_exec.surroundings.simulation.simulation import simulated_flight
        from scenarios.loading.loader import load_scenario, user_overrides

        changes = user_overrides(
            settings or (), seed=seed, target=target, epoch=epoch, iloads=iloads
        )
        recording = recording_in(out, force)
        if sensor_log is not None:
            claim_sensor_log(sensor_log, out, force)
            recording = recording or Recording()
        if checkpoint is None:
            flight = simulated_flight(*load_scenario(scenario, *changes), announce_compiling)
            begun = Run(flight, recording)
        elif any(changes) or scenario != DEFAULT_SCENARIO:
            cause = "a checkpoint holds its own scenario, which no other option can change"
            raise InputError(cause, Location("--from"))
        else:
            begun = Run.from_checkpoint(checkpoint, recording, announce_compiling)
    fly_and_debrief(begun, out, as_json, stop, realtime, sensor_log)


def recording_in(out: Path | None, force: bool) -> "Recording | None":
    from gpc_exec.runs.run import Recording

    return None if out is None else Recording(out, force)


def fly_and_debrief(
    run: "Run",
    out: Path | None,
    as_json: bool,
    stop: float | None = None,
    realtime: float | None = None,
    sensor_log: Path | None = None,
) -> None:
    from gpc_exec.results.sensor_log import export_sensor_log
    from gpc_exec.results.summary import summarise

    flight, pool = run.flight, run.flight.pool
    total = min(flight.surroundings.end / 1e6, math.inf if stop is None else stop)
    kept, was_cut_short = "", False
    with interruptible(lambda: f"at {clock(flight.time)}.{kept}"):
        with progress_bar(flight.setup.scenario.name, total) as show:

            def report(time: float) -> None:
                known = pool.upp.target_state_valid
                distance = f"  range {math.hypot(*pool.upp.del_r_targ):,.0f} ft" if known else ""
                show(time, f"{clock(time)}  MM {pool.msc.mm_code}{distance}")

            try:
                run.fly(stop, realtime, report)
            except CleanInterrupt:
                was_cut_short = True
        # After one Ctrl-C, the next is for a user who will not wait for the files.
        with nullcontext() if was_cut_short else interrupt_deferred():
            files = [] if out is None else run.save(out)
            if sensor_log is not None:
                export_sensor_log(run.save_log, sensor_log)
            if place := out or sensor_log:
                kept = f" The results so far are in {place}."
        if was_cut_short:
            raise CleanInterrupt
    debrief(summarise(flight.result()), files, as_json)
