"""Make a list of compiled calls, one after another, without returning to Python."""

import ctypes
import functools
from collections.abc import Sequence
from typing import Any

import numba
from numba import types

from principal_functions.compiler.cache import compile_cached
from principal_functions.compiler.jit import DONE, ENTRY, Call

_LOOP = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)
_RESULTS = 3


class Loop:
    def __init__(self, calls: Sequence[Call]) -> None:
        self.calls, column = calls, ctypes.c_void_p * len(calls)
        entries = column(*(ctypes.cast(call.entry, ctypes.c_void_p) for call in calls))
        records = column(*(ctypes.addressof(call.addresses) for call in calls))
        self.run = functools.partial(_LOOP(_compiled().address), entries, records, len(calls))
        """Returns zero if it made them all. Otherwise `stopped_at` reads what it returns."""

    def stopped_at(self, code: int) -> tuple[int, int]:
        """The index of the call that was not simply done, and that call's result."""
        return divmod(code - 1, _RESULTS)


def _make_calls(entries: Any, records: Any, count: int) -> int:
    for i in range(count):
        result: int = entries[i](records[i])
        if result != DONE:
            return 1 + i * _RESULTS + result
    return 0


@functools.cache
def _compiled() -> Any:
    lists = types.CPointer(numba.typeof(ENTRY(0))), types.CPointer(types.voidptr)
    return compile_cached(_make_calls, types.intc(*lists, types.intc), {}, for_c=True)
