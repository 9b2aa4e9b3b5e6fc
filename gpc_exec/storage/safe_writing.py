"""Write files so that none is overwritten unasked or left half written."""

import os
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from gpc_exec.storage.folder_lock import lock_folder
from scenarios.text.errors import InputError, Location
from scenarios.text.inputs import inputs


def claim_folder(folder: Path, names: Iterable[str], force: bool) -> None:
    """Claim these files, and keep other commands out of their folder."""
    claim(folder, (), force)
    lock_folder(folder)
    claim(folder, names, force)


def claim(folder: Path, names: Iterable[str], force: bool) -> None:
    """Make sure that these files can be written, before any time is spent on them.

    Call it once the inputs have been read, for not even `force` overwrites one of those.
    """
    for path in (folder / name for name in names):
        if os.path.isdir(path):
            raise InputError("this is a folder, where a file is to be written", Location(str(path)))
        if _is_input(path):
            cause = "the command would overwrite its own input; choose another place"
            raise InputError(cause, Location(str(path)))
        if os.path.lexists(path) and not force:
            cause = "this file exists; choose another place, or use --force to overwrite it"
            raise InputError(cause, Location(str(path)))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except FileExistsError:
        raise InputError("this is a file, not a folder", Location(str(folder))) from None
    except OSError as fault:
        raise cannot_write(folder, fault) from None


def _is_input(path: Path) -> bool:
    for file in inputs():
        with suppress(OSError):
            if path.samefile(file):
                return True
    return False


def remove(paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as fault:
            raise cannot_write(path, fault) from None


def write_whole(path: Path, write: Callable[[Path], object]) -> Path:
    """Have `write` fill a draft, which takes the file's place only once it is complete."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        write(draft)
        draft.replace(path)
    except OSError as fault:
        raise cannot_write(path, fault) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return path


def write_text(path: Path, text: str) -> Path:
    return write_whole(path, lambda draft: draft.write_text(text, "utf-8"))


def cannot_write(path: Path, fault: OSError) -> InputError:
    return InputError(f"cannot write here: {fault.strerror or fault}", Location(str(path)))
