"""How the ground predicts: with a 4×4 gravity field and a standard atmosphere.

The equations are those of the onboard predictor, with their default constants. They know nothing
of the simulated world, nor of the I-loads that a user gives the GPC. States are M50 position and
velocity in feet and ft/s, and times are seconds from the start.
"""

import math

import numpy as np

from compool import Compool
from iloads import make_iloads
from principal_functions.dynamics.force_model import force_model
from principal_functions.dynamics.rnp import rnp_mat_comp
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import Vec, along, dot, norm, unit, vec
from principal_functions.predictor.rectified import rectified_steps
from scenarios.quantities.frames import sun_m50
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.schema.phasing import BurnTable
from scenarios.text.measures import amount

NMI = convert(1.0, "nmi", "ft")
_STEP = 120.0
_ENTRY_HEIGHT = 50 * NMI
_EPHEMERIS_STEP = 8 * _STEP


def miles(feet: float, decimals: int = 0) -> str:
    """A distance for a message, in nmi or km."""
    return amount(feet / NMI, "nmi", decimals)


class Unplannable(ValueError):
    """There is no plan. The text says why, and what would help."""

    def __init__(self, cause: str, burn: str | None = None) -> None:
        super().__init__(cause)
        self.burn = burn
        """The name of the burn that is at fault, if one is."""

    @property
    def reason(self) -> str:
        """Without the advice, which is no use once the flight has begun."""
        return str(self).partition(";")[0]

    def key_in(self, table: BurnTable) -> list[str | int]:
        """Where a table has that burn."""
        names = [burn.name.upper() for burn in table.burns]
        name = (self.burn or "").upper()
        return ["burns", names.index(name)] if name in names else ["burns"]


class Fallen(Unplannable):
    """A vehicle has come down into the atmosphere."""


class GroundModel:
    def __init__(self, epoch: Epoch) -> None:
        self.epoch, self._gmt = epoch, epoch.gmt
        self.iloads = iloads = make_iloads(sky_loads(epoch))
        self.mu, self.radius = iloads.earth_mu, iloads.earth_radius_equator
        self.j2 = float(iloads.zonal[1])
        pool = Compool()
        pool.base.launch_year, pool.base.rnp_day = iloads.launch_year, iloads.rnp_day
        pool.imu.t_imus = self._gmt
        rnp_mat_comp(pool, iloads)
        self.pole = vec(pool.base.earth_pole)
        self._forces = force_model(pool, iloads).copy()
        self._drag_factor = self._forces["target_kfactor"]
        self._flags = iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv_pred, iloads.atfl_tv
        self._sun, self._sun_rate = map(vec, sun_m50(epoch))

    def coast(self, state: Array, cd_area_per_mass: float, start: float, end: float) -> Array:
        """Forwards or backwards. Raises Fallen if the vehicle falls into the atmosphere."""
        self._drag_factor[0] = cd_area_per_mass / self.iloads.target_cd
        xn, least = np.append(state, 0.0), self.radius + _ENTRY_HEIGHT
        times = self._gmt, float(start), float(end), float(end)
        reached = rectified_steps(self._forces, self._flags, xn, _STEP, *times, least)
        if not least < math.hypot(xn[0], xn[1], xn[2]) < math.inf:
            raise Fallen(f"the orbit falls into the atmosphere at {self.utc(reached)}")
        return xn[:6]

    def semi_major_axis(self, state: Array) -> float:
        """From the energy with that of oblateness, so that it holds steady round the orbit."""
        r, v = vec(state), vec(state[3:])
        radius = norm(r)
        legendre = 1.5 * (dot(r, self.pole) / radius) ** 2 - 0.5
        potential = self.mu / radius * (1.0 - self.j2 * (self.radius / radius) ** 2 * legendre)
        if not (binding := 2.0 * potential - dot(v, v)) > 0.0:
            raise Unplannable("the burns would leave the Earth's orbit")
        return self.mu / binding

    def mean_motion(self, state: Array) -> float:
        """From perigee to perigee."""
        return math.sqrt(self.mu / self.semi_major_axis(state) ** 3)

    def period(self, state: Array) -> float:
        return math.tau / self.mean_motion(state)

    def sun(self, time: float) -> Vec:
        return unit(along(self._sun, time, self._sun_rate))

    def utc(self, time: float) -> str:
        return f"{(self.epoch + time).iso(digits=0)} UTC"


class Coast:
    """A vehicle that makes no burn. It keeps states along the way, so that any time is near one."""

    def __init__(
        self, model: GroundModel, state: Array, cd_area_per_mass: float, time: float = 0.0
    ) -> None:
        self._model, self._drag, self._time = model, cd_area_per_mass, time
        self._later, self._earlier = [state], [state]

    def at(self, time: float) -> Array:
        since = time - self._time
        kept = self._later if since >= 0 else self._earlier
        step, index = math.copysign(_EPHEMERIS_STEP, since), int(abs(since) / _EPHEMERIS_STEP)
        while len(kept) <= index:
            last = self._time + (len(kept) - 1) * step
            kept.append(self._model.coast(kept[-1], self._drag, last, last + step))
        return self._model.coast(kept[index], self._drag, self._time + index * step, time)
