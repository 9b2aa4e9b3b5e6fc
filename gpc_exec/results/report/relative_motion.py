"""The relative-motion plot, as crews drew it: the target at the origin, moving to the left."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gpc_exec.flight.downlists import PLANNED_CHASE
from gpc_exec.flight.telemetry import Waypoint
from gpc_exec.results import wording
from gpc_exec.results.capabilities.table import has_rendezvous
from gpc_exec.results.history import Track
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MINUTE,
    ORANGE,
    PALE_GREEN,
    PALE_GREY,
    RED,
    STEEL,
    Label,
)
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.pages.thinning import evenly, unbroken_runs
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import clock
from scenarios.text.measures import converted, unit

_WHOLE_READING = "Follow the track from Start. In {} the two axes have different scales."
_AGAINST_TRUTH = " Where dashes leave the solid line, navigation is wrong."
_CLOSE_UPS = (
    (
        "terminal",
        100,
        "Each orange dot is a burn, and a small one barely bends the path.",
    ),
    ("arrival", 16, "The miss also counts the distance out of this plane, which is not drawn."),
)
"""Each close-up's name, how many minutes before the arrival it begins, and how to read it."""
_MOST_PATH_POINTS = 3000
_KFT_BEYOND = 10_000.0
_ROOM = (0.04, 0.14)
"""The shares of a view that are added behind and ahead, where the last burns' labels go."""
_MET = KeyEntry("The miss allowed at an aim point", PALE_GREEN, "area")
_MISSED = KeyEntry("The miss allowed, which was exceeded", PALE_GREY, "area")
_LESSON = (
    "The target sits at the origin and flies to the left, along the V-bar; the Earth is below, "
    "down the R-bar. A lower orbit is a faster one, so the Orbiter gains while it is under the "
    "V-bar, and each loop takes one revolution."
)


class Path(NamedTuple):
    """The Orbiter's position in curvilinear LVLH, in feet."""

    name: str
    time: Array
    position: Array
    colour: str
    dashed: bool = False

    def since(self, start: float) -> "Path":
        kept = self.time >= start
        return self._replace(time=self.time[kept], position=self.position[kept])

    def at(self, time: float) -> tuple[float, float]:
        """Ahead and down."""
        ahead, down = (float(np.interp(time, self.time, self.position[:, i])) for i in (0, 2))
        return ahead, down


def relative_motion(result: Result) -> Section | None:
    if not has_rendezvous(result) or not (paths := flight_paths(result)):
        return None
    key = [KeyEntry(path.name, path.colour, "dashes" if path.dashed else "line") for path in paths]
    if result.burns:
        key.append(KeyEntry("Burn", ORANGE, "dot"))
    view = _view(result, paths, 0)
    reading = _WHOLE_READING.format(unit("kft"))
    reading += _AGAINST_TRUTH * (len({path.dashed for path in paths}) > 1)
    whole = Plot("approach", "The whole flight", view, 460, reading=reading)
    blocks: list[Block] = [Plots([whole], key=key)]
    close_ups = [
        Plot(name, f"The last {minutes} minutes", _view(result, paths, start), 380, reading=reading)
        for name, minutes, reading in _CLOSE_UPS
        if result.arrival and (start := result.arrival.time - minutes * MINUTE) > 0
    ]
    if close_ups:
        discs = dict.fromkeys(
            _MET if _is_met(result, point) else _MISSED for point in result.waypoints
        )
        blocks.append(Plots(close_ups, len(close_ups), [*discs]))
    if result.waypoints:
        blocks.append(_waypoint_table(result))
    return Section("motion", "Relative motion", _LESSON, blocks)


def flight_paths(result: Result) -> list[Path]:
    """The true path, the one in a log that has been departed from, and the navigated one."""
    paths: list[Path] = []

    def position_of(track: Track) -> Array:
        """It must not leap half a lap from the target, and every path counts the same laps."""
        if paths:
            start = max(track.time[0], paths[0].time[0])
            return track.unwrapped_position(start, paths[0].at(start)[0])
        if PLANNED_CHASE in result.tables and len(behind := result.tables[PLANNED_CHASE]["behind"]):
            return track.unwrapped_position(0.0, -behind[0])
        apart = np.linalg.norm(track.orbiter[:, :3] - track.target[:, :3], axis=1)
        return track.unwrapped_position(track.time[np.nan_to_num(apart, nan=np.inf).argmin()], 0.0)

    if (truth := result.history.truth) is not None and len(truth.time) > 1:
        paths.append(Path("True", truth.time, position_of(truth), STEEL))
    name = "Navigated" if result.original is None else "Navigated in this replay"
    for label, history, colour in (
        ("Navigated as recorded", result.original, RED),
        (name, result.history, BLUE),
    ):
        if history is not None and (known := history.in_rendezvous).sum() > 1:
            track = Track(*(column[known] for column in history.navigated))
            paths.append(Path(label, track.time, position_of(track), colour, dashed=True))
    return paths


def motion_figure(
    paths: Sequence[Path],
    target_name: str,
    burns: Sequence[Label] = (),
    aims: Sequence[Label] = (),
    starts: Sequence[Label] = (),
    allowed_miss: float = 0.0,
) -> Json:
    """Labels are placed in feet, ahead and down. A close view is drawn to scale."""
    reach = max(np.abs(p.position[np.isfinite(p.position)]).max(initial=0) for p in paths)
    given, size = ("kft", 1000.0) if reach > _KFT_BEYOND else ("ft", 1.0)
    shown, feet = unit(given), size / converted(1.0, given)
    burns, aims, starts = (
        [label._replace(x=label.x / feet, y=label.y / feet) for label in labels]
        for labels in (burns, aims, starts)
    )
    target = Label(0, 0, target_name)
    x = figures.axis(f"← +V-bar: ahead of the target, {shown}")
    # The title is turned on its side, so this arrow points down.
    y = figures.axis(f"← +R-bar: below the target, {shown}")
    ahead = np.concatenate([path.position[:, 0] for path in paths]) / feet
    rear, front = (end(ahead[np.isfinite(ahead)], initial=0) for end in (np.min, np.max))
    room = (front - rear) * np.array(_ROOM)
    x["autorangeoptions"] = {"include": figures.numbers([rear - room[0], front + room[1]])}
    # Of several aim points, each but the last has a burn's label by it already.
    named_aims = aims[-1:] if given == "ft" else ()
    bar = {"autorange": "reversed", "zerolinecolor": GREY, "zerolinewidth": 1.5}
    return figures.figure(
        [
            *(_path_trace(path, feet, shown) for path in paths),
            _markers("Start", starts, GREY, size=8),
            _markers(
                "Aim points", aims, INK, symbol="cross", size=8, color=[a.colour for a in aims]
            ),
            _markers("Target", [target], INK, symbol="diamond", size=12),
            _markers("Burns", burns, ORANGE, size=10, line={"color": "white", "width": 1.5}),
        ],
        x | bar,
        y | bar | ({"scaleanchor": "x"} if given == "ft" else {}),
        [target, *burns, *starts, *named_aims],
        shapes=[_disc(aim, allowed_miss / feet) for aim in aims],
    )


def _view(result: Result, paths: Sequence[Path], start: float) -> Json:
    burns = [
        Label(*paths[0].at(burn.tig), burn.name, ORANGE)
        # The largest have the first choice of room for a label.
        for burn in sorted(result.burns, key=lambda burn: -wording.burn_size(burn.dv_lvlh))
        if burn.tig >= start
    ]
    has_legs = len(result.waypoints) > 1
    aims = [
        Label(
            point.aim[0],
            point.aim[2],
            point.name if has_legs else "Aim point",
            GREEN if _is_met(result, point) else RED,
        )
        for point in result.waypoints
        if point.time >= start
    ]
    shown = [path.since(start) for path in paths]
    starts = [] if start else [Label(*paths[0].at(0), "Start", GREY)]
    miss = result.scenario.expect.miss
    return motion_figure(shown, result.target_name, burns, aims, starts, miss)


def _is_met(result: Result, point: Waypoint) -> bool:
    return math.dist(point.position, point.aim) <= result.scenario.expect.miss


def _path_trace(path: Path, feet: float, unit: str) -> Json:
    runs = unbroken_runs(path.time, _MOST_PATH_POINTS)
    kept = [run[evenly(len(run), share)] for run, share in runs]
    minutes, ahead, down = (
        figures.joined([values[run] for run in kept])
        for values in (path.time / MINUTE, path.position[:, 0] / feet, path.position[:, 2] / feet)
    )
    # Dashes are thinner, so that a solid path shows beneath them.
    dash, width = ("6px,4px", 1.6) if path.dashed else ("solid", 3.5)
    return figures.line(
        path.name, ahead, down, path.colour, dash=dash, width=width, simplify=False
    ) | {
        "customdata": figures.numbers(minutes),
        "hovertemplate": f"X %{{x:,.1f}}, Z %{{y:,.1f}} {unit} at %{{customdata:.1f}} min",
    }


def _markers(name: str, labels: Sequence[Label], colour: str, **style: object) -> Json:
    x, y = [label.x for label in labels], [label.y for label in labels]
    return figures.points(name, x, y, colour, **style) | {
        "text": [figures.literal(label.text) for label in labels],
        "hoverinfo": "text",
    }


def _disc(centre: Label, radius: float) -> Json:
    x, y = centre.x, centre.y
    corners = {"x0": x - radius, "x1": x + radius, "y0": y - radius, "y1": y + radius}
    colour = (_MET if centre.colour == GREEN else _MISSED).colour
    style = {"fillcolor": colour, "line": {"width": 0}, "layer": "below"}
    return {"type": "circle", **corners, **style}


def _waypoint_table(result: Result) -> Table:
    def vector(parts: Iterable[float]) -> str:
        return ",  ".join(wording.feet(part).replace(",", "\N{NNBSP}") for part in parts)

    rows = [
        [
            p.name,
            clock(p.time),
            vector(p.aim),
            vector(p.position),
            wording.feet(math.dist(p.position, p.aim)),
        ]
        for p in result.waypoints
    ]
    measured = (f"{name}, {unit('ft')}" for name in ("Aim X, Y, Z", "True X, Y, Z", "Miss"))
    return Table(["Aim point", "Time", *measured], rows)
