"""Errors in what a user gave us, each with its file, line and cause."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

MOST_ERRORS = 100
_LONGEST_EXCERPT = 60


@dataclass(frozen=True)
class Location:
    """A file, or another source such as a command-line option, and a line counted from 1."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


class InputError(ValueError):
    """Bad input. It prints on one line as `file:line: cause`."""

    def __init__(self, cause: str, location: Location | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.location = location

    @property
    def causes(self) -> str:
        """On one line, and without their places."""
        errors = self.errors if isinstance(self, InputErrors) else [self]
        return "; ".join(error.cause for error in errors)

    def __str__(self) -> str:
        message = self.cause if self.location is None else f"{self.location}: {self.cause}"
        # Messages quote the user's text, whose control codes must not drive the terminal.
        return "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)


class InputErrors(InputError):
    """Several errors found in one pass. They print one to a line."""

    def __init__(self, errors: Iterable[InputError]) -> None:
        self.errors: list[InputError] = []
        for error in errors:
            self.errors += error.errors if isinstance(error, InputErrors) else [error]
        super().__init__(str(self))
        self.args = (self.errors,)  # pickle rebuilds an exception from its args

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class Mistakes:
    """Errors put aside so that reading can go on. Leaving its `with` block raises them all."""

    def __init__(self) -> None:
        self._errors: dict[str, InputError] = {}

    def __enter__(self) -> "Mistakes":
        return self

    def __exit__(self, _: object, last: BaseException | None, __: object) -> None:
        if isinstance(last, InputError):
            self._keep(last)
        elif last is not None:
            return
        if errors := self.errors:
            raise errors[0] if len(errors) == 1 else InputErrors(errors) from None

    @property
    def errors(self) -> list[InputError]:
        return list(self._errors.values())[:MOST_ERRORS]

    def add(self, error: InputError) -> None:
        """With MOST_ERRORS in hand, the error is raised instead, to end the reading."""
        self._keep(error)
        if len(self._errors) >= MOST_ERRORS:
            raise error

    @contextmanager
    def noted(self) -> Iterator[None]:
        """An InputError ends only this block."""
        try:
            yield
        except InputError as error:
            self.add(error)

    def _keep(self, error: InputError) -> None:
        for each in error.errors if isinstance(error, InputErrors) else [error]:
            self._errors.setdefault(str(each), each)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return "; did you mean X?" for the choice most like `word`, or "" if none is close."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""


def excerpt(value: object) -> str:
    """Quote a user's value, cut short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_EXCERPT else text[:_LONGEST_EXCERPT] + "…")
