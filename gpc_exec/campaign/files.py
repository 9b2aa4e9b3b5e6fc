"""The files that a finished campaign leaves beside its results."""

import json
from typing import Any

from gpc_exec.campaign.budget import summarise_budget, with_every_error
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.report import render_report
from gpc_exec.campaign.results import FINAL_FILES, Results
from gpc_exec.campaign.statistics import Tally, summarise
from gpc_exec.campaign.sweeps import summarise_sweeps
from gpc_exec.campaign.table import write_cases
from gpc_exec.storage.safe_writing import write_text, write_whole


def write_results(plan: Plan, results: Results) -> dict[str, Any]:
    """Returns the summary, which is written last: a folder that has one is complete."""
    summary_file, cases_file, report_file, corridor_file = map(results.path.with_name, FINAL_FILES)
    tally = Tally(with_every_error(plan, results))
    summary = summarise(plan, tally, results.other_version) | {
        "sweeps": summarise_sweeps(plan, with_every_error(plan, results)),
        "budget": summarise_budget(plan, results),
    }
    write_whole(cases_file, lambda draft: write_cases(draft, plan, tally, results))
    if tally.corridor.step:
        write_whole(corridor_file, tally.corridor.write_csv)
    write_text(report_file, render_report(plan, tally, summary))
    write_text(summary_file, json.dumps(summary, indent=2) + "\n")
    return summary
