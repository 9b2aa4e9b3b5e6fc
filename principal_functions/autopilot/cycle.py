"""The autopilot's fast task, at 12.5 Hz."""

from collections.abc import Callable
from functools import partial
from typing import Any

from compool import Compool
from iloads import ILoads
from principal_functions.autopilot.kernels.cycle import dap_cycle
from principal_functions.guidance.engines import COMMAND_DELAY


def orbit_dap(pool: Compool, iloads: ILoads) -> None:
    """Command the jets for one half of the sensor cycle after this one."""
    dap_cycle(*_operands(pool, iloads))


def steady_orbit_dap(pool: Compool, iloads: ILoads) -> Callable[[], None]:
    """The same call with its arguments bound, for gpc_exec.flight.sensor_cycles."""
    return partial(dap_cycle, *_operands(pool, iloads))


def _operands(pool: Compool, iloads: ILoads) -> tuple[Any, ...]:
    jets = iloads.dap_jet_effects, iloads.dap_start_loss, iloads.dap_control_acc
    return pool.record, COMMAND_DELAY, *jets, iloads.dap_filter_gains
