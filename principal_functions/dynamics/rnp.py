"""The Earth's orientation for the mission."""

import erfa

from compool import Compool
from iloads import ILoads
from principal_functions.dynamics.m50 import M50_TO_J2000

_DAY = 86400.0
_TT_MINUS_UTC = 69.184 / _DAY
"""A minute's error in this moves the pole by under a thousandth of an arcsecond."""


def rnp_mat_comp(pool: Compool, iloads: ILoads) -> None:
    """Rotation, nutation and precession at the start of day RNP_DAY of LAUNCH_YEAR.

    STS 83-0006 §4.10.2 leaves this to STS 83-0005, which is not public. This version uses the
    IAU 1976 precession and 1980 nutation of the Shuttle's era, and takes UT1 to be UTC.
    """
    base = pool.base
    origin, new_year = erfa.cal2jd(base.launch_year, 1, 1)
    day = new_year + base.rnp_day - 1
    j2000_to_true = erfa.pnm80(origin, day + _TT_MINUS_UTC)
    base.m_m50toef_at_epoch[:] = erfa.rz(erfa.gst94(origin, day), j2000_to_true) @ M50_TO_J2000
    # GMT runs on through New Year, so the date may belong to the year after the one it counts in.
    days = base.rnp_day, float(day - erfa.cal2jd(iloads.launch_year, 1, 1)[1] + 1)
    base.t_epoch = min((n * _DAY for n in days), key=lambda gmt: abs(gmt - pool.imu.t_imus))
    base.earth_pole[:] = base.m_m50toef_at_epoch[2]
