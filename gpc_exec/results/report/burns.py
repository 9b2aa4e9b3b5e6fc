"""The burns that were flown."""

from gpc_exec.flight.telemetry import Triple
from gpc_exec.results.pages.parts import Section, Table
from gpc_exec.results.result import Result
from gpc_exec.results.wording import FPS_DIGITS, burn_size, fps
from scenarios.text.formatting import clock
from scenarios.text.measures import unit

_LESSON = (
    "Each burn is the change of velocity that the flight software asked for, in {}: +X ahead, "
    "+Y right and +Z down. The residual is what the IMUs said was still to go when it ended. "
    "Small midcourse burns are the sign of good navigation."
)


def burns(result: Result) -> Section | None:
    if not result.burns:
        return None
    rows = [
        [
            burn.name,
            burn.engine,
            clock(burn.tig),
            *_size_and_parts(burn.dv_lvlh),
            "burning" if burn.residuals is None else _size_and_parts(burn.residuals)[0],
            result.utc(burn.tig),
        ]
        for burn in result.burns
    ]
    headings = ["Burn", "Engine", "Ignition", "ΔV", "ΔVX", "ΔVY", "ΔVZ", "Residual", "UTC"]
    lesson = _LESSON.format(unit("ft/s"))
    return Section("burns", "Burns", lesson, [Table(headings, rows, text_columns=2)])


def _size_and_parts(velocity: Triple) -> list[str]:
    return [fps(burn_size(velocity)), *(fps(round(part, FPS_DIGITS)) for part in velocity)]
