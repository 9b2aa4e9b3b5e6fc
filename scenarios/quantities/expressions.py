"""Conditions and times, such as `N_ACCEPT[2] > 9 and R_MEAS_RSS < 1 kft` or `Ti - 88 min`.

The text is parsed and built into functions; it is never given to `eval`. A name is a COMPOOL
variable or one that the caller supplies. Indices count from 0. A number without a unit takes the
unit of what it is compared with or added to.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import repeat
from typing import Any

import numpy as np

from compool import Pool
from scenarios.quantities.units import convert, is_unit, quantity
from scenarios.text.decoding import with_plain_minus
from scenarios.text.errors import excerpt, suggestion

MAX_LENGTH = 500

_KEYWORD = r"(?:and|or|not)\b"
_UNIT_WORD = r"[^\W\d_]+(?:\^-?\d)?"
_QUANTITY = re.compile(
    rf"(?<![\w.])(?:(?P<clock>(?:\d+/)?\d+:\d\d:\d\d(?:\.\d+)?)"
    rf"|(?P<number>(?>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)) *"
    rf"(?!{_KEYWORD})(?P<unit>(?:{_UNIT_WORD}|°)(?:/{_UNIT_WORD})*))"
)
_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_WORDS = {"ON": 1.0, "OFF": 0.0, "TRUE": 1.0, "FALSE": 0.0}


@dataclass(frozen=True, slots=True)
class Value:
    """A parsed expression. Call `read` for its value now."""

    read: Callable[[], Any]
    unit: str = ""
    shape: tuple[int, ...] = ()
    is_constant: bool = False


def constant(number: float, unit: str = "") -> Value:
    return Value(repeat(number).__next__, unit, is_constant=True)


def _computed(read: Callable[[], Any], unit: str, *parts: Value) -> Value:
    """The crew reads its conditions every cycle, so what cannot change is worked out once."""
    if all(part.is_constant for part in parts):
        return constant(read(), unit)
    return Value(read, unit, parts[0].shape)


def parse_expression(text: str, pool: Pool, names: Mapping[str, Value]) -> Value:
    """Parse an expression that gives one number or truth. Raises ValueError with the cause."""
    return _single(parse_value(text, pool, names))


def parse_value(text: str, pool: Pool, names: Mapping[str, Value]) -> Value:
    """The same, but it may give an array."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"an expression may be at most {MAX_LENGTH} characters long")
    known = {name.upper(): value for name, value in names.items()}

    def name_quantity(match: re.Match[str]) -> str:
        name = f"_{len(known)}"
        if match["clock"]:
            known[name] = constant(quantity(match["clock"], "s"), "s")
        elif is_unit(match["unit"]):
            known[name] = constant(quantity(match[0], match["unit"]), match["unit"])
        else:
            quantity(match[0], "s")  # It raises, saying what is wrong with the unit.
        return name

    source = _QUANTITY.sub(name_quantity, with_plain_minus(text).strip())
    try:
        tree = ast.parse(source, mode="eval")
        return _Builder(pool, known).build(tree.body)
    except (SyntaxError, RecursionError, MemoryError, OverflowError):
        hint = "; equality is ==" if re.search(r"(?<![<>=!])=(?!=)", text) else ""
        raise ValueError(f"cannot read the expression {excerpt(text)}{hint}") from None


def in_unit(value: Value, unit: str) -> Value:
    """The same value, converted. One without a unit is taken to be in `unit` already."""
    if not value.unit or not unit or (factor := convert(1.0, value.unit, unit)) == 1.0:
        return replace(value, unit=unit or value.unit)
    read = value.read
    return _computed(lambda: factor * read(), unit, value)


def _single(value: Value) -> Value:
    if value.shape:
        raise ValueError("an array needs an index, as in N_ACCEPT[2], or norm(...)")
    return value


def _alike(values: list[Value]) -> list[Value]:
    unit = next((value.unit for value in values if value.unit), "")
    return [in_unit(value, unit) for value in values]


def _both(a: Callable[[], Any], b: Callable[[], Any]) -> Callable[[], bool]:
    return lambda: bool(a() and b())


def _either(a: Callable[[], Any], b: Callable[[], Any]) -> Callable[[], bool]:
    return lambda: bool(a() or b())


def _quotient(a: Any, b: float) -> Any:
    return a / b if b else a * math.nan


class _Builder:
    def __init__(self, pool: Pool, names: Mapping[str, Value]) -> None:
        self._pool, self._names = pool, names

    def build(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=int() | float() as number):
                return constant(float(number))
            case ast.Name(id=name):
                return self._name(name)
            case ast.Subscript(value=array, slice=index):
                return self._element(self.build(array), index)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                truth = _single(self.build(operand)).read
                return Value(lambda: not truth())
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                value, k = self.build(operand), -1.0 if isinstance(sign, ast.USub) else 1.0
                return Value(lambda: k * value.read(), value.unit, value.shape)
            case ast.BoolOp(op=op, values=parts):
                tests = [_single(self.build(part)).read for part in parts]
                return Value(reduce(_both if isinstance(op, ast.And) else _either, tests))
            case ast.Compare(left=left, ops=ops, comparators=rest) if all(
                type(op) in _COMPARISONS for op in ops
            ):
                return self._comparison([left, *rest], ops)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as op, right=right):
                return self._sum(self.build(left), op, self.build(right))
            case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as op, right=right):
                return self._product(self.build(left), op, self.build(right))
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call(name.lower(), [self.build(argument) for argument in arguments])
        raise ValueError(
            "an expression may use only names, numbers, indices, + - * /, comparisons, "
            "and, or, not, abs, norm, min and max"
        )

    def _name(self, written: str) -> Value:
        name = written.upper()
        if name in self._names:
            return self._names[name]
        if name in _WORDS:
            return constant(_WORDS[name])
        if name not in self._pool:
            hint = suggestion(name, [*self._names, *self._pool])
            raise ValueError(f"nothing is named {written}{hint}")
        variable = self._pool.variables()[name]
        block, attribute = getattr(self._pool, variable.block), variable.attribute
        if isinstance(getattr(block, attribute), str | list):
            raise ValueError(f"{name} is text, not a number")
        shape = np.shape(getattr(block, attribute))
        return Value(partial(getattr, block, attribute), variable.unit, shape)

    def _element(self, array: Value, index: ast.expr) -> Value:
        if not array.shape:
            raise ValueError("only an array takes an index")
        for part in index.elts if isinstance(index, ast.Tuple) else ():
            array = self._element(array, part)
        if isinstance(index, ast.Tuple):
            return array
        i = index.value if isinstance(index, ast.Constant) else None
        if type(i) is not int or not 0 <= i < array.shape[0]:
            raise ValueError(f"the index must be a whole number from 0 to {array.shape[0] - 1}")
        read = array.read
        if len(array.shape) == 1:  # A Python number is far quicker to work with than numpy's.
            return Value(lambda: read().item(i), array.unit)
        return Value(lambda: read()[i], array.unit, array.shape[1:])

    def _comparison(self, nodes: list[ast.expr], ops: list[ast.cmpop]) -> Value:
        sides = [side.read for side in _alike([_single(self.build(node)) for node in nodes])]
        pairs = zip(ops, sides, sides[1:], strict=False)
        tests = [(_COMPARISONS[type(op)], left, right) for op, left, right in pairs]
        if len(tests) == 1:
            ((compare, a, b),) = tests
            return Value(lambda: compare(a(), b()))
        return Value(lambda: all(test(left(), right()) for test, left, right in tests))

    def _sum(self, left: Value, op: ast.operator, right: Value) -> Value:
        if left.shape != right.shape:
            raise ValueError("only values of the same size can be added or subtracted")
        left, right = _alike([left, right])
        a, b, k = left.read, right.read, 1.0 if isinstance(op, ast.Add) else -1.0
        return _computed(lambda: a() + k * b(), left.unit, left, right)

    def _product(self, left: Value, op: ast.operator, right: Value) -> Value:
        if isinstance(op, ast.Mult) and (right.unit or right.shape) and not left.unit:
            left, right = right, left
        if _single(right).unit:
            if isinstance(op, ast.Mult) or not left.unit:
                raise ValueError("multiply or divide by a plain number, or divide like by like")
            right, left = in_unit(right, left.unit), Value(left.read, "", left.shape)
        a, b = left.read, right.read
        combine = operator.mul if isinstance(op, ast.Mult) else _quotient
        return Value(lambda: combine(a(), b()), left.unit, left.shape)

    def _call(self, name: str, arguments: list[Value]) -> Value:
        match name, arguments:
            case "abs", [value]:
                return Value(lambda: abs(value.read()), value.unit, value.shape)
            case "norm", [value] if len(value.shape) == 1:
                return Value(lambda: math.hypot(*value.read().tolist()), value.unit)
            case "min" | "max", [_, _, *_]:
                values, pick = _alike(list(map(_single, arguments))), min if name == "min" else max
                return Value(lambda: pick(value.read() for value in values), values[0].unit)
        raise ValueError("the functions are abs(x), norm(vector), min(a, b) and max(a, b)")
