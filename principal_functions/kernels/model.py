"""The force model's parameters, gathered into one record so that a kernel call stays cheap."""

from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from principal_functions.kernels.records import ILoadsRecord, PoolRecord
from principal_functions.numerics.arrays import record_dtype
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.vectors import mat, put, put_block, vec

MAX_DEGREE = 36
"""The spec stops at 4. Its recursion loses precision above about this degree."""
_TESSERALS = MAX_DEGREE * (MAX_DEGREE + 1) // 2 - 1

FROM_ILOADS = record_dtype(
    *("earth_mu", "earth_radius_grav", "earth_radius_equator", "earth_rate", "ellipt"),
    *("los_zero", "los_r", "loc", "omeg_c", "phase_c", "losk1", "losk3"),
    *("rref", "alt_l", "gdie", "cos_lag", "sin_lag", "c_densea", "cbd1", "cbd2", "cbm2"),
    *("ref_orb_area", "cdf", "cdn", "cds", "cda", "exp_shape_factor"),
    *("target_mass", "target_cd", "target_area"),
    ("num_kep_iter", int),
    ("abm", float, (3, 2)),
    ("bm", float, 3),
    *((gill, float, 4) for gill in ("aa", "bb", "cc", "dd")),
    ("zonal", float, MAX_DEGREE),
    ("c", float, _TESSERALS),
    ("s", float, _TESSERALS),
)

FORCE_MODEL = record_dtype(
    *FROM_ILOADS.descr,
    # From COMPOOL.
    *("t_epoch", "nav_curr_orb_mass", "tfon", "tfoff", "kfactor", "target_kfactor"),
    *("pred_orb_mass", "pred_orb_cd", "pred_orb_area"),
    *((matrix, float, (3, 3)) for matrix in ("m_m50toef_at_epoch", "m_bodym50")),
    *((vector, float, 3) for vector in ("vforce", "unmod_acc_bias")),
    ("shuttle_filter_flag", bool),
    ("orb_prop_sv", bool),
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


@kernel
def load_inputs(pool: PoolRecord, model: ForceModel) -> None:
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
def orbiter_flags(pool: PoolRecord, iloads: ILoadsRecord) -> Flags:
    nav = pool.nav
    return nav.igd, nav.igo, nav.idrag, nav.ivent, iloads.atfl_ov


@subroutine
def target_flags(iloads: ILoadsRecord) -> Flags:
    return iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv, iloads.atfl_tv
