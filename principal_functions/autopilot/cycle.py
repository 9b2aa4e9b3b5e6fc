"""The autopilot's fast task, at 12.5 Hz."""

from compool import Compool
from compool.autopilot import DAP_FREE, JET_COUNT, VERNIERS, DapPanel
from iloads import ILoads
from principal_functions.autopilot.kernels.cycle import dap_cycle
from principal_functions.guidance.engines import COMMAND_DELAY

_EVERY_JET = (1 << JET_COUNT) - 1


def orbit_dap(pool: Compool, iloads: ILoads) -> None:
    """Command the jets for one half of the sensor cycle after this one."""
    panel, cmd, imu = pool.panel, pool.cmd, pool.imu
    now = imu.t_imus
    is_fresh, panel.t_dap_imu = now != panel.t_dap_imu, now
    if cmd.t_fire != panel.t_dap_burn and cmd.t_fire < now + 1.5 * COMMAND_DELAY:
        panel.t_dap_burn, pool.dap.burn_time_left[...] = cmd.t_fire, cmd.rcs_on_time
    cmd.jet_commands[0 if is_fresh else 1] = panel.jets_on = dap_cycle(
        pool.dap.record,
        imu.q_fifty_body,
        is_fresh,
        COMMAND_DELAY,
        panel.dap_cycles,
        panel.dap_select,
        panel.dap_mode == DAP_FREE or not panel.dap_running,
        uses_verniers(panel),
        panel.dap_low_z,
        _EVERY_JET & ~(panel.jets_deselected | panel.jets_closed),
        panel.jets_on & _EVERY_JET,
        pool.base.curr_orb_mass,
        iloads.dap_jet_effects,
        iloads.dap_start_loss,
        iloads.dap_control_acc,
        iloads.dap_filter_gains,
    )
    panel.dap_cycles += 1


def uses_verniers(panel: DapPanel) -> bool:
    """There is no spare vernier, so the primaries take over when one is lost."""
    return panel.dap_vern and not (panel.jets_deselected | panel.jets_closed) & VERNIERS
