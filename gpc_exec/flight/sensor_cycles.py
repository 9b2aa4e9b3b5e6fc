"""Run the sensor cycles that lie between two slower tasks without returning to Python.

In five sensor cycles out of six, nothing runs but the world and three SOPs. Each of those is one
kernel call, so the calls are bound to their arguments once, and made one after another from C.
They are the very kernels that a dispatch would call, in the same order. When there is more to do,
as with a faulty sensor, the executive dispatches as usual.

On a flight with jets, the autopilot takes two turns in each cycle. The jets' SOP takes one, and
stays Python: while the jets are sound it has little to do, and nothing to announce.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice, repeat, starmap

import numba

from gpc_exec.computer.autopilot import steady_autopilot
from gpc_exec.computer.computer import Computer
from gpc_exec.flight.recorder import Recorder
from gpc_exec.flight.surroundings import Surroundings
from gpc_exec.scheduler import Shortcut, Task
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
    tracker, processes = steady_star_tracker_sop(pool, iloads, raw), computer.executive.processes
    names: tuple[str, ...] = "WORLD", *_SOPS
    sops: tuple[Task, ...] = imu, radar, tracker
    if dap := steady_autopilot(pool, iloads):
        names, sops = (
            ("WORLD", *_WITH_JETS),
            (imu, processes["RCS_SOP"].task, dap, radar, tracker, dap),
        )
    length = len(names)

    @lru_cache(maxsize=1)
    def rounds(world: tuple[Task, ...]) -> Iterator[object]:
        """Each item that is taken from it makes one sensor cycle."""
        return zip(*map(_again_and_again, world + sops), strict=False)

    def make(dispatches: int) -> bool:
        cycles, rest = divmod(dispatches, length)
        if rest > 1 or (dap and pool.panel.jets_closed):
            return False
        if (world := surroundings.steady_step(cycles + rest)) is None:
            return False
        if recorder is not None:
            world += (recorder.keeper(cycles + rest),)
        next(islice(rounds(world), cycles - 1, None))
        for each in world * rest:
            each()
        return True

    in_turn = [processes[name] for name in names]
    computer.executive.offer(Shortcut(in_turn, make, dict(zip(in_turn[1:], sops, strict=True))))


def _again_and_again(call: Task) -> Iterator[object]:
    function, arguments = (call.func, call.args) if isinstance(call, partial) else (call, ())
    return starmap(function, repeat(arguments))
