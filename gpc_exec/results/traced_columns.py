"""The columns that traced COMPOOL variables add to telemetry.csv."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from gpc_exec.flight.traces import Samples
from principal_functions.numerics.arrays import Array


def traced_heading(traced: Sequence[Samples]) -> str:
    """To follow the file's own columns, as do the rows."""
    return _appended(name for _, columns in traced for name in columns)


def traced_rows(traced: Sequence[Samples], times: Array) -> list[str]:
    """One for each time. A variable that has no sample then is left empty."""
    cells = []
    for sampled, columns in traced:
        places = np.searchsorted(sampled, times - 1e-4)
        has_sample = np.append(sampled, np.inf)[places] < times + 1e-4
        for values in columns.values():
            column = np.full(len(times), "", object)
            column[has_sample] = [_cell(value) for value in values[places[has_sample]].tolist()]
            cells.append(column)
    return [_appended(row) for row in zip(*cells, strict=True)] if cells else [""] * len(times)


def _cell(value: float | str) -> str:
    if isinstance(value, str):  # A spreadsheet must not take the crew's keys for a formula.
        return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + value
    return "" if np.isnan(value) else repr(value).removesuffix(".0")


def _appended(cells: Iterable[str]) -> str:
    line, row = io.StringIO(), ["", *cells]
    csv.writer(line).writerow(row)
    return line.getvalue().removesuffix("\r\n") if len(row) > 1 else ""
