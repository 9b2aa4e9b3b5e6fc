"""A GPC that is one of a redundant set. All that it shows its peers is in its `port`."""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool import Compool, variables
from compool.pool import pool_dtype
from gpc_exec.computer.gpc import Gpc
from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import record_dtype
from sops.samples import SENSOR_PERIOD

SYNC_SHARE = 0.055
"""Of the CPU. Tomayko gives 5 to 6% (Computers in Spaceflight, chapter 4)."""
NAVIGATED_STATES = ("R_FILT", "V_FILT", "R_TV", "V_TV", "R_PROP", "V_PROP", "R_AVGG", "V_AVGG_DP")
"""The sum word covers these, and every command."""
_BLOCKS: Any = pool_dtype().fields


def words_of(block: str, attribute: str | None = None) -> range:
    """Where a packed block, or one of its variables, lies among COMPOOL's 64-bit words."""
    kind, start = _BLOCKS[block][:2]
    if attribute is not None:
        kind, within = kind.fields[attribute][:2]
        start += within
    return range(start // 8, (start + kind.itemsize + 7) // 8)


_STATES = [words_of(variables()[n].block, variables()[n].attribute) for n in NAVIGATED_STATES]
_COVERED = [word for words in (words_of("cmd"), *_STATES) for word in words]
_MIXER = 0x100000001B3
"""It is odd, so a change to any one word changes the sum."""

WORDS = record_dtype(("words", np.uint64, pool_dtype().itemsize // 8))
PORT = record_dtype(("sum_word", np.uint64), ("sync_code", int), ("covered", int, len(_COVERED)))
Words: TypeAlias = Annotated[NDArray[Any], WORDS, 1]
Port: TypeAlias = Annotated[NDArray[Any], PORT, 1]


@fusable
def form_sum_word(words: Words, port: Port) -> None:
    total = np.uint64(0)
    for index in port[0].covered:
        total = (total ^ words[0].words[index]) * np.uint64(_MIXER)
        total ^= total >> np.uint64(32)
    port[0].sum_word = total


SET_SYNC = FlightTask(
    "SET_SYNC", form_sum_word, SENSOR_PERIOD, 254, SYNC_SHARE * 160, resident=True
)


class Member(Gpc):
    """Its sync code is a running check of its calls on the operating system, in their order."""

    def __init__(self, iloads: ILoads, gmt: float, load: Sequence[FlightTask]) -> None:
        """Each needs its own I-loads, because the force model's work space goes with them."""
        pool, self.port = Compool(), np.zeros(1, PORT)
        self.port["covered"], self.words = _COVERED, pool.memory.view(WORDS)
        super().__init__(pool, iloads, gmt, load, words=self.words, port=self.port)
        for name, task in self.tasks.items():
            if task.period is None:
                process = self.executive.processes[name]
                process.task = partial(self._to_its_close, name, process.task)

    def schedule(self, task: str) -> None:
        self._sync(f"SCHEDULE {task}")
        super().schedule(task)

    def cancel(self, task: str) -> None:
        self._sync(f"CANCEL {task}")
        super().cancel(task)

    def terminate(self, task: str) -> None:
        self._sync(f"TERMINATE {task}")
        super().terminate(task)

    def _show(self, message: str) -> None:
        self._sync(message)
        super()._show(message)

    def _to_its_close(self, name: str, long_work: Callable[..., Any]) -> Steps[None]:
        yield from long_work()
        self._sync(f"CLOSE {name}")

    def _sync(self, call: str) -> None:
        self.port["sync_code"] = zlib.crc32(call.encode(), self.port["sync_code"].item())
