"""Gives a kernel its machine code: from the cache, or else from the compiler."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Lock
from typing import Any

from numba.core import sigutils
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

from runway_seq.sequencer.machine_code import store
from runway_seq.sequencer.machine_code.fingerprint import fingerprint

_LOADING = Lock()
_before_compiling: list[Callable[[], None]] = []


def keep_on_disk(kernel: Any) -> None:
    """Put the cache in front of a numba dispatcher's compiler."""
    compile_afresh = kernel.compile

    def load_or_compile(signature: Any) -> Any:
        types = tuple(sigutils.normalize_signature(signature)[0])
        with global_compiler_lock:
            name = fingerprint(kernel, types)
            if types not in kernel.overloads and not _load(kernel, name):
                for notify in _before_compiling:
                    notify()
                with store.turn_to_compile(name):
                    if not _load(kernel, name):
                        compile_afresh(signature)
                        _save(kernel.overloads[types], name)
            return kernel.overloads[types].entry_point

    kernel.compile = load_or_compile


def _load(kernel: Any, name: str) -> bool:
    if content := store.read(name):
        with suppress(Exception):  # whatever is wrong with it, compiling mends it
            result = CompileResult._rebuild(kernel.targetctx, *pickle.loads(content))
            kernel.targetctx.insert_user_function(
                result.entry_point, result.fndesc, [result.library]
            )
            kernel.add_overload(result)
            return True
    return False


def _save(result: Any, name: str) -> None:
    if not result.library.has_dynamic_globals:  # addresses hold in this process alone
        store.write(name, dumps(result._reduce()))


@contextmanager
def announcing(announce: Callable[[], object]) -> Iterator[Event]:
    """Call `announce` once if anything is compiled meanwhile. Loading from the cache is not."""
    happened = Event()

    def notify() -> None:
        if not happened.is_set():
            happened.set()
            announce()

    with _LOADING:
        _before_compiling.append(notify)
        try:
            yield happened
        finally:
            _before_compiling.remove(notify)
