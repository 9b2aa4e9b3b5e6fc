"""numba's compiler, as we set it up. It leans on private parts, so test each new numba."""

from contextlib import suppress
from typing import Any

from numba.core.compiler import Compiler

from principal_functions.numerics.direct_calls import direct_entry

_IDLE_PASSES = ("NopythonRewrites",)
"""This one fuses arithmetic on whole arrays, which our kernels do on tuples."""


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
        for pipeline in pipelines:
            pipeline.passes = [p for p in pipeline.passes if p[0].__name__ not in _IDLE_PASSES]
        return pipelines


class SubroutineCompiler(_Compiler):
    """It makes no machine code, because each kernel compiles its own copy of a subroutine."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        with suppress(AttributeError, NameError):
            self.state.targetctx = self.state.targetctx.subtarget(get_executable=_for_linking_only)


def _for_linking_only(library: Any, *_: Any) -> Any:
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
