"""Time limits, interrupts, progress and threads."""

import os
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

import numpy as np

from runway_seq.sequencer.instance import NO_PLAN, Pruning

_Result = TypeVar("_Result")
_REPORT_EVERY_S = 0.1


class Report(NamedTuple):
    elapsed_s: float
    value: int  # NO_PLAN before the first plan
    bound: int


# Returning True stops the search.
OnReport = Callable[[Report], bool | None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Control:
    """Runs a search on other threads, so that the caller's stays free to watch the clock."""

    def __init__(
        self, time_limit_s: float, threads: int, pruning: Pruning, on_report: OnReport | None
    ) -> None:
        self.pruning = pruning
        self.stop = np.zeros(1, np.int64)  # the kernels poll this
        self.interrupted = False
        self._time_limit_s, self._threads, self._on_report = time_limit_s, threads, on_report
        self._began = time.monotonic()
        self._standing = (NO_PLAN, 0)

    @property
    def stopped(self) -> bool:
        return bool(self.stop[0])

    def note(self, value: int, bound: int) -> None:
        self._standing = (value, bound)

    def run_all(self, tasks: Iterable[Callable[[], None]]) -> None:
        """Start the tasks in order, as many at once as there are threads."""
        for future in [self._pool.submit(task) for task in tasks]:
            future.result()

    def watch(self, search: Callable[[], _Result], share: float = 1.0) -> _Result:
        """Run `search`, and set `stop` once this share of the time limit is used up."""
        deadline = self._began + share * self._time_limit_s
        self.stop[0] = self.interrupted
        with ThreadPoolExecutor(self._threads) as self._pool, ThreadPoolExecutor(1) as leader:
            running = leader.submit(search)
            try:
                while not (running.done() or self.interrupted or time.monotonic() >= deadline):
                    wait([running], min(_REPORT_EVERY_S, deadline - time.monotonic()))
                    report = Report(time.monotonic() - self._began, *self._standing)
                    self.interrupted = bool(self._on_report and self._on_report(report))
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                self.stop[0] = True
            return running.result()
