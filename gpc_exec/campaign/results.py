"""results.jsonl: a line that says which campaign this is, then one for each case as it arrives."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np

from gpc_exec.campaign.rows import Row
from gpc_exec.storage.safe_writing import cannot_write, claim, remove
from scenarios.text.errors import InputError, Location, excerpt

FORMAT = 1
FILE_NAME = "results.jsonl"
FINAL_FILES = ("summary.json", "cases.csv", "report.html")

_KIND = "gpc-exec campaign"
_WAY_OUT = "choose another folder, or use --force to discard it"
_UNFLOWN = -1


class Results:
    """Only each row's place in the file is kept in memory."""

    def __init__(self, folder: Path, identity: dict[str, Any], runs: int, force: bool) -> None:
        self.path = folder / FILE_NAME
        claim(folder, FINAL_FILES, force or self.path.exists())
        self._header = {"format": FORMAT, "kind": _KIND, **identity}
        self._places = np.full(runs, _UNFLOWN)
        try:
            self._file = self.path.open("a+b")
        except OSError as fault:
            raise cannot_write(self.path, fault) from None
        try:
            self._lock()
            self._take_up(force)
        except BaseException:
            self._file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):  # A full disk has been reported already.
            self._file.close()

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        """In the order of the cases, whatever order they came in."""
        for place in self._places[self._places != _UNFLOWN]:
            self._file.seek(place)
            yield json.loads(self._file.readline())

    def missing(self) -> Iterator[int]:
        return map(int, np.flatnonzero(self._places == _UNFLOWN))

    def add(self, row: Row) -> None:
        self._places[row["case"]] = self._append(row)
        self._count += 1

    def _append(self, line: dict[str, Any]) -> int:
        try:
            place = self._file.seek(0, os.SEEK_END)
            self._file.write(json.dumps(line, separators=(",", ":")).encode() + b"\n")
            self._file.flush()
        except OSError as fault:
            raise cannot_write(self.path, fault) from None
        return place

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise self._error("another gpc campaign is writing here") from None
            except OSError:
                pass  # Some network disks have no locks.

    def _take_up(self, force: bool) -> None:
        try:
            end = self._read()
        except InputError:
            if not force:
                raise
            self._places[:], end = _UNFLOWN, 0
        self._count = int((self._places != _UNFLOWN).sum())
        self._file.truncate(end)
        if not end:
            self._append(self._header)
        if self._count < len(self._places):  # They would be taken for this campaign's.
            remove(map(self.path.with_name, FINAL_FILES))

    def _read(self) -> int:
        """Returns the length of the whole lines. A torn last one is flown again."""
        place = self._file.seek(0)
        for number, line in enumerate(self._file, 1):
            is_ours = number > 1 or line.startswith(b'{"format":'[: len(line)])
            if not line.endswith(b"\n") and is_ours:
                break
            try:
                data = json.loads(line)
                self._check_header(data) if number == 1 else self._note(data, place)
            except InputError:
                raise
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                what = "this line is damaged; delete it to fly its case again"
                cause = f"this is no campaign's file; {_WAY_OUT}" if number == 1 else what
                raise self._error(cause, number) from None
            place += len(line)
        return place

    def _check_header(self, header: dict[str, Any]) -> None:
        if header["kind"] != _KIND:
            raise ValueError
        if header["format"] != FORMAT:
            raise self._error(
                f"this release reads format {FORMAT}, not {excerpt(header['format'])}"
            )
        for key, ours in self._header.items():
            if (theirs := header[key]) != ours:
                how = f"its {key} is {excerpt(theirs)}, not {excerpt(ours)}"
                how = "its scenario's values or dispersions differ" if key == "inputs" else how
                raise self._error(f"this is a different campaign: {how}; {_WAY_OUT}")

    def _note(self, row: Row, place: int) -> None:
        case = row["case"]
        texts = row["outcome"], row["reason"], row.get("digest", "")
        numbers = [
            *row.get("measures", {}).values(),
            *(part for x, y, z in row.get("burns", {}).values() for part in (x, y, z)),
            *filter(None, row.get("nees_by_time", ())),
            *(row["seed"], row["passed"]),
        ]
        is_sound = all(isinstance(text, str) for text in texts) and np.isfinite(numbers).all()
        if not is_sound or type(case) is not int or case < 0:
            raise ValueError
        if case >= len(self._places):
            raise self._error(f"this campaign has more cases than --runs asks for; {_WAY_OUT}")
        self._places[case] = place

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, Location(str(self.path), line))
