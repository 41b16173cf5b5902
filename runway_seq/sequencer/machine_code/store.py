"""The compile cache: one file for each kernel. A fault in it may cost time, and nothing more.

Files are named by their fingerprint, written in one step and read with a checksum, so any number
of processes and installations can share a folder.
"""

import hashlib
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

UNUSED_DAYS = 30
_DAY_S = 86_400
# A process that has been compiling one kernel for this long is taken to be stuck.
_LONGEST_WAIT_S = 180
_CHECKSUM_BYTES = 32
_BESIDE_PACKAGE = Path(__file__).parents[1] / "__pycache__"
_FOLDER = "kernels"
_OUR_FILE = re.compile(r"[0-9a-f]{24}\.(bin|lock|tmp)")
_FIRST_RELEASES_FOLDER = re.compile(r"kernels-[0-9a-f]{16}")


def folders() -> Iterator[Path]:
    """Where to look, in order: any that are read-only, and then the first that is not."""
    for folder in _candidates():
        yield folder
        if _is_writable(folder):
            return


def writable_folder() -> Path | None:
    return next(filter(_is_writable, _candidates()), None)


def find(name: str) -> tuple[Path, bytes] | None:
    """The first folder that has it undamaged, and its content."""
    for folder in folders():
        path = folder / f"{name}.bin"
        with suppress(OSError):
            stored = path.read_bytes()
            content = stored[_CHECKSUM_BYTES:]
            if stored[:_CHECKSUM_BYTES] == _checksum(name, content):
                with suppress(OSError):
                    os.utime(path)  # its last use
                return folder, content
    return None


def read(name: str) -> bytes | None:
    found = find(name)
    return found[1] if found else None


def write(name: str, content: bytes) -> None:
    if folder := writable_folder():
        clear_unused(folder)
        with suppress(OSError), _scratch_file(folder) as draft:
            draft.write_bytes(_checksum(name, content) + content)
            draft.replace(folder / f"{name}.bin")


@contextmanager
def turn(name: str, wait_s: float = _LONGEST_WAIT_S) -> Iterator[bool]:
    """Keep other processes from doing the same work. True if one was still at it after the wait."""
    from filelock import FileLock, Timeout  # slow to import, and a warm run has no use for it

    is_taken = False
    with ExitStack() as held:
        if folder := writable_folder():
            try:
                held.enter_context(FileLock(folder / f"{name}.lock", timeout=wait_s))
            except (OSError, NotImplementedError) as fault:  # some disks have no locks
                is_taken = isinstance(fault, Timeout)
        yield is_taken


def clear_unused(folder: Path) -> None:
    """Remove what no installation has used for a month."""
    oldest = time.time() - UNUSED_DAYS * _DAY_S
    for path in folder.glob("*"):
        with suppress(OSError):
            if _OUR_FILE.fullmatch(path.name) and _last_use(path) < oldest:
                path.unlink()
    for path in folder.parent.glob("kernels-*"):
        with suppress(OSError):
            if _FIRST_RELEASES_FOLDER.fullmatch(path.name) and _last_use(path) < oldest:
                shutil.rmtree(path)


def _last_use(path: Path) -> float:
    """Another user cannot touch a file, but reading it leaves a mark on most disks."""
    status = path.stat()
    if path.is_dir():
        return max([status.st_mtime, *map(_last_use, path.iterdir())])
    return max(status.st_mtime, status.st_atime)


def _candidates() -> Iterator[Path]:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    for place in (os.environ.get("NUMBA_CACHE_DIR"), _BESIDE_PACKAGE, f"{user_cache}/runway-seq"):
        if place:
            try:
                folder = Path(place).expanduser().absolute() / _FOLDER
            except (OSError, RuntimeError):  # no home, or no working folder
                continue
            yield folder


def _is_writable(folder: Path) -> bool:
    """One attempt. On Windows `tempfile` takes a refusal for a name in use, and tries for hours."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with _scratch_file(folder) as probe:
            probe.write_bytes(b"\0")  # a full disk still has room for an empty file
        return True
    return False


@contextmanager
def _scratch_file(folder: Path) -> Iterator[Path]:
    path = folder / f"{os.urandom(12).hex()}.tmp"
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()
