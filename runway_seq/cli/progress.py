"""Progress on standard error: a bar on a terminal, and elsewhere only the notice of compiling."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Self

from runway_seq.cli.terminal import number, warn
from runway_seq.domain.results.plan import OnProgress, Progress

QUIET_S = 0.3  # a run that ends sooner shows no bar

Show = Callable[[str, float, float], None]  # text, done, total


def announce_compiling() -> None:
    warn("Compiling the search. This takes about half a minute, and only once.")


@contextmanager
def search_progress() -> Iterator[OnProgress]:
    announced = False

    def report(progress: Progress) -> None:
        nonlocal announced
        if progress.stage == "compiling":
            if not announced:
                announce_compiling()
            announced = True
        else:
            text = f"best {number(progress.value)}, bound {number(progress.bound)}"
            text = "looking for a first plan" if progress.value is None else text
            show(text, progress.elapsed_s, progress.time_limit_s)

    with _bar() as show:
        yield report


class Interrupt:
    """Once there is a plan, a first Ctrl-C only ends the search, however late it comes.

    Checking and writing a long plan take seconds, and it should not be lost in them.
    """

    def __init__(self) -> None:
        self._has_plan = self._asked = False

    def __enter__(self) -> Self:
        self._before = signal.getsignal(signal.SIGINT)
        if self._before is signal.default_int_handler:  # a background job ignores Ctrl-C
            signal.signal(signal.SIGINT, self._handle)
        return self

    def __exit__(self, *fault: object) -> None:
        if self._before is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._before)

    def stopping(self, report: OnProgress) -> OnProgress:
        def watch(progress: Progress) -> bool:
            self._has_plan |= progress.value is not None
            return bool(report(progress)) or self._asked

        return watch

    def _handle(self, *frame: object) -> None:
        if self._asked or not self._has_plan:
            raise KeyboardInterrupt
        self._asked = True


@contextmanager
def study_progress() -> Iterator[Callable[[int, int], None]]:
    def report(done: int, total: int) -> None:
        show(f"{done} of {total} done", done, total)

    with _bar() as show:
        yield report


@contextmanager
def _bar() -> Iterator[Show]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda text, done, total: None
        return
    from rich import console, progress

    display = progress.Progress(
        progress.BarColumn(bar_width=20),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}; Ctrl-C stops here", markup=False),
        console=console.Console(stderr=True, no_color=bool(os.environ.get("NO_COLOR"))),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task, began = display.add_task(""), time.monotonic()

    def show(text: str, done: float, total: float) -> None:
        display.update(task, description=text, completed=min(done, total), total=total)
        if not display.live.is_started and time.monotonic() - began > QUIET_S:
            shown.enter_context(display)

    with ExitStack() as shown:
        yield show
