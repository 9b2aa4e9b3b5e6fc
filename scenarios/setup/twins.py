"""Settings of the true world that an I-load mirrors, and a warning for each that disagrees.

A disagreement is flown, for it may be what the user is studying.
"""

import math
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from iloads import ILoads
from scenarios.quantities.units import convert
from scenarios.schema.scenario import Scenario
from scenarios.setup.jets import jet_effects

_Test = Callable[[ArrayLike, ArrayLike], bool]


def _apart(share: float = 0.0, size: float = 0.0) -> _Test:
    return lambda true, told: not np.allclose(true, told, share, size)


def _is_noisier(true: ArrayLike, told: ArrayLike) -> bool:
    """A filter that is too wary loses little, so that is let pass."""
    return bool(np.max(true) > 2 * np.max(told))


class Twin(NamedTuple):
    key: str
    iload: str
    unit: str
    """Of both values."""
    disagrees: _Test
    told: Callable[[ILoads], ArrayLike] | None = None
    """What the I-load makes of the setting, if it is not the same quantity."""
    true: Callable[[Scenario], ArrayLike] | None = None


def _sigma(key: str, iload: str, unit: str) -> Twin:
    """The I-load is a variance. Of a pair, the first is the one for range."""
    return Twin(
        key, iload, unit, _is_noisier, lambda i: np.sqrt(np.ravel(getattr(i, iload.lower()))[0])
    )


def _angle_count(iloads: ILoads) -> float:
    return math.radians(iloads.rr_angle_count)


def _oms_pitch(iloads: ILoads) -> float:
    return math.atan2(iloads.oms_axis[2], iloads.oms_axis[0])


def _true_drag_area(scenario: Scenario) -> float:
    """As an area with the flight software's usual coefficient of 2."""
    vehicle = scenario.world.vehicle
    return sum(vehicle.areas) / 3 * vehicle.drag_coefficient / 2


_SAME, _NEAR = _apart(1e-4), _apart(0.05)
_ALWAYS = (
    Twin("world.imu.count", "IMU_COUNT", "ft/s", _SAME),
    Twin("world.radar.range_count", "RR_RANGE_COUNT", "ft", _SAME),
    Twin("world.radar.rate_count", "RR_RDOT_COUNT", "ft/s", _SAME),
    Twin("world.radar.angle_count", "RR_ANGLE_COUNT", "rad", _SAME, _angle_count),
    Twin("world.star_tracker.count", "ST_ANGLE_COUNT", "rad", _SAME),
    Twin("world.coas.count", "COAS_ANGLE_COUNT", "rad", _SAME),
    Twin("world.radar.antenna", "R_OFFSET_BODY", "ft", _apart(size=0.5)),
    Twin("orbiter.weight", "WT_DISP", "lb", _NEAR),
    Twin("world.vent.force", "VFORCE", "lbf", _NEAR),
    _sigma("world.radar.range_noise", "VAR_RR_RNG_MIN", "ft"),
    Twin("world.radar.range_noise_slope", "SLOPE_SIG_RR_RNG", "", _is_noisier),
    _sigma("world.radar.range_bias", "VAR_RRDOT", "ft"),
    _sigma("world.radar.rate_noise", "VAR_RANGE_DOT", "ft/s"),
    _sigma("world.radar.angle_noise", "VAR_SHAFT", "rad"),
    _sigma("world.radar.angle_bias", "VAR_RR_ANGLES", "rad"),
    _sigma("world.star_tracker.noise", "VAR_ST_HORIZ", "rad"),
    _sigma("world.star_tracker.bias", "VAR_ST_ANGLES", "rad"),
    _sigma("world.coas.noise", "VAR_COAS_HORIZ", "rad"),
    _sigma("world.coas.bias", "VAR_COAS_ANGLES", "rad"),
    _sigma("world.imu.misalignment", "VAR_IMU_ALIGN", "rad"),
    _sigma("world.environment.disturbance", "VAR_U_A_COAST", "ft/s^2"),
    Twin(
        "world.vehicle.areas, as one area with a drag coefficient of 2,",
        "REF_ORB_AREA",
        "ft^2",
        lambda true, told: _is_noisier(true, told) or _is_noisier(told, true),
        lambda iloads: iloads.ref_orb_area * iloads.ref_orb_cd / 2,
        _true_drag_area,
    ),
)
_WITH_OMS = (
    Twin("world.vehicle.oms_thrust", "OMS_THRUST", "lbf", _NEAR),
    Twin("world.vehicle.oms_pitch", "OMS_AXIS", "rad", _apart(size=0.01), _oms_pitch),
)
_WITHOUT_JETS = (
    Twin("world.vehicle.rcs_thrust", "RCS_THRUST", "lbf", _NEAR),
    Twin("world.vehicle.rcs_isp", "RCS_ISP", "s", _NEAR),
)
_NOTABLE_SPIN = 0.1


def disagreements(scenario: Scenario, iloads: ILoads) -> list[str]:
    has_oms = scenario.world.vehicle.oms_thrust > 0 or scenario.docking is None
    twins = _ALWAYS + _WITH_OMS * has_oms + _WITHOUT_JETS * (scenario.jets is None)
    found = []
    for key, iload, unit, disagrees, told, true in twins:
        value = (true or attrgetter(key))(scenario)
        belief = (told or attrgetter(iload.lower()))(iloads)
        if disagrees(value, belief):
            found.append(
                f"{key} is {_shown(value, unit)}, but the I-load {iload} tells the flight "
                f"software {_shown(belief, unit)}"
            )
    return [*found, *_jets(scenario, iloads)]


def _jets(scenario: Scenario, iloads: ILoads) -> Iterator[str]:
    if scenario.jets is not None:
        true, told = jet_effects(scenario.jets)[:, 3:], iloads.dap_jet_effects[:, 3:]
        share = (np.linalg.norm(true - told, axis=0) / np.linalg.norm(true, axis=0)).max()
        if share > _NOTABLE_SPIN:
            yield (
                f"with jets.inertia and jets.centre_of_mass as they are, the I-load "
                f"DAP_JET_EFFECTS is {share:.0%} wrong about how the jets turn the Orbiter"
            )


def _shown(value: ArrayLike, unit: str) -> str:
    shown = "deg" if unit == "rad" else unit
    numbers = (f"{convert(float(each), unit, shown):.6g}" for each in np.ravel(value))
    return f"{', '.join(numbers)} {shown}".rstrip()
