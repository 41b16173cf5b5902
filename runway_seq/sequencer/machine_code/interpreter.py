"""Runs a kernel as the Python that it is written in, about a thousand times slower.

That is still sooner than compiling it, if the case is small. Whole numbers are numpy's 64-bit ones
throughout, so they wrap around as they do in machine code, and the answer is the same.
"""

from collections.abc import Callable, Iterator
from functools import cache
from threading import Event
from types import CellType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted

from runway_seq.sequencer.machine_code.fingerprint import is_ours, names_in

# Once this is set, an interpreted kernel raises TimeoutError at the start of its next loop.
GIVE_UP = Event()


def _range(*ends: int) -> Iterator[np.int64]:
    if GIVE_UP.is_set():
        raise TimeoutError
    return map(np.int64, range(*ends))


_BUILTINS = {"int": np.int64, "len": lambda values: np.int64(len(values)), "range": _range}


def interpreted(kernel: Any) -> Callable[..., Any]:
    function = _as_python(kernel)

    def run(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return _plain(function(*map(_widened, arguments)))

    return run


@cache
def _as_python(compiled: Any) -> Callable[..., Any]:
    source = compiled.py_func
    known = {name: source.__globals__.get(name) for name in names_in(source.__code__)}
    scope = _BUILTINS | {
        name: _callee(value, compiled)
        for name, value in known.items()
        # Through one of our modules it could reach a compiled part, which Python must not call.
        if name in source.__globals__ and not (isinstance(value, ModuleType) and is_ours(value))
    }
    cells = tuple(CellType(_callee(c.cell_contents, compiled)) for c in source.__closure__ or ())
    return FunctionType(source.__code__, scope, source.__name__, source.__defaults__, cells)


def _callee(value: Any, caller: Any) -> Any:
    if value is caller:
        return lambda *arguments: _as_python(caller)(*arguments)
    return _as_python(value) if is_jitted(value) else value


def _widened(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        if value.dtype.names:
            return _Records(value)
        return value if value.dtype.kind not in "iu" or value.itemsize == 8 else _Narrow(value)
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(_widened, value))
    if type(value) is int or (isinstance(value, np.integer) and value.itemsize < 8):
        return np.int64(value)
    return value


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(_plain, value))
    return value.item() if isinstance(value, np.generic) else value


class _Narrow:
    """An array of small integers, which compiled code widens before it reckons with them."""

    def __init__(self, array: Any) -> None:
        self.array, self.shape, self.size = array, array.shape, array.size

    def __len__(self) -> int:
        return len(self.array)

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        item = self.array[index]
        return _Narrow(item) if item.ndim else np.int64(item)

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value


class _Records(_Narrow):
    """A structured array whose rows have their fields as attributes."""

    def __init__(self, array: Any) -> None:
        super().__init__(array)
        self.columns = [_widened(array[name]) for name in array.dtype.names]
        self.row = _row_type(array.dtype.names)

    def __getitem__(self, index: Any) -> Any:
        if type(index) is slice or (len(self.shape) > 1 and self.array[index].ndim):
            return _Records(self.array[index])
        row = self.row()
        row._columns, row._index = self.columns, index
        return row

    def __setitem__(self, index: Any, row: Any) -> None:
        for column, source in zip(self.columns, row._columns, strict=True):
            column[index] = source[row._index]


@cache
def _row_type(names: tuple[str, ...]) -> type:
    def field(place: int) -> property:
        def write(row: Any, value: Any) -> None:
            row._columns[place][row._index] = value

        return property(lambda row: row._columns[place][row._index], write)

    fields = {name: field(place) for place, name in enumerate(names)}
    return type("Row", (), {"__slots__": ("_columns", "_index"), **fields})
