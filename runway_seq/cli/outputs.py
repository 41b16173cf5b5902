"""Refuses a bad output path at once, not after a long search."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from runway_seq.domain.errors import InputError
from runway_seq.domain.wording import either


def check_output(path: Path | None, suffixes: Sequence[str], inputs: Iterable[Path | None]) -> None:
    if path is None:
        return
    from runway_seq.files.export.saving import refuse_protected

    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write {path}: end its name with {either(suffixes)}")
    try:
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}; make it")
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder; choose another name")
        if path.exists() and any(p and p.exists() and p.samefile(path) for p in inputs):
            raise InputError(f"will not overwrite the input {path}; choose another name")
        refuse_protected(path)
    except OSError as fault:
        raise InputError(f"cannot write {path}: {fault.strerror}; choose another name") from None
