"""The objects that a state file holds, and the choice of one by `FILE#NAME`."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple, Protocol

from scenarios.formats.ephemerides.state import OrbitState
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt

_MOST_LISTED = 20
_SHORT_DESIGNATOR = re.compile(r"(\d\d)(\d{3}[A-Z]{1,3})")
_ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ"
"""What a TLE writes for the ten-thousands of a catalogue number, from 10 up."""


class Orbit(Protocol):
    def state_at(self, epoch: Epoch | None) -> OrbitState:
        """With no epoch, the first or only state."""


class Listing(NamedTuple):
    """One ephemeris, state or element set. It is read only if it is wanted."""

    name: str
    load: Callable[[], Orbit]
    number: str = ""
    """In the satellite catalogue."""
    designator: str = ""
    epoch: Callable[[], Epoch] | None = None
    """An ephemeris has none."""


class SpaceObject(NamedTuple):
    """All that a file says of one object, in the file's order."""

    listings: list[Listing]

    @property
    def identity(self) -> dict[str, str | None]:
        name, _, number, designator, _ = self.listings[-1]
        return {"name": name, "number": number or None, "id": designator or None}

    def __str__(self) -> str:
        name, _, number, designator, _ = self.listings[-1]
        others = [other for other in (number, designator) if other and other != name]
        return f"{name} ({', '.join(others)})" if others else name


def split_name(path: str | os.PathLike[str]) -> tuple[str, str]:
    """Part `FILE#NAME`. A file's own name may have a # in it, and so may an object's."""
    whole = os.fspath(path)
    if not os.path.exists(whole):
        for mark in reversed([found.start() for found in re.finditer("#", whole)]):
            if os.path.exists(whole[:mark]):
                return whole[:mark], whole[mark + 1 :].strip()
    return whole, ""


def grouped(listings: list[Listing]) -> list[SpaceObject]:
    """A number settles which object is meant, since names change. Otherwise both names must."""
    numbers = {(e.name.upper(), e.designator.upper()): e.number for e in listings if e.number}
    objects: dict[object, list[Listing]] = {}
    for each in listings:
        names = each.name.upper(), each.designator.upper()
        objects.setdefault(each.number or numbers.get(names, names), []).append(each)
    return [SpaceObject(each) for each in objects.values()]


def chosen(objects: list[SpaceObject], wanted: str, file: str) -> SpaceObject:
    """The object that has this name, number or designator, or else the only one."""
    matches = _matching(objects, wanted) if wanted else objects
    if len(matches) == 1:
        return matches[0]
    if not wanted:
        cause = f"the file holds {len(objects):,} objects; add #NAME or #NUMBER to choose one of"
    elif matches:
        cause = f"{len(matches):,} objects are named {excerpt(wanted)}; choose by number or ID from"
    elif matches := [each for each in objects if wanted.upper() in str(each).upper()]:
        cause = f"no object is named just {excerpt(wanted)}; the nearest are"
    else:
        cause, matches = f"no object is named {excerpt(wanted)}; the file holds", objects
    cause += ": " + "; ".join(str(each)[:80] for each in matches[:_MOST_LISTED])
    if len(matches) > _MOST_LISTED:
        cause += f"; and {len(matches) - _MOST_LISTED:,} more, which `gpc check` lists"
    raise InputError(cause, Location(file))


def catalogue_number(text: str) -> str:
    """In plain digits, whether it was written with leading zeros or with a letter."""
    if len(text) == 5 and text[0] in _ALPHA_5 and text[1:].isdigit():
        return f"{10 + _ALPHA_5.index(text[0])}{text[1:]}"
    return text.removesuffix(".0").lstrip("0")


def full_designator(text: str) -> str:
    """A TLE's 98067A is 1998-067A."""
    short = _SHORT_DESIGNATOR.fullmatch(text)
    return f"{'19' if short[1] >= '57' else '20'}{short[1]}-{short[2]}" if short else text


def _matching(objects: list[SpaceObject], wanted: str) -> list[SpaceObject]:
    name = " ".join(wanted.upper().split())
    number, designator = catalogue_number(name), full_designator(name).replace("-", "")

    def is_meant(each: Listing) -> bool:
        return (
            each.name.upper() == name
            or (bool(number) and each.number == number)
            or (bool(designator) and each.designator.upper().replace("-", "") == designator)
        )

    return [each for each in objects if any(map(is_meant, each.listings))]
