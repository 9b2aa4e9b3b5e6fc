"""Where both vehicles truly are at the start, and where the ground believes they are."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from principal_functions.numerics.arrays import Array
from scenarios.formats.ephemerides import OrbitState, check_orbit, read_state
from scenarios.formats.ephemerides.state import STATION, cd_area_per_mass
from scenarios.loading.loader import Source
from scenarios.quantities.frames import m50_to_itrf, sun_m50, to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.schema.scenario import DAY, MAX_COAST, GroundError, Loop, Scenario
from scenarios.text.errors import InputError
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.environment import Sky, make_environment
from sops.simulation.frames import curvilinear_position, from_uvw, state_from_curvilinear
from sops.simulation.layout import EnvironmentRecord
from sops.simulation.noise import stream
from sops.simulation.world import coasted


@dataclass(frozen=True)
class Start:
    """States are M50 position and velocity, six numbers each."""

    environment: EnvironmentRecord
    orbiter: Array
    target: Array
    ground_orbiter: Array
    ground_target: Array


def read_target(scenario: Scenario, source: Source) -> OrbitState:
    """The target's state as it was given, with its name, mass and drag settled."""
    target = scenario.target
    if target.file is not None:
        state = read_state(source.path(["target", "file"], target.file), scenario.epoch)
    else:
        given = target.state
        assert given is not None
        state = OrbitState(
            given.name or "TARGET",
            given.epoch,
            *to_m50(given.frame, given.epoch, given.position, given.velocity),
            source.document.locate(["target", "state", "position"]),
            given.mass,
            given.drag_area,
            given.drag_coefficient,
        )
    state.checked()
    if scenario.epoch is not None and abs(scenario.epoch - state.epoch) > MAX_COAST:
        cause = f"more than {MAX_COAST / DAY:g} days from the target's state, at {state.epoch}"
        raise source.error(["epoch"], cause)

    settled: dict[str, Any] = {"name": target.name or state.name}
    for name, typical in STATION.items():
        choices = getattr(target, name), getattr(state, name), typical
        settled[name] = next(choice for choice in choices if choice is not None)
    return replace(state, **settled)


def read_orbiter(scenario: Scenario, source: Source, epoch: Epoch) -> OrbitState | None:
    """The Orbiter's inertial state, if it is given one. A file's mass and drag are not used."""
    orbiter = scenario.orbiter
    if orbiter.file is not None:
        state = read_state(source.path(["orbiter", "file"], orbiter.file), epoch)
    elif given := orbiter.state:
        r, v = to_m50(given.frame, given.epoch, given.position, given.velocity)
        place = source.document.locate(["orbiter", "state", "position"])
        state = OrbitState("ORBITER", given.epoch, r, v, place)
    else:
        return None
    if abs(epoch - state.epoch) > MAX_COAST:
        cause = (
            f"the Orbiter's state, at {state.epoch}, is more than {MAX_COAST / DAY:g} days from "
            f"the start, at {epoch}"
        )
        raise InputError(cause, state.location)
    return state.checked()


def make_start(
    scenario: Scenario,
    source: Source,
    given: OrbitState,
    given_orbiter: OrbitState | None,
    epoch: Epoch,
    field: GravityField | None,
) -> Start:
    sky = Sky(epoch.gmt, m50_to_itrf(epoch), *sun_m50(epoch))
    ballistic = cd_area_per_mass(given)
    environment = make_environment(
        scenario.world, sky, ballistic, scenario.seed, field or EGM96_8X8
    )
    gap = epoch - given.epoch
    target = coasted(environment, np.concatenate([given.r, given.v]), ballistic, sky.gmt - gap, gap)
    with source.blame("epoch"):
        check_orbit(target[:3], target[3:])

    plan = scenario.orbiter
    key = next(key for key in ("file", "state", "relative", "loop") if getattr(plan, key))
    with source.blame("orbiter", key):
        if given_orbiter is not None:
            vehicle, gap = scenario.world.vehicle, epoch - given_orbiter.epoch
            cd_area = vehicle.drag_coefficient * float(np.mean(vehicle.areas))
            drag = cd_area / convert(plan.weight, "lb", "slug")
            state = np.concatenate([given_orbiter.r, given_orbiter.v])
            orbiter = coasted(environment, state, drag, sky.gmt - gap, gap)
        elif plan.relative is not None:
            position, velocity = np.array([plan.relative.position, plan.relative.velocity])
            orbiter = state_from_curvilinear(target, position, velocity)
        else:
            assert plan.loop is not None
            orbiter = _start_of_loop(environment, plan.loop, target, ballistic, sky.gmt)
        check_orbit(orbiter[:3], orbiter[3:])

    return Start(environment, orbiter, target, *tracked(scenario, orbiter, target))


def tracked(scenario: Scenario, orbiter: Array, target: Array, fix: int = 0) -> tuple[Array, Array]:
    """Both states with the ground's errors. Each numbered fix draws its own."""
    common, relative = _ground_errors(scenario.ground_error, scenario.seed, fix)
    return orbiter + from_uvw(orbiter, common + relative), target + from_uvw(target, common)


def _start_of_loop(
    environment: EnvironmentRecord, loop: Loop, target: Array, ballistic: float, gmt: float
) -> Array:
    """Search for the speed at the loop's end that, flown backwards, starts far enough behind.

    Aiming forwards would fail: a transfer of one whole orbit has no unique solution.
    scipy has this Newton's method too, but importing it would add 0.4 s to the start of a flight.
    """
    target_at_end = coasted(environment, target, ballistic, gmt, loop.after)

    def start_for(speed: float) -> tuple[Array, float]:
        end = state_from_curvilinear(target_at_end, np.array(loop.to), np.array([speed, 0.0, 0.0]))
        start = coasted(environment, end, ballistic, gmt + loop.after, -loop.after)
        return start, float(curvilinear_position(target, start)[0]) + loop.behind

    speed = 0.0
    for _ in range(20):
        start, miss = start_for(speed)
        if abs(miss) < 0.1:
            return start
        slope = (start_for(speed + 0.1)[1] - miss) / 0.1
        if not abs(miss) < 1000.0 * abs(slope):
            break
        speed -= miss / slope
    raise ValueError("no coasting orbit joins the two ends of the loop in that time")


def _ground_errors(error: GroundError, seed: int, fix: int) -> tuple[Array, Array]:
    """The error that both vectors share, and the Orbiter's beyond it, in UVW.

    Tracking fixes an orbit's period and shape better than its phase, so an error along track
    comes with the radial velocity that suits it, and one in height with the speed.
    """
    draws = stream(seed, "ground vectors", fix).standard_normal((2, 6))
    independent = np.sqrt(1.0 - error.correlation**2)
    draws[:, 3] = error.correlation * draws[:, 1] + independent * draws[:, 3]
    draws[:, 4] = error.correlation * draws[:, 0] + independent * draws[:, 4]
    common = draws[0] * (*error.common_position, *error.common_velocity)
    return common, draws[1] * (*error.relative_position, *error.relative_velocity)
