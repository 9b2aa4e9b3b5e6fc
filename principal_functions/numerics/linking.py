"""Point the flight software's calls at its kernels' machine code, or at their Python.

numba works out the type of every argument at every call, which takes several times as long as
most of our kernels do. The flight software always passes the annotated types, so once a kernel is
compiled its callers can go straight to it. Anyone who imports it from its own module, as tests
do, still gets the checks.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_CALLERS = ("principal_functions.", "sops.", "scenarios.", "gpc_exec.computer.", "gpc_exec.flight.")
_compiled: dict[int, tuple[Any, Any]] = {}
"""A kernel and its machine code, by the identity of each form in which a module may hold it."""


def add_kernel(kernel: Any, machine_code: Any) -> None:
    for form in (kernel, kernel.py_func, machine_code):
        _compiled[id(form)] = kernel, machine_code


def link() -> None:
    _point_callers(lambda kernel, machine_code: machine_code)


@contextmanager
def uncompiled() -> Iterator[None]:
    """Run kernels as Python for a while, so that a debugger can step into them."""
    _point_callers(lambda kernel, _: kernel.py_func)
    try:
        yield
    finally:
        link()


def _point_callers(choose: Callable[[Any, Any], Any]) -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith(_CALLERS) and ".kernels" not in name:
            names = vars(module)
            names.update(
                {n: choose(*_compiled[id(v)]) for n, v in names.items() if id(v) in _compiled}
            )
