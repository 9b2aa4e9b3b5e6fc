"""Read what a user says of variables, times and tasks, and write values for them to read."""

import re
from typing import Any

import numpy as np

from compool import Compool, variables
from gpc_exec.flight.actions import Assignment
from gpc_exec.flight.flight import Flight
from gpc_exec.scheduler import NEVER, SECOND, microseconds
from scenarios.quantities.expressions import Value, constant, in_unit, parse_expression, parse_value
from scenarios.quantities.units import duration
from scenarios.setup.self_contained import plain
from scenarios.text.errors import excerpt, suggestion
from scenarios.text.formatting import counted

_TARGET = re.compile(r"(?P<name>\w+)(?P<index>(?:\[[^\]]*\])*)(?: *=|(?<=\]) *| +) *(?P<value>.+)")
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_NUMBERS = re.compile(rf"(?P<numbers>(?:{_NUMBER}(?:[ ,]+|$))+)(?P<unit>[^\W\d].*)?")


def named_times(flight: Flight) -> dict[str, Value]:
    """The scenario's times and NOW, in MET as its checklists have them; and TIME from the start."""
    scenario = flight.setup.scenario
    times = {"START": 0.0, **scenario.times}
    return {
        "TIME": Value(lambda: flight.time, "s"),
        "NOW": Value(lambda: scenario.met + flight.time, "s"),
        **{name.upper(): constant(scenario.met + time, "s") for name, time in times.items()},
    }


def read_value(flight: Flight, text: str) -> Value:
    """A variable of any kind, or an expression."""
    if text in flight.pool and isinstance(flight.pool[text], str | list):
        return Value(lambda: flight.pool[text])
    return parse_value(text, flight.pool, named_times(flight))


def read_condition(flight: Flight, text: str) -> Value:
    return parse_expression(text, flight.pool, named_times(flight))


def read_variable(text: str) -> str:
    if text.upper() not in variables():
        raise ValueError(f"no variable is named {excerpt(text)}{suggestion(text, variables())}")
    return text.upper()


def read_time(flight: Flight, text: str) -> int:
    """A time from the start, or an expression in MET such as `Ti - 5 min`."""
    if text[0].isalpha():
        value = read_condition(flight, text)
        if not value.unit:
            raise ValueError(f"{excerpt(text)} is not a time")
        offset = 0.0 if re.search(r"\bTIME\b", text.upper()) else flight.setup.scenario.met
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


def task_names(flight: Flight) -> list[str]:
    return list(flight.executive.processes)


def find_task(flight: Flight, text: str) -> str | None:
    names = task_names(flight)
    return text if text in names else next((n for n in names if n.upper() == text.upper()), None)


def read_task(flight: Flight, text: str) -> str:
    if name := find_task(flight, text):
        return name
    hint = task_hint(flight, text) or "; `tasks` lists them"
    raise ValueError(f"no task is named {excerpt(text)}{hint}")


def task_hint(flight: Flight, text: str) -> str:
    """The specs' names are long, so a guess such as NAVIGATION often shares only a stem."""
    names = task_names(flight)
    alike = " or ".join(name for name in names if text[:3].upper() in name.upper())
    return suggestion(text, names) or (alike and f"; did you mean {alike}?")


def read_assignment(flight: Flight, text: str) -> Assignment:
    """`VAR VALUE`, where VAR may have an index and VALUE a unit."""
    if not (match := _TARGET.fullmatch(text)):
        raise ValueError("give a variable and a value, as in: set KFACTOR 1.2")
    name = read_variable(match["name"])
    whole = flight.pool[name]
    if isinstance(whole, list):
        raise ValueError(f"{name} is a queue, which cannot be set")
    target = read_value(flight, name + match["index"])
    if isinstance(whole, str):
        return Assignment(name, match["value"].strip("'\""))
    whole = np.array(whole, float)
    index = tuple(int(i) for i in re.findall(r"\d+", match["index"]))
    whole[index] = _numbers_for(flight, name + match["index"], target, match["value"])
    checked = Compool()
    checked[name] = whole.tolist()
    return Assignment(name, plain(checked[name]))


def _numbers_for(flight: Flight, name: str, target: Value, text: str) -> Any:
    listed = _NUMBERS.fullmatch(re.sub(r"[\[\]()]", " ", text).strip()) if target.shape else None
    if listed:
        numbers = np.array([float(n) for n in re.findall(_NUMBER, listed["numbers"])])
        one = read_condition(flight, f"1 {listed['unit'] or ''}")
        given = Value(lambda: numbers * one.read(), one.unit, numbers.shape)
    else:
        given = parse_value(text, flight.pool, named_times(flight))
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


def clock(time: int) -> str:
    minutes, milliseconds = divmod(time // 1000, 60_000)
    return f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}"
