"""User parameter processing as a task. All of its work is compiled."""

from compool import Compool
from iloads import ILoads
from principal_functions.force_model import for_kernels
from principal_functions.upp.kernels.user_parameters import user_parameters


def onorbit_upp(pool: Compool, iloads: ILoads) -> None:
    user_parameters(pool.record, *for_kernels(iloads))
