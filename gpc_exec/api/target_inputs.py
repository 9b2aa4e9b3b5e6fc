"""Check what `gpc target` and `target` are given. An error names the command's option."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gpc_exec.api import prediction
from gpc_exec.api.prediction_inputs import Value, blame, with_drag
from iloads import ILoadError, ILoads, default_iloads, make_iloads
from principal_functions.coelliptic.maneuvers import Vehicles
from principal_functions.targeting.relative import State
from scenarios.formats.ephemerides import OrbitState
from scenarios.formats.ephemerides.state import cd_area_per_mass
from scenarios.loading.loader import StrPath
from scenarios.loading.state_pair import read_pair
from scenarios.quantities import units
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt, suggestion
from scenarios.text.measures import stated
from scenarios.text.remarks import remark_on

Point = str | Sequence[float]
"""Three numbers in metres, or text with a unit."""

METHODS = {
    "lambert": "Lambert targeting",
    "cw": "Clohessy-Wiltshire targeting",
    "omega-dt": "omega-dt targeting",
    "ncc": "the NCC routine",
}
MOST_STEPS, _FURTHEST = 100, 1e7


@dataclass(frozen=True)
class Question:
    """In feet, seconds and radians. What was not given is None."""

    method: str
    t1: list[float]
    dt: list[float]
    offset: list[float] | None
    elevation: float | None
    next_offset: list[float] | None
    next_dt: float | None
    height: float | None
    tpi: float | None

    def __post_init__(self) -> None:
        is_to_tpi = self.method == "ncc" and self.offset is None
        needed = ["height", "elevation", "tpi"] if is_to_tpi else ["offset"]
        needed += ["next_offset", "next_dt"] * (self.method == "omega-dt")
        allowed = needed + ["elevation"] * (self.method == "lambert")
        hint = "; give it --offset, or --height, --elevation and --tpi" * (self.method == "ncc")
        for name in ("offset", "elevation", "next_offset", "next_dt", "height", "tpi"):
            option, is_given = Location("--" + name.replace("_", "-")), vars(self)[name] is not None
            if name in needed and not is_given:
                raise InputError(f"the method {self.method} needs this option{hint}", option)
            if is_given and name not in allowed:
                raise InputError(f"the method {self.method} does not use this option{hint}", option)
        if self.method == "ncc" and self.offset and self.offset[1]:
            cause = "a coelliptic orbit is in the target's plane, so Y must be 0"
            raise InputError(cause, Location("--offset"))
        guesses = {"--t1": self.method == "lambert" and self.elevation, "--dt": self.next_dt}
        for (name, is_guess), times in zip(guesses.items(), (self.t1, self.dt), strict=True):
            if is_guess and len(times) > 1:
                cause = "targeting finds this time itself, so give one first guess and no range"
                raise InputError(cause, Location(name))

    @property
    def is_sweep(self) -> bool:
        return len(self.t1) * len(self.dt) > 1


def method_name(text: str) -> str:
    if (name := text.strip().lower()) not in METHODS:
        hint = suggestion(name, METHODS) or f"; choose from {', '.join(METHODS)}"
        raise InputError(f"unknown method {excerpt(text)}{hint}", Location("--method"))
    return name


def times(value: Value, option: str, steps: int, least: float) -> list[float]:
    """One time, or `steps` of them from a range such as 20min..70min."""
    if not 2 <= steps <= MOST_STEPS:
        raise InputError(f"must be from 2 to {MOST_STEPS}", Location("--steps"))
    first, is_range, last = str(value).partition("..")
    if not is_range:
        return [time(first, option, least)]
    if re.fullmatch(r"[0-9. ]*[1-9][0-9. ]*", first) and last.strip()[-1:].isalpha():
        cause = f"give both ends of {excerpt(value)} their units, as in 20min..70min"
        raise InputError(cause, Location(option))
    start, end = time(first, option, least), time(last, option, least)
    if not start < end:
        raise InputError("a range must end later than it begins", Location(option))
    return list(np.linspace(start, end, steps).tolist())


def time(value: Value, option: str, least: float) -> float:
    with blame(option):
        seconds, most = units.duration(str(value)), default_iloads().max_time_tol
        if not least <= seconds <= most:
            raise ValueError(f"must be from {least:g} s to {most / 3600:g} h, not {excerpt(value)}")
    return seconds


def point(value: Point, option: str) -> list[float]:
    with blame(option):
        text = value if isinstance(value, str) else ", ".join(f"{each} m" for each in value)
        is_origin = not re.search(r"[^0., ]", text)
        # There are three numbers, so no comma can be a separator of thousands.
        feet = units.quantities(text.replace(",", ", ") + " ft" * is_origin, "ft")
        if len(feet) != 3:
            raise ValueError(f'expected three values, such as "-900, 0, 1800 ft", not {len(feet)}')
        return [_near(each) for each in feet]


def length(value: Value, option: str) -> float:
    with blame(option):
        return _near(units.quantity(value if isinstance(value, str) else f"{value} m", "ft"))


def _near(feet: float) -> float:
    if abs(feet) > _FURTHEST:
        furthest = stated(_FURTHEST, "ft", ",.0f")
        raise ValueError(f"a target set reaches at most {furthest} from the target")
    return feet


def angle(value: Value, option: str) -> float:
    """Bare text is in degrees, and a program's number is in radians."""
    with blame(option):
        text = value if isinstance(value, str) else f"{value} rad"
        degrees = units.quantity(text + " deg" * text.strip()[-1:].isdigit(), "deg")
        if not 0 < abs(degrees) < 360:
            raise ValueError(f"must be over 0° and under 360°, not {degrees:g}°")
    return math.radians(degrees % 360)


@dataclass(frozen=True)
class Start:
    """Both vehicles at one epoch, from which mission elapsed time counts."""

    names: tuple[str, str]
    epoch: Epoch
    vehicles: Vehicles
    iloads: ILoads
    target: OrbitState


def read_start(orbiter: StrPath, target: StrPath, epoch: str | None, drag: bool) -> Start:
    with blame("--epoch"):
        wanted = None if epoch is None else Epoch.parse(str(epoch))
    ours, theirs, start = read_pair(orbiter, target, wanted)
    usual = default_iloads()
    orbiters = {
        "mass": usual.wt_disp / usual.g_2_fps2,
        "drag_area": usual.ref_orb_area,
        "drag_coefficient": usual.ref_orb_cd,
    }
    missing = {name: x for name, x in orbiters.items() if getattr(ours, name) is None}
    ours = replace(ours, **missing)  # type: ignore[arg-type]
    theirs, assumed = with_drag(theirs, drag, None, None, None)
    for state, whose, names in ((ours, "Orbiter", missing), (theirs, "ISS", assumed)):
        if drag and names:
            listed = ", ".join(name.replace("_", " ") for name in names)
            remark_on(f"the {whose}'s values are used for {listed}", state.location)

    mass = ours.mass or 1.0
    loads = {
        "BASE_MET": start.gmt,
        "DMP_I": [float(drag)] * 2,
        "WT_DISP": mass * usual.g_2_fps2,
        "REF_ORB_AREA": cd_area_per_mass(ours) * mass / usual.ref_orb_cd,
        "TARGET_KFACTOR": cd_area_per_mass(theirs) / usual.target_cd,
    }
    try:
        iloads = make_iloads(sky_loads(start) | loads)
    except ILoadError as fault:
        place = (theirs if "TARGET_KFACTOR" in fault.names else ours).location
        raise InputError(f"the GPC cannot take this mass and drag: {fault}", place) from None
    vehicles = Vehicles(0.0, _at(start, ours, drag), _at(start, theirs, drag))
    return Start((ours.name, theirs.name), start, vehicles, iloads, theirs)


def _at(epoch: Epoch, state: OrbitState, drag: bool) -> State:
    if state.epoch == epoch:
        return State(state.r, state.v)
    carried = prediction.predict(state, np.array([epoch - state.epoch]), drag=drag)
    return State(*np.split(carried[0], 2))
