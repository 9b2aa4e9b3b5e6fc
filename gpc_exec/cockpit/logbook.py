"""Keep every attempt's log: in `--out`, or else where the page can fetch it until the end."""

import itertools
import shutil
import tempfile
import time
import weakref
from functools import partial
from pathlib import Path

from gpc_exec.results.files import clear_for_flight
from gpc_exec.runs.run import Run
from gpc_exec.storage.log.encoding import FILE_NAME
from gpc_exec.storage.safe_writing import claim, write_whole

_LEAST_INTERVAL = 5.0
_SHARE_OF_TIME = 0.02
"""A long log is saved less often, so that saving takes no more than this of the wall time."""


class Logbook:
    def __init__(self, out: Path | None = None, force: bool = False) -> None:
        self.out, self.folder = out, out or Path(tempfile.mkdtemp(prefix="gpc-fly-"))
        if out is None:
            weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        else:
            clear_for_flight(out, force)
        self.earlier: dict[str, str] = {}
        """The folder of each attempt that has been set aside, and what that attempt was."""
        self._next_save = time.monotonic() + _LEAST_INTERVAL
        self._saved: object = None

    def save(self, run: Run) -> None:
        run.save_log(self.folder)
        self._saved = id(run), run.timeline.position

    def keep_up(self, run: Run) -> None:
        """Save now and then, so that even a killed cockpit leaves its flight."""
        began, is_saved = time.monotonic(), self._saved == (id(run), run.timeline.position)
        if self.out is None or began < self._next_save or is_saved:
            return
        try:
            self.save(run)
        finally:
            took = time.monotonic() - began
            self._next_save = began + max(_LEAST_INTERVAL, took / _SHARE_OF_TIME)

    def set_aside(self, description: str) -> None:
        """Copy the log, as it was last saved, to a folder of its own."""
        places = (self.folder / f"earlier-{number}" for number in itertools.count(1))
        claim(folder := next(place for place in places if not place.exists()), (), force=False)
        write_whole(folder / FILE_NAME, partial(shutil.copyfile, self.folder / FILE_NAME))
        self.earlier[folder.name], self._saved = description, None

    def close(self, run: Run) -> list[Path]:
        """Write all of the results, if they were asked for. Returns the files."""
        return [] if self.out is None else run.save(self.out, force=True)
