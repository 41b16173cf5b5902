"""Feeds tasks to any executor and collects the answers. One that fails loses no other."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import closing, suppress
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeVar

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of

REPORT_EVERY_S = 0.25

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
_DROPPED = Unfinished("failed", "its executor dropped it, as Dask does if its scheduler is lost")


class WorkersLostError(InputError):
    """There is nobody left to run the tasks. What is done is kept."""


class Pool:
    """An open executor. `restart` replaces it after a worker has died, if it is ours.

    `attend` is called a few times a second while tasks run, and may raise `WorkersLostError`.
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
        try:
            with suppress(KeyboardInterrupt), closing(self._rounds(work, tasks)) as rounds:
                for finished in rounds:
                    for index, answer in finished:
                        answers[index] = answer
                    done += len(finished)
                    self._attend()
                    if on_progress and on_progress(done, len(tasks)):
                        break
        except WorkersLostError as fault:
            if all(answer is STOPPED or answer is _DROPPED for answer in answers):
                raise
            lost = Unfinished("failed", message_of(fault))
            answers = [
                lost if answer is STOPPED or answer is _DROPPED else answer for answer in answers
            ]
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
        except Exception as fault:  # an executor that has lost its cluster may raise anything
            if self._restart and isinstance(fault, BrokenExecutor):
                self._executor = self._restart()
                return self._executor.submit(work, task)
            refused: Future[Answer] = Future()
            refused.set_exception(fault)
            return refused


def _lost(future: Future[Any]) -> bool:
    return not future.cancelled() and isinstance(future.exception(), BrokenExecutor)


def _answer(future: Future[Answer]) -> Answer | Unfinished:
    if future.cancelled():
        return _DROPPED
    fault = future.exception()
    if fault is None:
        return future.result()
    if isinstance(fault, InputError):
        return Unfinished("failed", message_of(fault), bad_input=True)
    if isinstance(fault, BrokenExecutor):
        return Unfinished("failed", "its worker died, perhaps for lack of memory")
    return Unfinished("failed", f"{type(fault).__name__}: {fault}")
