"""`--with FILE.py`: let the user's own file set a flight up."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from scenarios.text.errors import InputError

if TYPE_CHECKING:
    from gpc_exec.runs.run import Run


def load_setup(path: Path | None, out: Path | None = None) -> Callable[["Run"], None]:
    """Call it before the run is made, so that a faulty file costs no earlier results.

    `out` is the folder in which the run will have begun its log.
    """
    if path is None:
        return lambda _: None
    from gpc_exec.api.mission import Mission
    from gpc_exec.api.user_code.setup_file import SetupFile
    from gpc_exec.results.files import clear_for_flight

    setup = SetupFile.read(path).load()

    def set_up(run: "Run") -> None:
        try:
            setup(Mission(run))
        except InputError:
            if out is not None:  # A log of nothing would stand in the way of the next attempt.
                clear_for_flight(out, force=True)
            raise

    return set_up
