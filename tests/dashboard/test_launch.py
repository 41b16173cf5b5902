import socket
from contextlib import closing
from http.client import HTTPConnection
from importlib import reload
from urllib.parse import urlsplit

import pytest
import streamlit as st
from streamlit import config, net_util
from streamlit.web.server import server_util

from runway_seq.dashboard import launch as launcher
from runway_seq.domain.errors import InputError
from tests.dashboard.browser import driver

# They bear on speed or on a feature that is switched off. The cookie's secret guards no data here.
HARMLESS = {
    *("agentMaxSessions", "agentPreviewRows", "agentSessionTTL", "agentWaitTimeout"),
    *("allowRunOnSave", "runOnSave", "folderWatchBlacklist", "folderWatchList"),
    *("maxCacheDataSize", "maxMessageSize", "maxWidgetStateSize", "disconnectedSessionTTL"),
    *("enableWebsocketCompression", "websocketPingInterval", "cookieSecret"),
}


@pytest.fixture(autouse=True)
def own_hosting(monkeypatch):
    monkeypatch.setattr(launcher, "hosting", launcher.Hosting())


def handshake(port, origin):
    """The status with which the server answers a page of this origin."""
    headers = {"Connection": "Upgrade", "Upgrade": "websocket", "Origin": origin}
    headers |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "A" * 22 + "=="}
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET", "/_stcore/stream", headers=headers)
        return connection.getresponse().status


def test_the_users_own_settings_neither_open_nor_move_the_server(tmp_path, monkeypatch):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text(
        '[server]\nenableCORS = false\nbaseUrlPath = "moved"\nsslCertFile = "none.pem"\n'
        'corsAllowedOrigins = ["http://elsewhere.invalid"]\n'
        '[browser]\nserverAddress = "elsewhere.invalid"\n'
    )
    monkeypatch.setenv("STREAMLIT_SERVER_ENABLE_CORS", "false")
    with driver.serve(tmp_path) as address:
        port = urlsplit(address).port
        assert handshake(port, address) == 101
        assert handshake(port, "http://elsewhere.invalid") == 403


def test_the_server_is_started_for_this_machine_alone(monkeypatch):
    given = {}
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(st.App, "run", lambda _, config: given.update(config))
    assert launcher.launch(None, None, open_browser=False) == 0
    assert given["server.address"] == "127.0.0.1"
    assert given["server.allowedHosts"] == ["127.0.0.1", "localhost"]
    assert given["browser.gatherUsageStats"] is False
    assert given["client.showErrorDetails"] == "none"
    ours = (key for key in config.get_config_options() if key.startswith(("server.", "browser.")))
    assert {key.partition(".")[2] for key in ours if key not in given} <= HARMLESS


def test_streamlit_knows_every_setting():
    """It would pass over a misspelt one, and keep its own default."""
    assert set(launcher.server_options()) <= set(config.get_config_options())


def test_judging_a_foreign_page_looks_up_no_address(monkeypatch):
    attempts = []

    def refuse(*arguments, **_):
        attempts.append(arguments)
        raise OSError("there is no network in this test")

    def attempts_to_judge():
        attempts.clear()
        with monkeypatch.context() as network:
            network.setattr(socket, "getaddrinfo", refuse)
            network.setattr(socket.socket, "connect", refuse)
            assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid")
        return len(attempts)

    reload(net_util)  # as Streamlit ships it, and with no address remembered
    assert attempts_to_judge() > 0
    reload(net_util)
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(st.App, "run", lambda _, config: None)
    launcher.launch(None, None, open_browser=False)
    assert attempts_to_judge() == 0


def test_a_busy_port_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(InputError, match="--port"):
        launcher.launch(None, busy.getsockname()[1], open_browser=False)


def test_a_missing_file_is_refused_before_anything_starts(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv"):
        launcher.launch(tmp_path / "absent.csv", None, open_browser=False)
