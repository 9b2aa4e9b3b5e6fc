"""The instruments, the laptop and the cue card as lines of text, for someone flying by hand."""

from collections.abc import Iterator
from math import degrees

from scenarios.crew.pilot.pilot import Pilot
from sops.crew_instruments import Readings


def readout(readings: Readings, pilot: Pilot) -> list[str]:
    lines = [*_instruments(readings), *_laptop(pilot)]
    return [f"{name:11}{text or 'no reading'}" for name, text in lines]


def _instruments(readings: Readings) -> Iterator[tuple[str, str | None]]:
    laser, lidar, camera = readings.laser, readings.lidar, readings.camera
    yield "Laser", laser and f"{_ranged(laser.range, laser.rate)}, {_bearing(*laser[2:])}"
    yield "Lidar", _ranged(lidar.range, lidar.rate) if lidar else "no shot just now"
    yield "Camera", camera and _bearing(*camera)
    if readings.alignment:
        angles = map(degrees, readings.alignment)
        yield "Cross", "roll {:+.1f}°, pitch {:+.1f}°, yaw {:+.1f}°".format(*angles)
    if readings.ruler is not None:
        yield "Ruler", f"{readings.ruler:.1f} ft"


def _laptop(pilot: Pilot) -> Iterator[tuple[str, str]]:
    if (now := pilot.laptop.situation) is not None:
        place = "{:+.1f}, {:+.1f}, {:+.1f} ft".format(*now.ring)
        velocity = "{:+.2f}, {:+.2f}, {:+.2f} ft/s".format(*now.velocity)
        yield "Laptop", f"the ring is {place} from the port; {velocity} in LVLH"
    if (step := pilot.step) is not None:
        yield "Step", f"{step.name}. {step.action}."
        yield "Why", step.why
    if (advice := pilot.advice) is not None:
        yield "Wanted", "X {:+.2f}, Y {:+.2f}, Z {:+.2f} ft/s, in body axes".format(*advice)


def _ranged(distance: float, rate: float) -> str:
    return f"{distance:,.1f} ft, {rate:+.3f} ft/s"


def _bearing(fore: float, right: float) -> str:
    return f"{degrees(fore):+.2f}° fore, {degrees(right):+.2f}° right"
