"""Read a text file, whatever its encoding and line endings."""

import os

from scenarios.text.errors import InputError, Location
from scenarios.text.inputs import note_input

MAX_FILE_BYTES = 64_000_000

# Given every code page to choose from, the library misreads short Windows-1252 text.
_ENCODINGS = ["ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]
_PACKERS = {
    b"\x1f\x8b": "gunzip",
    b"\x1f\x9d": "uncompress",
    b"PK\x03\x04": "unzip",
    b"BZh": "bunzip2",
    b"\xfd7zXZ\x00": "unxz",
    b"\x28\xb5\x2f\xfd": "unzstd",
    b"\x04\x22\x4d\x18": "unlz4",
    b"7z\xbc\xaf": "7-Zip",
}
_NOT_TEXT = {
    **{k: f"the file is compressed; unpack it first with {v}" for k, v in _PACKERS.items()},
    b"DAF/SPK": "this is a SPICE kernel, which is not read; ask for an OEM or a Horizons table",
}
_CONTROL_CODES = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20), 0x7F)]

# What word processors and web pages put in place of plain characters.
_LOOK_ALIKES = {
    "\N{NO-BREAK SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
    "\N{THIN SPACE}": " ",
    "\N{FORM FEED}": " ",
    "\N{MINUS SIGN}": "-",
    "\N{ZERO WIDTH SPACE}": "",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "",
}
# Word processors make these of a minus. A file's name may hold one, so only values lose them.
_DASHES = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}", "-"))


def with_plain_minus(value: str) -> str:
    return value.translate(_DASHES)


def read_text(path: str | os.PathLike[str]) -> str:
    """Read a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as `\\n`."""
    file = os.fspath(path)
    text = _decode(_read_bytes(file), file)
    if "\r" in text:
        for ending in ("\r\r\n", "\r\n", "\r"):  # the first is CRLF converted twice
            text = text.replace(ending, "\n")
    text = text.removesuffix("\x1a")  # the end-of-file mark of DOS tools
    # On a large catalogue this is several times as fast as a regular expression.
    if places := [place for place in map(text.find, _CONTROL_CODES) if place >= 0]:
        raise InputError(
            f"this is not plain text: it holds the control code {ord(text[min(places)]):#04x}",
            Location(file, text.count("\n", 0, min(places)) + 1),
        )
    for look_alike, plain in _LOOK_ALIKES.items():
        text = text.replace(look_alike, plain)
    return text


def refuse_known_binary(head: bytes, file: str) -> None:
    """Name a file that its first bytes show to be compressed, or of a kind that is not read."""
    for start, cause in _NOT_TEXT.items():
        if head.startswith(start):
            raise InputError(cause, Location(file))


def _read_bytes(file: str) -> bytes:
    location = Location(file)
    if os.path.isdir(file):
        raise InputError("this is a folder, not a file", location)
    try:
        with open(file, "rb") as stream:
            content = stream.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no such file", location) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", location) from None
    except ValueError:
        raise InputError("this is not a possible file name", location) from None
    note_input(file)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"the file is over the limit of {MAX_FILE_BYTES // 10**6} MB", location)
    return content


def _decode(content: bytes, file: str) -> str:
    from charset_normalizer import from_bytes  # `gpc --help` need not wait for it.

    refuse_known_binary(content, file)
    if (match := from_bytes(content, cp_isolation=_ENCODINGS).best()) is None:
        cause = "this is not text in UTF-8, UTF-16, UTF-32 or Windows-1252; save the file as UTF-8"
        raise InputError(cause, Location(file))
    return str(match)
