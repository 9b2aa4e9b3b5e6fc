"""Run the sensor cycles that lie between two slower tasks without returning to Python.

In five sensor cycles out of six, nothing runs but the world and three SOPs. Each of those is one
kernel call, and no command can change meanwhile. So the calls are bound to their arguments once,
and made one after another from C. They are the very kernels that a dispatch would call, in the
same order. When there is more to do, as with a faulty sensor, the executive dispatches as usual.

On a flight with jets, the autopilot takes two turns in each cycle. The jets' SOP takes one, and
stays Python: while the jets are sound it has little to do, and nothing to announce.
"""

from operator import call

import numba

from gpc_exec.computer.autopilot import autopilot_binder
from gpc_exec.computer.computer import Computer
from gpc_exec.flight.recorder import Recorder
from gpc_exec.flight.surroundings import Surroundings
from gpc_exec.scheduler import Shortcut
from sops.imu import imu_sop, steady_imu_sop
from sops.radar import radar_sop, steady_radar_sop
from sops.star_tracker import star_tracker_sop, steady_star_tracker_sop

_SOPS = {"IMU_SOP": imu_sop, "RADAR_SOP": radar_sop, "STAR_TRACKER_SOP": star_tracker_sop}
_WITH_JETS = ("IMU_SOP", "RCS_SOP", "ORBIT_DAP", "RADAR_SOP", "STAR_TRACKER_SOP", "ORBIT_DAP")


def offer_sensor_cycles(
    computer: Computer, surroundings: Surroundings, recorder: Recorder | None
) -> None:
    is_standard = all(computer.tasks[name].function is sop for name, sop in _SOPS.items())
    if numba.config.DISABLE_JIT or not is_standard:  # Uncompiled, a kernel can raise an exception.
        return
    pool, iloads, raw = computer.pool, computer.iloads, computer.raw
    imu, radar = steady_imu_sop(pool, iloads, raw), steady_radar_sop(pool, iloads, raw)
    trackers, processes = {}, computer.executive.processes
    bind_dap = autopilot_binder(pool, iloads)
    names = "WORLD", *(_WITH_JETS if bind_dap else _SOPS)

    def make(dispatches: int) -> bool:
        cycles, rest = divmod(dispatches, len(names))
        if rest > 1 or pool.mark.false_targ or (bind_dap and pool.panel.jets_closed):
            return False
        if (step := surroundings.steady_step(cycles + rest)) is None:
            return False
        world = step if recorder is None else (*step, recorder.keeper(cycles + rest))
        try:
            if (selected := pool.cmd.st_select) not in trackers:
                trackers[selected] = steady_star_tracker_sop(pool, iloads, raw)
            if bind_dap:
                rcs, dap = processes["RCS_SOP"].task, bind_dap()
                cycle = *world, imu, rcs, dap, radar, trackers[selected], dap
            else:
                cycle = *world, imu, radar, trackers[selected]
            any(map(call, cycle * cycles + world * rest))
        except (TypeError, ValueError, OverflowError):
            return False  # A command is no number, so the first call was refused, and none made.
        return True

    computer.executive.offer(Shortcut([processes[name] for name in names], make))
