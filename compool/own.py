"""Variables that a user declares, and look-up by name for those and for any others."""

import difflib
import keyword
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from compool.declare import assign, conformed

_MOST_ELEMENTS = 100_000


@dataclass(frozen=True, slots=True)
class Variable:
    """Where a variable is, and what it is."""

    block: str
    attribute: str
    unit: str
    meaning: str

    def read(self, pool: "Pool") -> Any:
        return getattr(getattr(pool, self.block), self.attribute)


class OwnVariables:
    """The block that holds them, each under its name in capitals."""

    def __init__(self) -> None:
        self.declared: dict[str, dict[str, Any]] = {}
        self.variables: dict[str, Variable] = {}
        self.writes: dict[str, int] = {}
        """How often each has been written, whether or not that changed it."""
        self.on_access: Callable[[str, bool], None] = lambda name, is_write: None

    def add(self, name: str, value: Any, unit: str, meaning: str) -> None:
        """One that is already there, as after a checkpoint, keeps its present value."""
        if name.upper() not in self.declared:
            self._begin(name, value, unit, meaning)

    def _begin(self, name: str, value: Any, unit: str, meaning: str) -> None:
        key, initial = name.upper(), np.array(value)
        self.declared[key] = {"name": name, "value": value, "unit": unit, "meaning": meaning}
        self.variables[key], self.writes[key] = Variable("own", key, unit, meaning), 0
        setattr(self, key, initial if initial.shape else value)

    def snapshot(self) -> dict[str, Any]:
        return {
            key: {"as": how, "now": np.array(vars(self)[key]).tolist(), "writes": self.writes[key]}
            for key, how in self.declared.items()
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        """One that was declared later stays, at its first value, since it may be being watched."""
        for how in [*self.declared.values(), *(each["as"] for each in saved.values())]:
            self._begin(**how)
        for key, each in saved.items():
            assign(self, key, conformed(key, each["now"], getattr(self, key)))
            self.writes[key] = int(each["writes"])


class Pool:
    """Shared variables, as in `pool["COUNT"]`. Alone, it has only those that are declared in it."""

    __slots__ = ("own",)

    def __init__(self) -> None:
        self.own = OwnVariables()

    def variables(self) -> Mapping[str, Variable]:
        """Every one, by its name in capitals."""
        return self.own.variables

    def __getitem__(self, name: str) -> Any:
        """A variable's value. Arrays come as copies, so a value read stays as it was."""
        variable = self._find(name)
        if variable.block == "own":
            self.own.on_access(self.own.declared[variable.attribute]["name"], False)
        value = variable.read(self)
        return value.copy() if isinstance(value, np.ndarray | list) else value

    def __setitem__(self, name: str, value: Any) -> None:
        variable = self._find(name)
        assign(getattr(self, variable.block), variable.attribute, self.checked(name, value))
        if variable.block == "own":
            self.own.writes[variable.attribute] += 1
            self.own.on_access(self.own.declared[variable.attribute]["name"], True)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name.upper() in self.variables()

    def __iter__(self) -> Iterator[str]:
        return iter(self.variables())

    def checked(self, name: str, value: Any) -> Any:
        """A value in a variable's type and shape. Raises TypeError or ValueError if it is none."""
        return conformed(name.upper(), value, self._find(name).read(self))

    def check_declaration(self, name: str, value: Any) -> None:
        """Raises ValueError if that cannot be a variable's name and first value."""
        if not (isinstance(name, str) and name[:1].isalpha() and name.isidentifier()):
            raise ValueError(f"a name is a letter, then letters, digits and _, not {name!r}")
        is_reserved = keyword.iskeyword(name.lower()) or name.upper() in ("TIME", "NOW", "START")
        if is_reserved or (name in self and name.upper() not in self.own.declared):
            raise ValueError(f"the name {name} is taken")
        earlier = self.own.declared.get(name.upper())
        if earlier is not None and earlier["value"] != value:
            raise ValueError(f"{name} is already declared, beginning as {earlier['value']}")
        try:
            numbers = np.asarray(value)
        except ValueError:  # Its rows are ragged.
            numbers = np.asarray(None)
        if numbers.dtype.kind not in "bif" or not 0 < numbers.size <= _MOST_ELEMENTS:
            kinds = f"a flag, a number, or an array of up to {_MOST_ELEMENTS:,} numbers"
            raise ValueError(f"{name} must begin as {kinds}")

    def _find(self, name: str) -> Variable:
        if not isinstance(name, str):
            raise TypeError(f"a COMPOOL variable is found by its name, not by {name!r}")
        try:
            return self.variables()[name.upper()]
        except KeyError:
            close = difflib.get_close_matches(name.upper(), self.variables(), 1)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise KeyError(f"COMPOOL has no variable named {name}{hint}") from None
