"""`gpc campaign`: fly many dispersed cases of a scenario."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich import box
from rich.table import Column, Table

from gpc_exec.cli.common import options
from gpc_exec.cli.common.debrief import announce
from gpc_exec.cli.common.terminal import (
    announce_compiling,
    console,
    interruptible,
    print_json,
    prints_set_aside,
    progress_bar,
    remark,
    say,
)
from gpc_exec.results.wording import distance_of, spaced
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.text.measures import amount

if TYPE_CHECKING:
    from gpc_exec.campaign.plan import Plan
    from gpc_exec.campaign.results import Results

EXAMPLE = "Example: gpc campaign iss-rendezvous --runs 100 --out out/campaign"


def campaign(
    scenario: options.ScenarioName = DEFAULT_SCENARIO,
    *,
    runs: Annotated[int, typer.Option(metavar="N", help="The number of cases.")],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="A folder for the results, or one to resume.")
    ],
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The seed from which each case's is spawned.")
    ] = None,
    settings: options.Settings = None,
    with_file: options.WithFile = None,
    budget: Annotated[
        bool,
        typer.Option("--budget", help="Fly each run again without each group of errors in turn."),
    ] = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    force: Annotated[
        bool,
        typer.Option(
            "--force", help="Discard a different campaign in the folder, or this one's bad lines."
        ),
    ] = False,
    _units: options.Units = None,
    as_json: options.Json = False,
) -> None:
    """Fly many dispersed cases of a scenario. The same command resumes an unfinished campaign."""
    with interruptible(lambda: "before the campaign began."), prints_set_aside(as_json):
        from gpc_exec.campaign.files import write_results
        from gpc_exec.campaign.flying import check_options, open_results
        from gpc_exec.campaign.plan import Plan

        check_options(runs, workers, scheduler)
        plan = Plan(scenario, seed, settings or (), announce_compiling, with_file, budget)
        results, cases = open_results(plan, out, runs, force), runs * len(plan.variants)
    advice = "cases saved. The same command will resume."
    with results, interruptible(lambda: f"with {len(results):,} of {cases:,} {advice}"):
        if runs % (points := plan.dispersions.grid_size):
            remark(f"The grid has {points:,} points, so {runs:,} cases do not cover it evenly.")
        if version := results.other_version:
            remark(f"These cases were flown by version {version}; this one may fly them otherwise.")
        elif len(results):
            remark(f"Resuming: {len(results):,} of {cases:,} cases are already flown.")
        if len(results) < cases:
            _fly(plan, results, cases, workers, scheduler)
        summary = write_results(plan, results)
    print_json(summary) if as_json else _describe(summary, out)


def _fly(
    plan: "Plan", results: "Results", runs: int, workers: int | None, scheduler: str | None
) -> None:
    from gpc_exec.campaign.flying import fly_missing

    with progress_bar(plan.scenario.name, runs) as show:
        show(len(results), "starting the workers")
        fly_missing(
            plan,
            results,
            workers,
            scheduler,
            on_case=lambda: show(len(results), f"{len(results):,} of {runs:,} cases"),
            on_idle=lambda: remark("Waiting for a worker to join."),
        )


def _describe(summary: Mapping[str, Any], out: Path) -> None:
    from gpc_exec.campaign.news import case_title, misses, news_of

    runs, news = summary["runs"], news_of(summary)
    say(f"{summary['scenario']}, campaign seed {summary['seed']}", "bold")
    announce(f"{news.headline}.", news)
    outcomes = summary["outcomes"].items()
    say(", ".join(f"{n:,} {spaced(name)} ({n / runs:.1%})" for name, n in outcomes) + ".")
    for where, miss in misses(summary):
        median, most = (distance_of(miss[key]) for key in ("median", "max"))
        say(f"Miss{where}: median {median}, worst {most}.")
    if closest := summary["closest_approach"]:
        median, least = (distance_of(closest["range_ft"][key]) for key in ("median", "min"))
        say(f"Closest approach: median {median}, least {least}, in case {closest['case']}.")
    if allowance := summary["allowance"]:
        kinds = ("dv_fps", "ft/s", "burns"), ("propellant_lb", "lb", "propellant")
        needs = (
            f"{amount(allowance[key], given, 2)} of {what}"
            for key, given, what in kinds
            if allowance[key]
        )
        say(f"Enough for 99% of these cases: {', and '.join(needs)}.")
    if nees := summary["nees"]:
        say(f"Mean NEES of relative position: {nees['mean']:.2f}, against {nees['expected']:g}.")
    if nees := summary["statistics"].get("navigator.nees"):
        say(f"That is the Shuttle filter's. Your navigator's is {nees['mean']:.2f}.")
    if summary["budget"]:
        _describe_budget(summary["budget"])
    worst = summary["worst"][0]
    say(f"\nThe worst is case {case_title(worst)}: {spaced(worst['outcome'])}.")
    for line in worst.get("traceback", "").splitlines():
        say(line)
    say(f"To fly it again:\n  {worst['run']}\nTo step through it:\n  {worst['debug']}\n")
    say(f"Report: {out / 'report.html'}")


def _describe_budget(budget: dict[str, Any]) -> None:
    from gpc_exec.campaign.budget import budget_table, leading_source

    headings, rows = budget_table(budget)
    # Only the headings may wrap, and then the table fits in 80 columns.
    columns = (
        Column(
            heading,
            justify="right" if i else "left",
            width=max(map(len, [*heading.split(), *cells])),
        )
        for i, (heading, *cells) in enumerate(zip(headings, *rows, strict=True))
    )
    table = Table(*columns, box=box.SIMPLE, padding=(0, 0, 0, 1), pad_edge=False, show_edge=False)
    for row in rows:
        table.add_row(*row)
    console().print(table)
    say(leading_source(budget), "bold")
