"""How kernels are given COMPOOL and the I-loads: as records, whose fields have the same names."""

from typing import Annotated, TypeAlias

from compool import Compool
from compool.pool import pool_dtype
from iloads import ILoads
from principal_functions.numerics.arrays import record_dtype

_BIASES = ("rrdot", "rr_angles", "st_angles", "coas_angles")
_OF_A_BIAS = ("tau_{}", "bias_var_{}", "var_{}", "{}_bias_init")

KERNEL_ILOADS = record_dtype(
    *((name, int) for name in ("gm_deg", "gm_ord", "gm_deg_low", "gm_ord_low", "dfl", "dfl_avg")),
    *((name, int) for name in ("vfl_tv", "vfl_tv_pred", "vfl_tv_prop", "atfl_ov", "atfl_tv")),
    *(("n_cycle_sub", int), "meas_threshold"),
    *("go", "vel_thresh", "tau_unmod_acc_state", "var_imu_align", ("unmod_acc_update_flag", bool)),
    *("t_bias_rend_radar", "t_bias_st", "t_bias_coas", "eps_time", "sensor_eps", "sensor_delta"),
    *("rng_min", "ms_pos_und_wgt", "k_und_wgt", "k_resid_edit", "delta_resid_ratio"),
    *((name, int) for name in ("acc_min", "rej_max", "n_max_edit")),
    *((name.format(bias), float, 2) for bias in _BIASES for name in _OF_A_BIAS),
    *(("r_offset_body", float, 3), ("m_body_to_rr", float, (3, 3)), "k_ang"),
    *("sig_rr_rng", "slope_sig_rr_rng", "var_rr_rng_min", "var_range_dot", "var_shaft", "var_trun"),
    *("deltat_st_min", "var_st_horiz", "var_st_vert", ("m_body_to_coas", float, (2, 3, 3))),
    *("deltat_coas_min", "deltat_coas_max", "var_coas_horiz", "var_coas_vert"),
)
"""The I-loads that compiled modules read, apart from the force model's."""

PoolRecord: TypeAlias = Annotated[Compool, pool_dtype()]
"""A kernel is passed `pool.record`, which has only the packed blocks."""
ILoadsRecord: TypeAlias = Annotated[ILoads, KERNEL_ILOADS]
