"""Compiles a kernel's parts only as far as the kernel needs them.

Numba optimises each function with all that it calls and makes machine code of it, so a part that
is five calls deep is worked on six times. Nothing ever runs a part by itself. Here it stays
intermediate code until its kernel is optimised, which saves a third of the time.
"""

from typing import Any

from numba.core import codegen, types

from runway_seq.sequencer.machine_code.indexing import KernelCompiler

_Library: Any = codegen.JITCodeLibrary


class PartCompiler(KernelCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _PartLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _PartLibrary(_Library):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return _NothingLoaded(self._codegen)


class _NothingLoaded:
    """A code generator that does not look for a part's variables in memory."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def set_env(self, name: str, environment: object) -> None:
        pass


def share_between_constants(part: Any) -> None:
    """Numba would compile a part again for each whole number that it is called with."""
    template_for = part.get_call_template

    def template_for_any_number(arguments: Any, keywords: Any) -> Any:
        plain = [types.unliteral(a) if type(a) is types.IntegerLiteral else a for a in arguments]
        return template_for(tuple(plain), keywords)

    part.get_call_template = template_for_any_number
