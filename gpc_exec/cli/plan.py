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
from scenarios.text.measures import plain_number, unit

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
    speed, distance = unit("ft/s"), unit("nmi")
    total = f"Total through Ti: {plain_number(summary['total_dv_fps'], 'ft/s', 1)} {speed}."
    announce(total, plan_news(summary))
    orbits = f"{_orbit(orbiter)} {distance}, and the target {_orbit(target)}"
    say(f"The Orbiter is in an orbit of {orbits}.")
    side = "behind" if phase >= 0 else "ahead"
    say(f"It starts {abs(phase):.1f}° {side}, with {summary['wedge_deg']:.2f}° between the planes.")

    caption = f"Velocities in {speed}, in LVLH. Distances in {distance}."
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
        parts = (plain_number(part, "ft/s", 1, "+z") for part in dv)
        size = plain_number(burn_size(dv), "ft/s", 1)
        behind = plain_number(burn["behind_nmi"], "nmi", 0, ",")
        table.add_row(plain(burn["name"]), time, *parts, size, behind, _orbit(burn))
    console().print(table)

    minutes = summary["ti_to_sunset_s"] / 60
    when = f"{clock(summary['ti_s'])} from the start and {minutes:.0f} min before sunset"
    say(f"Ti is at {date_and_time(summary['ti_utc'])} UTC, {when}.")


def _orbit(orbit: Mapping[str, float]) -> str:
    return "×".join(plain_number(orbit[key], "nmi", 1) for key in ("apogee_nmi", "perigee_nmi"))
