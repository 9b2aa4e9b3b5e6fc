"""Mean elements, from a TLE or an OMM, evaluated by SGP4."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.formats.ephemerides.state import FEET_PER_KM, OrbitState
from scenarios.quantities.frames import to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.remarks import remark_on

MAX_AGE_DAYS = 30
XP_REFUSAL = (
    "these elements are for SGP4-XP, whose drag term is not B*, and SGP4 would misplace them; "
    "ask for the ordinary set (ephemeris type 0), or for an ephemeris"
)

_SGP4_ORIGIN_JD = 2433281.5
_DECAY_SAMPLES = 4000
_INSIDE_THE_EARTH = 6


@dataclass(frozen=True)
class ElementSet:
    """Angles are in degrees, and the mean motion in revolutions a day."""

    name: str
    epoch: Epoch
    location: Location
    ephemeris_type: str
    bstar: float
    inclination: float
    node: float
    eccentricity: float
    perigee: float
    mean_anomaly: float
    mean_motion: float
    drag: tuple[float | None, float | None, float | None] = (None, None, None)

    def state_at(self, epoch: Epoch | None) -> OrbitState:
        self._check_theory()
        epoch = epoch or self.epoch
        age = epoch - self.epoch
        if abs(age) > MAX_AGE_DAYS * 86_400:
            raise InputError(
                f"{epoch} is {abs(age) / 86_400:,.1f} days from the TLE's epoch, {self.epoch} UTC; "
                f"the limit is {MAX_AGE_DAYS} days",
                self.location,
            )
        satellite = self._satellite()
        self._check_survival(satellite, age)
        _, r, v = satellite.sgp4_tsince(age / 60)
        r, v = to_m50("TEME", epoch, r, v)
        return OrbitState(
            self.name, epoch, r * FEET_PER_KM, v * FEET_PER_KM, self.location, *self.drag
        )

    def remark_on_decay(self, start: Epoch, span: float) -> None:
        """A prediction takes one state, and has drag of its own, so it may outlive the object."""
        age = min(start - self.epoch + span, MAX_AGE_DAYS * 86_400)
        try:
            self._check_survival(self._satellite(), age)
        except InputError as fate:
            cause = f"the drag term is not used after {start} UTC, and by it {fate.cause}"
            remark_on(cause, self.location)

    def _check_theory(self) -> None:
        if self.ephemeris_type == "4":
            raise InputError(XP_REFUSAL, self.location)
        if self.ephemeris_type in ("1", "2", "3"):
            cause = f"ephemeris type {self.ephemeris_type} is taken as 0, the usual SGP4"
            remark_on(cause, self.location)
        elif self.ephemeris_type not in ("", "0"):
            cause = f"ephemeris type {excerpt(self.ephemeris_type)} is not for SGP4, which takes 0"
            raise InputError(cause, self.location)

    def _satellite(self) -> Any:
        from sgp4.api import WGS72, Satrec

        angles = self.perigee, self.inclination, self.mean_anomaly, self.node
        for name, is_possible in (
            ("eccentricity", 0 <= self.eccentricity < 1),
            ("inclination", 0 <= self.inclination <= 180),
            ("mean motion", 1e-3 < self.mean_motion < 100),
            ("node, perigee or mean anomaly", max(map(abs, angles)) <= 360),
        ):
            if not is_possible:
                raise InputError(f"the {name} is out of range", self.location)
        perigee, inclination, anomaly, node = map(math.radians, angles)
        day, fraction = self.epoch.utc
        satellite = Satrec()
        satellite.sgp4init(
            *(WGS72, "i", 0, day - _SGP4_ORIGIN_JD + fraction),
            *(self.bstar, 0.0, 0.0),  # SGP4 does not use the rates of the mean motion.
            *(self.eccentricity, perigee, inclination, anomaly),
            *(self.mean_motion / (1440 / math.tau), node),
        )
        return satellite

    def _check_survival(self, satellite: Any, age: float) -> None:
        """Some days after an orbit has decayed, SGP4's polynomials raise it again with no error."""
        from sgp4.api import SGP4_ERRORS

        seconds = np.linspace(0.0, age, _DECAY_SAMPLES if age else 1)
        days = np.full_like(seconds, satellite.jdsatepoch)
        codes, r, v = satellite.sgp4_array(days, satellite.jdsatepochF + seconds / 86_400)
        if not (failed := (codes != 0) | ~np.isfinite(np.hstack([r, v])).all(axis=1)).any():
            return
        first = int(failed.argmax())
        reason = SGP4_ERRORS.get(int(codes[first]), "the elements are not an orbit")
        if codes[first] == _INSIDE_THE_EARTH:
            reason = "the position is inside the Earth"
        cause = f"SGP4 fails at {self.epoch + float(seconds[first])} UTC: {reason}"
        has_decayed = age >= 0 and (first > 0 or codes[first] == _INSIDE_THE_EARTH)
        raise InputError(f"the orbit has decayed; {cause}" if has_decayed else cause, self.location)
