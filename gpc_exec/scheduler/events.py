"""Events, and the expressions of them that a process can wait for."""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar

Values = dict["Event", bool]

running_events: ContextVar[Values | None] = ContextVar("events", default=None)
"""The values of events in the executive whose task is running, if one is."""


class Condition:
    """An event, or an expression such as `ready & ~(late | lost)`."""

    __slots__ = ()

    def value_in(self, values: Values) -> bool:
        """For an executive, which passes its own table of values."""
        raise NotImplementedError

    @property
    def operands(self) -> Sequence["Condition"]:
        """What it must be judged again for, whenever one of them changes."""
        return (self,)

    def __and__(self, other: "Condition") -> "Condition":
        return _Expression(all, self, other)

    def __or__(self, other: "Condition") -> "Condition":
        return _Expression(any, self, other)

    def __invert__(self) -> "Condition":
        return _Expression(lambda values: not any(values), self)


class _Expression(Condition):
    __slots__ = ("_join", "_parts")

    def __init__(self, join: Callable[[Iterable[bool]], bool], *parts: Condition) -> None:
        for part in parts:
            check_events(**{"an event expression": part})
        self._join, self._parts = join, parts

    def __repr__(self) -> str:
        return f"an expression of {', '.join(map(repr, self.operands))}"

    def __bool__(self) -> bool:
        raise TypeError("join events with &, | and ~, not with `and`, `or` and `not`")

    def value_in(self, values: Values) -> bool:
        return self._join([part.value_in(values) for part in self._parts])

    @property
    def operands(self) -> Sequence[Condition]:
        return [operand for part in self._parts for operand in part.operands]


class Status(Condition):
    """A fact about a process, which its executive keeps watch on."""

    __slots__ = ("_name", "_read")

    def __init__(self, name: str, read: Callable[[], bool]) -> None:
        self._name, self._read = name, read

    def __repr__(self) -> str:
        return self._name

    def value_in(self, values: Values) -> bool:
        return self._read()


class Event(Condition):
    """`Event(name, is_set=False, *, latched=True)` is a flag that a task can wait for, as in HAL/S.

    Change it through the flight that uses it, as with `Mission.set_event`. Each flight's executive
    keeps its own value for it, so one event can serve several. One that is not latched can only be
    signalled. `a & b`, `a | b` and `~a` are event expressions, which serve wherever an event does.
    """

    __slots__ = ("_initial", "_latest", "latched", "name")

    def __init__(self, name: str, is_set: bool = False, *, latched: bool = True) -> None:
        if is_set and not latched:
            raise ValueError(f"{name} is not latched, so it cannot begin set")
        self.name, self._initial, self.latched = name, is_set, latched
        self._latest: Values = {}

    def __repr__(self) -> str:
        return f"Event(name={self.name!r}, is_set={self.is_set})"

    @property
    def is_set(self) -> bool:
        """To a task, its value in that task's flight; otherwise in the last to use it."""
        return self._values.get(self, self._initial)

    @is_set.setter
    def is_set(self, value: bool) -> None:
        if self in self._values:
            self._values[self] = value
        else:
            self._initial = value

    @property
    def _values(self) -> Values:
        running = running_events.get()
        return self._latest if running is None else running

    def value_in(self, values: Values) -> bool:
        """For an executive, which passes its own table of values."""
        self._latest = values
        return values.get(self, self._initial)


def check_events(**events: object) -> None:
    for clause, event in events.items():
        if event is not None and not isinstance(event, Condition):
            raise ValueError(f"{clause} takes an Event, not {event!r}")
