"""Compare the true chaser and target with the ones that video guidance's I-loads describe."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from iloads import ILoads
from scenarios.loading.loader import KeyPath
from scenarios.quantities.units import convert
from scenarios.schema.video_docking import Docking

_NOTABLE_RATIO, _HOPELESS_RATIO = 1.02, 2.0
_NOTABLE_OFFSET, _HOPELESS_OFFSET = 0.05, 1.0
"""In metres. Short of hopeless, a mismatch is flown, for it may be what the user is studying."""


class Mismatch(NamedTuple):
    key: KeyPath
    """Of the true value."""
    iload: str
    cause: str
    is_hopeless: bool


def mismatches(docking: Docking, weight: float, iloads: ILoads) -> list[Mismatch]:
    """`weight` is the chaser's, in pounds."""
    mass = convert(weight, "lb", "kg")
    return [*_sizes(docking, iloads), *_authority(docking, mass, iloads), *_places(docking, iloads)]


def _sizes(docking: Docking, iloads: ILoads) -> Iterator[Mismatch]:
    thrusts = zip(("axial", "lateral", "roll"), iloads.jet_thrust.tolist(), strict=True)
    rows = [("chaser", f"{kind}_thrust", "N", "JET_THRUST", thrust) for kind, thrust in thrusts]
    rows += {
        "three-light": [
            ("aid", "span", "m", "LAMP_SPAN", iloads.lamp_span),
            ("aid", "height", "m", "LAMP_HEIGHT", iloads.lamp_height),
        ],
        "rainbow": [("camera", "baseline", "m", "STEREO_BASELINE", iloads.stereo_baseline)],
        "ring": [("aid", "ring_diameter", "m", "RING_DIAMETER", iloads.ring_diameter)],
    }[docking.system]
    for part, name, unit, iload, believed in rows:
        true = getattr(getattr(docking, part), name)
        if (ratio := _ratio_outside(true, believed, believed)) > _NOTABLE_RATIO:
            cause = f"docking.{part}.{name} is {true:g} {unit}, but {iload} has {believed:g} {unit}"
            yield Mismatch(["docking", part, name], iload, cause, ratio > _HOPELESS_RATIO)


def _authority(docking: Docking, mass: float, iloads: ILoads) -> Iterator[Mismatch]:
    """The control law brakes as late as the least acceleration in its I-loads allows."""
    chaser = docking.chaser
    inertias = zip(chaser.dry_inertia, chaser.fuel_inertia, strict=True)
    roll, pitch, yaw = (dry + (mass - chaser.dry_mass) * each for dry, each in inertias)
    couple = 2 * chaser.lateral_thrust * chaser.lateral_arm
    for motion, true, unit, iload in (
        ("along X", chaser.axial_thrust / mass, "m/s²", "LINEAR_BOUNDS"),
        ("sideways, on one jet", chaser.lateral_thrust / mass, "m/s²", "LATERAL_BOUNDS"),
        ("in roll", 2 * chaser.roll_thrust * chaser.roll_arm / roll, "rad/s²", "ANGULAR_BOUNDS"),
        ("in pitch", couple / pitch, "rad/s²", "ANGULAR_BOUNDS"),
        ("in yaw", couple / yaw, "rad/s²", "ANGULAR_BOUNDS"),
    ):
        least, most = getattr(iloads, iload.lower()).tolist()
        if (ratio := _ratio_outside(true, least, most)) > _NOTABLE_RATIO:
            cause = (
                f"at {mass:,.0f} kg the chaser's jets give {true:.2g} {unit} {motion}, "
                f"but {iload} counts on {least:g} to {most:g}"
            )
            yield Mismatch(["orbiter", "weight"], iload, cause, ratio > _HOPELESS_RATIO)


def _places(docking: Docking, iloads: ILoads) -> Iterator[Mismatch]:
    for part, name, iload in (
        ("chaser", "fixture", "CHASER_FIXTURE"),
        ("camera", "position", "CAMERA_POSITION"),
        ("aid", "fixture", "TARGET_FIXTURE"),
        ("aid", "centre", "AID_CENTRE"),
    ):
        true, believed = getattr(getattr(docking, part), name), getattr(iloads, iload.lower())
        if (offset := abs(true - believed)) > _NOTABLE_OFFSET:
            cause = f"docking.{part}.{name} is {true:g} m, but {iload} has {believed:g} m"
            yield Mismatch(["docking", part, name], iload, cause, offset > _HOPELESS_OFFSET)


def _ratio_outside(value: float, least: float, most: float) -> float:
    """By what factor a value misses a range; 1 if it does not."""
    low, high = sorted((value, min(max(value, least), most)))
    return 1.0 if low == high else high / low if low else math.inf
