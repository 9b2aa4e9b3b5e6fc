"""`gpc predict`: carry a state forwards or backwards in time."""

from pathlib import Path
from typing import Annotated, Any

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

EXAMPLE = "Example: gpc predict iss.tle --duration 90min --out next.oem"


def _option(metavar: str, about: str) -> Any:
    return typer.Option(metavar=metavar, help=about)


def predict(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A state file, or FILE#NAME.")],
    duration: Annotated[str, _option("TIME", "How far: seconds, or such as 90min or -2h.")],
    epoch: options.StartEpoch = None,
    step: Annotated[str, _option("TIME", "The time between the states written.")] = "60",
    method: Annotated[
        str, _option("rectified|flight", "Short steps, or ONORBIT_PREDICT as the GPC runs it.")
    ] = "rectified",
    gravity: Annotated[
        str, _option("NAME|FILE", "two-body, j2, the flight's field up to 4x4, or a gravity file.")
    ] = "4x4",
    degree: Annotated[int | None, _option("N", "Truncate the field here.")] = None,
    gm: Annotated[str | None, _option("VALUE", "The file's GM; m^3/s^2 if bare.")] = None,
    radius: Annotated[str | None, _option("VALUE", "The file's radius; m if bare.")] = None,
    no_drag: Annotated[bool, typer.Option("--no-drag", help="Leave out the air.")] = False,
    mass: Annotated[str | None, _option("VALUE", "The vehicle's mass; kg if bare.")] = None,
    drag_area: Annotated[str | None, _option("VALUE", "Its area; m^2 if bare.")] = None,
    drag_coefficient: Annotated[str | None, _option("VALUE", "Its drag coefficient.")] = None,
    frame: Annotated[
        str, _option("NAME", "Of the output, such as M50, GCRF, TEME, TOD or ITRF.")
    ] = "EME2000",
    time_scale: Annotated[str, _option("NAME", "Of the output, such as TAI, TDB or GPS.")] = "UTC",
    out: Annotated[Path | None, _option("FILE.oem", "Write the states here.")] = None,
    force: options.Force = False,
    _units: options.Units = None,
    as_json: options.Json = False,
) -> None:
    """Predict an orbit, forwards or backwards, in the flight software's force model."""
    with interruptible(lambda: "before anything was written."):
        from gpc_exec.api import maneuvers, prediction
        from gpc_exec.api import prediction_inputs as inputs
        from principal_functions.compiler.jit import compile_kernels
        from scenarios.formats.ephemerides import write_oem
        from scenarios.quantities.frames import frame_name
        from scenarios.quantities.timescales import scale_name

        span, spacing = inputs.span_and_step(duration, step)
        with inputs.blame("--method"):
            method = prediction.method_name(method)
        with inputs.blame("--frame"):
            frame = frame_name(frame)
        with inputs.blame("--time-scale"):
            time_scale = scale_name(time_scale)
        field = inputs.gravity_field(gravity, degree, gm, radius)
        no_drag = no_drag or not prediction.allows_drag(field)
        state, start = inputs.starting_state(file, epoch, span)
        lead = start - state.epoch
        with inputs.blame("--duration"):
            stop = start + span
        if out is not None:
            _claim(out, force)
        state, assumed = inputs.with_drag(state, not no_drag, mass, drag_area, drag_coefficient)
        if flags := ", ".join("--" + name.replace("_", "-") for name in assumed):
            remark(f"The file does not say, so the ISS's values are used for {flags}.")

        compile_kernels(announce_compiling)
        times, from_state = maneuvers.with_burn_times(
            state, lead, prediction.output_times(span, spacing)
        )
        with progress_bar(state.name, abs(span)) as show:
            states = prediction.predict(
                state, from_state, field, not no_drag, lambda t: show(abs(t - lead), ""), method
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
            "gravity_degree": field.degree,
            "gravity_order": getattr(field, "order", field.degree),
            "drag": not no_drag,
            "maneuvers": maneuvers.flown_between(state, lead, lead + span),
            "final": prediction.described(stop, states[-1], frame, time_scale),
            "warnings": prediction.remark_on_left_out_forces(state, from_state, states),
            "out": out and str(out),
        }
        if out is not None:
            drag = prediction.drag_comments(maneuvers.with_mass_at(state, from_state.max()))
            comment = f"Predicted with {_forces(summary)}\n{drag}"

            def write(draft: Path) -> None:
                table = state.name, start, times, states, comment, frame, time_scale
                summary["states"] = write_oem(draft, *table, True, state.designator)

            write_whole(out, write)
    (print_json if as_json else _show)(summary)


def _claim(out: Path, force: bool) -> None:
    if out.exists() and not out.is_file():
        raise InputError("this is not an ordinary file", Location(str(out)))
    claim(out.parent, [out.name], force)


def _forces(summary: dict[str, Any]) -> str:
    air = "drag" if summary["drag"] else "no drag"
    if summary["maneuvers"]:
        air += f", through {counted(summary['maneuvers'], 'maneuver')}"
    return "{gravity_degree}x{gravity_order} gravity and {0}, by the {method} method".format(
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
