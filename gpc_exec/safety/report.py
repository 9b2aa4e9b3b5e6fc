"""The report of a safety study: every drift, drawn against the keep-out volume."""

from collections.abc import Iterator, Sequence

import numpy as np

from gpc_exec.results.closest_approach import nearest_on_chords, scaled_positions
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREY, INK, ORANGE, RED, Label
from gpc_exec.results.pages.parts import (
    Block,
    Fact,
    Header,
    Json,
    KeyEntry,
    Note,
    Plot,
    Plots,
    Section,
)
from gpc_exec.results.pages.render import render_page
from gpc_exec.results.pages.thinning import keeping_peaks
from gpc_exec.results.result import Result
from gpc_exec.results.wording import distance_of
from gpc_exec.safety import news
from gpc_exec.safety.cases import FLOWN, MISSED, Case
from scenarios.schema.keep_out import KeepOut
from scenarios.text.formatting import counted, significant

_PALE_RED = "#f8dcdf"
_HOUR, _MOST_POINTS = 3600.0, 600
_COLOURS = {MISSED: BLUE, FLOWN: INK}
_KEY = (
    KeyEntry("The burn is missed", BLUE),
    KeyEntry("It is cut off part-way", ORANGE),
    KeyEntry("It is flown, and is the last", INK),
    KeyEntry("The keep-out volume", _PALE_RED, "area"),
)
_SIDE_READING = (
    "To scale, near the target. A dot is a drift's nearest point, and is red if it is inside. A "
    "line that crosses the volume with no red dot passes beside it."
)
_TIME_READING = "A drift is inside the volume wherever its line is below 1."


def render_report(result: Result, volume: KeepOut, cases: Sequence[Case], summary: Json) -> str:
    header = Header(
        "Safety report",
        result.scenario.name,
        f"What if a burn is missed, is cut off, or is the last? {news.question(summary)}",
        news.news_of(summary),
        list(_facts(summary)),
        small_print=[
            Fact("Target", result.target_name),
            Fact("Seed", str(summary["seed"])),
            Fact("Release", summary["provenance"]["release"]),
        ],
        overrides=result.overrides,
    )
    burns = {case.burn: [each for each in cases if each.burn == case.burn] for case in cases}
    worst = summary["worst"]
    lead = Plots(_plots("worst", burns[worst["burn"]], volume, result.target_name, 400), 2, _KEY)
    every = [
        Plots(_plots(f"burn-{number}", drifts, volume, result.target_name, 300), 2, _KEY)
        for number, drifts in enumerate(burns.values())
    ]
    sections = [
        Section("worst", "The worst drift", news.worst_drift(summary), [lead]),
        _probabilities(summary["dispersed"]),
        Section(
            "drifts",
            "Every drift",
            "Clearance is the distance from the target's centre over the volume's size in that "
            "direction, so under 1 is inside. Times count from the start of the flight. Each burn "
            "is cut off half way, and also at any fraction that a search finds to be worse.",
            [news.drift_table(summary)],
        ),
        Section(
            "burns",
            "Burn by burn",
            "The target is at the origin and flies to the left, with the Earth below. A drift "
            "loops once in each orbit, and creeps ahead if it is lower than the target on average.",
            every,
        ),
    ]
    return render_page(header, sections)


def _facts(summary: Json) -> Iterator[Fact]:
    worst, drifts = summary["worst"], summary["cases"]
    yield Fact(
        "Worst drift",
        distance_of(worst["closest_ft"]),
        f"{worst['burn']}, {news.what_if(worst)}",
    )
    entering = sum(not drift["safe"] for drift in drifts)
    meant = sum(drift["intended"] for drift in drifts)
    yield Fact(
        "Drifts that enter", f"{entering} of {len(drifts)}", f"{meant} meant to" * bool(meant)
    )
    nearest = summary["flight"]["closest_approach"]["range_ft"]
    yield Fact("Closest as flown", distance_of(nearest), "with every burn made")


def _probabilities(dispersed: Json | None) -> Section | None:
    if dispersed is None:
        return None
    blocks: list[Block] = [news.probability_table(dispersed)]
    for burn in sorted(dispersed["burns"], key=lambda burn: burn["worst"]["clearance"]):
        worst = burn["worst"]
        text = (
            f"The worst for {burn['burn']} is case {worst['case']}: {news.story(worst)}. "
            "This command draws its drifts."
        )
        command = f"{worst['command']} --out case-{worst['case']}"
        blocks.append(Note(text, "neutral" if worst["safe"] else "bad", commands=[command]))
    lesson = (
        f"Of {counted(dispersed['runs'], 'dispersed flight')}, an entry is one in which any drift "
        "of that burn enters the volume. So the probability supposes that the burn goes wrong, "
        f"in its worst way. With {dispersed['confidence']:.0%} confidence the true one is under "
        "the bound. The last three columns count the entries by what went wrong."
    )
    return Section("probability", "Probability of entry", lesson, blocks)


def _plots(
    name: str, cases: Sequence[Case], volume: KeepOut, target: str, height: int
) -> list[Plot]:
    side, history = _from_the_side(cases, volume, target), _clearances(cases, volume)
    burn = cases[0].burn
    return [
        Plot(f"{name}-side", f"{burn}: from the side", side, height, reading=_SIDE_READING),
        Plot(f"{name}-time", f"{burn}: clearance", history, height, reading=_TIME_READING),
    ]


def _from_the_side(cases: Sequence[Case], volume: KeepOut, target: str) -> Json:
    """A drift goes on for hundreds of miles, so only what is near is drawn."""
    ahead, _, down = volume.semi_axes
    reach = max(2.5 * max(ahead, down), 1.3 * min(case.deepest.range for case in cases))
    given, size = ("kft", 1000.0) if reach > 10_000 else ("ft", 1.0)
    lines, dots = [], []
    for case in cases:
        colour, title = _COLOURS.get(case.fraction, ORANGE), news.what_if(case.data())
        position = case.track.relative_position()
        # A step across the far side of the Earth would be drawn through the target.
        straight = case.track.orbiter[:, :3] - case.track.target[:, :3]
        is_near = nearest_on_chords(straight)[1] < 3 * reach
        rows = np.flatnonzero(np.append(is_near, False) | np.append(False, is_near))
        runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
        x, z = (figures.joined([position[run, i] / size for run in runs]) for i in (0, 2))
        lines.append(figures.line(title, x, z, colour, width=1.2))
        (at,) = case.track.at(np.array([case.deepest.time])).relative_position() / size
        dot = colour if case.entry is None else RED
        dots.append(figures.points(f"Nearest, {title}", at[:1], at[2:], dot, size=8))
    centre = figures.points(target, [0], [0], GREY, symbol="diamond", size=10)
    view = {"range": [reach / size, -reach / size]}
    corners = {"x0": -ahead / size, "x1": ahead / size, "y0": -down / size, "y1": down / size}
    style = {"fillcolor": _PALE_RED, "line": {"color": RED, "width": 1}, "layer": "below"}
    return figures.figure(
        [*lines, centre, *dots],
        figures.measured_axis("← Ahead of the target, {}", given, **view),
        figures.measured_axis("← Below it, {}", given, scaleanchor="x", **view),
        [Label(0, 0, target)],
        shapes=[{"type": "circle", **corners, **style}],
    )


def _clearances(cases: Sequence[Case], volume: KeepOut) -> Json:
    traces, most = [], 2.0
    for case in cases:
        time = np.sort(np.append(case.track.time, case.deepest.time))
        clearance = np.linalg.norm(scaled_positions(case.track.at(time), volume), axis=1)
        kept, most = keeping_peaks(clearance, _MOST_POINTS), max(most, clearance.max())
        hours, colour = (time[kept] - time[0]) / _HOUR, _COLOURS.get(case.fraction, ORANGE)
        title = news.what_if(case.data())
        traces.append(figures.line(title, hours, clearance[kept], colour, width=1.2))
    least = float(np.clip(min(case.deepest.clearance for case in cases) / 2, 1e-3, 0.5))
    inside = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": least / 2, "y1": 1}
    ticks = [10.0**power for power in range(-3, 10)]
    return figures.figure(
        traces,
        figures.axis("Hours from the burn"),
        figures.axis(
            "Clearance",
            type="log",
            range=figures.numbers(np.log10([least, 1.3 * most])),
            tickvals=ticks,
            ticktext=[significant(tick, 1) for tick in ticks],
        ),
        shapes=[inside | {"fillcolor": _PALE_RED, "line": {"width": 0}, "layer": "below"}],
    )
