"""The SOP of the crew optical alignment sight (COAS)."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.numerics.vectors import put_block
from sops.samples import RawSamples


@fusable
def coas_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Pass on a new mark, with the attitude at which it was taken."""
    coas, sample = pool.coas, raw.coas
    if sample[0] == coas.coas_time:
        return
    coas.coas_time, window = sample[0], sample[1]
    coas.coas_good = sample[2] > 0.0 and (window == 1.0 or window == 2.0)
    if coas.coas_good:
        coas.coas_window = int(window)
        coas.coas_horizontal = sample[3] * iloads.coas_angle_count
        coas.coas_vertical = sample[4] * iloads.coas_angle_count
        put_block(coas.coas_m50_to_body, 0, 0, quat_to_mat(sample[5:]))
