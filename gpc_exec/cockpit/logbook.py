"""Keep the log in `--out` up to date, so that even a killed cockpit leaves its flight."""

import itertools
import time
from pathlib import Path

from gpc_exec.results.files import clear_for_flight
from gpc_exec.runs.run import Run
from gpc_exec.storage.safe_writing import claim

_LEAST_INTERVAL = 5.0
_SHARE_OF_TIME = 0.02
"""A long log is saved less often, so that saving takes no more than this of the wall time."""


class Logbook:
    def __init__(self, folder: Path, force: bool) -> None:
        clear_for_flight(folder, force)
        self.folder, self._next_save = folder, time.monotonic() + _LEAST_INTERVAL
        self._saved: object = None

    def keep_up(self, run: Run) -> None:
        began, state = time.monotonic(), (id(run), run.timeline.position)
        if began < self._next_save or state == self._saved:
            return
        try:
            run.save_log(self.folder)
            self._saved = state
        finally:
            took = time.monotonic() - began
            self._next_save = began + max(_LEAST_INTERVAL, took / _SHARE_OF_TIME)

    def set_aside(self, run: Run) -> None:
        """Give the log of a flight that is being left a folder of its own."""
        places = (self.folder / f"earlier-{number}" for number in itertools.count(1))
        claim(folder := next(place for place in places if not place.exists()), (), force=False)
        run.save_log(folder)

    def close(self, run: Run) -> list[Path]:
        """Write all of the results. Returns the files."""
        return run.save(self.folder, force=True)
