"""The saved workspaces: a folder for each, readable by the user alone."""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock
from platformdirs import user_data_path

from runway_seq.dashboard.state.saving.layout import DOCUMENT, FILES, Contents, Packed, unpack
from runway_seq.domain.errors import InputError

MOST_BYTES = 10**9
_ID = re.compile("[0-9a-f]{32}")
_TITLE = "title.txt"  # so that a list need not open every workspace
_LOCK_WAIT_S = 10


class ChangedElsewhereError(Exception):
    """The stored workspace is no longer the one that was loaded."""


class FullError(InputError):
    """Saving would pass the limit. Nothing is ever deleted to make room."""


class Listed(NamedTuple):
    id: str
    title: str
    saved_s: float  # since 1970
    size_bytes: int


class Store:
    """A revision is the digest of a workspace's document, which is replaced whole or not at all."""

    def __init__(self, folder: Path, most_bytes: int = MOST_BYTES) -> None:
        self.folder, self.most_bytes = folder, most_bytes

    @classmethod
    def of_user(cls) -> "Store":
        chosen = os.environ.get("RUNWAY_SEQ_DATA_DIR")
        return cls(Path(chosen or user_data_path("runway-seq", appauthor=False)) / "workspaces")

    def revision(self, id: str) -> str | None:
        document = self.note(id, DOCUMENT)
        return None if document is None else _revision(document)

    def load(self, id: str) -> tuple[Contents, str]:
        home = self._home(id)
        if not os.path.isdir(home):  # noqa: PTH112 (which is False, too, if it cannot be seen)
            raise InputError("it has been forgotten, or was saved by another user or machine")
        # A disk that cannot be written has no lock to give, and no writer to wait for.
        with suppress(InputError), self._locked():
            return self._read(home)
        return self._read(home)

    def _read(self, home: Path) -> tuple[Contents, str]:
        document = self.note(home.name, DOCUMENT) or b""
        contents = unpack(document, lambda digest: (home / FILES / digest).read_bytes())
        return contents, _revision(document)

    def save(self, id: str, packed: Packed, title: str, over: str | None) -> str:
        """Replace the revision `over`, and return the new one."""
        home = self._home(id)
        with self._locked():
            if self.revision(id) != over:
                raise ChangedElsewhereError
            had = {path.name: path for path in (home / FILES).glob("*")}
            new = {digest: data for digest, data in packed.files.items() if digest not in had}
            unused = [path for digest, path in had.items() if digest not in packed.files]
            more = sum(map(len, new.values())) - sum(path.stat().st_size for path in unused)
            if more > 0 and _size(self.folder) + more + len(packed.document) > self.most_bytes:
                raise FullError(
                    f"the saved workspaces have filled their {self.most_bytes // 10**6:,} MB; "
                    "forget some on the Workspace page"
                )
            for folder in (home, home / FILES):
                folder.mkdir(0o700, exist_ok=True)
            for digest, data in new.items():
                _write(home / FILES / digest, data)
            if self.note(id, _TITLE) != (text := title.encode(errors="replace")):
                _write(home / _TITLE, text)
            _write(home / DOCUMENT, packed.document)
            for path in unused:
                path.unlink()
        return _revision(packed.document)

    def note(self, id: str, name: str) -> bytes | None:
        try:
            return (self._home(id) / name).read_bytes()
        except OSError:
            return None

    def keep_note(self, id: str, name: str, data: bytes) -> None:
        """Something that can be made again, such as the plan. Failing to keep it is no loss."""
        with suppress(InputError), self._locked():
            _write(self._home(id) / name, data)

    def forget(self, id: str) -> None:
        with self._locked(), suppress(FileNotFoundError):
            shutil.rmtree(self._home(id))

    def listing(self) -> list[Listed]:
        """The latest first. A damaged one is listed too, so that it can be forgotten."""
        found = []
        for home in self.folder.glob("*"):
            with suppress(OSError, InputError):
                title = (self.note(home.name, _TITLE) or b"Untitled").decode(errors="replace")
                dated = home / DOCUMENT if (home / DOCUMENT).exists() else home
                found.append(Listed(home.name, title, dated.stat().st_mtime, _size(home)))
        return sorted(found, key=lambda each: -each.saved_s)

    def _home(self, id: str) -> Path:
        if not _ID.fullmatch(id):
            raise InputError("its address is cut short or misspelt")
        return self.folder / id

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """Against other tabs and other servers."""
        try:
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            self.folder.chmod(0o700)
            with FileLock(self.folder / "lock", _LOCK_WAIT_S, mode=0o600):
                yield
        except OSError as fault:
            why = fault.strerror or "another dashboard is holding it"
            raise InputError(f"the folder of saved workspaces cannot be written: {why}") from None


def new_id() -> str:
    return secrets.token_hex(16)


def _revision(document: bytes) -> str:
    return hashlib.sha256(document).hexdigest()


def _write(path: Path, data: bytes) -> None:
    # Writers take turns, so one name will do, and a draft left by a kill is written over.
    draft = path.with_name("draft")
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
