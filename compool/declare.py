"""Field declarations. Each gives a variable's unit and meaning once, beside its type."""

import functools
import reprlib
from dataclasses import field, fields
from operator import attrgetter
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Block = TypeVar("Block")
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_KINDS = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "a text",
    list: "a list of texts",
}


def _declared(unit: str, meaning: str, **default: Any) -> Any:
    return field(metadata={"unit": unit, "meaning": meaning}, **default)


def scalar(unit: str, meaning: str, initial: float = 0.0) -> Any:
    return _declared(unit, meaning, default=float(initial))


def integer(meaning: str, initial: int = 0) -> Any:
    return _declared("", meaning, default=initial)


def flag(meaning: str, initial: bool = False) -> Any:
    return _declared("", meaning, default=initial)


def text(meaning: str) -> Any:
    return _declared("", meaning, default="")


def queue(meaning: str) -> Any:
    return _declared("", meaning, default_factory=list)


def array(unit: str, meaning: str, shape: int | tuple[int, ...] = 3, initial: Any = 0.0) -> Any:
    return _declared(unit, meaning, default_factory=lambda: np.full(shape, initial, np.float64))


def integers(meaning: str, length: int) -> Any:
    return _declared("", meaning, default_factory=lambda: np.zeros(length, np.int64))


def quaternion(meaning: str) -> Any:
    return array("", meaning, 4, (1.0, 0.0, 0.0, 0.0))


def rotation(meaning: str) -> Any:
    return array("", meaning, (3, 3), np.eye(3))


class Packed:
    """A block whose arrays are views of one record, so that a kernel takes them all at once.

    If it has single numbers or flags too, decorate it with `scalars_in_record`.
    """

    __slots__ = ("_scalars", "record")
    record: NDArray[Any]
    _scalars: Any

    def __new__(cls, *values: Any, **named: Any) -> Self:
        block = super().__new__(cls)
        block.record = np.zeros(1, packed_dtype(cls))  # type: ignore[arg-type]
        block._scalars = _structure(cls).from_buffer(block.record)  # type: ignore[arg-type]
        return block

    def __post_init__(self) -> None:
        for name in self.record.dtype.names or ():
            if self.record.dtype[name].shape:
                self.record[name][0] = getattr(self, name)
                setattr(self, name, self.record[name][0])

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has a record of its own."""
        return type(self), tuple(getattr(self, name) for name in self.record.dtype.names or ())


def scalars_in_record(block: type[Block]) -> type[Block]:
    """Keep a packed block's scalars in its record too. To Python they stay plain numbers."""
    for each in fields(block):  # type: ignore[arg-type]
        if not callable(each.default_factory):

            def write(self: Packed, value: Any, name: str = each.name) -> None:
                setattr(self._scalars, name, value)

            setattr(block, each.name, property(attrgetter(f"_scalars.{each.name}"), write))
    return block


@functools.cache
def packed_dtype(block: Any) -> np.dtype[Any]:
    described = []
    for each in fields(block):
        made = each.default_factory
        initial = np.asarray(made() if callable(made) else each.default)
        described.append((each.name, initial.dtype, initial.shape))
    return np.dtype((np.record, np.dtype(described, align=True)))


@functools.cache
def _structure(block: Any) -> Any:
    """ctypes reads and writes a field as a plain Python number, and numpy does not."""
    return np.ctypeslib.as_ctypes_type(packed_dtype(block))


def conformed(name: str, value: Any, initial: Any) -> Any:
    """A value in the type and shape of a variable's initial one. It is never rounded or spread."""

    def refusal() -> str:
        return f"{name} takes {_kind_of(initial)}, not {reprlib.repr(value)}"

    if isinstance(initial, str | list):
        is_queue = isinstance(initial, list)
        texts = value if is_queue else [value]
        if not isinstance(texts, list | tuple) or not all(isinstance(t, str) for t in texts):
            raise TypeError(refusal())
        return list(texts) if is_queue else value

    try:
        given, wanted = np.asarray(value), np.asarray(initial)
    except ValueError:  # Its rows are ragged.
        raise ValueError(refusal()) from None
    if given.dtype.kind not in "biuf":
        raise TypeError(refusal())
    with np.errstate(invalid="ignore"):
        numbers = given.astype(wanted.dtype)
    if given.shape != wanted.shape or (wanted.dtype.kind != "f" and np.any(numbers != given)):
        raise ValueError(refusal())
    return numbers if wanted.shape else numbers.item()


def _kind_of(initial: Any) -> str:
    if isinstance(initial, np.ndarray):
        whole = "whole " if initial.dtype.kind == "i" else ""
        return f"{'×'.join(map(str, initial.shape))} {whole}numbers"
    return _KINDS[type(initial)]


def assign(block: object, name: str, value: Any) -> None:
    """Set a variable. An array keeps its identity, since kernels and recorders may hold it."""
    current = getattr(block, name)
    if isinstance(current, np.ndarray | list):
        current[:] = value
    else:
        setattr(block, name, value)


def copy_block(source: Any, destination: Any) -> None:
    for declared in fields(source):
        assign(destination, declared.name, getattr(source, declared.name))


def clear_block(block: Any) -> None:
    """Return every variable to its declared initial value."""
    copy_block(type(block)(), block)
