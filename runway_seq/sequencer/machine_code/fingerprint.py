"""A name for a kernel's machine code, made of all that went into it and nothing else.

Numba's own cache goes by the path and time of the kernel's file. It misses a change to a
subroutine or a constant in another file, and cannot be shared or moved.
"""

import hashlib
import inspect
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.extending import is_jitted

_PACKAGE = __name__.partition(".")[0]
_TupleType: Any = numba.types.BaseTuple
_SETTINGS = ("OPT", "BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE")


def fingerprint(kernel: Any, argument_types: tuple[Any, ...]) -> str:
    versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
    settings = [getattr(numba.config, name, None) for name in _SETTINGS]
    processor = kernel.targetctx.codegen().magic_tuple()
    parts = [repr((versions, np.__version__, settings, processor))]
    parts += describe((kernel, argument_types), set())
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:24]


def describe(value: Any, seen: set[object]) -> Iterator[str]:
    """A value as compiled code sees it; for a function, with all that it calls and reads."""
    if is_jitted(value):
        yield repr(sorted(value.targetoptions.items()))
        yield from describe(value.py_func, seen)
    elif isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in seen:
            seen.add(value)
            yield from _describe_function(value, seen)
    elif isinstance(value, CodeType):
        names = (value.co_names, value.co_varnames, value.co_freevars)
        yield repr((value.co_code, value.co_argcount, names))
        yield from describe(value.co_consts, seen)
    elif isinstance(value, (tuple, _TupleType)):
        yield from describe(getattr(value, "instance_class", type(value)), seen)
        yield str(len(value))
        for item in value:
            yield from describe(item, seen)
    elif isinstance(value, type):
        yield repr((value, getattr(value, "_fields", None), getattr(value, "_field_defaults", 0)))
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.shape, value.tobytes()))
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif hasattr(value, "__wrapped__"):  # an intrinsic
        yield from describe(inspect.unwrap(value), seen)
    else:
        yield repr(value)


def _describe_function(function: FunctionType, seen: set[object]) -> Iterator[str]:
    if function.__module__.partition(".")[0] in ("numba", "numpy", "llvmlite"):
        return  # their versions say it all
    closure = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from describe((function.__code__, function.__defaults__, closure), seen)
    names = list(names_in(function.__code__))
    read = [function.__globals__[name] for name in names if name in function.__globals__]
    for module in [value for value in read if isinstance(value, ModuleType)]:
        if is_ours(module):
            read += [getattr(module, name) for name in names if hasattr(module, name)]
    yield from describe(tuple(read), seen)


def is_ours(module: ModuleType) -> bool:
    return module.__name__.partition(".")[0] == _PACKAGE


def names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)
