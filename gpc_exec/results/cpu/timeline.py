"""A timeline of the CPU, which zooms to the first trouble and to each task's worst response."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREY, INK, PALE_BLUE, RED
from gpc_exec.results.pages.parts import Json, KeyEntry, Plot, Plots
from gpc_exec.scheduler import SECOND, Executive, Process
from gpc_exec.scheduler.history import DEADLOCK, LATE, RELEASE, RUN, TROUBLES
from gpc_exec.scheduler.spans import BLOCKED, HOLDING, PENDING, Span, spans
from gpc_exec.scheduler.units import duration_text

_USUAL_SPAN = 8 * SECOND
_MOST_SPANS, _MOST_MOMENTS = 2500, 40
_PALE_RED = "#f6c9cd"
_BARS = {
    PENDING: ("Released, and waiting for the CPU", PALE_BLUE, 0.62),
    BLOCKED: ("Blocked by a lock", _PALE_RED, 0.62),
    RUN: ("Running", BLUE, 0.62),
    HOLDING: ("Holding a lock", INK, 0.14),
}
"""Each kind's meaning, colour and thickness, in the order of painting."""


class Moment(NamedTuple):
    title: str
    start: int
    end: int


def spans_of(executive: Executive, start: int, end: int) -> Iterator[Span]:
    """It looks back for what was already open, as far as the oldest cycle could have begun."""
    processes, end = executive.processes.values(), min(end, executive.now)
    ages = [p.worst if p.released is None else max(p.worst, end - p.released) for p in processes]
    look_back = min(max(ages, default=0), 100 * (end - start))
    return spans(executive.history.between(start - look_back, end), start, end)


def moments(executive: Executive, usual: Mapping[str, tuple[int, int]]) -> list[Moment]:
    """What is worth a look, the worst news first. `usual` are shown when nothing went wrong."""
    found = [*_first_trouble(executive), *(Moment(title, *span) for title, span in usual.items())]
    for process in _by_priority(executive):
        if process.finished and process.worst:
            title = f"{process.name} at its worst, {duration_text(process.worst)}"
            found.append(_around(title, process.worst_released, process.worst))
    cut = (m._replace(start=max(m.start, 0), end=min(m.end, executive.now)) for m in found)
    return [moment for moment in cut if moment.end > moment.start][:_MOST_MOMENTS]


def usual_moments(first_targeting: int | None) -> dict[str, tuple[int, int]]:
    """A flight's, for when nothing went wrong."""
    starts = {"The first targeting solution": first_targeting, "The start": 0}
    return {title: (time, time + _USUAL_SPAN) for title, time in starts.items() if time is not None}


def _first_trouble(executive: Executive) -> Iterator[Moment]:
    if alarm := next((alarm for alarm in executive.alarms if alarm.kind), None):
        process = executive.processes[alarm.source]
        usual = process.every or process.deadline or process.worst or alarm.time
        if alarm.kind == DEADLOCK and process.released is not None:
            usual = 2 * (alarm.time - process.released) or usual
        after = usual // 4 if alarm.kind in (DEADLOCK, LATE) else max(usual, process.worst)
        title = f"First trouble, at {duration_text(alarm.time)}: {alarm.message.split(':')[0]}"
        before = usual if alarm.kind == DEADLOCK else 2 * usual  # A sound cycle, for contrast.
        yield _around(title, alarm.time - before, before + after)


def _around(title: str, start: int, length: int) -> Moment:
    return Moment(title, start - length // 8 - 1, start + length + length // 8 + 1)


def _by_priority(executive: Executive) -> list[Process]:
    return sorted(executive.processes.values(), key=lambda process: -process.priority)


def timeline(executive: Executive, usual: Mapping[str, tuple[int, int]]) -> Plots | None:
    """None if there is no history, as straight after a checkpoint."""
    shown, drawn = _drawn(executive, moments(executive, usual))
    names = {span.task for span in drawn}
    rows = {
        n: row for row, n in enumerate(p.name for p in _by_priority(executive) if p.name in names)
    }
    if not shown or not rows:
        return None
    drawn = [span for span in drawn if span.task in rows]
    traces = [bars for kind in _BARS for bars in _bars(kind, drawn, rows)]
    traces += _marks((RELEASE,), drawn, rows, 0.4, GREY, "triangle-up", 6)
    traces += _marks(TROUBLES, drawn, rows, 0.0, RED, "x", 11)
    tasks = {
        "tickvals": list(rows.values()),
        "ticktext": list(map(figures.literal, rows)),
        "tickfont": {"size": 10},
        "range": [len(rows) - 0.4, -0.5],
        "zeroline": False,
        "fixedrange": True,
    }
    seconds = figures.axis("Seconds from the start", zeroline=False, range=_range(shown[0]))
    layout = {"barmode": "overlay", "margin": {"t": 44}, "shapes": _gaps(shown, executive.now)}
    figure = figures.figure(traces, seconds, tasks, (), updatemenus=[_menu(shown)], **layout)
    reading = (
        "Choose a moment from the menu, and drag across the plot to zoom further. Grey stretches "
        "are not drawn here; `gpc schedule --out` writes any span as a trace."
    )
    title, kinds = "Who had the CPU, highest priority first", {span.kind for span in drawn}
    key = [KeyEntry(text, colour, "area") for k, (text, colour, _) in _BARS.items() if k in kinds]
    key += [
        KeyEntry("Release", GREY, "dot"),
        *[KeyEntry("Alarm", RED, "cross")] * any(kinds & {*TROUBLES}),
    ]
    return Plots([Plot("timeline", title, figure, 110 + 25 * len(rows), reading=reading)], key=key)


def _drawn(executive: Executive, wanted: Sequence[Moment]) -> tuple[list[Moment], list[Span]]:
    """A moment that is too busy to draw keeps its end. Those that overlap are read as one."""
    shown = []
    for moment in wanted:
        entries = deque(executive.history.between(moment.start, moment.end), _MOST_SPANS)
        if entries:
            is_cut = len(entries) == _MOST_SPANS
            shown.append(moment._replace(start=entries[0][0]) if is_cut else moment)
    return shown, [span for ends in _merged(shown) for span in spans_of(executive, *ends)]


def _merged(shown: Sequence[Moment]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(moment[1:] for moment in shown):
        if merged and start <= merged[-1][1]:
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return merged


def _bars(kind: str, drawn: Sequence[Span], rows: Mapping[str, int]) -> Iterator[Json]:
    meaning, colour, thickness = _BARS[kind]
    by_task: dict[str, list[Span]] = {}
    for span in drawn:
        if span.kind == kind:
            by_task.setdefault(span.task, []).append(span)
    for name, pieces in by_task.items():
        labels = (f"{figures.literal(p.label)} {duration_text(p.end - p.start)}" for p in pieces)
        yield {
            "type": "bar",
            "orientation": "h",
            "name": figures.literal(name if kind == RUN else meaning),
            "y": [rows[name]] * len(pieces),
            "base": [piece.start / SECOND for piece in pieces],
            "x": [(piece.end - piece.start) / SECOND for piece in pieces],
            "customdata": [label.strip() for label in labels],
            "hovertemplate": "%{customdata}, from %{base:.6~f} s",
            "width": thickness,
            # The outline keeps a short slice in sight.
            "marker": {"color": colour, "line": {"color": colour, "width": 0.6 * (kind == RUN)}},
        }


def _marks(
    kinds: Sequence[str],
    drawn: Sequence[Span],
    rows: Mapping[str, int],
    below: float,
    *look: object,
) -> list[Json]:
    marks = [span for span in drawn if span.kind in kinds]
    trace = {
        "type": "scatter",
        "mode": "markers",
        "x": [mark.start / SECOND for mark in marks],
        "y": [rows[mark.task] + below for mark in marks],
        "customdata": [figures.literal(mark.label or "Released") for mark in marks],
        "hovertemplate": "%{customdata}, at %{x:.6~f} s<extra></extra>",
        "marker": dict(zip(("color", "symbol", "size"), look, strict=True)),
    }
    return [trace] if marks else []


def _range(moment: Moment) -> list[float]:
    return [moment.start / SECOND, moment.end / SECOND]


def _menu(shown: Sequence[Moment]) -> Json:
    buttons = [
        {
            "label": figures.literal(m.title),
            "method": "relayout",
            "args": [{"xaxis.range": _range(m)}],
        }
        for m in shown
    ]
    place = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "bottom", "pad": {"b": 6}}
    return {"buttons": buttons, "bgcolor": "#ffffff", **place}


def _gaps(shown: Sequence[Moment], now: int) -> list[Json]:
    """An empty stretch would pass for an idle CPU."""
    edges = [0, *(time for ends in _merged(shown) for time in ends), now]
    look = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": "#e4e7ec",
        "layer": "below",
    }
    gaps = zip(edges[::2], edges[1::2], strict=True)
    return [
        look | {"x0": a / SECOND, "x1": b / SECOND, "line": {"width": 0}} for a, b in gaps if b > a
    ]
