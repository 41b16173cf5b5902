"""Gets every kernel loaded before the clock starts, compiling on two cores if it must."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from threading import Event

import numpy as np

from runway_seq.sequencer.blocks.joining import find_cuts, join, land_in_order
from runway_seq.sequencer.branching.tree import solve_by_branching
from runway_seq.sequencer.control import cores
from runway_seq.sequencer.instance import Instance, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.machine_code.loading import announcing
from runway_seq.sequencer.machine_code.store import writable_folder
from runway_seq.sequencer.model.arrays import LANDING, Model
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, first_multipliers

_LOADED = Event()


def load_kernels(on_compile: Callable[[], object] = lambda: None) -> bool:
    """Read the kernels from the cache, or else say so first, compile them and return True."""
    if _LOADED.is_set():
        return False
    with ExitStack() as cleanup:

        def begin_compiling() -> None:
            on_compile()
            if helper := _compile_search_elsewhere():
                cleanup.enter_context(helper)
                cleanup.callback(helper.kill)

        with announcing(begin_compiling) as has_compiled:
            _run_the_others()
            _run_search()
    _LOADED.set()
    return has_compiled.is_set()


def _compile_search_elsewhere() -> subprocess.Popen[bytes] | None:
    """Numba compiles one function at a time, and the search takes as long as all the rest.

    The other process leaves it in the cache. Should that fail, this one compiles it after all.
    """
    if writable_folder() is not None and cores() > 1 and sys.executable:
        with suppress(OSError):
            quiet = subprocess.DEVNULL
            root = Path(__file__).parents[2]
            return subprocess.Popen(
                [sys.executable, "-m", __name__], stdin=quiet, stdout=quiet, stderr=quiet, cwd=root
            )
    return None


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


if __name__ == "__main__":
    _run_search()
