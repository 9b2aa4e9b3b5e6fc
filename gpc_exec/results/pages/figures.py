"""Plotly figures as plain data. The page's script adds the look that they all share.

Plotly reads tags in its text, so these helpers escape what they are given. Text that goes into a
figure by another way must pass through `literal`.
"""

import html
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gpc_exec.results.pages.parts import Json
from gpc_exec.results.pages.thinning import MOST_POINTS, keeping_peaks, unbroken_runs
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import significant
from scenarios.text.measures import converted, unit

INK, GREY, STEEL = "#16233a", "#8792a3", "#aab5c6"
BLUE, ORANGE, GREEN, RED = "#1c64c4", "#d9730d", "#12805c", "#cc2f3c"
PALE_BLUE, PALE_GREEN, PALE_GREY = "#d9e7f9", "#dcf1e8", "#e6e9ef"

MINUTE = 60.0
_MOST_DECADE_TICKS = 5


class Label(NamedTuple):
    """A name for a point. The browser finds it a clear place, and again after each zoom."""

    x: float
    y: float
    text: str
    colour: str = INK


def literal(text: str) -> str:
    return html.escape(text, quote=False)


def numbers(values: ArrayLike, digits: int = 6) -> list[float | None]:
    """So many significant digits. What is not finite is null, which breaks a line."""
    given = np.asarray(values, float)
    with np.errstate(all="ignore"):
        places = digits - 1 - np.floor(np.log10(np.abs(given)))
        scale = 10.0 ** np.abs(places)  # Negative powers of ten are not exact.
        short = np.where(places > 0, np.rint(given * scale) / scale, np.rint(given / scale) * scale)
    shown = np.where(np.isfinite(short), short, given).astype(object)
    shown[~np.isfinite(given)] = None
    return list(shown.tolist())


def figure(
    traces: Iterable[Json], x: Json, y: Json, labels: Iterable[Label] = (), **layout: object
) -> Json:
    """Along an axis from `measured_axis`, the traces, labels and shapes are converted."""
    drawn = {
        "data": list(traces),
        "layout": {"xaxis": x, "yaxis": y, **layout},
        "labels": [
            label._replace(text=literal(label.text))._asdict()
            for label in labels
            if math.isfinite(label.x + label.y)
        ],
    }
    for letter in "xy":
        _convert(drawn, letter)
    return drawn


def _convert(drawn: Json, letter: str) -> None:
    """Traces, shapes and axes may be shared with other figures, so they are copied."""
    layout = drawn["layout"]
    along = layout[f"{letter}axis"] = dict(layout[f"{letter}axis"])
    if (factor := along.pop("factor", 1.0)) == 1:
        return

    def scaled(holder: Json, *keys: str) -> Json:
        values = {key: factor * np.array(holder[key], float) for key in keys if key in holder}
        return holder | {key: numbers(v) if v.ndim else float(v) for key, v in values.items()}

    layout[f"{letter}axis"] = scaled(along, "range")
    for part in ("data", "labels"):
        drawn[part] = [scaled(each, letter) for each in drawn[part]]
    for part in layout.keys() & {"shapes", "annotations"}:
        keys = letter, f"{letter}0", f"{letter}1"
        layout[part] = [
            each if each.get(f"{letter}ref") == "paper" else scaled(each, *keys)
            for each in layout[part]
        ]


def measured_axis(title: str, given: str, **options: object) -> Json:
    """For data in the unit `given`, which `figure` converts. `{}` in the title is the unit shown.

    A linear axis's `range` is converted too. Ticks and hover text are left to the caller.
    """
    return axis(title.replace("{}", unit(given)), factor=converted(1.0, given), **options)


def axis(title: str, **options: object) -> Json:
    return {"title": {"text": literal(title)}, **options}


def time_axis(end: float | None = None) -> Json:
    """In minutes: from the start to `end` seconds, or else just so far as the data go."""
    span = {} if end is None else {"range": [0, max(end, 1) / MINUTE]}
    return axis("Minutes from the start", hoverformat=".2f", **span)


def line(name: str, x: ArrayLike, y: ArrayLike, colour: str, **style: object) -> Json:
    return _scatter(name, x, y) | {"mode": "lines", "line": {"color": colour, "width": 1.5} | style}


def points(name: str, x: ArrayLike, y: ArrayLike, colour: str, **style: object) -> Json:
    marker = {"color": colour, "size": 4} | style
    return _scatter(name, x, y) | {"mode": "markers", "marker": marker}


def failure_mark(place: Label) -> Json:
    """Where a flight ended in failure."""
    return points(place.text, [place.x], [place.y], RED, symbol="x", size=11)


def _scatter(name: str, x: ArrayLike, y: ArrayLike) -> Json:
    return {"type": "scatter", "name": literal(name), "x": numbers(x), "y": numbers(y)}


def series(time: Array, values: Array, most: int = MOST_POINTS) -> tuple[Array, Array]:
    """Minutes and values for a line: thinned, and broken where the series pauses."""
    kept = [run[keeping_peaks(values[run], share)] for run, share in unbroken_runs(time, most)]
    return joined([time[run] / MINUTE for run in kept]), joined([values[run] for run in kept])


def joined(pieces: Sequence[Array]) -> Array:
    """One array, with a NaN between pieces so that their lines stay apart."""
    return np.concatenate([np.empty(0), *(np.append(piece, np.nan) for piece in pieces)])[:-1]


def band(name: str, time: Array, half_width: Array, colour: str = PALE_BLUE) -> Json:
    """The area within `half_width` of zero."""
    known = np.isfinite(half_width)
    time, half_width = time[known], half_width[known]
    x, y = [], []
    for run, share in unbroken_runs(time, MOST_POINTS // 2):
        kept = run[keeping_peaks(half_width[run], share)]
        x.append(np.concatenate([time[kept], time[kept][::-1]]) / MINUTE)
        y.append(np.concatenate([half_width[kept], -half_width[kept][::-1]]))
    outline = line(name, joined(x), joined(y), colour, width=1)
    return outline | {"fill": "toself", "fillcolor": colour, "hoveron": "points"}


def time_rules(times: Iterable[float], colour: str = ORANGE) -> list[Json]:
    """Upright lines at so many seconds, for a layout's `shapes`."""
    style = {"color": colour, "width": 1, "dash": "dot"}
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": style}
    return [rule | {"x0": time / MINUTE, "x1": time / MINUTE} for time in times]


@dataclass(frozen=True)
class SignedLog:
    """A y scale for signed values over many decades: linear within `knee`, logarithmic beyond."""

    knee: float
    """A power of ten, which is the first tick."""
    unit: str
    """Of the knee and the traces. They are drawn in the user's units."""

    def figure(self, traces: Sequence[Json], x: Json, **layout: object) -> Json:
        """The traces hold true values, which still show under the pointer."""
        values = [converted(np.array(trace["y"], float), self.unit) for trace in traces]
        largest = max(float(np.nanmax(np.abs(y), initial=self._knee)) for y in values)
        scaled = [
            trace
            | {
                "y": numbers(self._height(y), 4),
                "customdata": numbers(y, 4),
                "hovertemplate": f"%{{customdata:,}} {literal(unit(self.unit))} at %{{x}} min",
            }
            for trace, y in zip(traces, values, strict=True)
        ]
        return figure(scaled, x, self._axis(largest), (), **layout)

    @property
    def _knee(self) -> float:
        """The power of ten that is nearest to the converted knee."""
        return float(self.knee * 10.0 ** math.floor(math.log10(converted(1.0, self.unit)) + 0.5))

    def _height(self, values: ArrayLike) -> Array:
        return np.asarray(np.arcsinh(2 * np.asarray(values) / self._knee))

    def _axis(self, largest: float) -> Json:
        decades = math.floor(math.log10(largest / self._knee)) + 1
        stride = math.ceil(decades / _MOST_DECADE_TICKS)
        sizes = [self._knee * 10.0**power for power in range(stride - 1, decades, stride)]
        ticks = [*(-size for size in reversed(sizes)), 0.0, *sizes]
        top = 1.08 * float(self._height(largest))
        return axis(
            unit(self.unit),
            range=[-top, top],
            tickvals=numbers(self._height(ticks), 4),
            ticktext=[significant(tick, 1) for tick in ticks],
        )
