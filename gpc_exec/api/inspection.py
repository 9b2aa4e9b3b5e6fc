"""A flight's history, truth and I-loads, in the forms that a notebook wants."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpc_exec.flight.flight import Flight
from gpc_exec.flight.traces import Traces
from gpc_exec.results.result import result_of
from gpc_exec.results.telemetry_csv import telemetry_columns
from iloads import ILoads, definitions
from principal_functions.numerics.arrays import Array
from scenarios.quantities.si import to_user
from scenarios.text.errors import InputError, suggestion


@dataclass(frozen=True)
class Truth:
    """Where the vehicles really are, in SI and EME2000."""

    time: float
    """Of the world's last step, which may be a little before the GPC's present."""
    orbiter: Array
    target: Array


def truth_of(flight: Flight) -> Truth:
    if (states := flight.surroundings.true_states()) is None:
        raise InputError("this flight has no truth, because it was not simulated")
    time, (r_orbiter, r_target), (v_orbiter, v_target) = states
    return Truth(time, to_user(r_orbiter, v_orbiter), to_user(r_target, v_target))


def history_of(flight: Flight, traces: Traces) -> dict[str, NDArray[Any]]:
    """A row for each navigation cycle and each trace's sample. What a row lacks is NaN."""
    result = result_of(flight)
    cycles = result.history.navigated.time
    groups = [(cycles, telemetry_columns(result)), *traces.columns(cycles)]
    time = np.unique(np.concatenate([times for times, _ in groups]))
    history = {"time_s": time, "utc": np.array(result.epoch.isos(time, 3), str)}
    for times, columns in groups:
        rows = np.searchsorted(time, times)
        for name, values in columns.items():
            history[name] = np.full(len(time), np.nan, values.dtype)
            history[name][rows] = values
    return history


class ILoadValues(Mapping[str, Any]):
    """I-loads by name, in the flight software's units. An array comes as a copy."""

    def __init__(self, iloads: ILoads) -> None:
        self._iloads = iloads

    def __getitem__(self, name: str) -> Any:
        if (key := str(name).upper()) not in definitions():
            raise KeyError(f"there is no I-load named {name}{suggestion(key, definitions())}")
        value = getattr(self._iloads, key.lower())
        return value.copy() if isinstance(value, np.ndarray) else value

    def __iter__(self) -> Iterator[str]:
        return iter(definitions())

    def __len__(self) -> int:
        return len(definitions())

    def __repr__(self) -> str:
        return repr(dict(self))
