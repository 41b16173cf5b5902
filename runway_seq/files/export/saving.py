"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from runway_seq.domain.errors import InputError


def refuse_protected(path: Path) -> None:
    """Replacing a file asks only its folder for leave, and an administrator needs none at all."""
    if path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"cannot write {path}: it is write-protected; choose another name")


def write_atomically(path: Path, data: bytes) -> None:
    """A reader of `path` sees the old file or the new one, even if the disk fills or we crash."""
    try:
        target = Path(os.path.realpath(path))  # through a link, which stays a link
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is not a file; choose another name")
        refuse_protected(path)
        draft = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as fault:
        raise InputError(
            f"cannot write {path}: {fault.strerror}; close it if it is open, or write elsewhere"
        ) from None
