"""The real flight load with no world and no crew: a perfect IMU, in orbit on 24 March 2023."""

import numpy as np

from compool import Compool
from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.clock import Clock
from gpc_exec.scheduler import microseconds
from iloads import make_iloads
from principal_functions.compiler.jit import compile_kernels
from principal_functions.displays.grammar import split_commands
from principal_functions.dynamics.force_model import force_model
from scenarios.quantities.sky_loads import sky_loads
from scenarios.quantities.timescales import Epoch
from tests.support.orbits import Field, leo, propagate

EPOCH = Epoch.parse("2023-03-24T12:00:00")
GMT = EPOCH.gmt
R, V = leo()
R_TV, V_TV = leo(perigee=25.1)
"""About 40,000 ft ahead."""
NO_DRAG = {"RREF": 0.0}

_LOADS = {
    **sky_loads(EPOCH),
    **{"R_FILT_INIT": R.tolist(), "V_FILT_INIT": V.tolist(), "T_FILT_INIT": GMT},
    **{"R_TV": R_TV.tolist(), "V_TV": V_TV.tolist(), "T_TV": GMT},
}


class Coasting(Gpc):
    """Keywords replace I-loads. It enters OPS 2 in its first cycle."""

    def __init__(self, **iloads):
        compile_kernels()
        super().__init__(Compool(), make_iloads(_LOADS | iloads), GMT)
        self.field = Field.of(self.pool)
        self.raw.imu[4] = 1.0
        self.executive.join(clock := Clock())
        clock.every(0.16, "IMU", self._tag_sample, 1)

    def _tag_sample(self):
        self.raw.imu[0] = self.gmt()

    def run(self, seconds):
        self.executive.run(self.executive.now + microseconds(seconds))
        assert not [alarm.traceback for alarm in self.executive.alarms if alarm.traceback]
        return self

    def keys(self, keystrokes, wait=7.68):
        self.pool.keyboard.key_queue.extend(split_commands(keystrokes))
        return self.run(wait)

    def toggle_rendezvous(self, wait=11.52):
        return self.keys("SPEC 33 PRO ITEM 1 EXEC", wait)

    def is_running(self, task):
        return self.executive.processes[task].is_active

    def model(self):
        """The force model's record, as the kernels' subroutines take it."""
        return force_model(self.pool, self.iloads)[0]

    def miss(self, r, gmt, start=(R, V), since=GMT):
        """How far a position is from the reference's free flight."""
        return np.linalg.norm(r - propagate(*start, gmt - since, self.field, since)[0])

    @property
    def alarms(self):
        return [alarm.message.partition(":")[0] for alarm in self.executive.alarms]
