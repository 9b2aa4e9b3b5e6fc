"""Find when an orbit next reaches an apsis, or a point of its day."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from principal_functions.numerics.vectors import dot
from scenarios.planning.geometry import angle_to, climb_rate, normal_of, orbit_shape, radius_of
from scenarios.planning.model import NMI, Coast, GroundModel, Unplannable, miles
from scenarios.schema.phasing import Event
from scenarios.text.measures import number

_LEAST_HEIGHT_RANGE = 10 * NMI
"""In a rounder orbit, oblateness makes two highest and two lowest points in each revolution."""
_FROM_NOON: dict[Event, Callable[[float], float]] = {
    "noon": lambda shadow: 0.0,
    "sunset": lambda shadow: math.pi - shadow,
    "midnight": lambda shadow: math.pi,
    "sunrise": lambda shadow: math.pi + shadow,
}
"""The angle round the orbit, from half the angle that is in shadow."""


def next_event(model: GroundModel, vehicle: Coast, event: Event, time: float) -> float:
    find = _next_lighting if event in _FROM_NOON else _next_apsis
    return find(model, vehicle, event, time)


def shadow_angle(model: GroundModel, vehicle: Coast, time: float) -> float:
    """Half the arc that lies in the Earth's shadow, taken as a cylinder; 0 if none does."""
    state = vehicle.at(time)
    cos_horizon = math.sqrt(1.0 - (model.radius / radius_of(state)) ** 2)
    cos_beta = math.sqrt(1.0 - dot(normal_of(state), model.sun(time)) ** 2)
    return math.acos(cos_horizon / cos_beta) if cos_beta > cos_horizon else 0.0


def _next_lighting(model: GroundModel, vehicle: Coast, event: Event, time: float) -> float:
    """An orbit that never leaves the sunlight has its sunset and its sunrise at midnight."""

    def to_go(time: float) -> float:
        from_noon = _FROM_NOON[event](shadow_angle(model, vehicle, time))
        return angle_to(vehicle.at(time), model.sun(time)) + from_noon

    rate = model.mean_motion(vehicle.at(time))
    time += to_go(time) % math.tau / rate
    for _ in range(4):
        time += math.remainder(to_go(time), math.tau) / rate
    return time


def _next_apsis(model: GroundModel, vehicle: Coast, event: Event, time: float) -> float:
    state = vehicle.at(time)
    shape, step = orbit_shape(model, state, time), model.period(state) / 24
    if shape.apogee - shape.perigee < _LEAST_HEIGHT_RANGE:
        raise Unplannable(
            f"at {model.utc(time)} the orbit is too round to have a clear {event} "
            f"({number(shape.apogee / NMI, 'nmi')} by {miles(shape.perigee)}); give the burn "
            "a time"
        )

    def climb(time: float) -> float:
        return climb_rate(vehicle.at(time))

    middle = model.radius + (shape.apogee + shape.perigee) / 2
    for start in (time + count * step for count in range(48)):
        was_climbing = climb(start) > 0.0
        if was_climbing != (climb(start + step) > 0.0):
            is_high = radius_of(vehicle.at(start)) > middle
            if is_high == was_climbing and event in ("apsis", "apogee" if is_high else "perigee"):
                return float(brentq(climb, start, start + step, xtol=1e-6))
    raise Unplannable(f"no {event} follows {model.utc(time)}; give the burn a time")
