"""Work that outlives a run of the page, so that it can be watched, stopped and reused."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")
Report = Callable[..., bool]


class Job(Generic[Result]):
    """Runs `work(report)` on a thread. `report` notes progress, and says whether to stop."""

    def __init__(self, work: Callable[[Report], Result]) -> None:
        self.progress: tuple[Any, ...] = ()
        self.stopped = False
        self._future: Future[Result] = Future()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Report], Result]) -> None:
        try:
            self._future.set_result(work(self._report))
        except BaseException as fault:  # raised again by result(), on the page's thread
            self._future.set_exception(fault)

    def _report(self, *progress: Any) -> bool:
        self.progress = progress
        # Once the server has ended, a search would only keep its process alive.
        return self.stopped or not threading.main_thread().is_alive()

    def stop(self) -> None:
        if not self._future.done():
            self.stopped = True

    def done(self, within_s: float = 0) -> bool:
        return bool(wait([self._future], within_s).done)

    def result(self) -> Result:
        return self._future.result()


class Jobs:
    """One tab's recent jobs, found again by what was asked of them."""

    def __init__(self, keep: int) -> None:
        self._keep = keep
        self._jobs: list[tuple[object, Job[Any]]] = []
        self._lock = threading.Lock()  # a new run of the page may start before the last has ended

    def __iter__(self) -> Iterator[Job[Any]]:
        return (job for _, job in self._jobs)

    def has(self, question: object) -> bool:
        return any(asked == question for asked, _ in self._jobs)

    def get(self, question: object, work: Callable[[Report], Result]) -> Job[Result]:
        with self._lock:
            found = next((job for asked, job in self._jobs if asked == question), None)
            job = found or Job(work)
            self._jobs = [entry for entry in self._jobs if entry[1] is not job]
            self._jobs.append((question, job))
            while len(self._jobs) > self._keep:
                self._jobs.pop(0)[1].stop()
            return job

    def forget(self, job: Job[Any]) -> None:
        job.stop()
        with self._lock:
            self._jobs = [entry for entry in self._jobs if entry[1] is not job]

    def clear(self) -> None:
        for job in list(self):
            self.forget(job)

    def abandon_running(self, but: object = None) -> None:
        """Stop and forget unfinished work: an answer cut short must not pass for a whole one."""
        for asked, job in list(self._jobs):
            if not job.done() and asked != but:
                self.forget(job)
