"""Read a text file, whatever its encoding and line endings."""

import codecs
import os
import re
from contextlib import suppress

from scenarios.text.errors import InputError, Location
from scenarios.text.inputs import note_input

MAX_FILE_BYTES = 64_000_000

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_UNPACK = "the file is compressed; unpack it first"
_NOT_TEXT = {
    **dict.fromkeys((b"\x1f\x8b", b"\x1f\x9d", b"PK\x03\x04"), _UNPACK),
    b"DAF/SPK": "this is a SPICE kernel, which is not read; ask for an OEM or a Horizons table",
}
_CONTROL_CODES = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20), 0x7F)]
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[-\w]+)""", re.IGNORECASE)
# Western text has accents here and there. Runs of them mean another script, or stray UTF-8.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff][\x80-\xff]{2}|[\xc2\xc3][\x80-\xbf]")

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
    for start, cause in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(cause, Location(file))
    if marked := _marked_encoding(content):
        try:
            return content.decode(marked)
        except UnicodeError:
            cause = f"the file starts as {marked} but is damaged"
            raise InputError(cause, Location(file)) from None
    try:
        return content.decode("UTF-8")
    except UnicodeDecodeError as error:
        return _decode_code_page(content, Location(file, content.count(b"\n", 0, error.start) + 1))


def _decode_code_page(content: bytes, first_doubt: Location) -> str:
    if b"\0" in content:
        raise InputError("this is not a text file", Location(first_doubt.file))
    with suppress(UnicodeError, LookupError):
        if declared := _XML_ENCODING.match(content):
            return content.decode(declared[1].decode())
    with suppress(UnicodeError):
        if not _NOT_WESTERN.search(content):
            return content.decode("cp1252")
    raise InputError("the text is not UTF-8 or Windows-1252; save the file as UTF-8", first_doubt)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte of mostly Latin text.
    even, odd = content[0:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "UTF-16-LE"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "UTF-16-BE"
    return None
