"""The GPC: a computer with the Shuttle's flight load. It knows nothing of the world."""

from collections.abc import Sequence

from compool import Compool
from gpc_exec.computer.computer import Computer
from gpc_exec.computer.flight_load import MINOR_CYCLE, flight_load
from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from principal_functions.displays.keyboard import show_fault
from principal_functions.dynamics.force_model import model_of
from principal_functions.moding import initial_program_load
from sops.samples import RawSamples


class Gpc(Computer):
    def __init__(
        self,
        pool: Compool,
        iloads: ILoads,
        gmt: float,
        load: Sequence[FlightTask] = (),
        **memory: object,
    ) -> None:
        """`memory` is whatever else its tasks may take."""
        self.pool, self.iloads, self.raw = pool, iloads, RawSamples()
        initial_program_load(pool, iloads)
        memory |= {"pool": pool, "iloads": iloads, "raw": self.raw, "model": model_of(iloads)}
        super().__init__(load or flight_load(iloads), MINOR_CYCLE, gmt, **memory)

    def _show(self, message: str) -> None:
        show_fault(self.pool, message, self.gmt())
