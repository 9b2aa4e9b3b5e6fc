"""numba's compiler, set up to do less. It leans on private parts, so test each new numba."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from numba import config
from numba.core.compiler import Compiler
from numba.core.types import Boolean, Number, Record
from numba.core.typing.npydecl import NumpyRulesArrayOperator

from principal_functions.numerics.direct_calls import direct_entry

_FOR_NEW_ARRAYS = ("InlineClosureLikes", "NopythonRewrites")
"""Passes that unroll comprehensions and fuse sums of arrays."""
_subroutines: dict[tuple[Any, ...], Any] = {}
"""What each has been compiled to, by the function and its arguments' types."""


@contextmanager
def short_cuts() -> Iterator[None]:
    """Spare numba, for a while, two searches whose results it would throw away."""
    describe, as_arrays = Record.__repr__, NumpyRulesArrayOperator.generic

    def unless_scalars(rules: Any, operands: Any, keywords: Any) -> Any:
        is_scalar = all(isinstance(operand, Number | Boolean) for operand in operands)
        return None if is_scalar else as_arrays(rules, operands, keywords)

    # Each pass describes its function's arguments, and would list the whole of COMPOOL anew.
    Record.__repr__ = Record.__str__
    # For every sum of two numbers, it would first look for a numpy loop that adds such arrays.
    NumpyRulesArrayOperator.generic = unless_scalars
    try:
        yield
    finally:
        Record.__repr__, NumpyRulesArrayOperator.generic = describe, as_arrays


class _Compiler(Compiler):  # type: ignore[misc]
    """It optimises a module only as a whole. numba would first go over each function by itself."""

    def compile_extra(self, function: Any) -> Any:
        with suppress(AttributeError):
            library = self.state.targetctx.codegen().create_library(function.__qualname__)
            library.enable_object_caching()
            library._optimize_functions = lambda module: None
            self.state.library = library
        return super().compile_extra(function)

    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for each in pipelines if not self.state.flags.nrt else ():
            each.passes = [step for step in each.passes if step[0].__name__ not in _FOR_NEW_ARRAYS]
        return pipelines


class SubroutineCompiler(_Compiler):
    """It stops short of machine code, because each kernel makes its own copy of a subroutine."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        with suppress(AttributeError, NameError):
            self.state.targetctx = self.state.targetctx.subtarget(get_executable=_for_linking_only)

    def compile_extra(self, function: Any) -> Any:
        """numba asks again for each set of options that the callers have, though we ignore them."""
        if (key := (function, *self.state.args)) not in _subroutines:
            _subroutines[key] = super().compile_extra(function)
        return _subroutines[key]._replace(metadata={})  # Each caller writes its timings there.


def _for_linking_only(library: Any, *_: Any) -> Any:
    # Tidy it alone, before its callees are linked in. The kernel optimises them all together.
    usual, config.OPT = config.OPT, 1
    try:
        library._optimize_final_module()
    finally:
        config.OPT = usual
    library._optimize_final_module = lambda: None
    library._finalize_final_module = lambda: setattr(library, "_finalized", True)
    library.finalize()
    # numba files a function under its entry, which can be any built-in that is its alone.
    return library.__sizeof__


class KernelCompiler(_Compiler):
    """It also adds the direct entry to the kernel's machine code."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        context = self.state.targetctx

        def add_entries(library: Any, function: Any, *rest: Any, **options: Any) -> None:
            context.create_cpython_wrapper(library, function, *rest, **options)
            if not context.enable_nrt:  # A kernel that makes arrays gains little from it.
                with suppress(Exception):
                    library.add_ir_module(direct_entry(context, function))

        with suppress(AttributeError, NameError):
            self.state.targetctx = context.subtarget(create_cpython_wrapper=add_entries)
