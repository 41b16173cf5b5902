"""Runs a study's independent tasks on local processes, a Dask cluster or any executor."""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeVar, cast

from runway_seq.domain.errors import InputError

REPORT_EVERY_S = 0.25
DASK_TIMEOUT_S = 10
# Tasks are handed over a few at a time, so that memory does not grow with their number.
IN_FLIGHT_PER_WORKER = 2
IN_FLIGHT_ELSEWHERE = 256

Task = TypeVar("Task")
Answer = TypeVar("Answer")
# Called with (done, total) on the study's own thread. True stops it; what is done is kept.
OnStudyProgress = Callable[[int, int], bool | None]


class Unfinished(NamedTuple):
    """Stands for the answer of a task that gave none."""

    status: Literal["failed", "stopped"]
    reason: str
    bad_input: bool = False


STOPPED = Unfinished("stopped", "the study was stopped first")


@dataclass(frozen=True)
class Workers:
    """Where plans are made. With nothing given: one local process for each core."""

    jobs: int | None = None
    dask: str | None = None  # a scheduler's address
    executor: Executor | None = None  # stays open afterwards
    # Called once, on the study's own thread, if local workers must first compile the search.
    on_compile: Callable[[], object] | None = None

    def __post_init__(self) -> None:
        if sum(choice is not None for choice in (self.jobs, self.dask, self.executor)) > 1:
            raise InputError("give only one of jobs, a Dask address and an executor")
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"jobs is {self.jobs}; give at least 1")


class Pool:
    """An open executor. `restart` replaces it after a worker has died, if it is ours.

    `attend` is called a few times a second while tasks run.
    """

    def __init__(
        self,
        executor: Executor,
        in_flight: int,
        restart: Callable[[], Executor] | None = None,
        attend: Callable[[], None] = lambda: None,
    ) -> None:
        self._executor, self._in_flight = executor, in_flight
        self._restart, self._attend = restart, attend

    def run(
        self,
        work: Callable[[Task], Answer],
        tasks: Sequence[Task],
        on_progress: OnStudyProgress | None = None,
    ) -> list[Answer | Unfinished]:
        """The answers in the order of the tasks. Ctrl-C stops, as `on_progress` can."""
        answers: list[Answer | Unfinished] = [STOPPED] * len(tasks)
        done = 0
        with suppress(KeyboardInterrupt), closing(self._rounds(work, tasks)) as rounds:
            for finished in rounds:
                self._attend()
                for index, answer in finished:
                    answers[index] = answer
                done += len(finished)
                if on_progress and on_progress(done, len(tasks)):
                    break
        # If nothing could be planned from the input, the fault is not that of one task.
        refusals = [a for a in answers if isinstance(a, Unfinished) and a.bad_input]
        if refusals and len(refusals) == len(answers):
            raise InputError(refusals[0].reason)
        return answers

    def _rounds(
        self, work: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Generator[list[tuple[int, Answer | Unfinished]], None, None]:
        """The tasks that have finished since the last round; a round is short, and may be empty."""
        waiting = iter(range(len(tasks)))
        # A dying worker takes every task in flight with it. Each is tried once more, alone.
        suspects: list[int] = []
        running: dict[Future[Answer], int] = {}
        alone = False
        try:
            while True:
                if not running and (alone := bool(suspects)):
                    index = suspects.pop()
                    running[self._submit(work, tasks[index])] = index
                if not (alone or suspects):
                    for index in islice(waiting, self._in_flight - len(running)):
                        running[self._submit(work, tasks[index])] = index
                if not running:
                    return
                finished = []
                for future in wait(running, REPORT_EVERY_S, FIRST_COMPLETED).done:
                    index = running.pop(future)
                    if self._restart and not alone and _lost(future):
                        suspects.append(index)
                    else:
                        finished.append((index, _answer(future)))
                yield finished
        finally:
            if not self._restart:  # our own workers are ended instead
                for future in running:
                    future.cancel()

    def _submit(self, work: Callable[[Task], Answer], task: Task) -> Future[Answer]:
        try:
            return self._executor.submit(work, task)
        except BrokenExecutor as fault:
            if self._restart:
                self._executor = self._restart()
                return self._executor.submit(work, task)
            refused: Future[Answer] = Future()
            refused.set_exception(fault)
            return refused


def _lost(future: Future[Any]) -> bool:
    return not future.cancelled() and isinstance(future.exception(), BrokenExecutor)


def _answer(future: Future[Answer]) -> Answer | Unfinished:
    if future.cancelled():
        return STOPPED
    fault = future.exception()
    if fault is None:
        return future.result()
    if isinstance(fault, InputError):
        return Unfinished("failed", str(fault), bad_input=True)
    if isinstance(fault, BrokenExecutor):
        return Unfinished("failed", "its worker died, perhaps for lack of memory")
    return Unfinished("failed", f"{type(fault).__name__}: {fault}")


@contextmanager
def open_pool(workers: Workers | None, tasks: int, searches: bool = False) -> Iterator[Pool]:
    """If the tasks need the sequencer (`searches`), local workers load it as they start."""
    workers = workers or Workers()
    with ExitStack() as stack:
        if workers.executor is not None:
            yield Pool(workers.executor, IN_FLIGHT_ELSEWHERE)
        elif workers.dask is not None:
            yield _dask_pool(workers.dask, stack)
        else:
            yield _local_pool(workers, tasks, searches, stack)


def _local_pool(workers: Workers, tasks: int, searches: bool, stack: ExitStack) -> Pool:
    # Forking is unsafe in a threaded server, and the standard library's spawn runs the caller's
    # script again in each worker. loky does neither.
    import loky

    count = max(1, min(workers.jobs or loky.cpu_count(), tasks))
    compiling = loky.backend.get_context().Semaphore(0)
    announce = cache(workers.on_compile or (lambda: None))

    def attend() -> None:
        if compiling.acquire(False):
            announce()

    def start() -> Executor:
        executor = loky.ProcessPoolExecutor(
            count,
            initializer=_start_worker,
            initargs=(os.getpid(), compiling if searches else None),
            env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        )
        stack.callback(executor.shutdown, kill_workers=True)
        return cast(Executor, executor)

    return Pool(start(), IN_FLIGHT_PER_WORKER * count, start, attend)


def _start_worker(study_pid: int, compiling: threading.Semaphore | None) -> None:
    # Ctrl-C is for the study, which then ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_if_orphaned, args=(study_pid,), daemon=True).start()
    if compiling is not None:
        # Loading makes no garbage, and what it leaves need never be looked through for any.
        gc.disable()
        from runway_seq.sequencer.warm_up import load_kernels

        load_kernels(compiling.release)
        gc.freeze()
        gc.enable()


def _exit_if_orphaned(study_pid: int) -> None:
    """A study that is killed outright cannot end its workers."""
    while os.name != "posix" or os.getppid() == study_pid:
        time.sleep(1)
    os._exit(1)


def _dask_pool(address: str, stack: ExitStack) -> Pool:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "Dask is not installed; install runway-seq with its [dask] extra"
        ) from None
    try:
        client = distributed.Client(address, timeout=DASK_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as fault:
        raise InputError(
            f"no Dask scheduler answers at {address} ({fault}); start one, or correct the address"
        ) from None
    stack.enter_context(client)
    threads = sum(client.nthreads().values())
    in_flight = max(IN_FLIGHT_PER_WORKER * threads, IN_FLIGHT_ELSEWHERE)  # it may yet grow
    return Pool(client.get_executor(pure=False), in_flight)
