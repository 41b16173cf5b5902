"""Gets every kernel loaded before the clock starts, and has them compiled if they must be."""

import gc
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Event

import numpy as np

from runway_seq.sequencer.blocks.joining import find_cuts, join, land_in_order
from runway_seq.sequencer.branching.tree import solve_by_branching
from runway_seq.sequencer.control import cores
from runway_seq.sequencer.instance import Instance, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.machine_code import builders, store
from runway_seq.sequencer.machine_code.loading import (
    IN_USE,
    NotCachedError,
    if_missing,
    is_making_do,
)
from runway_seq.sequencer.model.arrays import LANDING, Model
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, first_multipliers
from runway_seq.sequencer.smoothing.smoothed import Smoothed

_MODULE = "runway_seq.sequencer.warm_up"
_LOADED = Event()
_POLL_S = 0.1
_LONGEST_BUILD_S = 900


def is_compiled() -> bool:
    """Load the kernels from the cache, and say whether it had them all."""
    if not (_LOADED.is_set() or is_making_do()):
        with suppress(NotCachedError), if_missing("refuse"):
            _run_all()
    return _LOADED.is_set()


def load_kernels(on_wait: Callable[[], object] = lambda: None) -> bool:
    """True if they had to be compiled. `on_wait` is called meanwhile, and may raise to give up."""
    if is_compiled():
        return False
    on_wait()
    builders.start(_MODULE, cores())
    stuck_at = time.monotonic() + _LONGEST_BUILD_S
    while builders.are_at_work() and time.monotonic() < stuck_at:
        time.sleep(_POLL_S)
        on_wait()
    # Whatever they could not leave in the cache is compiled here after all.
    with if_missing("compile"):
        _run_all()
    return True


def fill_cache(on_wait: Callable[[], object]) -> list[Path]:
    """Leave every kernel on disk, and clear out unused ones. Gives the folders that hold them."""
    load_kernels(on_wait)
    if folder := store.writable_folder():
        store.clear_unused(folder)
    found = [store.find(name) for name in IN_USE]
    if None in found:
        raise OSError(
            f"the compiled search could not be saved in {folder or next(store.folders())}; "
            "set NUMBA_CACHE_DIR to a writable folder with room to spare"
        )
    return sorted({place for place, _ in filter(None, found)})


def compile_in_background() -> None:
    builders.start(_MODULE, max(1, cores() - 1))


def _run_all() -> None:
    for step in _STEPS:
        step()
    _LOADED.set()


def _one_flight(pruning: Pruning) -> Model:
    """Enough to give every argument the type that it always has."""
    zero, one = np.zeros(1, np.int64), np.ones(1, np.int64)
    gap_s, ready_s = one.reshape(1, 1, 1, 1), zero.reshape(1, 1)
    return build_model(
        Instance(zero, zero, zero, one, one, zero, one, gap_s, ready_s, ((),)), pruning
    )


def _run_search() -> None:
    model, plan = _one_flight(Pruning(precedence=False)), np.zeros(1, LANDING)
    search(model, NO_RELAXATION, allocate(1, 1, 1), 1, 1, 1, np.zeros(1, np.int64), plan)


def _run_the_others() -> None:
    model, plan = _one_flight(Pruning()), np.zeros(1, LANDING)
    ready, marks, stop = np.zeros((3, 1), np.int64)
    land_in_order(model, plan, ready)
    find_cuts(model, plan, ready, marks)
    join(model, plan, np.arange(2, dtype=np.int64), ready, plan.copy(), marks)
    solve_by_branching(model, 1, 1, stop, plan)
    if dual := build_dual(model):
        Ascent(model, dual).evaluate(first_multipliers(model, plan))
        Smoothed(model, dual, marks, 1)(np.zeros(1), 1.0)


_STEPS = (_run_search, _run_the_others)

if __name__ == "__main__":
    gc.set_threshold(100_000)  # the compiler makes millions of objects, and keeps most of them
    builders.build(_STEPS)
