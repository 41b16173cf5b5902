"""How the kernels are compiled, and where the machine code is kept."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event, Lock
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
# A structured array, and one of its rows. Compiled code reads their fields as attributes.
Records = Any
Record = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
_LOADING = Lock()
_PACKAGE = Path(__file__).parent
# Kernels work in arrays that Python hands them and allocate nothing, so they need no reference
# counting, which would otherwise cost more than the work itself.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_INTERNAL: dict[str, Any] = {"no_cpython_wrapper": True, **_OPTIONS}


def inline(function: _Function) -> _Function:
    """A small part of a hot loop, compiled into its caller."""
    return cast(_Function, numba.njit(forceinline=True, **_INTERNAL)(function))


def subroutine(function: _Function) -> _Function:
    """A part of a kernel. Python cannot call it."""
    return cast(_Function, numba.njit(**_INTERNAL)(function))


def entry_point(function: _Function) -> _Function:
    """A kernel: compiled code that Python calls, cached on disk."""
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = usual


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self.announce, self.happened = announce, Event()

    def on_start(self, event: object) -> None:
        if not self.happened.is_set():
            self.happened.set()
            self.announce()

    def on_end(self, event: object) -> None:
        pass


@contextmanager
def announcing(announce: Callable[[], object]) -> Iterator[Event]:
    """Call `announce` once if anything is compiled meanwhile. Loading from the cache is not."""
    listener = _FirstCompile(announce)
    with _LOADING, event.install_listener("numba:compile", listener):
        yield listener.happened


@cache
def cache_folder() -> Path | None:
    """The first writable place for compiled code, if there is one.

    Numba notices a change to a kernel's own file, but not to a subroutine that it calls in another.
    So the folder is named after all the sources.
    """
    sources = b"".join(path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    name = f"kernels-{hashlib.sha256(sources).hexdigest()[:16]}"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    places = [
        os.environ.get("NUMBA_CACHE_DIR"),
        _PACKAGE / "__pycache__",
        f"{user_cache}/runway-seq",
    ]
    for place in filter(None, places):
        try:
            folder = Path(place).expanduser().absolute() / name
            folder.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=folder).close()
        except (OSError, RuntimeError):
            continue
        return folder
    return None
