"""`gpc list` and `gpc run`."""

import math
from typing import TYPE_CHECKING, Annotated

import typer
from rich.table import Table

from gpc_exec.cli import options
from gpc_exec.cli.debrief import debrief
from gpc_exec.cli.terminal import (
    announce_compiling,
    clock,
    console,
    interruptible,
    print_json,
    progress_bar,
)
from scenarios.catalogue import DEFAULT_SCENARIO, descriptions
from scenarios.errors import InputError, Location

if TYPE_CHECKING:
    from gpc_exec.mission import Mission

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
    until: Annotated[
        str | None, typer.Option(metavar="TIME", help="Stop here: seconds, or such as 90min.")
    ] = None,
    realtime: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="Fly at this multiple of real time.")
    ] = None,
    out: options.OutFolder = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Fly a scenario. The exit status is 1 if it misses its expectations."""
    stop = None if until is None else options.seconds(until, "--until")
    if realtime is not None and not SLOWEST_PACE <= realtime <= FASTEST_PACE:
        cause = f"the factor is from {SLOWEST_PACE:g} to {FASTEST_PACE:,.0f}, not {realtime:g}"
        raise InputError(cause, Location("--realtime"))

    with interruptible(lambda: "before the flight began."):
        from gpc_exec.mission import Mission
        from gpc_exec.output_folder import claim
        from gpc_exec.outputs import FLIGHT_FILES

        mission = Mission.load(
            scenario,
            seed=seed,
            target=target,
            epoch=epoch,
            iloads=iloads,
            overrides=settings or (),
            on_compile=announce_compiling,
        )
        if out is not None:
            claim(out, FLIGHT_FILES, force)

    with interruptible(lambda: f"at {clock(mission.time)}."):
        _fly(mission, scenario, stop, realtime)
        files = [] if out is None else mission.save(out, force=force)
    debrief(mission.summary(), files, as_json)


def _fly(mission: "Mission", label: str, stop: float | None, realtime: float | None) -> None:
    upp = mission.pool.upp
    with progress_bar(label, min(mission.duration, math.inf if stop is None else stop)) as show:

        def report(time: float) -> None:
            known = upp.target_state_valid
            distance = f"  range {math.hypot(*upp.del_r_targ):,.0f} ft" if known else ""
            show(time, f"{clock(time)}  MM {mission.pool.msc.mm_code}{distance}")

        mission.run(stop, realtime=realtime, on_progress=report)
