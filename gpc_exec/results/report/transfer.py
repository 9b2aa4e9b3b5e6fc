"""The report of one targeting solution, and of the sweep that it was chosen from."""

import math

import numpy as np

from gpc_exec.results.news import transfer_news
from gpc_exec.results.pages.figures import (
    BLUE,
    INK,
    MINUTE,
    ORANGE,
    Label,
    axis,
    figure,
    line,
    measured_axis,
    numbers,
    points,
)
from gpc_exec.results.pages.parts import Fact, Header, Json, Plot, Plots, Section, Table
from gpc_exec.results.pages.render import render_page
from gpc_exec.results.wording import distance_of, transfer_rows
from principal_functions.numerics.arrays import Matrix
from scenarios.text.formatting import clock, date_and_time, fixed
from scenarios.text.measures import converted, roughly, unit

_SWEEP_LESSON = (
    "Each pair of times has its own solution, whose cost is the burn plus the burn on arrival. "
    "Pairs that raise an alarm, enter the atmosphere or miss the aim point are left blank."
)
_DEAREST_SHOWN = 4.0
"""Times the least cost. Near a singular time the cost would swamp the scale."""


def render_transfer_report(summary: Json, method: str, path: Matrix) -> str:
    """`path` has a row for each relative position."""
    title = f"{summary['orbiter']} to {summary['target']}"
    small_print = [Fact("Epoch", f"{date_and_time(summary['start_utc'])} UTC")]
    facts = _facts(summary) if summary["solved"] else []
    description = f"One transfer, by {method}, {'with' if summary['drag'] else 'without'} drag"
    header = Header("Targeting", title, description, transfer_news(summary), facts, small_print)
    if not summary["solved"]:
        return render_page(header, [])
    lesson = "The axes are +X ahead, +Y right and +Z down. Positions are from the target."
    table = Table(("", "X", "Y", "Z", "Size"), transfer_rows(summary))
    transfer = Section("transfer", "The transfer", lesson, [table, _paths(summary, path)])
    return render_page(header, [_sweep(summary) if summary["sweep"] else None, transfer])


def _facts(summary: Json) -> list[Fact]:
    burn, total = (
        roughly(x, "ft/s") for x in (math.hypot(*summary["dv_fps"]), summary["total_dv_fps"])
    )
    return [
        Fact("Burn", burn, f"{total} with the burn on arrival"),
        Fact("Ignition", clock(round(summary["tig_s"])), "from the epoch"),
        Fact("Transfer", clock(round(summary["dt_s"])), f"{fixed(summary['orbits'], 2)} orbits"),
        Fact("Predicted miss", distance_of(summary["arrival"]["miss_ft"])),
    ]


def _paths(summary: Json, path: Matrix) -> Plots:
    plots = []
    for name, title, i, side in (
        ("side", "From the side", 2, "Below"),
        ("top", "From above", 1, "Right"),
    ):
        aim = summary["arrival"]["aim_ft"]
        places = [
            Label(path[0, 0], path[0, i], "Burn", ORANGE),
            Label(aim[0], aim[i], "Aim", BLUE),
            Label(0.0, 0.0, summary["target"]),
        ]
        traces = [line("Path", path[:, 0], path[:, i], BLUE)]
        traces += [points(p.text, [p.x], [p.y], p.colour, size=8) for p in places]
        down = measured_axis(side + ", {}", "ft", autorange="reversed", scaleanchor="x")
        drawn = figure(traces, measured_axis("Ahead, {}", "ft"), down, places)
        reading = "The Orbiter coasts from the burn towards the aim point."
        plots.append(Plot(name, title, drawn, 340, reading=reading))
    return Plots(plots, columns=2)


def _sweep(summary: Json) -> Section:
    sweep, least = summary["sweep"], converted(summary["total_dv_fps"], "ft/s")
    cost, speed = converted(np.array(sweep["total_dv_fps"], float), "ft/s"), unit("ft/s")
    if not (misses := np.array(sweep["misses"], float) != 0).all():
        cost[misses] = np.nan
    t1, dt = (np.array(sweep[key]) / MINUTE for key in ("t1_s", "dt_s"))
    across, up = axis("Ignition, minutes from the epoch"), axis("Transfer time, minutes")
    best_t1, best_dt = summary["tig_s"] / MINUTE, summary["dt_s"] / MINUTE
    if min(cost.shape) == 1:
        times, x, best = (t1, across, best_t1) if len(t1) > 1 else (dt, up, best_dt)
        shown, y = line("Cost", times, cost.ravel(), BLUE), axis(f"Cost, {speed}", type="log")
        mark, reading = (best, least), "The dot is the cheapest."
    else:
        x, y, mark = across, up, (best_t1, best_dt)
        shown = {
            "type": "heatmap",
            "x": numbers(t1),
            "y": numbers(dt),
            "z": [numbers(row, 4) for row in cost.T],
            "zmin": least,
            "zmax": min(_DEAREST_SHOWN * least, float(np.nanmax(cost))),
            "colorscale": [[0, "#fde58a"], [0.25, "#7cc4b4"], [0.55, BLUE], [1, INK]],
            "colorbar": {"title": {"text": speed}, "thickness": 12},
            "hoverongaps": False,
            "hovertemplate": f"%{{z}} {speed}: "
            "ignition at %{x} min, for %{y} min<extra></extra>",
        }
        reading = "Yellow is cheap, and the dot is the cheapest. The darkest may be off the scale."
    drawn = figure([shown, points("Cheapest", [mark[0]], [mark[1]], ORANGE, size=10)], x, y)
    plot = Plot("cost", "The cost of both burns", drawn, 420, reading=reading)
    return Section("sweep", "When to go", _SWEEP_LESSON, [Plots([plot])])
