"""How code gets compiled.

`@kernel` marks a function that Python calls; numba compiles it for the types in its annotations
and caches the result. `@subroutine` marks one that kernels call. It is compiled into them, and
stays ordinary Python for everyone else. With NUMBA_DISABLE_JIT=1 all of it is ordinary Python.

Only a function that mentions `np` may make an array, or assign one array to a slice of another.
In any other, numba reports "NRT required but not enabled".
"""

import functools
import gc
import inspect
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.core.event
import numba.extending

from principal_functions.numerics.compiler import KernelCompiler, SubroutineCompiler, short_cuts
from principal_functions.numerics.direct_calls import quickest_entry
from principal_functions.numerics.linking import add_kernel, link

F = TypeVar("F", bound=Callable[..., Any])

_kernels: list[Any] = []


def subroutine(function: F) -> F:
    """Let kernels call a function."""
    _check_place(function)
    options = _options(function) | {"pipeline_class": SubroutineCompiler}
    return cast(F, numba.extending.register_jitable(**options)(function))


def kernel(function: F) -> F:
    """Compile a function, with a cache that cannot outlive an edit to anything it calls."""
    _check_place(function)
    if numba.config.DISABLE_JIT:
        return function
    options = _options(function) | {"pipeline_class": KernelCompiler}
    compiled = numba.njit(**options)(function)
    with suppress(ImportError):  # The cache needs private parts of numba. Without them, compile.
        from principal_functions.numerics.cache import cache_for

        compiled._cache = cache_for(function)
    _kernels.append(compiled)
    return cast(F, compiled)


def _options(function: Callable[..., Any]) -> dict[str, Any]:
    # From numpy 2.5, NDArray prints under its own name and not as ndarray.
    returns_array = "ndarray" in repr(function.__annotations__.get("return")).lower()
    return {
        # Division by zero gives infinity; the spec's protected operations are explicit.
        "error_model": "numpy",
        # Counting references to arrays is costly, and needed only by code that makes them.
        "_nrt": "np" in function.__code__.co_names or returns_array,
        # Nothing calls them from C, and that wrapper would be a second copy to compile.
        "no_cfunc_wrapper": True,
    }


def compile_kernels(on_compile: Callable[[], None] | None = None) -> None:
    """Load every imported kernel now, so that none stalls a flight.

    `on_compile` is called once if the cache is cold and they must be compiled.
    """
    listener = numba.core.event.install_listener("numba:compile", _FirstCompilation(on_compile))
    with listener, _collecting_seldom(), short_cuts():
        while _kernels:
            compiled = _kernels[-1]
            hints = typing.get_type_hints(compiled.py_func, include_extras=True)
            arguments = inspect.signature(compiled.py_func).parameters
            types = tuple(_numba_type(hints[name]) for name in arguments)
            compiled.compile(types)
            add_kernel(compiled, quickest_entry(compiled.overloads[types]))
            _kernels.pop()
    link()


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """The compiler makes millions of objects, and Python would search them again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


class _FirstCompilation(numba.core.event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], None] | None) -> None:
        self._callback = callback

    def on_start(self, event: object) -> None:
        callback, self._callback = self._callback, None
        if callback:
            callback()

    def on_end(self, event: object) -> None:
        pass


@functools.cache
def _numba_type(hint: Any) -> Any:
    """Scalars and tuples stand for themselves. Other hints carry a dtype, and an array's rank."""
    if hint in (float, int, bool):
        return numba.typeof(hint())
    if typing.get_origin(hint) is tuple:
        return numba.types.BaseTuple.from_types([_numba_type(h) for h in typing.get_args(hint)])
    dtype, *rank = hint.__metadata__
    element = numba.from_dtype(dtype)
    return numba.types.Array(element, *rank, "C") if rank else element


def _check_place(function: Callable[..., Any]) -> None:
    if Path(function.__code__.co_filename).parent.name not in ("kernels", "numerics"):
        raise TypeError(f"{function.__name__} must be in a kernels folder, with all compiled code")
