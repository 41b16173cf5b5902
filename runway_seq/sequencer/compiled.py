"""How the kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import is_jitted
from numpy.typing import NDArray

from runway_seq.sequencer.machine_code.indexing import KernelCompiler
from runway_seq.sequencer.machine_code.linking import PartCompiler, share_between_constants
from runway_seq.sequencer.machine_code.loading import keep_on_disk

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
# A structured array, and one of its rows. Compiled code reads their fields as attributes.
Records = Any
Record = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Kernels work in arrays that Python hands them and allocate nothing, so they need no reference
# counting, which would otherwise cost more than the work itself.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_INTERNAL: dict[str, Any] = {"no_cpython_wrapper": True, "pipeline_class": PartCompiler, **_OPTIONS}


def inline(function: _Function) -> _Function:
    """A small part of a hot loop, compiled into its caller."""
    return _part(function, forceinline=True)


def subroutine(function: _Function) -> _Function:
    """A part of a kernel. Python cannot call it."""
    return _part(function)


def entry_point(function: _Function) -> _Function:
    """A kernel: compiled code that Python calls, cached on disk."""
    kernel = numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function)
    if is_jitted(kernel):  # it is not under NUMBA_DISABLE_JIT
        keep_on_disk(kernel)
    return cast(_Function, kernel)


def _part(function: _Function, **options: Any) -> _Function:
    part = numba.njit(**options, **_INTERNAL)(function)
    if is_jitted(part):
        share_between_constants(part)
    return cast(_Function, part)
