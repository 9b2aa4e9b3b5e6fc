"""The report of one flight."""

from collections.abc import Callable

from gpc_exec.recording.result import Result
from gpc_exec.report.frame import Section, render_page
from gpc_exec.report.sections.burns import burns
from gpc_exec.report.sections.docking import camera_view, docking_approach, jet_firings
from gpc_exec.report.sections.executive import executive
from gpc_exec.report.sections.header import header
from gpc_exec.report.sections.logs import alarms, crew_log
from gpc_exec.report.sections.measurements import measurements
from gpc_exec.report.sections.navigation import navigation_error, orbit
from gpc_exec.report.sections.relative_motion import relative_motion
from gpc_exec.report.sections.replay import difference_from_log, samples

SECTIONS: tuple[Callable[[Result], Section | None], ...] = (
    docking_approach,
    camera_view,
    jet_firings,
    relative_motion,
    difference_from_log,
    samples,
    orbit,
    burns,
    navigation_error,
    measurements,
    executive,
    alarms,
    crew_log,
)


def render_report(result: Result) -> str:
    return render_page(header(result), (section(result) for section in SECTIONS))
