"""Processes that fill the compile cache. They finish even if the run that began them has ended."""

import hashlib
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread

from runway_seq.sequencer.machine_code import store

# Numba compiles one function at a time. Two builders work through the kernels from opposite ends.
MOST_BUILDERS = 2
_ROOT = Path(__file__).parents[3]
# Neither Ctrl-C nor a closed terminal is meant for them.
_APART = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_started: dict[int, Thread] = {}


def start(module: str, count: int) -> None:
    """Have this many at work, counting those of other runs. `module` must call `build`."""
    folder = store.writable_folder()
    if folder is None or not sys.executable:
        return
    for number in range(min(count, MOST_BUILDERS)):
        if not _is_at_work(number):
            with suppress(OSError):
                process = subprocess.Popen(
                    [sys.executable, "-m", module, str(number)],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    cwd=_ROOT,
                    env=os.environ | {"NUMBA_CACHE_DIR": str(folder.parent), "PYTHONSAFEPATH": ""},
                    start_new_session=True,
                    creationflags=_APART,
                )
                _started[number] = Thread(target=process.wait, daemon=True)
                _started[number].start()


def are_at_work() -> bool:
    return any(map(_is_at_work, range(MOST_BUILDERS)))


def build(steps: Sequence[Callable[[], None]]) -> None:
    """A builder's life."""
    number = int(sys.argv[1])
    with store.turn(_post(number), wait_s=1) as is_taken:
        if not is_taken:
            for step in reversed(steps) if number else steps:
                step()


def _is_at_work(number: int) -> bool:
    if number in _started and _started[number].is_alive():
        return True
    with store.turn(_post(number), wait_s=0) as is_taken:
        return is_taken


def _post(number: int) -> str:
    return hashlib.sha256(repr((_ROOT, sys.prefix, number)).encode()).hexdigest()[:24]
