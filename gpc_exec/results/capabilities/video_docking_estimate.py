"""The report's section on how well video guidance knew its place, and the target's tumble."""

import math

import numpy as np

from gpc_exec.flight.downlists import DOCKING, TRUE_DOCKING
from gpc_exec.flight.table import Columns
from gpc_exec.results.capabilities.video_docking_report import docking_table, handover_axis
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, INK, ORANGE
from gpc_exec.results.pages.parts import Block, KeyEntry, Note, Plot, Plots, Section
from gpc_exec.results.result import Result
from scenarios.schema.video_docking import Tumble

_DEGREES_AN_HOUR = math.degrees(3600)
_LESSON = (
    "Video guidance's estimate of the chaser's position, less the true one. A camera gives a "
    "bearing far better than a range, so the error along the line of sight is usually the larger. "
    "Both shrink as the aid grows in the picture, and drift while it is out of sight."
)
_RATE_LESSON = (
    "The predictive mode learns the target's rate once it is near. The estimate jumps while rival "
    "guesses compete, and should then settle on the dashed line. A ring shows no roll."
)


def video_estimate(result: Result) -> Section | None:
    flight, truth = (docking_table(result, topic) for topic in (DOCKING.topic, TRUE_DOCKING))
    if flight is None or truth is None or (docking := result.scenario.docking) is None:
        return None
    key = [KeyEntry("Along the line of sight", BLUE), KeyEntry("Across it", ORANGE)]
    blocks: list[Block] = [Plots([_position_error(flight, truth)], key=key)]
    if docking.predictive:
        rate = _rate(flight, result.scenario.target.tumble)
        key = [KeyEntry("Estimated", BLUE), KeyEntry("True", INK, "dashes")]
        blocks += [Plots([rate], key=key)]
    if (searching := flight["time"][flight["IS_SEARCHING"] > 0] - flight["time"][0]).size:
        spell = f"first at {searching[0]:.0f} s and last at {searching[-1]:.0f} s"
        blocks.append(Note(f"The chaser flew round the target to find its aid, {spell}."))
    return Section("estimate", "Video guidance's estimate", _LESSON, blocks)


def _position_error(flight: Columns, truth: Columns) -> Plot:
    shared = (truth["time"] >= flight["time"][0]) & (truth["time"] <= flight["time"][-1])
    time, true = truth["time"][shared], truth["position"][shared]
    estimate = [np.interp(time, flight["time"], each) for each in flight["ESTATE"][:, :3].T]
    error, sight = np.column_stack(estimate) - true, true / np.linalg.norm(true, axis=1)[:, None]
    time = time - flight["time"][0]
    traces = [
        figures.line("Along", time, np.abs((error * sight).sum(axis=1)), BLUE),
        figures.line("Across", time, np.linalg.norm(np.cross(error, sight), axis=1), ORANGE),
    ]
    y_axis = figures.axis("m", type="log", dtick=1)
    figure = figures.figure(traces, handover_axis(), y_axis)
    reading = "Each grid line is a factor of ten, and both lines should fall as the chaser closes."
    return Plot("video-error", "Position error", figure, reading=reading)


def _rate(flight: Columns, tumble: Tumble | None) -> Plot:
    time = flight["time"] - flight["time"][0]
    rate = _DEGREES_AN_HOUR * np.linalg.norm(flight["TARGET_RATE"], axis=1)
    true = _DEGREES_AN_HOUR * math.hypot(tumble.roll, tumble.pitch, tumble.yaw) if tumble else 0.0
    traces = [
        figures.line("Estimated", time, np.where(rate > 0, rate, np.nan), BLUE),
        figures.line("True", time[[0, -1]], [true, true], INK, dash="dash"),
    ]
    figure = figures.figure(traces, handover_axis(), figures.axis("deg/h"))
    return Plot("video-rate", "The target's rate", figure, reading=_RATE_LESSON)
