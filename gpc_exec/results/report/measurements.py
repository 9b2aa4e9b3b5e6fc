"""Each kind of mark: its residuals, and what the filter did with them."""

import math
from typing import NamedTuple

import numpy as np

from compool.codes import FORCED, NO_MARK, PROCESSED, RADAR, RANGE, RANGE_RATE, REJECTED, STAT
from gpc_exec.results.history import Marks
from gpc_exec.results.innovations import is_settled
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREY, MINUTE, ORANGE, PALE_BLUE, RED, SignedLog
from gpc_exec.results.pages.parts import KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.pages.thinning import evenly
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import fixed
from scenarios.text.measures import amount
from sops.sensors import MARK_KINDS

_SCALES = {RANGE: SignedLog(100, "ft"), RANGE_RATE: SignedLog(1, "ft/s")}
_RADAR_ANGLE_SCALE, _OPTICAL_SCALE = SignedLog(0.1, "deg"), SignedLog(0.01, "deg")
_EDITS = {
    PROCESSED: KeyEntry("Used", BLUE, "dot"),
    FORCED: KeyEntry("Forced", ORANGE, "dot"),
    STAT: KeyEntry("Inhibited", GREY, "dot"),
    REJECTED: KeyEntry("Rejected", RED, "cross"),
}
_LIMIT = KeyEntry("Edit limit", PALE_BLUE, "area")
_LESSON = (
    "A mark is one measurement, and its residual is what the sensor said minus what the filter "
    "expected. Healthy residuals scatter about zero. The filter rejects one that is beyond its "
    "edit limit, unless the crew forces it; an inhibited mark is only displayed."
)


class _Kind(NamedTuple):
    """The marks of one kind, in its scale's unit."""

    name: str
    scale: SignedLog
    time: Array
    edit: Array
    residual: Array
    ratio: Array

    @property
    def title(self) -> str:
        return MARK_KINDS[self.name].title


def measurements(result: Result) -> Section | None:
    every_kind = (_marks_of(name, result.history.marks) for name in MARK_KINDS)
    if not (kinds := [kind for kind in every_kind if len(kind.time)]):
        return None
    seen = [entry for code, entry in _EDITS.items() if any(code in kind.edit for kind in kinds)]
    plots = Plots([_plot(kind) for kind in kinds], 2, [*seen, _LIMIT])
    headings = ["Measurement", *(entry.text for entry in _EDITS.values()), "RMS, once settled"]
    table = Table(headings, [_row(kind) for kind in kinds])
    return Section("marks", "Residuals and edits", _LESSON, [plots, table])


def _marks_of(name: str, marks: Marks) -> _Kind:
    slot, source, *_ = MARK_KINDS[name]
    taken = marks.edit[:, slot] != NO_MARK
    if source is not None:
        taken &= marks.angle_source == source
    edit, residual, ratio = (a[taken, slot] for a in (marks.edit, marks.residual, marks.ratio))
    if slot not in _SCALES:
        residual = np.degrees(residual)
    scale = _SCALES.get(slot, _RADAR_ANGLE_SCALE if source == RADAR else _OPTICAL_SCALE)
    return _Kind(name, scale, marks.time[taken], edit, residual, ratio)


def _plot(kind: _Kind) -> Plot:
    with np.errstate(divide="ignore", invalid="ignore"):
        traces = [figures.band(_LIMIT.text, kind.time, np.abs(kind.residual / kind.ratio))]
    for code, entry in _EDITS.items():
        shown = np.flatnonzero(kind.edit == code)
        if code != REJECTED:
            shown = shown[evenly(len(shown))]
        if len(shown):
            style = {"symbol": "x", "size": 7} if code == REJECTED else {"size": 3, "opacity": 0.7}
            minutes, residual = kind.time[shown] / MINUTE, kind.residual[shown]
            traces.append(figures.points(entry.text, minutes, residual, entry.colour, **style))
    figure = kind.scale.figure(traces, figures.time_axis())
    return Plot(kind.name, kind.title, figure, 230, reading=MARK_KINDS[kind.name].how_to_read)


def _row(kind: _Kind) -> list[str]:
    used = kind.residual[np.isin(kind.edit, (PROCESSED, FORCED)) & is_settled(kind.time)]
    rms = "—"
    if len(used):
        size = math.hypot(*used) / math.sqrt(len(used))
        rms = amount(size, kind.scale.unit, max(0, 2 - round(math.log10(kind.scale.knee))))
    return [kind.title, *(fixed(int((kind.edit == code).sum())) for code in _EDITS), rms]
