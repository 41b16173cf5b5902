"""A Dask cluster as a study's workers, with a watch on its health."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.studies.pool import WorkersLostError

_ASK_EVERY_S = 1.0
# A cluster that grows on demand starts its first worker only once it has tasks.
NO_WORKERS_S = 60


@contextmanager
def connected(address: str, timeout_s: float) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "Dask is not installed; install runway-seq with its [dask] extra"
        ) from None
    try:
        client = distributed.Client(address, timeout=timeout_s, set_as_default=False)
    except (OSError, ValueError) as fault:
        raise InputError(
            f"no Dask scheduler answers at {address} ({fault}); start one, or correct the address"
        ) from None
    # It would log a lost scheduler with tracebacks; the study's rows say so in a line.
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield client
    finally:
        with suppress(Exception):  # a scheduler that has gone must not take the rows with it
            client.close(timeout=timeout_s)
        log.setLevel(level)


class Watch:
    """Raises once there is no point in waiting for the cluster."""

    def __init__(
        self, client: Any, address: str, timeout_s: float, on_notice: Callable[[str], object]
    ) -> None:
        self._client, self._address, self._timeout_s = client, address, timeout_s
        self._on_notice = on_notice
        self._next_ask = 0.0
        self._empty_since: float | None = None

    def threads(self) -> int:
        with suppress(Exception):  # Dask has many ways to say that a connection is lost
            if self._client.status == "running":
                return sum(self._client.nthreads(callback_timeout=3 * self._timeout_s).values())
        raise WorkersLostError(f"the Dask scheduler at {self._address} stopped answering")

    def attend(self) -> None:
        now = time.monotonic()
        if now < self._next_ask and self._client.status == "running":
            return
        self._next_ask = now + _ASK_EVERY_S
        empty = f"Dask cluster at {self._address} has no workers"
        if self.threads():
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = now
            self._on_notice(f"The {empty}. Waiting up to {NO_WORKERS_S} s for one.")
        elif now - self._empty_since > NO_WORKERS_S:
            raise WorkersLostError(f"the {empty}; start one with: dask worker {self._address}")
