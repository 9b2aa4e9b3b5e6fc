"""What several IMUs add to a flight's debrief and report."""

from collections.abc import Iterator

import numpy as np

from compool.imus import PAIRS
from gpc_exec.flight.downlists import IMUS as DOWNLIST
from gpc_exec.flight.table import Columns
from gpc_exec.results.capabilities.capability import Capability
from gpc_exec.results.imu_findings import CAUSES
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREY, INK, ORANGE
from gpc_exec.results.pages.parts import (
    Block,
    Fact,
    Json,
    KeyEntry,
    Note,
    Plot,
    Plots,
    Section,
    Table,
)
from gpc_exec.results.result import Result
from scenarios.text.formatting import clock, counted

_WHY = dict(CAUSES.values())
_COLOURS = (BLUE, ORANGE, INK)
_LESSON = (
    "Navigation is given the middle velocity of three inertial measurement units (IMUs), or the "
    "mean of two. Of three, the one that disagrees with both of the others is failed. Of two, it "
    "is the one along whose own axis the difference lies. Anything else is a dilemma, which only "
    "the crew can settle. The limit is an estimate."
)
_READING = "A bad IMU lifts both of its pairs over the limit. A pair's line ends when one is out."


def _in_use(imus: Json) -> str:
    return f"{imus['in_use']} of {imus['count']}"


def _debrief(imus: Json) -> Iterator[str]:
    for failure in imus["failed"]:
        line = f"IMU {failure['imu']} went out of use at {clock(failure['time_s'])}"
        back = failure["rejoined_s"] and f" It was back at {clock(failure['rejoined_s'])}."
        yield f"{line}: {_WHY[failure['cause']]}.{back or ''}"
    dilemmas = f", after {counted(imus['dilemmas'], 'dilemma')}" * bool(imus["dilemmas"])
    yield f"IMUs in use at the end: {_in_use(imus)}{dilemmas}."


def _facts(imus: Json) -> Iterator[Fact]:
    remark = f"in use at the end; {counted(imus['dilemmas'], 'dilemma')}"
    yield Fact("IMUs", _in_use(imus), remark)


def _section(result: Result) -> Section | None:
    if (downlist := result.tables.get(DOWNLIST.topic)) is None:
        return None
    rows = [
        [
            f"IMU {failure['imu']}",
            _WHY[failure["cause"]][0].upper() + _WHY[failure["cause"]][1:],
            clock(failure["time_s"]),
            "No" if failure["rejoined_s"] is None else clock(failure["rejoined_s"]),
        ]
        for failure in result.findings["imus"]["failed"]
    ]
    headings = ["Out of use", "Why", "When", "Back in use"]
    blocks: list[Block] = [
        *_dilemmas(downlist),
        Table(headings, rows, 2) if rows else Note("No IMU went out of use."),
    ]
    if len(downlist["time"]) > 1:
        blocks.append(_differences(result, downlist))
    return Section("imus", "IMUs", _LESSON, blocks)


def _dilemmas(downlist: Columns) -> Iterator[Note]:
    edges = downlist["time"][np.flatnonzero(np.diff(downlist["IMU_DILEMMA"], prepend=0))]
    ends = [*map(clock, edges[1::2]), "the end"]
    for began, ended in zip(edges[::2], ends, strict=False):
        yield Note(f"There was a dilemma from {clock(began)} to {ended}.", "bad")


def _differences(result: Result, downlist: Columns) -> Plots:
    time, traces, key = downlist["time"], [], [KeyEntry("Limit", GREY, "dashes")]
    for (i, j), colour, apart in zip(PAIRS, _COLOURS, downlist["IMU_APART"].T, strict=True):
        if (is_compared := apart > 0).any():
            name = f"IMUs {i + 1} and {j + 1}"
            line = figures.series(time[is_compared], apart[is_compared])
            traces.append(figures.line(name, *line, colour, width=1))
            key.append(KeyEntry(name, colour))
    limit = figures.series(time, downlist["IMU_LIMIT"])
    figure = figures.figure(
        [*traces, figures.line("Limit", *limit, GREY, dash="dash")],
        figures.time_axis(result.simulated_s),
        figures.measured_axis("{}", "ft/s", rangemode="tozero"),
    )
    return Plots([Plot("imus", "Difference in recent velocity", figure, reading=_READING)], key=key)


IMUS = Capability(
    "imus",
    _debrief,
    _facts,
    (_section,),
    unmeasured=("count", "failed"),
    section="has_several_imus",
    owns=lambda imus: imus["count"] > 1,
)
