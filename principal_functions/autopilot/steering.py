"""The autopilot's slow task, at 1.04 Hz: load its configurations, and steer."""

import numpy as np

from compool import Compool
from compool.codes import BURNING, TRACK
from iloads import ILoads
from principal_functions.autopilot.kernels.steering import steer
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from principal_functions.guidance.pointing import THE_EARTH
from principal_functions.numerics.arrays import Array

_STILL = np.zeros(3)


def dap_steering(pool: Compool, iloads: ILoads) -> None:
    _load_configurations(pool, iloads)
    is_burning = pool.guid.burn_phase == BURNING
    steer(pool.record, iloads.dap_control_acc, is_burning, *_tracked_line(pool), GUIDANCE_PERIOD)


def _load_configurations(pool: Compool, iloads: ILoads) -> None:
    panel = pool.panel
    for side, number in enumerate(panel.dap_to_load.tolist()):
        if number or not panel.dap_loaded.item(side):
            number = number or int(iloads.dap_first_configs[side])
            stored = iloads.dap_b_configs if side else iloads.dap_a_configs
            pool.dap.dap_config[side] = stored[number - 1]
            panel.dap_loaded[side], panel.dap_to_load[side] = number, 0


def _tracked_line(pool: Compool) -> tuple[Array, Array]:
    """The line that universal pointing follows, and its rate of change."""
    guid, upp = pool.guid, pool.upp
    if guid.pointing_mode == TRACK and guid.track_target == THE_EARTH:
        return upp.r_avgg, upp.v_avgg_dp
    if guid.pointing_mode == TRACK and upp.target_state_valid:
        return upp.del_r_targ, upp.del_v_targ
    return _STILL, _STILL
