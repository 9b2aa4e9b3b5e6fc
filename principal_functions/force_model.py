"""Supply ACCEL_ONORBIT, and the compiled modules, with their I-loads and COMPOOL inputs."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compool import Compool
from compool.navigation import Prediction
from iloads import ILoads
from principal_functions.kernels.model import FORCE_MODEL, FROM_ILOADS, ForceModel, load_inputs
from principal_functions.kernels.records import KERNEL_ILOADS, ILoadsRecord


def force_model(pool: Compool, iloads: ILoads, pred: Prediction | None = None) -> ForceModel:
    """The model as COMPOOL has it now. The next call overwrites it, so long work takes a copy."""
    _, model = for_kernels(iloads)
    load_inputs(pool.record, model)
    if pred is not None:
        model["pred_orb_mass"] = pred.pred_orb_mass
        model["pred_orb_cd"] = pred.pred_orb_cd
        model["pred_orb_area"] = pred.pred_orb_area
    return model


@functools.lru_cache(maxsize=16)
def for_kernels(iloads: ILoads) -> tuple[ILoadsRecord, ForceModel]:
    """The I-loads as a record, and the force model, which has yet to be given its inputs."""
    loads = _filled(KERNEL_ILOADS, KERNEL_ILOADS, iloads)
    return loads[0], _filled(FORCE_MODEL, FROM_ILOADS, iloads)


def _filled(layout: np.dtype[Any], part: np.dtype[Any], iloads: ILoads) -> NDArray[Any]:
    record = np.zeros(1, layout)
    for name in part.names or ():
        values = np.ravel(getattr(iloads, name))
        record[name].flat[: len(values)] = values
    return record
