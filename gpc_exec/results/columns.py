"""Tables as arrays by name, which pandas takes as they are, and as CSV files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpc_exec.results.stretches import stretches
from scenarios.quantities.timescales import Epoch

Columns = dict[str, NDArray[Any]]
AXES = "xyz"


def timed(time: NDArray[Any], epoch: Epoch) -> Columns:
    """The two columns with which every table begins."""
    times, rows = np.unique(time, return_inverse=True)
    return {"time_s": time, "utc": np.array(epoch.isos(times, 3) if len(times) else [], str)[rows]}


def by_axis(pattern: str, vectors: NDArray[Any]) -> Columns:
    return {pattern.format(axis): part for axis, part in zip(AXES, vectors.T, strict=True)}


def in_order_of_time(names: Sequence[str], parts: Sequence[Sequence[Any]], epoch: Epoch) -> Columns:
    """Join parts, each with an array or one value for each name. The first is the time."""
    filled = [np.broadcast_arrays(*part) for part in parts] or [(np.empty(0),) * len(names)]
    time, *others = (np.concatenate(pieces) for pieces in zip(*filled, strict=True))
    order = np.argsort(time, kind="stable")
    rest = {name: column[order] for name, column in zip(names[1:], others, strict=True)}
    return timed(time[order], epoch) | rest


def write_csv(path: Path, columns: Columns) -> None:
    """None of the text is a user's, so none needs quoting."""
    styles = ["%.10g" if column.dtype.kind == "f" else "%s" for column in columns.values()]
    layout = ",".join(styles) + "\n"
    with path.open("w", encoding="utf-8") as file:
        file.write(",".join(columns) + "\n")
        for part in stretches(len(columns["time_s"])):
            rows = zip(*(column[part].tolist() for column in columns.values()), strict=True)
            file.write("".join(layout % row for row in rows).replace(",nan", ","))
