import socket
from importlib import reload

import pytest
from streamlit import config, net_util
from streamlit.web import bootstrap
from streamlit.web.server import server_util

from runway_seq.dashboard import launch as launcher
from runway_seq.domain.errors import InputError


def test_the_server_is_started_for_this_machine_alone(monkeypatch):
    given = {}
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(bootstrap, "load_config_options", given.update)
    monkeypatch.setattr(bootstrap, "run", lambda *_: None)
    assert launcher.launch(None, None, open_browser=False) == 0
    assert given["server.address"] == "127.0.0.1"
    assert given["server.allowedHosts"] == ["127.0.0.1", "localhost"]
    assert given["browser.gatherUsageStats"] is False
    assert given["client.showErrorDetails"] == "none"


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
    monkeypatch.setattr(bootstrap, "load_config_options", lambda *_: None)
    monkeypatch.setattr(bootstrap, "run", lambda *_: None)
    launcher.launch(None, None, open_browser=False)
    assert attempts_to_judge() == 0


def test_a_busy_port_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(InputError, match="--port"):
        launcher.launch(None, busy.getsockname()[1], open_browser=False)


def test_a_missing_file_is_refused_before_anything_starts(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv"):
        launcher.launch(tmp_path / "absent.csv", None, open_browser=False)
