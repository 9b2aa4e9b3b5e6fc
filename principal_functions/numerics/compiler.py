"""numba's compiler, as we set it up. Should its private parts change, it is only slower."""

from contextlib import suppress
from typing import Any

from numba.core.compiler import Compiler

from principal_functions.numerics.direct_calls import direct_entry


class SubroutineCompiler(Compiler):  # type: ignore[misc]
    """It optimises a module only as a whole. numba would first go over each function by itself."""

    def compile_extra(self, function: Any) -> Any:
        with suppress(AttributeError):
            library = self.state.targetctx.codegen().create_library(function.__qualname__)
            library.enable_object_caching()
            library._optimize_functions = lambda module: None
            self.state.library = library
        return super().compile_extra(function)


class KernelCompiler(SubroutineCompiler):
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
