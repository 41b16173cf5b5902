from pathlib import PurePosixPath
from unittest.mock import Mock

import pytest
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from runway_seq.dashboard import races


class Server:
    """Streamlit's store of files, on a clock that the test moves."""

    def __init__(self):
        self.files, self.now_s = MediaFileManager(MemoryMediaFileStorage("/media")), 0

    def redraw(self, data=b"plan", after_s=0):
        self.now_s += after_s
        self.files.clear_session_refs()
        button = self.files.add_deferred(lambda: data, "text/csv", "1.2")
        self.files.remove_orphaned_files()
        return button

    def click(self, button):
        return PurePosixPath(self.files.execute_deferred(button)).stem

    def fetch(self, file):
        found = self.files.read_file(file)
        return found and found.content


@pytest.fixture
def server(monkeypatch):
    server = Server()
    monkeypatch.setattr(races, "monotonic", lambda: server.now_s)
    races.mend()
    return server


def test_a_replaced_button_works_for_a_while(server):
    button = server.redraw(b"as seen")
    server.redraw(b"newer", after_s=3600)
    server.redraw(b"newer", after_s=races.PATIENCE_S - 1)
    assert server.fetch(server.click(button)) == b"as seen"
    server.redraw(b"newer", after_s=1)
    with pytest.raises(MediaFileStorageError):
        server.click(button)


def test_a_file_waits_a_while_to_be_fetched_each_time_that_it_is_made(server):
    for _ in range(2):
        file = server.click(server.redraw())
        for after_s in (0, 0, races.PATIENCE_S - 1):
            server.redraw(after_s=after_s)
        assert server.fetch(file) == b"plan"
    server.redraw(after_s=1)
    assert server.fetch(file) is None


@pytest.mark.parametrize(
    ("is_poll", "is_running", "is_heard"),
    [(True, False, True), (True, True, False), (False, True, True)],
)
def test_a_poll_is_never_queued_behind_a_run(is_poll, is_running, is_heard):
    races.mend()
    runner = Mock()
    tab = Mock(_scriptrunner=runner if is_running else None)
    AppSession.request_rerun(tab, ClientState(fragment_id="part", is_auto_rerun=is_poll))
    assert (runner.request_rerun.called or tab._create_scriptrunner.called) == is_heard
