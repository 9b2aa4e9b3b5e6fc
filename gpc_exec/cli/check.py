"""`gpc check`: list a file's errors."""

from typing import Annotated

import typer

from gpc_exec.cli.common import options
from gpc_exec.cli.common.terminal import (
    BAD_INPUT,
    announce_compiling,
    complain,
    interruptible,
    print_json,
    remark,
    say,
)
from scenarios.text.errors import MOST_ERRORS, InputError

FORMAT = 1


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A scenario, or any other file that gpc reads.")
    ],
    as_json: options.Json = False,
) -> None:
    """List a file's errors, without flying. The exit status is 2 if there are any."""
    with interruptible(lambda: "before the check was done."):
        from gpc_exec.api.file_check import check_file

        found = check_file(file, announce_compiling)
    if as_json:
        print_json(
            {
                "format": FORMAT,
                "file": file,
                "kind": found.kind,
                "valid": not found.errors,
                "summary": found.summary,
                "errors": [_as_data(error) for error in found.errors],
            }
        )
    elif not found.errors:
        say(f"{file}: a valid {found.kind}: {found.summary}")
    else:
        for error in found.errors:
            complain(str(error))
        if (count := len(found.errors)) > 1:
            remark(f"{count} errors{', and the list ends there' if count == MOST_ERRORS else ''}.")
    if found.errors:
        raise typer.Exit(BAD_INPUT)


def _as_data(error: InputError) -> dict[str, object]:
    place = error.location
    return {"file": place and place.file, "line": place and place.line, "cause": error.cause}
