"""`gpc compare`: the differences between two flights, estimates or ephemerides."""

from pathlib import Path
from typing import Annotated

import typer

from gpc_exec.cli.common import options
from gpc_exec.cli.common.debrief import announce, conclude, show_table
from gpc_exec.cli.common.terminal import interruptible, say

EXAMPLE = "Example: gpc compare run.mcap run.mcap --out differences"
_SIDE = "A folder of results, a run.mcap or an ephemeris."


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help=_SIDE)],
    b: Annotated[Path, typer.Argument(metavar="B", help=_SIDE)],
    out: options.OutFolder = None,
    force: options.Force = False,
    _units: options.Units = None,
    as_json: options.Json = False,
) -> None:
    """Show how B differs from A: in its states, its burns and its settings."""
    with interruptible(lambda: "before the comparison was made."):
        from gpc_exec.analysis.comparison import report
        from gpc_exec.analysis.comparison.differences import Comparison

        found = Comparison(a, b)
        files = [] if out is None else found.save(out, force=force)
    summary = found.summary()
    if not as_json:
        news = report.comparison_news(summary)
        announce(f"{news.headline}.", news)
        for table in (report.position_table, report.burn_table, report.settings_table):
            show_table(table(summary))
        if summary["settings"] == []:
            say("The settings are the same.")
        if lacking := [key for key in ("burns", "settings") if summary[key] is None]:
            say(f"The {' and '.join(lacking)} are not compared, because A or B does not give them.")
    conclude(summary, files, as_json)
