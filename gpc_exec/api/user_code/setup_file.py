"""The file of `--with`, whose `setup(mission)` is called before the flight moves."""

import hashlib
import linecache
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import decode_source
from inspect import iscoroutinefunction, isgeneratorfunction
from pathlib import Path
from types import ModuleType
from typing import Any, Self

from gpc_exec.api.user_code.calls import INTERRUPTS, users_traceback
from gpc_exec.api.user_code.folder import in_own_folder
from gpc_exec.flight.user_code import UserCode
from scenarios.text.errors import InputError, InputErrors, Location
from scenarios.text.inputs import note_input

_MODULE = "gpc_with"
"""Not `__main__`, so that the file can be a program too; and not its stem, which may be taken."""


@dataclass(frozen=True)
class SetupFile:
    """It holds the text, so that it can be sent to a machine that lacks the file."""

    path: str
    text: str

    @classmethod
    def read(cls, path: Path) -> Self:
        note_input(path)
        try:
            return cls(str(path), decode_source(path.read_bytes()))
        except OSError as fault:
            cause = f"cannot read the file: {fault.strerror}"
        except (SyntaxError, ValueError):
            cause = "this is not Python source text"
        raise InputError(cause, Location(str(path)))

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    def load(self) -> Callable[[Any], None]:
        """Run the text afresh, and return its `setup`. Whatever either raises is an InputError."""
        file = Path(self.path).absolute()
        module = sys.modules[_MODULE] = ModuleType(_MODULE)
        module.__file__ = name = str(file)
        linecache.cache[name] = len(self.text), None, self.text.splitlines(keepends=True), name
        if str(file.parent) not in sys.path:  # It may import its neighbours.
            sys.path.append(str(file.parent))
        vars(module).update(exit=sys.exit, quit=sys.exit)  # The built-in two close standard input.
        with in_own_folder(loading := UserCode()), self._failure_shown("the file"):
            exec(compile(self.text, name, "exec", dont_inherit=True), vars(module))
        if not callable(setup := getattr(module, "setup", None)):
            raise InputError("the file defines no function setup(mission)", Location(self.path))
        if iscoroutinefunction(setup) or isgeneratorfunction(setup):
            cause = "setup(mission) must be a plain function, with no `async` or `yield`"
            raise InputError(cause, Location(self.path))

        def call(mission: Any) -> None:
            code = mission._machine.user_code
            code.folder = loading.folder
            with in_own_folder(code), self._failure_shown("setup(mission)"):
                setup(mission)

        return call

    @contextmanager
    def _failure_shown(self, what: str) -> Iterator[None]:
        try:
            yield
        except INTERRUPTS:
            raise
        except BaseException as fault:
            heading = InputError(f"{what} failed:", Location(self.path))
            lines = map(InputError, users_traceback(fault).splitlines())
            raise InputErrors([heading, *lines]) from fault
