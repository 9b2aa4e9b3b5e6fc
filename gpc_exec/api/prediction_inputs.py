"""Check what `gpc predict` and `predict` are given. An error names the command's option."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from gpc_exec.api.prediction import FlightField
from principal_functions.dynamics.force_model import MAX_DEGREE
from scenarios.formats.ephemerides import OrbitState, read_state
from scenarios.formats.ephemerides.state import STATION
from scenarios.formats.gravity import MU_RANGE, RADIUS_RANGE, read_gravity
from scenarios.loading.loader import StrPath
from scenarios.quantities import units
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location
from sops.simulation.earth import GravityField

FLIGHT_FIELD = "4x4"
_QUICK_MODES = {"two-body": "0x0", "j2": "2x0"}
"""Those of STS 83-0006 table 4.3-3, as a degree and an order."""
MAX_DAYS, MAX_STATES, SHORTEST_STEP = 366, 500_000, 0.001

Value = float | str
"""A number in SI, or text with a unit."""


@contextmanager
def blame(option: str) -> Iterator[None]:
    try:
        yield
    except ValueError as fault:
        raise InputError(str(fault), Location(option)) from None


def span_and_step(duration: Value, step: Value) -> tuple[float, float]:
    with blame("--duration"):
        span = units.duration(str(duration))
    with blame("--step"):
        spacing = abs(units.duration(str(step)))
    if abs(span) > MAX_DAYS * 86400:
        raise InputError(f"the limit is {MAX_DAYS} days either way", Location("--duration"))
    if spacing < (least := max(SHORTEST_STEP, math.ceil(abs(span) / MAX_STATES * 1e3) / 1e3)):
        raise InputError(f"for this duration it must be at least {least:g} s", Location("--step"))
    return span, spacing


def _measure(
    text: Value | None, option: str, bare: str, unit: str, low: float, high: float
) -> float | None:
    """An option's value in `unit`. A number alone is in `bare`, as the files' own are."""
    if text is None:
        return None
    with blame(option):
        try:
            value = units.convert(float(text), bare, unit)
        except ValueError:
            value = units.quantity(text, unit)
        if not low <= value <= high:
            least, most = (units.convert(limit, unit, bare) for limit in (low, high))
            raise ValueError(f"must be from {least:.4g} to {most:.4g} {bare}".rstrip())
    return value


def gravity_field(
    gravity: str, degree: int | None, gm: Value | None, radius: Value | None
) -> GravityField | FlightField:
    size = gravity.strip().lower().replace("×", "x")
    size = _QUICK_MODES.get(size.replace("_", "-"), size)
    built_in = re.fullmatch(r"([0-9]{1,3})x([0-9]{1,3})", size)
    if built_in and (size == FLIGHT_FIELD or not Path(gravity).is_file()):
        if (gm, radius) != (None, None):
            cause = "--gm and --radius describe a gravity file; name one here"
            raise InputError(cause, Location("--gravity"))
        if degree is not None and size != FLIGHT_FIELD:
            raise InputError(f"--gravity {gravity} gives the degree already", Location("--degree"))
        n, m = map(int, built_in.groups()) if degree is None else (degree, degree)
        if not 0 <= m <= n <= FlightField().degree:
            cause = (
                f"the field that is built in goes up to {FLIGHT_FIELD}, with an order no more than "
                "its degree; for a larger one, name a gravity file and use --degree"
            )
            raise InputError(cause, Location("--gravity" if degree is None else "--degree"))
        return FlightField(n, m)
    if degree is not None and not 0 <= degree <= MAX_DEGREE:
        raise InputError(f"must be from 0 to {MAX_DEGREE}", Location("--degree"))
    mu = _measure(gm, "--gm", "m^3/s^2", "ft^3/s^2", *MU_RANGE)
    return read_gravity(gravity, degree, mu, _measure(radius, "--radius", "m", "ft", *RADIUS_RANGE))


def with_drag(
    state: OrbitState, is_used: bool, mass: Value | None, area: Value | None, cd: Value | None
) -> tuple[OrbitState, list[str]]:
    """Returns also the names of the values that nothing gave, which are then the ISS's."""
    typed = {
        "mass": _measure(mass, "--mass", "kg", "slug", 1e-3, 1e6),
        "drag_area": _measure(area, "--drag-area", "m^2", "ft^2", 0, 1e6),
        "drag_coefficient": _measure(cd, "--drag-coefficient", "", "", 0, 10),
    }
    known: dict[str, Any] = {n: getattr(state, n) if v is None else v for n, v in typed.items()}
    missing = {name: STATION[name] for name, value in known.items() if value is None}
    assumed = missing if is_used else {}
    return replace(state, **known | assumed), list(assumed)


def starting_state(file: StrPath, epoch: str | None, span: float) -> tuple[OrbitState, Epoch]:
    """The file's state, and the start. They differ if the file has no state for that time."""
    with blame("--epoch"):
        wanted = None if epoch is None else Epoch.parse(str(epoch))
    state = read_state(file, wanted, with_maneuvers=True, span=span)
    start = wanted or state.epoch
    if abs(start - state.epoch) > MAX_DAYS * 86400:
        cause = f"this is over {MAX_DAYS} days from the state, at {state.epoch}"
        raise InputError(cause, Location("--epoch"))
    return state, start
