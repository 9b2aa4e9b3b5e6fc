"""Talk to the user. Results go to standard output, and everything else to standard error."""

import codecs
import io
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import (
    AbstractContextManager,
    contextmanager,
    nullcontext,
    redirect_stdout,
    suppress,
)
from typing import NoReturn

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
from rich.text import Text

from scenarios.text.formatting import printable

MISSED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141

_IN_ASCII = {"Δ": "d", "°": " deg", "×": "x", "−": "-", "…": "...", "²": "^2", "µ": "u", "σ": "s"}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        give_up_output(PIPE_CLOSED)


def suit_any_encoding() -> None:
    """Spell out the characters that the terminal lacks."""
    codecs.register_error("gpc-spelled", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="gpc-spelled")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(c, ascii(c)[1:-1]) for c in lacking), error.end


def give_up_output(status: int) -> NoReturn:
    """Exit, dropping what cannot be written. Python would try it again, and complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
    sys.exit(status)


def console(stderr: bool = False) -> Console:
    return _Console(stderr=stderr, highlight=False, markup=False, emoji=False)


def plain(text: object, style: str = "") -> Text:
    return Text(printable(str(text)), style)


def say(text: str, style: str = "") -> None:
    console().print(plain(text, style), soft_wrap=True)


def remark(text: str, style: str = "") -> None:
    console(stderr=True).print(plain(text, style), soft_wrap=True)


def note(text: str) -> None:
    remark(f"note: {text}", "yellow")


def complain(text: str) -> None:
    for line in text.splitlines():
        remark(f"error: {line}", "red")


def print_json(value: object) -> None:
    print_file(json.dumps(value, indent=2) + "\n")


def print_file(text: str) -> None:
    """Output that is meant to be saved. That is in UTF-8, whatever the terminal uses."""
    try:
        typer.echo(text if sys.stdout.isatty() else text.encode(), nl=False)
    except BrokenPipeError:
        give_up_output(PIPE_CLOSED)


def prints_set_aside(as_json: bool) -> AbstractContextManager[object]:
    """What a user's own code prints must not get into the JSON."""
    return redirect_stdout(sys.stderr) if as_json else nullcontext()


def announce_compiling() -> None:
    remark("Compiling the numerical kernels. This happens once, and takes about half a minute.")


@contextmanager
def progress_bar(label: str, total: float) -> Iterator[Callable[[float, str], None]]:
    """Yields a function that takes how much is done, and a few words about it."""
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.fields[status]}", markup=False),
    )
    screen = console(stderr=True)
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task(plain(label).plain, total=total, status="")
        yield lambda done, status: bar.update(task, completed=done, status=status)


@contextmanager
def interruptible(what: Callable[[], str]) -> Iterator[None]:
    """Turn Ctrl-C into one line, which `what` supplies."""
    try:
        yield
    except KeyboardInterrupt:
        remark(f"Interrupted {what()}")
        raise typer.Exit(INTERRUPTED) from None
