"""Mends the races that a browser loses when it is a moment behind Streamlit's server.

No setting helps with these, so they reach into Streamlit.
"""

from collections.abc import Callable
from functools import cache
from time import monotonic
from typing import Any

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.media_file_manager import MediaFileManager

from runway_seq.dashboard.state.parts.offers import PATIENCE_S


@cache
def mend() -> None:
    # A download button gets a new id on every run, and the old one is dropped as the run ends.
    _put_off("_drop_deferred_id", lambda files, id: files._deferred_callables[id])
    # Its file is deleted two runs after it was made, fetched or not.
    _put_off("_delete_file", lambda files, id: vars(files._file_metadata[id]))
    _ignore_late_polls()


def _put_off(method: str, record_of: Callable[[MediaFileManager, str], Any]) -> None:
    """Streamlit calls the method after each run, for whatever is out of use, until it is gone."""
    remove = getattr(MediaFileManager, method)

    def remove_if_old(files: MediaFileManager, id: str) -> None:
        # Noted on Streamlit's own record, which starts afresh when the same file is made again.
        unused_since_s = record_of(files, id).setdefault("unused_since_s", monotonic())
        if monotonic() - unused_since_s >= PATIENCE_S:
            remove(files, id)

    setattr(MediaFileManager, method, remove_if_old)


def _ignore_late_polls() -> None:
    """Queued behind the run of another page, a poll would leave that page blank."""
    rerun = AppSession.request_rerun

    def rerun_unless_late(tab: AppSession, request: ClientState | None) -> None:
        poll = request.fragment_id if request and request.is_auto_rerun else None
        if poll and (tab._scriptrunner or not tab.has_fragment(poll)):
            return  # one that is still wanted comes again
        rerun(tab, request)

    AppSession.request_rerun = rerun_unless_late  # type: ignore[assignment]
