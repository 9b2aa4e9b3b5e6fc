"""Read what a user says of variables, times and tasks, and write values for them to read."""

import re
from typing import Any

import numpy as np

from gpc_exec.flight.actions import Assignment
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.machine import Machine
from gpc_exec.scheduler import NEVER, SECOND, microseconds
from scenarios.quantities.expressions import Value, constant, in_unit, parse_expression, parse_value
from scenarios.quantities.units import duration
from scenarios.setup.self_contained import plain
from scenarios.text.errors import excerpt, suggestion
from scenarios.text.formatting import counted

_TARGET = re.compile(r"(?P<name>\w+)(?P<index>(?:\[[^\]]*\])*)(?: *=|(?<=\]) *| +) *(?P<value>.+)")
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_NUMBERS = re.compile(rf"(?P<numbers>(?:{_NUMBER}(?:[ ,]+|$))+)(?P<unit>[^\W\d].*)?")


def named_times(machine: Machine) -> dict[str, Value]:
    """The scenario's times and NOW, in MET as its checklists have them; and TIME from the start."""
    met = _met_at_start(machine)
    times = {"START": 0.0, **(machine.setup.scenario.times if isinstance(machine, Flight) else {})}
    return {
        "TIME": Value(lambda: machine.time, "s"),
        "NOW": Value(lambda: met + machine.time, "s"),
        **{name.upper(): constant(met + time, "s") for name, time in times.items()},
    }


def _met_at_start(machine: Machine) -> float:
    return machine.setup.scenario.met if isinstance(machine, Flight) else 0.0


def read_value(machine: Machine, text: str) -> Value:
    """A variable of any kind, or an expression."""
    if text in machine.pool and isinstance(machine.pool[text], str | list):
        return Value(lambda: machine.pool[text])
    return parse_value(text, machine.pool, named_times(machine))


def read_condition(machine: Machine, text: str) -> Value:
    return parse_expression(text, machine.pool, named_times(machine))


def read_variable(machine: Machine, text: str) -> str:
    if text not in machine.pool:
        raise ValueError(f"no variable is named {excerpt(text)}{suggestion(text, machine.pool)}")
    return text.upper()


def read_time(machine: Machine, text: str) -> int:
    """A time from the start, or an expression in MET such as `Ti - 5 min`."""
    if text[0].isalpha():
        value = read_condition(machine, text)
        if not value.unit:
            raise ValueError(f"{excerpt(text)} is not a time")
        offset = 0.0 if re.search(r"\bTIME\b", text.upper()) else _met_at_start(machine)
        seconds = float(in_unit(value, "s").read()) - offset
    else:
        seconds = duration(text)
    if not seconds >= 0:
        raise ValueError(f"{excerpt(text)} is before the start")
    return microseconds(min(seconds, NEVER / SECOND / 2))


def read_count(text: str) -> int:
    if text and not (re.fullmatch(r"[0-9]{1,12}", text) and int(text)):
        raise ValueError(f"a count is a whole number from 1 up, not {excerpt(text)}")
    return int(text or 1)


def task_names(machine: Machine) -> list[str]:
    return list(machine.executive.processes)


def find_task(machine: Machine, text: str) -> str | None:
    names = task_names(machine)
    return text if text in names else next((n for n in names if n.upper() == text.upper()), None)


def read_task(machine: Machine, text: str) -> str:
    if name := find_task(machine, text):
        return name
    hint = task_hint(machine, text) or "; `tasks` lists them"
    raise ValueError(f"no task is named {excerpt(text)}{hint}")


def task_hint(machine: Machine, text: str) -> str:
    """The specs' names are long, so a guess such as NAVIGATION often shares only a stem."""
    names = task_names(machine)
    alike = " or ".join(name for name in names if text[:3].upper() in name.upper())
    return suggestion(text, names) or (alike and f"; did you mean {alike}?")


def read_assignment(machine: Machine, text: str) -> Assignment:
    """`VAR VALUE`, where VAR may have an index and VALUE a unit."""
    if not (match := _TARGET.fullmatch(text)):
        raise ValueError("give a variable and a value, as in: set KFACTOR 1.2")
    name = read_variable(machine, match["name"])
    whole = machine.pool[name]
    if isinstance(whole, list):
        raise ValueError(f"{name} is a queue, which cannot be set")
    target = read_value(machine, name + match["index"])
    if isinstance(whole, str):
        return Assignment(name, match["value"].strip("'\""))
    whole = np.array(whole, float)
    index = tuple(int(i) for i in re.findall(r"\d+", match["index"]))
    whole[index] = _numbers_for(machine, name + match["index"], target, match["value"])
    return Assignment(name, plain(machine.pool.checked(name, whole.tolist())))


def _numbers_for(machine: Machine, name: str, target: Value, text: str) -> Any:
    listed = _NUMBERS.fullmatch(re.sub(r"[\[\]()]", " ", text).strip()) if target.shape else None
    if listed:
        numbers = np.array([float(n) for n in re.findall(_NUMBER, listed["numbers"])])
        one = read_condition(machine, f"1 {listed['unit'] or ''}")
        given = Value(lambda: numbers * one.read(), one.unit, numbers.shape)
    else:
        given = parse_value(text, machine.pool, named_times(machine))
    if given.unit and not target.unit:
        raise ValueError(f"{name} takes no unit")
    if (wanted := int(np.prod(target.shape))) != np.prod(given.shape):
        raise ValueError(f"{name} takes {counted(wanted, 'number')}")
    return np.reshape(in_unit(given, target.unit).read(), target.shape)


def shown(value: Any, unit: str = "") -> str:
    """A value on one line."""
    value = plain(value)
    if isinstance(value, list):
        text = f"[{', '.join(map(shown, value))}]"
    elif isinstance(value, float):
        text = f"{value:.3f}" if 1e4 <= abs(value) < 1e12 else f"{value + 0.0:.7g}"
    else:
        text = repr(value)
    return f"{text} {unit}".rstrip()


def clock(time: int, decimals: int = 3) -> str:
    minutes, rest = divmod(time, 60 * SECOND)
    fraction = f"{rest % SECOND:06}"[:decimals]
    return f"{minutes // 60}:{minutes % 60:02}:{rest // SECOND:02}.{fraction}"


def moment(machine: Machine, time: int) -> str:
    """A task set's times are shown to the microsecond."""
    return clock(time, 3 if isinstance(machine, Flight) else 6)
