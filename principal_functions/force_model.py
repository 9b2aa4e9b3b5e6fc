"""Supply ACCEL_ONORBIT with its I-loads and its COMPOOL inputs."""

import functools

import numpy as np

from compool import Compool
from compool.navigation import Prediction
from iloads import ILoads
from principal_functions.kernels.model import (
    FORCE_MODEL,
    FROM_ILOADS,
    Flags,
    ForceModel,
    load_inputs,
)


def force_model(pool: Compool, iloads: ILoads, pred: Prediction | None = None) -> ForceModel:
    """The model as COMPOOL has it now. The next call overwrites it, so long work takes a copy."""
    model, base, ground = _work_space(iloads), pool.base, pool.ground
    load_inputs(
        model,
        base.m_m50toef_at_epoch,
        base.t_epoch,
        pool.nav.m_bodym50,
        pool.snap.nav_curr_orb_mass,
        ground.vforce,
        ground.tfon,
        ground.tfoff,
        ground.kfactor,
        ground.target_kfactor,
        pool.cov.unmod_acc_bias,
        pool.rel_nav.shuttle_filter_flag,
    )
    if pred is not None:
        model["pred_orb_mass"] = pred.pred_orb_mass
        model["pred_orb_cd"] = pred.pred_orb_cd
        model["pred_orb_area"] = pred.pred_orb_area
    return model


def orbiter_flags(pool: Compool, iloads: ILoads) -> Flags:
    nav = pool.nav
    return nav.igd, nav.igo, nav.idrag, nav.ivent, iloads.atfl_ov


def target_flags(iloads: ILoads) -> Flags:
    return iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv, iloads.atfl_tv


@functools.lru_cache(maxsize=16)
def _work_space(iloads: ILoads) -> ForceModel:
    model = np.zeros(1, FORCE_MODEL)
    for name in FROM_ILOADS.names or ():
        values = np.ravel(getattr(iloads, name))
        model[name].flat[: len(values)] = values
    return model
