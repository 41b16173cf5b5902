"""The time limit, progress reports and stopping of one solve."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic

# Gets the best value and bound so far, a few times a second. Returning True stops the search.
OnProgress = Callable[[int | None, int | None], bool | None]

_REPORT_EVERY_S = 0.2


class StoppedError(Exception):
    """Unwinds a search whose time is up."""


class Watch:
    def __init__(
        self, time_limit_s: float | None = None, on_progress: OnProgress | None = None
    ) -> None:
        self.value: int | None = None
        self.bound: int | None = None
        self.interrupted = False  # by the user, not by the clock
        self._on_progress = on_progress
        self._deadline = math.inf if time_limit_s is None else monotonic() + time_limit_s
        self._next_report = -math.inf

    @property
    def left_s(self) -> float:
        return 0 if self.interrupted else max(0, self._deadline - monotonic())

    def check(self) -> None:
        """Report if it is time to, and raise `StoppedError` if the search must end."""
        if self._on_progress and monotonic() >= self._next_report:
            self._next_report = monotonic() + _REPORT_EVERY_S
            self.interrupted |= bool(self._on_progress(self.value, self.bound))
        if not self.left_s:
            raise StoppedError

    @contextmanager
    def share(self, fraction: float = 1, at_most_s: float = math.inf) -> Iterator[None]:
        """Give a block this much of the time left. A stop or Ctrl-C ends it quietly."""
        deadline = self._deadline
        self._deadline = min(deadline, monotonic() + min(fraction * self.left_s, at_most_s))
        try:
            with suppress(StoppedError):
                yield
        except KeyboardInterrupt:
            self.interrupted = True
        finally:
            self._deadline = deadline
