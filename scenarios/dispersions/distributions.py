"""The ways in which a value can be dispersed. A value comes out as the text that --set takes."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Array
from scenarios.dispersions.scenario_values import Instant, Quantity
from scenarios.quantities.units import quantity
from scenarios.text.errors import excerpt, suggestion
from scenarios.text.yaml_document import Document

MOST_VALUES = 1000
_WIDEST_LOGNORMAL = 5.0
_DIGITS_OF_SPREAD = 5


class Drawn(NamedTuple):
    text: str
    cell: str | float | list[float]
    """The same for a table: numbers are in the key's own unit."""


@dataclass(frozen=True)
class Distribution:
    landmarks: list[Drawn]
    """Values that must be flyable: the centre, the limits, or all that are listed."""
    draw: Callable[[np.random.Generator], Drawn] | None
    """None for a grid, which goes through its landmarks in turn."""
    is_numeric: bool = True


def normal(given: Any, nominal: Quantity | None) -> Distribution:
    kind, keys = _numeric(nominal), _keys(given, ["sigma"], ["mean"])
    mean, sigma = _centre(kind, keys.get("mean")), _spread(kind, keys["sigma"])
    return Distribution(
        [_drawn(kind, mean, sigma)], lambda rng: _drawn(kind, rng.normal(mean, sigma), sigma)
    )


def lognormal(given: Any, nominal: Quantity | None) -> Distribution:
    """The mean times a positive factor that averages 1, and whose logarithm has this sigma."""
    kind, keys = _numeric(nominal), _keys(given, ["sigma"], ["mean"])
    if isinstance(kind, Instant):
        raise ValueError("a time cannot be scaled; use normal or uniform")
    mean, sigma = _centre(kind, keys.get("mean")), quantity(keys["sigma"], "")
    if not 0 <= sigma <= _WIDEST_LOGNORMAL:
        raise ValueError(f"sigma is from 0 to {_WIDEST_LOGNORMAL:g}, not {sigma:g}")

    def draw(rng: np.random.Generator) -> Drawn:
        value = mean * rng.lognormal(-(sigma**2) / 2, sigma, mean.shape)
        return _drawn(kind, value, np.abs(value) * sigma)

    return Distribution([_drawn(kind, mean, np.abs(mean) * sigma)], draw)


def uniform(given: Any, nominal: Quantity | None) -> Distribution:
    kind = _numeric(nominal)
    if isinstance(given, dict):
        centre, within = _centre(kind, None), _spread(kind, _keys(given, ["within"])["within"])
        low, high = centre - within, centre + within
    elif isinstance(given, list) and len(given) == 2:
        low, high = map(kind.read, given)
    else:
        raise ValueError(f"expected [LOW, HIGH] or {{within: SIZE}}, not {excerpt(given)}")
    if np.any(low > high):
        raise ValueError("the low limit is above the high one")
    limits = [_drawn(kind, limit, high - low) for limit in (low, high)]
    return Distribution(limits, lambda rng: _drawn(kind, rng.uniform(low, high), high - low))


def choice(given: Any, nominal: Quantity | None) -> Distribution:
    listed = _listed(given, nominal)
    values = listed.landmarks
    return Distribution(values, lambda rng: values[rng.integers(len(values))], listed.is_numeric)


def grid(given: Any, nominal: Quantity | None) -> Distribution:
    if not isinstance(given, dict):
        return _listed(given, nominal)
    kind, keys = _numeric(nominal), _keys(given, ["from", "to", "count"])
    first, last, count = kind.read(keys["from"]), kind.read(keys["to"]), keys["count"]
    if not isinstance(count, int) or not 2 <= count <= MOST_VALUES:
        raise ValueError(f"count is from 2 to {MOST_VALUES:,}, not {excerpt(count)}")
    step = np.abs(last - first) / count
    return Distribution([_drawn(kind, x, step) for x in np.linspace(first, last, count)], None)


KINDS = {kind.__name__: kind for kind in (normal, lognormal, uniform, choice, grid)}


def _listed(given: Any, nominal: Quantity | None) -> Distribution:
    if not isinstance(given, list) or not 1 <= len(given) <= MOST_VALUES:
        raise ValueError(f"expected a list of 1 to {MOST_VALUES:,} values, not {excerpt(given)}")
    if nominal is None or None in given:
        return Distribution([Drawn(text, text) for text in map(_setting, given)], None, False)
    return Distribution([_drawn(nominal, nominal.read(value), 0.0) for value in given], None)


def _setting(value: object) -> str:
    """Text that --set reads back as this value."""
    is_one_line = isinstance(value, str) and value.isprintable() and value.strip()
    if is_one_line and Document.of({}, "").with_setting(f"key={value}").data["key"] == value:
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def _drawn(kind: Quantity, value: Array | float, spread: Array | float) -> Drawn:
    """Rounded far below its spread, so that the command for a case stays readable."""
    values, spreads = np.broadcast_arrays(value, spread)
    rounded = [
        round(x, _DIGITS_OF_SPREAD - math.ceil(math.log10(size))) if 0 < size < math.inf else x
        for x, size in zip(values.ravel().tolist(), spreads.ravel().tolist(), strict=True)
    ]
    numbers = kind.settled(np.reshape(rounded, values.shape))
    text = kind.written(numbers)
    if isinstance(kind, Instant):
        return Drawn(text, text)
    return Drawn(text, numbers.ravel().tolist() if numbers.ndim else numbers.item())


def _numeric(nominal: Quantity | None) -> Quantity:
    if nominal is None:
        raise ValueError("this key holds no quantity, so list its values under choice or grid")
    return nominal


def _centre(kind: Quantity, written: object) -> Array:
    if written is not None:
        return kind.read(written)
    if kind.value is None:
        raise ValueError("the scenario gives this key no value to disperse about")
    return kind.value


def _spread(kind: Quantity, written: object) -> Array:
    size = np.array(quantity(written, "s")) if isinstance(kind, Instant) else kind.read(written)
    if np.any(size < 0):
        raise ValueError(f"a spread cannot be negative: {excerpt(written)}")
    return size


def _keys(given: Any, required: list[str], optional: list[str] | None = None) -> dict[str, Any]:
    known = required + (optional or [])
    if not isinstance(given, dict):
        wanted = ", ".join(f"{key}: …" for key in known)
        raise ValueError(f"expected {{{wanted}}}, not {excerpt(given)}")
    for key in given:
        if key not in known:
            raise ValueError(f"unknown key {excerpt(key)}{suggestion(key, known)}")
    for key in required:
        if given.get(key) is None:
            raise ValueError(f"{key} is required")
    return given
