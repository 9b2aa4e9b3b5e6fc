"""`--with FILE.py` and `--trace NAME`: let the user set a flight up before it begins."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from scenarios.text.errors import InputError, Location

if TYPE_CHECKING:
    from compool import Compool
    from gpc_exec.runs.run import Run


def load_setup(
    path: Path | None, out: Path | None = None, traces: Sequence[str] = ()
) -> Callable[["Run"], None]:
    """Call it before the run is made, so that a faulty file or name costs no earlier results.

    `out` is the folder in which the run will have begun its log.
    """
    if path is None and not traces:
        return lambda _: None
    from compool import Compool
    from gpc_exec.api.mission import Mission
    from gpc_exec.api.user_code.setup_file import SetupFile
    from gpc_exec.results.files import clear_for_flight

    if traces and out is None:
        raise InputError("traces go in telemetry.csv, so give --out too", Location("--trace"))
    if path is None:  # A file may declare variables of its own.
        _to_trace(traces, Compool())
    setup = None if path is None else SetupFile.read(path).load()

    def set_up(run: "Run") -> None:
        try:
            if setup is not None:
                setup(Mission(run))
            run.traces.add(_to_trace(traces, run.flight.pool))
        except InputError:
            if out is not None:  # A log of nothing would stand in the way of the next attempt.
                clear_for_flight(out, force=True)
            raise

    return set_up


def _to_trace(names: Sequence[str], pool: "Compool") -> dict[str, bool]:
    from gpc_exec.flight.traces import to_trace

    try:
        return to_trace(names, pool)
    except InputError as refusal:
        raise InputError(refusal.cause, Location("--trace")) from None
