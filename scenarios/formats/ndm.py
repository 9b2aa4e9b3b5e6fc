"""CCSDS Navigation Data Messages, which wrap any number of other messages in one XML file."""

import re

from scenarios.formats.ccsds.messages import split_messages
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.table import Holds, format_named
from scenarios.formats.tracking.tdm import read_tracking
from scenarios.text.errors import InputError, Location
from scenarios.text.remarks import remark_on

__all__ = ["contents", "list_orbits", "read_tracking"]


def contents(text: str) -> Holds:
    if not re.search(r"tdm[\s>]", text):
        return Holds.STATES
    has_states = re.search(r"<(\w+:)?o[emp]m[\s>]", text)
    return Holds.STATES | Holds.TRACKING if has_states else Holds.TRACKING


def list_orbits(text: str, file: str) -> list[Listing]:
    """The reader of each message's format lists it, by its `listings(message)`."""
    messages = split_messages(text, file)
    formats = {kind: format_named(kind) for kind in dict.fromkeys(m.kind for m in messages)}
    unread = [each for each in formats.values() if not each.module]
    readers = {
        kind: each.reader(file)
        for kind, each in formats.items()
        if each.module and Holds.STATES in each.holds
    }
    if not readers:
        cause = "this NDM holds no OEM, OPM or OMM"
        raise unread[0].refusal(file) if unread else InputError(cause, Location(file))
    for each in unread:
        remark_on(f"the {each.name} in this NDM is not read", Location(file))
    return [each for m in messages if m.kind in readers for each in readers[m.kind].listings(m)]
