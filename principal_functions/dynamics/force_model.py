"""The inputs of ACCEL_ONORBIT (STS 83-0006 §4.2.4.1.1), gathered into one record."""

import functools
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool import Compool
from compool.navigation import Prediction
from iloads import ILoads
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import record_dtype
from principal_functions.numerics.vectors import mat, put, put_block, vec

MAX_DEGREE = 36
"""The spec stops at 4. Its recursion loses precision above about this degree."""
_ILOADS = ILoads.record_layout()

FORCE_MODEL = record_dtype(
    # It begins as the I-loads. COMPOOL's values replace those that the ground can change.
    *((name, _ILOADS[name]) for name in _ILOADS.names or ()),
    *("t_epoch", "nav_curr_orb_mass", "pred_orb_mass", "pred_orb_cd", "pred_orb_area"),
    *((matrix, float, (3, 3)) for matrix in ("m_m50toef_at_epoch", "m_bodym50")),
    *(("unmod_acc_bias", float, 3), ("orb_prop_sv", bool)),
    # Left by the latest evaluation.
    "alt",
    *((vector, float, 3) for vector in ("d", "vent")),
    # Work space for the gravity recursion, indexed from 1 as the spec's is.
    ("a", float, (MAX_DEGREE + 2, 3)),
    *((zeta, float, MAX_DEGREE + 2) for zeta in ("zeta_real", "zeta_imag")),
)

ForceModel: TypeAlias = Annotated[NDArray[Any], FORCE_MODEL, 1]

Flags: TypeAlias = tuple[int, int, int, int, int]
"""GMD, GMO, DM, VM, ATM: gravity degree and order, drag, vents, and the attitude mode.

The attitude mode is 0 to propagate the Orbiter, 1 or 3 to predict it, and 2 or 4 for the target.
"""


def force_model(pool: Compool, iloads: ILoads, pred: Prediction | None = None) -> ForceModel:
    """The model as COMPOOL has it now. The next call overwrites it, so long work takes a copy."""
    model = model_of(iloads)
    load_inputs(pool, model)
    if pred is not None:
        model["pred_orb_mass"] = pred.pred_orb_mass
        model["pred_orb_cd"] = pred.pred_orb_cd
        model["pred_orb_area"] = pred.pred_orb_area
    return model


@functools.lru_cache(maxsize=16)
def model_of(iloads: ILoads) -> ForceModel:
    """A model that has yet to be given its inputs."""
    model = np.zeros(1, FORCE_MODEL)
    model.view(np.uint8)[: _ILOADS.itemsize] = iloads.record.view(np.uint8)
    return model


@kernel
def load_inputs(pool: Compool, model: ForceModel) -> None:
    """Bring the model up to date with COMPOOL."""
    m, base, ground = model[0], pool.base, pool.ground
    put_block(m.m_m50toef_at_epoch, 0, 0, mat(base.m_m50toef_at_epoch))
    put_block(m.m_bodym50, 0, 0, mat(pool.nav.m_bodym50))
    put(m.vforce, vec(ground.vforce))
    put(m.unmod_acc_bias, vec(pool.cov.unmod_acc_bias))
    m.t_epoch, m.nav_curr_orb_mass = base.t_epoch, pool.snap.nav_curr_orb_mass
    m.tfon, m.tfoff = ground.tfon, ground.tfoff
    m.kfactor, m.target_kfactor = ground.kfactor, ground.target_kfactor
    m.shuttle_filter_flag, m.orb_prop_sv = pool.rel_nav.shuttle_filter_flag, False


@subroutine
def orbiter_flags(pool: Compool, iloads: ILoads) -> Flags:
    nav = pool.nav
    return nav.igd, nav.igo, nav.idrag, nav.ivent, iloads.atfl_ov


@subroutine
def target_flags(iloads: ILoads) -> Flags:
    return iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv, iloads.atfl_tv
