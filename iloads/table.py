"""Read the tables of defaults, and check values against them."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml


class ILoadError(ValueError):
    """A bad value. `names` are the I-loads that could be changed to mend it."""

    def __init__(self, cause: str, *names: str) -> None:
        super().__init__(cause)
        self.names = names


@dataclass(frozen=True, slots=True)
class Definition:
    name: str
    table: str
    meaning: str
    value: Any
    unit: str | list[str]
    """One unit, or one for each element."""
    origin: str
    """spec, checklist, SSV (the Space Shuttle Vessel simulator), fitted, estimate, CR-162076, or
    assumption for a value that CR-162076 lacks."""
    range: tuple[float, float] = (0, 1)
    mission: bool = False
    """A scenario computes it."""
    longest: int = 0
    """A list may be longer than its default, up to this."""
    whole: bool = False
    """A list holds only whole numbers."""
    earlier: Any = None
    """For a log or checkpoint from before this I-load existed: the value that flies as it flew."""

    @property
    def kind(self) -> type:
        """bool, int or float, as the default is written. A list holds floats."""
        return float if isinstance(self.value, list) else type(self.value)

    def checked(self, value: Any) -> Any:
        """The value in this I-load's type, if it has the right shape and is in range."""
        kind = self.kind
        if kind is bool:
            if not np.isscalar(value) or value not in (True, False):
                raise ILoadError(f"{self.name} is ON or OFF, not {value!r}", self.name)
            return bool(value)
        shape = np.shape(self.value)
        try:
            numbers = np.array(value, float)
        except (TypeError, ValueError, OverflowError):
            numbers = None
        if (
            numbers is not None
            and numbers.ndim == 1
            and () < shape < numbers.shape <= (self.longest,)
        ):
            shape = numbers.shape
        if numbers is None or numbers.shape != shape:
            wanted = f"{'×'.join(map(str, shape))} numbers" if shape else "one number"
            if self.longest:
                wanted += f", or up to {self.longest}"
            raise ILoadError(f"{self.name} takes {wanted}, not {value!r}", self.name)
        low, high = self.range
        for number in numbers.flat:
            if not low <= number <= high:
                unit = self.unit if isinstance(self.unit, str) else ""
                limits = f"{low:g} to {high:g} {unit}".rstrip()
                raise ILoadError(f"{self.name} must be from {limits}, not {number:.12g}", self.name)
            if (kind is int or self.whole) and number % 1:
                wanted = "holds whole numbers" if shape else "is a whole number"
                raise ILoadError(f"{self.name} {wanted}, not {number:.12g}", self.name)
        return numbers if shape else kind(numbers)


@functools.cache
def definitions() -> Mapping[str, Definition]:
    """Every I-load, by its name in capitals."""
    found = {}
    for path in sorted(Path(__file__).with_name("tables").glob("*.yaml")):
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        for name, entry in yaml.load(path.read_bytes(), loader).items():
            if name in found:
                raise ILoadError(f"{name} is defined in two tables", name)
            if length := entry.pop("length", None):
                entry["value"] = [entry["value"].get(n, 0.0) for n in range(1, length + 1)]
            if shape := entry.pop("zeros", None):
                entry["value"] = np.zeros(shape).tolist()
            found[name] = Definition(name, path.stem, **entry)
    return found
