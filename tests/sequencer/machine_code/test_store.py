"""Where machine code is kept, and what a fault there costs."""

import errno
import os
import time
from pathlib import Path

import pytest

from runway_seq.sequencer.machine_code import store

NAME, OTHER = "a" * 24, "b" * 24


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    monkeypatch.setattr(store, "_BESIDE_PACKAGE", tmp_path / "package")
    return tmp_path / "chosen" / "kernels"


def refuse_writes(monkeypatch, below, code):
    write = Path.write_bytes

    def refusing(path, content):
        if below in path.parents:
            raise OSError(code, os.strerror(code))
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", refusing)


def age(path, days):
    os.utime(path, (time.time() - days * 86_400,) * 2)


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?"])
def test_a_damaged_file_is_passed_over_and_replaced(folder, damage):
    store.write(NAME, b"code")
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert store.read(NAME) is None
    store.write(NAME, b"code")
    assert store.read(NAME) == b"code"


def test_an_unreadable_file_is_no_error(folder):
    (folder / f"{NAME}.bin").mkdir(parents=True)
    (folder / f"{NAME}.lock").mkdir()
    with store.turn(NAME):
        store.write(NAME, b"code")
    assert store.read(NAME) is None
    assert not list(folder.glob("*.tmp"))


def test_a_full_disk_is_no_error(monkeypatch, tmp_path):
    refuse_writes(monkeypatch, tmp_path, errno.ENOSPC)
    with store.turn(NAME):
        store.write(NAME, b"code")
    assert store.read(NAME) is None
    assert store.writable_folder() is None


def test_a_read_only_cache_is_used_and_the_next_one_takes_the_rest(monkeypatch, folder, tmp_path):
    store.write(NAME, b"warmed")
    refuse_writes(monkeypatch, folder, errno.EROFS)
    (tmp_path / "package").write_text("a file, so nothing can be written below it")
    store.write(OTHER, b"new")
    assert (store.read(NAME), store.read(OTHER)) == (b"warmed", b"new")
    assert store.writable_folder() == tmp_path / "user" / "runway-seq" / "kernels"


def test_only_our_own_files_are_cleared_and_only_after_a_month_unused(folder):
    store.write(NAME, b"used lately")
    store.write(OTHER, b"forgotten")
    (folder / "notes.bin").write_text("not ours")
    old, used = (folder.parent / f"kernels-{digit * 16}" for digit in "01")
    for first_releases in (old, used):
        first_releases.mkdir()
        (first_releases / "search.nbc").touch()
    for path in [*folder.iterdir(), old / "search.nbc", old, used]:
        age(path, 31)
    store.read(NAME)
    store.clear_unused(folder)
    assert {path.name for path in folder.iterdir()} == {f"{NAME}.bin", "notes.bin"}
    assert (old.exists(), used.exists()) == (False, True)
