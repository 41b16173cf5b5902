"""A workspace as one file: a ZIP archive of its document and its files. Nothing in it is run."""

import io
import zipfile
import zlib
from dataclasses import replace

from runway_seq.dashboard.state.parts.work import Work
from runway_seq.dashboard.state.saving import plans
from runway_seq.dashboard.state.saving.layout import (
    DAMAGED,
    DOCUMENT,
    FILES,
    Contents,
    Packer,
    unpack,
)
from runway_seq.dashboard.state.saving.store import MOST_BYTES
from runway_seq.domain.errors import InputError

SUFFIX = ".workspace"


def archive(work: Work, name: str) -> bytes:
    """Without the undo history and the earlier files, which are not meant for others."""
    packed = Packer().pack(Contents(replace(work, aside=()), name))
    members = {DOCUMENT: packed.document} | {f"{FILES}/{d}": b for d, b in packed.files.items()}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as zipped:
        for member, data in members.items():
            zipped.writestr(zipfile.ZipInfo(member), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def opened(data: bytes) -> Contents:
    """Members are read into memory by name. None is ever written out under a name of its own."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            if sum(member.file_size for member in zipped.infolist()) > MOST_BYTES:
                raise InputError(f"it unpacks to more than {MOST_BYTES // 10**6:,} MB")
            found = unpack(zipped.read(DOCUMENT), lambda digest: zipped.read(f"{FILES}/{digest}"))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError, OSError):
        raise InputError(DAMAGED) from None
    return Contents(plans.from_elsewhere(found.work), found.name)
