"""`gpc plan`: find the ground's burns from two orbits to the Ti point."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.table import Table

from gpc_exec.cli.common import options
from gpc_exec.cli.common.debrief import announce
from gpc_exec.cli.common.terminal import (
    announce_compiling,
    console,
    interruptible,
    plain,
    print_json,
    say,
)
from gpc_exec.results.wording import burn_size
from scenarios.text.errors import InputError, Location
from scenarios.text.formatting import clock, date_and_time

EXAMPLE = "Example: gpc plan --orbiter orbiter.tle --target iss.tle --out flight.yaml"


def plan(
    orbiter: Annotated[Path, typer.Option(metavar="FILE", help="The Orbiter's state file.")],
    target: Annotated[Path, typer.Option(metavar="FILE", help="The target's state file.")],
    epoch: Annotated[
        str | None,
        typer.Option(metavar="UTC", help="When to start. By default, at the later of the states."),
    ] = None,
    ti: Annotated[
        str | None, typer.Option(metavar="UTC", help="The time of Ti. By default it is chosen.")
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own burns, in YAML. By default they are chosen."),
    ] = None,
    keep_out: Annotated[
        str | None,
        typer.Option(metavar="RADIUS", help="How far to stay from the target; by default 3 nmi."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FLIGHT.yaml", help="Write a scenario that flies it.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write a page that shows it.")
    ] = None,
    force: options.Force = False,
    _units: options.Units = None,
    as_json: options.Json = False,
) -> None:
    """Plan the burns from the Orbiter's orbit to the start of the onboard rendezvous."""
    with interruptible(lambda: "before the plan was made."):
        from gpc_exec.api.planning import RendezvousPlan
        from gpc_exec.storage.safe_writing import claim, write_text
        from scenarios.planning.problem import read_problem

        problem = read_problem(orbiter, target, epoch, ti, table, keep_out)
        if out and report and out.resolve() == report.resolve():
            raise InputError("--out writes this file too; choose another", Location("--report"))
        for file in filter(None, (out, report)):
            claim(file.parent, [file.name], force)
        found = RendezvousPlan(problem, announce_compiling)
        if out is not None:
            found.save(out, force=force)
        if report is not None:
            write_text(report, found.report())
    if as_json:
        print_json(found.summary())
        return
    _describe(found.summary())
    if out is not None:
        say(f"Scenario: {out}")
    if report is not None:
        say(f"Report: {report}")


def _describe(summary: Mapping[str, Any]) -> None:
    from gpc_exec.results.news import plan_news

    orbiter, target, phase = summary["orbiter"], summary["target"], summary["phase_deg"]
    say(
        f"{orbiter['name']} to {target['name']}, from {date_and_time(summary['start_utc'])} UTC",
        "bold",
    )
    total = f"Total through Ti: {summary['total_dv_fps']:.1f} ft/s."
    announce(total, plan_news(summary))
    say(f"The Orbiter is in an orbit of {_orbit(orbiter)} nmi, and the target {_orbit(target)}.")
    side = "behind" if phase >= 0 else "ahead"
    say(f"It starts {abs(phase):.1f}° {side}, with {summary['wedge_deg']:.2f}° between the planes.")

    caption = "Velocities in ft/s, in LVLH. Distances in nmi."
    table = Table(
        "Burn",
        "TIG (UTC)",
        box=box.SIMPLE_HEAD,
        caption=caption,
        collapse_padding=True,
        pad_edge=False,
    )
    for heading in ("ΔVX", "ΔVY", "ΔVZ", "Total", "Behind", "Orbit after"):
        table.add_column(heading, justify="right", no_wrap=True)
    for burn in summary["burns"]:
        dv, time = burn["dv_fps"], date_and_time(burn["tig_utc"])[5:]
        sizes = *(f"{part:+z.1f}" for part in dv), f"{burn_size(dv):.1f}"
        table.add_row(plain(burn["name"]), time, *sizes, f"{burn['behind_nmi']:,.0f}", _orbit(burn))
    console().print(table)

    minutes = summary["ti_to_sunset_s"] / 60
    when = f"{clock(summary['ti_s'])} from the start and {minutes:.0f} min before sunset"
    say(f"Ti is at {date_and_time(summary['ti_utc'])} UTC, {when}.")


def _orbit(orbit: Mapping[str, float]) -> str:
    return f"{orbit['apogee_nmi']:.1f}×{orbit['perigee_nmi']:.1f}"
