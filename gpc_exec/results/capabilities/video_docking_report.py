"""The report's sections on a video docking: the approach, what the camera saw, and the jets."""

import math

import numpy as np

from gpc_exec.flight.downlists import DOCKING, TRUE_DOCKING
from gpc_exec.flight.table import Columns
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE_GREEN,
    PALE_GREY,
    RED,
    Label,
)
from gpc_exec.results.pages.parts import Json, KeyEntry, Plot, Plots, Section
from gpc_exec.results.result import Result
from gpc_exec.results.wording import failure_title
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.schema.video_docking import Docking

_CLOSE = 15.0
"""Metres from the fixture at which the close-up begins."""
_SNAPSHOTS = (100.0, 20.0, 0.0)
"""Measured ranges at which the camera's picture is drawn."""
_LAMPS = (("Centre lamp", ORANGE), ("Lamp 1", BLUE), ("Lamp 3", GREEN))
_JET_NAMES = (
    *("−X", "+Y −yaw", "+Y +yaw", "−Y −yaw", "−Y +yaw", "+roll", "−roll", "−roll", "+roll"),
    *("−Z −pitch", "−Z +pitch", "+Z +pitch", "+Z −pitch", "+X"),
)
_APPROACH_LESSON = (
    "The true path of the chaser's fixture, in the target's own axes, with the target's fixture at "
    "the origin. If the target tumbles these axes turn with it, so a chaser that waits at rest "
    "draws a circle. The chaser must end on the dashed docking axis, slowly."
)
_CAMERA_LESSON = (
    "All that video guidance knows of the target comes from these few points. Far out they are "
    "hardly further apart than their noise, so range and attitude are poor until the last 50 m."
)
_PICTURE_READING = "The frame is the camera's whole field, and the aid spreads out as it nears."
_RANGE_READING = "The estimate should run smoothly through the noisy measurements, near the truth."
_JETS_READING = "A bar is a time for which that jet fired, and its label says which way it pushes."
_JETS_LESSON = (
    "Each row is a jet. Long burns close the range or brake; the short pulses are the "
    "phase-plane law turning the chaser back from the sides of its box."
)


def docking_approach(result: Result) -> Section | None:
    if (truth := docking_table(result, TRUE_DOCKING)) is None or result.scenario.docking is None:
        return None
    docking, gap = result.scenario.docking, truth["gap"]
    time, distance = truth["time"] - truth["time"][0], np.linalg.norm(gap, axis=1)
    far = np.flatnonzero(distance > _CLOSE)
    stretches = [("whole", "The approach", gap)]
    if distance[-1] <= _CLOSE:
        stretches.append(("close", f"The last {_CLOSE:g} m", gap[far[-1] if len(far) else 0 :]))
    views = [
        Plot(
            f"docking-{name}-{axis}".lower(),
            f"{title}: X and {axis}",
            _view(path, i, docking, failure_title(result.outcome)),
            320,
            reading=f"From its blue label the path should run to the origin. {axis} is its offset.",
        )
        for name, title, path in stretches
        for i, axis in ((1, "Y"), (2, "Z"))
    ]
    limits = docking.limits
    histories = [
        _history("gap", "Between the fixtures", "m", time, distance, limits.radius),
        _history("speed", "Their relative speed", "m/s", time, truth["speed"], limits.speed),
        _history(
            "misalignment",
            "Misalignment",
            "deg",
            time,
            np.degrees(truth["misalignment"]),
            math.degrees(limits.misalignment),
        ),
    ]
    blocks = [
        Plots(views, 2, [KeyEntry("The chaser's fixture", BLUE), KeyEntry("Target", GREY, "area")]),
        Plots(histories, 3, [KeyEntry("The limit for a docking", INK, "dashes")]),
    ]
    return Section("docking", "Docking", _APPROACH_LESSON, blocks)


def _view(gap: Matrix, across: int, docking: Docking, failure: str | None) -> Json:
    aid, radius = docking.aid, docking.limits.radius
    front, side = -aid.fixture - aid.hull_length / 2, aid.hull_diameter / 2
    hull = figures.line(
        "Target",
        front + aid.hull_length * np.array([0, 1, 1, 0, 0]),
        side * np.array([1, 1, -1, -1, 1]),
        GREY,
    )
    angles = np.linspace(0, math.tau, 25)
    edge, shade = (GREY, PALE_GREY) if failure else (GREEN, PALE_GREEN)
    capture = figures.line("Capture", radius * np.cos(angles), radius * np.sin(angles), edge)
    ends = [Label(gap[-1, 0], gap[-1, across], failure, RED)] if failure else []
    traces = [
        figures.line("Axis", [min(np.nanmin(gap[:, 0]), 0), 0], [0, 0], GREY, dash="dash", width=1),
        hull | {"fill": "toself", "fillcolor": GREY},
        capture | {"fill": "toself", "fillcolor": shade},
        figures.line("Chaser", gap[:, 0], gap[:, across], BLUE),
        *map(figures.failure_mark, ends),
    ]
    y_axis = figures.axis(f"{'XYZ'[across]}, m", scaleanchor="x", autorange="reversed")
    return figures.figure(
        traces,
        figures.axis("X, m"),
        y_axis,
        [Label(gap[0, 0], gap[0, across], "From", BLUE), *ends],
    )


def _history(name: str, title: str, unit: str, time: Array, values: Array, limit: float) -> Plot:
    traces = [
        figures.line(unit, time, values, BLUE),
        figures.line("Limit", time[[0, -1]], [limit, limit], INK, dash="dash"),
    ]
    y_axis = figures.axis(unit, type="log", dtick=1)
    figure = figures.figure(traces, handover_axis(), y_axis)
    reading = "To dock, the line must end under the dashes. Each grid line is a factor of ten."
    return Plot(f"docking-{name}", title, figure, reading=reading)


def camera_view(result: Result) -> Section | None:
    if (flight := docking_table(result, DOCKING.topic)) is None or result.scenario.docking is None:
        return None
    docking, (seen,) = result.scenario.docking, flight["AID_SEEN"].nonzero()
    if not len(seen):
        return None
    ranges, plots = flight["AID_RANGE"][seen], []
    for number, wanted in enumerate(_SNAPSHOTS):
        beyond = np.flatnonzero(ranges >= wanted)
        row = seen[beyond[-1] if len(beyond) else 0]
        when = flight["time"][row] - flight["time"][0]
        title = f"At {when:.0f} s, last ranged at {flight['AID_RANGE'][row]:.0f} m"
        picture = _picture(flight, row, docking)
        plots.append(Plot(f"camera-{number}", title, picture, 320, reading=_PICTURE_READING))
    key = [KeyEntry(name, colour, "dot") for name, colour in _spots(docking)]
    time, lost = flight["time"] - flight["time"][0], flight["AID_SEEN"] == 0
    measured = np.where(lost | (flight["AID_RANGE"] == 0), np.nan, flight["AID_RANGE"])
    traces = [
        figures.line("Measured", time, measured, ORANGE, width=1),
        figures.line("Estimate", time, np.linalg.norm(flight["ESTATE"][:, :3], axis=1), BLUE),
    ]
    if (truth := docking_table(result, TRUE_DOCKING)) is not None:
        true = np.linalg.norm(truth["position"], axis=1)
        traces.append(
            figures.line("True", truth["time"] - flight["time"][0], true, INK, dash="dot")
        )
    ranging = Plot(
        "camera-range",
        "Range",
        figures.figure(traces, handover_axis(), figures.axis("m")),
        reading=_RANGE_READING,
    )
    range_key = [
        KeyEntry("Measured to the aid, while it is in view", ORANGE),
        KeyEntry("Estimated, centre to centre", BLUE),
        KeyEntry("True", INK, "dashes"),
    ]
    blocks = [Plots(plots, len(plots), key), Plots([ranging], key=range_key)]
    return Section("camera", "The camera's view", _CAMERA_LESSON, blocks)


def _spots(docking: Docking) -> tuple[tuple[str, str], ...]:
    alone = {"rainbow": "Beacon", "ring": "The ring's centre and fitted ellipse"}
    return ((alone[docking.system], ORANGE),) if docking.system in alone else _LAMPS


def _picture(flight: Columns, row: int, docking: Docking) -> Json:
    """As the chaser sees it: u runs to the left, and v down."""
    images = np.concatenate([flight["AID_IMAGE"][row], flight["SIDE_IMAGES"][row]]).reshape(3, 2)
    traces = [
        figures.points(name, [u], [v], colour, size=7)
        for (name, colour), (u, v) in zip(_spots(docking), images, strict=False)
    ]
    if docking.system == "ring":
        (major, minor, tilt), angles = flight["ELLIPSE"][row], np.linspace(0, math.tau, 49)
        outline = (major * np.cos(angles) + 1j * minor * np.sin(angles)) * np.exp(1j * tilt)
        outline += complex(*images[0])
        traces.append(figures.line("Ellipse", outline.real, outline.imag, ORANGE))
    field = {
        "range": [docking.camera.half_field, -docking.camera.half_field],
        "constrain": "domain",
    }
    return figures.figure(
        traces,
        figures.axis("u, focal lengths", **field),
        figures.axis("v", scaleanchor="x", **field),
    )


def jet_firings(result: Result) -> Section | None:
    if (flight := docking_table(result, DOCKING.topic)) is None:
        return None
    time, jets = flight["time"] - flight["time"][0], flight["JETS"].astype(np.int64)
    # A row holds the jets that were chosen at the row before.
    edges, traces = np.concatenate([time[:1], time]), []
    for bit in range(len(_JET_NAMES)):
        (switches,) = np.diff(jets >> bit & 1, prepend=0, append=0).nonzero()
        x = figures.joined(list(edges[switches].reshape(-1, 2)))
        colour = BLUE if bit in (0, 13) else GREEN if 5 <= bit <= 8 else ORANGE
        traces.append(figures.line(f"Jet {bit + 1}", x, 0 * x + bit + 1, colour, width=11))
    names = [f"{number}: {name}" for number, name in enumerate(_JET_NAMES, 1)]
    y_axis = figures.axis(
        "", tickvals=list(range(1, 15)), ticktext=names, range=[14.7, 0.3], automargin=True
    )
    figure = figures.figure(traces, handover_axis(), y_axis)
    plot = Plot("jets", "Firings", figure, 380, reading=_JETS_READING)
    key = [KeyEntry("Axial", BLUE), KeyEntry("Lateral", ORANGE), KeyEntry("Roll", GREEN)]
    return Section("jets", "Jets", _JETS_LESSON, [Plots([plot], key=key)])


def docking_table(result: Result, topic: str) -> Columns | None:
    columns = result.tables.get(topic)
    return columns if columns is not None and len(columns["time"]) else None


def handover_axis() -> Json:
    return figures.axis("Seconds from the handover")
