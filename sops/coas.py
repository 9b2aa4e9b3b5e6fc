"""The SOP of the crew optical alignment sight (COAS)."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.kernels.coordinates import m50_to_sensor
from sops.samples import RawSamples

_BODY = np.eye(3)


def coas_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Pass on a new mark, with the attitude at which it was taken."""
    coas = pool.coas
    if raw.coas.item(0) == coas.coas_time:
        return
    coas.coas_time, window, seen, horizontal, vertical = raw.coas[:5].tolist()
    coas.coas_good = seen > 0.0 and window in (1.0, 2.0)
    if coas.coas_good:
        coas.coas_window = int(window)
        coas.coas_horizontal = horizontal * iloads.coas_angle_count
        coas.coas_vertical = vertical * iloads.coas_angle_count
        m50_to_sensor(_BODY, raw.coas[5:], coas.coas_m50_to_body)
