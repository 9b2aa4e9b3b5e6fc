"""Part a file into its CCSDS messages, without yet reading what is in them."""

import html
import re
from typing import NamedTuple
from xml.parsers import expat

from scenarios.formats.ccsds.outline import Entry, kvn_entries, xml_entries
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.remarks import remark_on

_KVN_START = re.compile(r"\n[ \t]*CCSDS_([A-Z]{3})_VERS\b", re.IGNORECASE)
_XML_START = re.compile(r"<((?:\w+:)?(o[cemp]m|[crt]dm|a[cep]m))[\s>]")
_XML_COMMENT = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>", re.DOTALL)
_IDENTITY_KEYS = "(OBJECT_NAME|OBJECT_ID|NORAD_CAT_ID|EPOCH)"
_KVN_IDENTITY = re.compile(rf"\n[ \t]*{_IDENTITY_KEYS}[ \t]*=(.*)", re.IGNORECASE)
_XML_IDENTITY = re.compile(rf"<{_IDENTITY_KEYS}>([^<]*)</")


class Message(NamedTuple):
    kind: str
    """Such as "OEM"."""
    text: str
    file: str
    line: int
    is_xml: bool

    @property
    def location(self) -> Location:
        return Location(self.file, self.line)

    def entries(self) -> list[Entry]:
        if self.is_xml:
            return xml_entries(self.text, self.file, self.line)
        return kvn_entries(self.text, self.line)

    def identity(self) -> dict[str, str]:
        """The object's names and the epoch, found fast enough to index a whole catalogue."""
        found = (_XML_IDENTITY if self.is_xml else _KVN_IDENTITY).findall(self.text)
        if self.is_xml and (len(found) < 3 or "![" in self.text):
            found = [entry[:2] for entry in self.entries()]
        elif self.is_xml and "&" in self.text:
            found = [(key, html.unescape(value)) for key, value in found]
        return {key.upper(): " ".join(value.split()) for key, value in reversed(found)}


def is_xml(text: str) -> bool:
    return re.match(r"\s*<", text) is not None


def messages_of(kind: str, text: str, file: str) -> list[Message]:
    """Those of one kind. KVN has no wrapper for a mixture, so one there gets a remark."""
    messages = split_messages(text, file)
    if not (wanted := [message for message in messages if message.kind == kind]):
        raise InputError(f"the file holds no {kind}", Location(file))
    if other := next((each for each in messages if each.kind != kind and not each.is_xml), None):
        remark_on(f"the {other.kind} that starts here is not read", other.location)
    return wanted


def split_messages(text: str, file: str) -> list[Message]:
    return _xml_messages(text, file) if is_xml(text) else _kvn_messages(text, file)


def _kvn_messages(text: str, file: str) -> list[Message]:
    starts = [(found.start(), found[1].upper()) for found in _KVN_START.finditer("\n" + text)]
    if not starts:
        raise InputError("the file has no CCSDS version line", Location(file))
    for entry in kvn_entries(text[: starts[0][0]], 1):
        if entry.key != "COMMENT":
            cause = f"{excerpt(entry.value)} comes before the CCSDS version line"
            raise InputError(cause, Location(file, entry.line))
    messages, line = [], 1 + text.count("\n", 0, starts[0][0])
    for (start, kind), (stop, _) in zip(starts, [*starts[1:], (len(text), "")], strict=True):
        messages.append(Message(kind, text[start:stop], file, line, is_xml=False))
        line += text.count("\n", start, stop)
    return messages


def _xml_messages(text: str, file: str) -> list[Message]:
    _check_well_formed(text, file)
    if "<!" in text:
        text = _XML_COMMENT.sub(_without_comment, text)
    messages, line, start, stop = [], 1, 0, 0
    while found := _XML_START.search(text, stop):
        line += text.count("\n", start, found.start())
        start, closing = found.start(), text.find(f"</{found[1]}", found.end())
        if closing < 0:
            raise InputError(f"this {found[2].upper()} is empty", Location(file, line))
        stop = text.find(">", closing) + 1
        messages.append(Message(found[2].upper(), text[start:stop], file, line, is_xml=True))
    return messages


def _without_comment(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n") if found[0].startswith("<!--") else found[0]


def _check_well_formed(text: str, file: str) -> None:
    body, parser = text.lstrip(), expat.ParserCreate()

    def refuse(cause: str) -> None:
        line = parser.CurrentLineNumber + text.count("\n", 0, len(text) - len(body))
        raise InputError(cause, Location(file, line))

    parser.StartDoctypeDeclHandler = lambda *_: refuse("a CCSDS message may not have a DOCTYPE")
    for piece, is_end in ((body, False), ("", True)):
        try:
            parser.Parse(piece, is_end)
        except expat.ExpatError as error:
            hint = "; the file may have been cut short" * is_end
            refuse(f"invalid XML: {expat.ErrorString(error.code)}{hint}")
