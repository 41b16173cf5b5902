"""Where a study's tasks run: on local processes, a Dask cluster or any executor."""

import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, cast

from runway_seq.domain.errors import InputError
from runway_seq.studies import cluster
from runway_seq.studies.pool import Pool

DASK_TIMEOUT_S = 10
# Tasks are handed over a few at a time, so that memory does not grow with their number.
IN_FLIGHT_PER_WORKER = 2
IN_FLIGHT_ELSEWHERE = 256
# Without this a new Python imports from the working folder first, be it a user's own random.py.
_SAFE_PATH = "PYTHONSAFEPATH"
_STARTING = threading.Lock()


@dataclass(frozen=True)
class Workers:
    """Where plans are made. With nothing given: one local process for each core."""

    jobs: int | None = None
    dask: str | None = None  # a scheduler's address
    executor: Executor | None = None  # stays open afterwards
    # Called once, on the study's own thread, if local workers must first compile the search.
    on_compile: Callable[[], object] | None = None
    # Called likewise with a sentence, if a cluster keeps the study waiting.
    on_notice: Callable[[str], object] | None = None

    def __post_init__(self) -> None:
        if sum(choice is not None for choice in (self.jobs, self.dask, self.executor)) > 1:
            raise InputError("give only one of jobs, a Dask address and an executor")
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"jobs is {self.jobs}; give at least 1")


@contextmanager
def open_pool(workers: Workers | None, tasks: int, searches: bool = False) -> Iterator[Pool]:
    """If the tasks need the sequencer (`searches`), local workers load it as they start."""
    workers = workers or Workers()
    with ExitStack() as stack:
        if workers.executor is not None:
            yield Pool(workers.executor, IN_FLIGHT_ELSEWHERE)
        elif workers.dask is not None:
            yield _dask_pool(workers.dask, workers.on_notice or (lambda notice: None), stack)
        else:
            yield _local_pool(workers, tasks, searches, stack)


def _local_pool(workers: Workers, tasks: int, searches: bool, stack: ExitStack) -> Pool:
    # Forking is unsafe in a threaded server, and the standard library's spawn runs the caller's
    # script again in each worker. loky does neither.
    import loky

    count = max(1, min(workers.jobs or loky.cpu_count(), tasks))
    _start_trackers()
    context = loky.backend.get_context()
    compiling = context.Semaphore(0)
    announce = cache(workers.on_compile or (lambda: None))

    def attend() -> None:
        if compiling.acquire(False):
            announce()

    def start() -> Executor:
        warm_up = partial(_load_search, compiling, context.Lock()) if searches else None
        executor = loky.ProcessPoolExecutor(
            count,
            initializer=_start_worker,
            initargs=(os.getpid(), warm_up),
            env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", _SAFE_PATH: "1"},
        )
        stack.callback(_shut_down, executor)
        return cast(Executor, executor)

    return Pool(start(), IN_FLIGHT_PER_WORKER * count, start, attend)


def _start_trackers() -> None:
    """The processes that clean up after a pool. They can be given no environment of their own."""
    from multiprocessing import resource_tracker as standard

    from loky.backend import resource_tracker

    with _STARTING:
        before, os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH), "1"
        try:
            resource_tracker.ensure_running()
            if os.name == "posix":
                standard.ensure_running()
        finally:
            if before is None:
                del os.environ[_SAFE_PATH]
            else:
                os.environ[_SAFE_PATH] = before


def _shut_down(executor: Any) -> None:
    """The thread that feeds the workers frees semaphores as it ends. Exit must not cut it short."""
    feeder = getattr(getattr(executor, "_call_queue", None), "_thread", None)
    executor.shutdown(kill_workers=True)
    if feeder:
        feeder.join(1)


def _start_worker(study_pid: int, warm_up: Callable[[], None] | None) -> None:
    # Ctrl-C is for the study, which then ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_if_orphaned, args=(study_pid,), daemon=True).start()
    if warm_up:
        # Loading makes little garbage, and what it leaves need never be looked through for any.
        gc.disable()
        warm_up()
        gc.freeze()
        gc.enable()


def _load_search(compiling: threading.Semaphore, turn: AbstractContextManager[object]) -> None:
    """Workers that must compile take turns, so all but the first find the work done."""
    from runway_seq.sequencer.warm_up import load_kernels

    with ExitStack() as held:

        @cache
        def wait_for_turn() -> None:
            compiling.release()
            held.enter_context(turn)

        load_kernels(wait_for_turn)


def _exit_if_orphaned(study_pid: int) -> None:
    """A study that is killed outright cannot end its workers."""
    if sys.platform == "win32":  # where an orphan keeps its parent's id
        import _winapi

        with suppress(OSError):  # it has gone already
            study = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, study_pid)
            _winapi.WaitForSingleObject(study, _winapi.INFINITE)
    else:
        while os.getppid() == study_pid:
            time.sleep(1)
    os._exit(1)


def _dask_pool(address: str, on_notice: Callable[[str], object], stack: ExitStack) -> Pool:
    client = stack.enter_context(cluster.connected(address, DASK_TIMEOUT_S))
    watch = cluster.Watch(client, address, DASK_TIMEOUT_S, on_notice)
    in_flight = max(IN_FLIGHT_PER_WORKER * watch.threads(), IN_FLIGHT_ELSEWHERE)  # it may yet grow
    return Pool(client.get_executor(pure=False), in_flight, attend=watch.attend)
