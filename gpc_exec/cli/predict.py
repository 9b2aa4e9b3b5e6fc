"""`gpc predict`: carry a state forwards or backwards in time."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gpc_exec.cli.common import options
from gpc_exec.cli.common.terminal import (
    announce_compiling,
    interruptible,
    print_json,
    progress_bar,
    remark,
    say,
)
from gpc_exec.storage.safe_writing import claim, write_whole
from scenarios.text.errors import InputError, Location
from scenarios.text.formatting import counted

if TYPE_CHECKING:
    from scenarios.formats.ephemerides import OrbitState
    from sops.simulation.earth import GravityField

FLIGHT_FIELD = "4x4"
MAX_DAYS, MAX_STATES, SHORTEST_STEP = 366, 500_000, 0.001


def _option(metavar: str, about: str) -> Any:
    return typer.Option(metavar=metavar, help=about)


def predict(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An OEM, OPM or TLE.")],
    duration: Annotated[str, _option("TIME", "How far: seconds, or such as 90min or -2h.")],
    epoch: options.StartEpoch = None,
    step: Annotated[str, _option("TIME", "The time between the states written.")] = "60",
    method: Annotated[
        str, _option("rectified|flight", "Short steps, or ONORBIT_PREDICT as the GPC runs it.")
    ] = "rectified",
    gravity: Annotated[
        str, _option("4x4|FILE", "The flight's field, or an ICGEM or EGM file.")
    ] = FLIGHT_FIELD,
    degree: Annotated[int | None, _option("N", "Truncate the gravity file here.")] = None,
    gm: Annotated[str | None, _option("VALUE", "The file's GM; m^3/s^2 if bare.")] = None,
    radius: Annotated[str | None, _option("VALUE", "The file's radius; m if bare.")] = None,
    no_drag: Annotated[bool, typer.Option("--no-drag", help="Leave out the air.")] = False,
    mass: Annotated[str | None, _option("VALUE", "The vehicle's mass; kg if bare.")] = None,
    drag_area: Annotated[str | None, _option("VALUE", "Its area; m^2 if bare.")] = None,
    drag_coefficient: Annotated[str | None, _option("VALUE", "Its drag coefficient.")] = None,
    frame: Annotated[
        str, _option("NAME", "Of the output: M50, EME2000, GCRF, TEME, TOD or ITRF.")
    ] = "EME2000",
    time_scale: Annotated[str, _option("NAME", "Of the output: UTC, TAI, TT or GPS.")] = "UTC",
    out: Annotated[Path | None, _option("FILE.oem", "Write the states here.")] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Predict an orbit, forwards or backwards, in the flight software's force model."""
    with interruptible(lambda: "before anything was written."):
        from gpc_exec.api import prediction
        from principal_functions.numerics.jit import compile_kernels
        from scenarios.formats.ephemerides import read_state, write_oem
        from scenarios.quantities.frames import frame_name
        from scenarios.quantities.timescales import Epoch, scale_name

        span, spacing = _span(duration, step)
        with _blame("--method"):
            method = prediction.method_name(method)
        with _blame("--frame"):
            frame = frame_name(frame)
        with _blame("--time-scale"):
            time_scale = scale_name(time_scale)
        with _blame("--epoch"):
            wanted = None if epoch is None else Epoch.parse(epoch)
        field = _field(gravity, degree, gm, radius)
        state = read_state(file, wanted)
        start = wanted or state.epoch
        if abs(lead := start - state.epoch) > MAX_DAYS * 86400:
            cause = f"this is over {MAX_DAYS} days from the state, at {state.epoch}"
            raise InputError(cause, Location("--epoch"))
        with _blame("--duration"):
            stop = start + span
        if out is not None:
            _claim(out, force)
        state = _with_drag(state, not no_drag, mass, drag_area, drag_coefficient)

        compile_kernels(announce_compiling)
        times = prediction.output_times(span, spacing)
        with progress_bar(state.name, abs(span)) as show:
            states = prediction.predict(
                state, lead + times, field, not no_drag, lambda t: show(abs(t - lead), ""), method
            )
        summary = {
            "format": 1,
            "name": state.name,
            "frame": frame,
            "time_scale": time_scale,
            "start": start.iso(time_scale, 6),
            "duration_s": span,
            "states": len(times),
            "method": method,
            "gravity_degree": field.degree if field else 4,
            "drag": not no_drag,
            "final": prediction.described(stop, states[-1], frame, time_scale),
            "out": out and str(out),
        }
        if out is not None:
            comment = f"Predicted with {_forces(summary)}\n{prediction.drag_comments(state)}"
            write = partial(write_oem, frame=frame, scale=time_scale, comment=comment)
            write_whole(out, lambda draft: write(draft, state.name, start, times, states))
    (print_json if as_json else _show)(summary)


@contextmanager
def _blame(option: str) -> Iterator[None]:
    try:
        yield
    except ValueError as fault:
        raise InputError(str(fault), Location(option)) from None


def _span(duration: str, step: str) -> tuple[float, float]:
    span = options.seconds(duration, "--duration", may_be_negative=True)
    spacing = abs(options.seconds(step, "--step", may_be_negative=True))
    if abs(span) > MAX_DAYS * 86400:
        raise InputError(f"the limit is {MAX_DAYS} days either way", Location("--duration"))
    if spacing < (least := max(SHORTEST_STEP, math.ceil(abs(span) / MAX_STATES * 1e3) / 1e3)):
        raise InputError(f"for this duration it must be at least {least:g} s", Location("--step"))
    return span, spacing


def _measure(
    text: str | None, option: str, bare: str, unit: str, low: float, high: float
) -> float | None:
    """An option's value in `unit`. A number alone is in `bare`, as the files' own are."""
    from scenarios.quantities.units import convert, quantity

    if text is None:
        return None
    with _blame(option):
        try:
            value = convert(float(text), bare, unit)
        except ValueError:
            value = quantity(text, unit)
        if not low <= value <= high:
            least, most = (convert(limit, unit, bare) for limit in (low, high))
            raise ValueError(f"must be from {least:.4g} to {most:.4g} {bare}".rstrip())
    return value


def _field(
    gravity: str, degree: int | None, gm: str | None, radius: str | None
) -> "GravityField | None":
    from principal_functions.kernels.model import MAX_DEGREE
    from scenarios.formats.gravity import MU_RANGE, RADIUS_RANGE, read_gravity

    size = gravity.lower().replace("×", "x")
    if size == FLIGHT_FIELD:
        if (degree, gm, radius) != (None, None, None):
            cause = "--degree, --gm and --radius describe a gravity file; name one here"
            raise InputError(cause, Location("--gravity"))
        return None
    if size.replace("x", "").isdigit() and not Path(gravity).exists():
        cause = f"only {FLIGHT_FIELD} is built in; name a gravity file, and use --degree"
        raise InputError(cause, Location("--gravity"))
    if degree is not None and not 0 <= degree <= MAX_DEGREE:
        raise InputError(f"must be from 0 to {MAX_DEGREE}", Location("--degree"))
    mu = _measure(gm, "--gm", "m^3/s^2", "ft^3/s^2", *MU_RANGE)
    return read_gravity(gravity, degree, mu, _measure(radius, "--radius", "m", "ft", *RADIUS_RANGE))


def _with_drag(
    state: "OrbitState", is_used: bool, mass: str | None, area: str | None, cd: str | None
) -> "OrbitState":
    from scenarios.setup.start import STATION

    typed = {
        "mass": _measure(mass, "--mass", "kg", "slug", 1e-3, 1e6),
        "drag_area": _measure(area, "--drag-area", "m^2", "ft^2", 0, 1e6),
        "drag_coefficient": _measure(cd, "--drag-coefficient", "", "", 0, 10),
    }
    known: dict[str, Any] = {n: getattr(state, n) if v is None else v for n, v in typed.items()}
    missing = {name: STATION[name] for name, value in known.items() if value is None}
    if is_used and missing:
        flags = ", ".join("--" + name.replace("_", "-") for name in missing)
        remark(f"The file does not say, so the ISS's values are used for {flags}.")
        known |= missing
    return replace(state, **known)


def _claim(out: Path, force: bool) -> None:
    if out.exists() and not out.is_file():
        raise InputError("this is not an ordinary file", Location(str(out)))
    claim(out.parent, [out.name], force)


def _forces(summary: dict[str, Any]) -> str:
    air = "drag" if summary["drag"] else "no drag"
    return "{gravity_degree}x{gravity_degree} gravity and {0}, by the {method} method".format(
        air, **summary
    )


def _show(summary: dict[str, Any]) -> None:
    final, frame = summary["final"], summary["frame"]
    say(f"{summary['name']} at {final['epoch']} {summary['time_scale']}, with {_forces(summary)}")
    say("Position  {:14.6f} {:14.6f} {:14.6f} km, ".format(*final["position_km"]) + frame)
    say("Velocity  {:14.9f} {:14.9f} {:14.9f} km/s".format(*final["velocity_km_s"]))
    place = "{height_km:,.1f} km over latitude {latitude_deg:.3f}°, longitude {longitude_deg:.3f}°"
    say(place.format(**final))
    if summary["out"]:
        say(f"Wrote {counted(summary['states'], 'state')} to {summary['out']}")
