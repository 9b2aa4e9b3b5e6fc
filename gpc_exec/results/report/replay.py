"""What only a replay has: how it differs from its log, and what became of each sample."""

import numpy as np

from gpc_exec.results.history import History
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREEN, GREY, ORANGE
from gpc_exec.results.pages.parts import KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.results.wording import spaced
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import fixed
from sops.simulation.frames import to_lvlh

_AXES = (("X, ahead", BLUE), ("Y, right", GREEN), ("Z, down", ORANGE))
_DIFFERENCE_LESSON = (
    "Both runs had the same samples and keystrokes, and the burns were replayed as flown. So the "
    "vehicle went the same way in both, and what differs is where navigation believed it to be."
)
_SAMPLES_LESSON = (
    "Every sample that was read is used, rejected by the flight software's tests, or skipped for "
    "a reason. The filter takes one mark of each kind in a measurement cycle, so most of a faster "
    "sensor's are superseded."
)


def difference_from_log(result: Result) -> Section | None:
    if result.original is None:
        return None
    subject, time, position, velocity = _difference(result.history, result.original)
    if len(time) < 2:
        return None
    parted = figures.time_rules([result.findings["first_divergence"]["time_s"]], GREY)

    def plot(quantity: str, unit: str, values: Array) -> Plot:
        lines = [
            figures.line(name, *figures.series(time, values[:, i]), colour)
            for i, (name, colour) in enumerate(_AXES)
        ]
        axes = figures.time_axis(result.simulated_s), figures.measured_axis("{}", unit)
        title = f"{subject} {quantity}: this replay minus the recorded flight"
        reading = f"At zero, the two runs believe in the same {quantity}. Each line is one axis."
        figure = figures.figure(lines, *axes, shapes=parted)
        return Plot(f"difference-{quantity}", title, figure, reading=reading)

    key = [*(KeyEntry(*axis) for axis in _AXES), KeyEntry("First difference", GREY, "dashes")]
    plots = Plots([plot("position", "ft", position), plot("velocity", "ft/s", velocity)], 2, key)
    return Section("difference", "Difference from the log", _DIFFERENCE_LESSON, [plots])


def _difference(new: History, old: History) -> tuple[str, Array, Array, Array]:
    """In LVLH, at the cycles that both have: of the relative state, or else of the Orbiter's."""
    time, i, j = np.intersect1d(new.navigated.time, old.navigated.time, return_indices=True)
    subject, reference = "The Orbiter's", old.navigated.orbiter[j]
    change = new.navigated.orbiter[i] - reference
    if (both := new.in_rendezvous[i] & old.in_rendezvous[j]).any():
        subject, time, reference = "Relative", time[both], old.navigated.target[j][both]
        change = change[both] - (new.navigated.target[i][both] - reference)
    return subject, time, to_lvlh(reference, change[:, :3]), to_lvlh(reference, change[:, 3:])


def samples(result: Result) -> Section | None:
    if (tracking := result.findings.get("tracking")) is None:
        return None
    counts = ("read", "used", "rejected", "skipped", "out_of_order")
    rows = [
        [
            spaced(name),
            ", ".join(f"{n:,} {spaced(why)}" for why, n in kind["skipped_because"].items()),
            *(fixed(kind[count]) for count in counts),
            "—" if kind["longest_gap_s"] is None else fixed(kind["longest_gap_s"], 1),
        ]
        for name, kind in tracking["samples"].items()
    ]
    headings = ["Kind", "Why skipped", *(spaced(c).capitalize() for c in counts), "Longest gap, s"]
    return Section("samples", "Samples", _SAMPLES_LESSON, [Table(headings, rows, text_columns=2)])
