"""The tasks that the Orbiter's digital autopilot adds to the flight load."""

from compool.autopilot import CYCLE
from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from principal_functions.compiler.jit import compile_kernels
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from sops.samples import SENSOR_PERIOD


def autopilot_tasks(iloads: ILoads) -> tuple[FlightTask, ...]:
    """Other flights have none, and neither import these nor compile their kernels."""
    if not iloads.orbit_dap:
        return ()
    from principal_functions.autopilot.cycle import orbit_dap
    from principal_functions.autopilot.steering import dap_steering
    from sops.rcs import rcs_sop

    compile_kernels()
    # The fastest task ranks below the two SOPs that it reads, so that their data are fresh.
    # fmt: off
    return (
        FlightTask("RCS_SOP",      rcs_sop,      SENSOR_PERIOD,   249, 1, True),
        FlightTask("ORBIT_DAP",    orbit_dap,    CYCLE,           248, 6, True),
        FlightTask("DAP_STEERING", dap_steering, GUIDANCE_PERIOD, 165, 8, True),
    )
    # fmt: on
