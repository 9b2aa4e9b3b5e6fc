"""Turn a line of text into a command, and carry it out."""

import re
import time

import numpy as np

from gpc_exec.debugger.commands import COMMANDS, Command, find_command
from gpc_exec.debugger.session import Session, Work
from gpc_exec.flight.machine import Machine
from gpc_exec.flight.timeline import Timeline
from gpc_exec.runs.interrupts import on_interrupt
from gpc_exec.runs.run import Run
from gpc_exec.runs.watchdog import lose_patience
from scenarios.text.errors import InputError
from scenarios.text.formatting import printable

_KEYSTROKES = re.compile(r"(?:OPS|SPEC|ITEM|PRO|RESUME|EXEC)(?![A-Z_])", re.IGNORECASE)
_COMMENT = re.compile(r"(?:^|\s)#.*", re.DOTALL)


def parse(line: str) -> tuple[Command, str] | None:
    """A command and its argument; None for a blank line or a comment. Raises InputError."""
    if not (words := _COMMENT.sub("", line).split(maxsplit=1)):
        return None
    if _KEYSTROKES.match(words[0]):
        return COMMANDS["keys"], " ".join(words)
    try:
        command, argument = find_command(words[0]), "".join(words[1:]).strip()
    except ValueError as refusal:
        raise InputError(str(refusal)) from None
    if argument and not command.argument:
        raise InputError(f"`{command.name}` takes nothing after it")
    if not argument and command.argument[:1].isalpha():
        raise InputError(f"say `{command.usage}`; `help {command.name}` explains it")
    return command, argument


class Interpreter:
    def __init__(self, opened: Run | Timeline[Machine]) -> None:
        self.session = Session(opened)

    def interrupt(self) -> None:
        self.session.is_interrupted = True
        lose_patience()

    def execute(self, line: str) -> str:
        """Carry out a line, and return its output. A bad one raises InputError.

        Ctrl-C stops it between two dispatches, so the flight is left whole.
        """
        work = self.start(line)
        with on_interrupt(lambda *_: self.interrupt()):
            while True:
                try:
                    if pause := next(work):
                        time.sleep(pause)
                except StopIteration as done:
                    return str(done.value)

    def start(self, line: str) -> Work[str]:
        """The same, for a caller that has other things to do between strides."""
        if (parsed := parse(line)) is None:
            return ""
        session, (command, argument) = self.session, parsed
        session.history.append(line.strip())
        earlier = session.machine.user_code.failure
        warned = set(session.machine.own_tasks.warnings)
        if command.moves:
            session.is_interrupted = False
        try:
            # A user may ruin a state on purpose, and is then shown NaNs, not numpy's warnings.
            with np.errstate(all="ignore"):
                result = command.function(session, argument)
            if not isinstance(result, str):
                result = yield from self._timed(result)
        except InputError:
            raise
        except (ValueError, ArithmeticError) as refusal:
            raise InputError(str(refusal)) from None
        if (alarm := session.machine.user_code.failure) and alarm is not earlier:
            result += f"\n{alarm.source} failed:\n{alarm.traceback}".rstrip()
        for task, warning in session.machine.own_tasks.warnings.items():
            result = result if task in warned else f"Warning: {warning}.\n{result}"
        return printable(result)

    def _timed(self, work: Work[str]) -> Work[str]:
        while True:
            began = time.perf_counter()
            try:
                with np.errstate(all="ignore"):
                    pause = next(work)
            except StopIteration as done:
                return str(done.value)
            finally:
                self.session.machine.wall_s += time.perf_counter() - began
            yield pause
