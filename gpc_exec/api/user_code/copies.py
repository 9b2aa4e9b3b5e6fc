"""Keep a user's object as it is now, so that a flight can go back to it."""

import copy
from collections.abc import Iterable
from types import MethodType
from typing import Any

from scenarios.text.errors import InputError


class Copy:
    """`shared` are objects that it may refer to, and that are not part of its state."""

    def __init__(self, original: object, shared: Iterable[object]) -> None:
        self._shared = {id(each): each for each in shared}
        self._obstacle: str | None = None
        if isinstance(original, MethodType):
            original = original.__self__
        try:
            self._kept = copy.deepcopy(original, dict(self._shared))
        except Exception as fault:  # The flight goes on. It only cannot come back here.
            name = type(original).__name__
            self._obstacle = f"{name} cannot be deep-copied ({type(fault).__name__}: {fault})"

    def __repr__(self) -> str:
        return "Copy"

    def put_back(self, current: Any) -> Any:
        """The object as it was: `current` itself if possible, for the user may still hold it."""
        if self._obstacle:
            raise InputError(f"the flight cannot go back, because {self._obstacle}")
        if isinstance(current, MethodType):
            return MethodType(current.__func__, self.put_back(current.__self__))
        if self._kept is current:  # It is shared, or a function.
            return current
        if not _is_only_its_attributes(current):
            return copy.deepcopy(self._kept, dict(self._shared))
        attributes = copy.deepcopy(vars(self._kept), self._shared | {id(self._kept): current})
        vars(current).clear()
        vars(current).update(attributes)
        return current


def _is_only_its_attributes(value: object) -> bool:
    kind: Any = type(value)
    has_slots = any(vars(base).get("__slots__") for base in kind.__mro__)
    copies_itself = hasattr(kind, "__deepcopy__") or hasattr(kind, "__setstate__")
    is_plain = kind.__new__ is object.__new__ and hasattr(value, "__dict__")
    return is_plain and not has_slots and not copies_itself
