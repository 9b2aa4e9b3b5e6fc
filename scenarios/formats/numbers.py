"""Numbers as data files write them. Python's own `float` also takes `nan`, `1_0` and the like."""

import re

from scenarios.text.errors import InputError, Location, excerpt

LARGEST_NUMBER = 1e15
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def read_number(word: str, location: Location, field: str = "") -> float:
    if NUMBER.fullmatch(word) and abs(number := float(word)) <= LARGEST_NUMBER:
        return number
    hint = "; use a decimal point, and spaces between numbers" if "," in word else ""
    cause = f"{excerpt(word)} is not a finite number of a usable size{hint}"
    raise InputError(f"{field}: {cause}" if field else cause, location)
