"""The report of one flight."""

from collections.abc import Callable

from gpc_exec.results.capabilities.table import CAPABILITIES
from gpc_exec.results.pages.parts import Section
from gpc_exec.results.pages.render import render_page
from gpc_exec.results.report.burns import burns
from gpc_exec.results.report.executive import executive
from gpc_exec.results.report.header import header
from gpc_exec.results.report.innovations import filter_fit
from gpc_exec.results.report.logs import alarms, crew_log, event_log
from gpc_exec.results.report.measurements import measurements
from gpc_exec.results.report.navigation import navigation_error, orbit
from gpc_exec.results.report.navigator import navigator
from gpc_exec.results.report.relative_motion import relative_motion
from gpc_exec.results.report.replay import difference_from_log, samples
from gpc_exec.results.result import Result

SECTIONS: tuple[Callable[[Result], Section | None], ...] = (
    *(section for capability in CAPABILITIES for section in capability.sections),
    relative_motion,
    difference_from_log,
    samples,
    filter_fit,
    orbit,
    burns,
    event_log,
    navigator,
    navigation_error,
    measurements,
    executive,
    alarms,
    crew_log,
)


def render_report(result: Result) -> str:
    return render_page(header(result), (section(result) for section in SECTIONS))
