"""Keeps a download alive while the page is redrawn.

Streamlit gives a download button a new id on every run, and forgets the old one as the run ends.
It deletes the file itself two runs after making it. A browser that is a moment behind the server
would get neither, and no setting changes that.
"""

from collections.abc import Callable
from functools import cache
from time import monotonic
from typing import Any

from streamlit.runtime.media_file_manager import MediaFileManager

from runway_seq.dashboard.state.parts.offers import PATIENCE_S


@cache
def outlast_redraws() -> None:
    _put_off("_drop_deferred_id", lambda files, id: files._deferred_callables[id])
    _put_off("_delete_file", lambda files, id: vars(files._file_metadata[id]))


def _put_off(method: str, record_of: Callable[[MediaFileManager, str], Any]) -> None:
    """Streamlit calls the method after each run, for whatever is out of use, until it is gone."""
    remove = getattr(MediaFileManager, method)

    def remove_if_old(files: MediaFileManager, id: str) -> None:
        # Noted on Streamlit's own record, which starts afresh when the same file is made again.
        unused_since_s = record_of(files, id).setdefault("unused_since_s", monotonic())
        if monotonic() - unused_since_s >= PATIENCE_S:
            remove(files, id)

    setattr(MediaFileManager, method, remove_if_old)
