"""Gives a kernel its machine code: from the cache, or else from the compiler."""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock
from typing import Any, Literal

from numba.core import sigutils
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

from runway_seq.sequencer.machine_code import store
from runway_seq.sequencer.machine_code.fingerprint import fingerprint
from runway_seq.sequencer.machine_code.interpreter import interpreted

# What becomes of a call to a kernel that has no machine code yet.
Policy = Literal["compile", "refuse", "interpret"]

IN_USE: set[str] = set()  # the names of the kernels that this process has loaded
_CHOOSING = RLock()
_policies: list[Policy] = ["compile"]


class NotCachedError(Exception):
    pass


@contextmanager
def if_missing(policy: Policy) -> Iterator[None]:
    """Holds for every thread, so they take turns to choose."""
    with _CHOOSING:
        _policies.append(policy)
        try:
            yield
        finally:
            _policies.pop()


def is_making_do() -> bool:
    """Whether some thread is interpreting or compiling, which only a gap in the cache leads to."""
    return any(policy != "refuse" for policy in _policies[1:])


def keep_on_disk(kernel: Any) -> None:
    """Put the cache and the interpreter in front of a numba dispatcher's compiler."""
    compile_afresh, find_code_for = kernel.compile, kernel._compile_for_args

    def load_or_compile(signature: Any) -> Any:
        types = tuple(sigutils.normalize_signature(signature)[0])
        with global_compiler_lock:
            name = fingerprint(kernel, types)
            if types not in kernel.overloads and not _load(kernel, name):
                if _policies[-1] == "refuse":
                    raise NotCachedError(kernel.__name__)
                with store.turn(name):
                    if not _load(kernel, name):
                        compile_afresh(signature)
                        _save(kernel.overloads[types], name)
            IN_USE.add(name)
            return kernel.overloads[types].entry_point

    def code_for(*arguments: Any) -> Any:
        return interpreted(kernel) if _policies[-1] == "interpret" else find_code_for(*arguments)

    kernel.compile, kernel._compile_for_args = load_or_compile, code_for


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
