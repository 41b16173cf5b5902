"""Starts the dashboard's server, for this machine alone."""

import os
import secrets
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FILE_BYTES

_HERE = Path(__file__).resolve().parent
_LOOPBACK = "127.0.0.1"
_USUAL_PORTS = range(8501, 8601)


class Hosting(NamedTuple):
    """What the launcher tells every tab."""

    first_file: Path | None = None  # in place of the sample
    token: str = ""  # an address that has it may list the saved workspaces; with none, none may
    save: bool = True


hosting = Hosting()


def launch(input: Path | None, port: int | None, open_browser: bool, save: bool = True) -> int:
    """Serve until interrupted, and return the exit code. No port means the first free one."""
    if input is not None:
        _check_readable(input)
    port = _free_port(port)
    global hosting
    hosting = Hosting(input and input.resolve(), secrets.token_hex(16) if save else "", save)
    options = server_options() | {
        "server.port": port,
        "browser.serverPort": port,
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
        "global.developmentMode": False,
    }
    import streamlit as st

    stay_offline()
    threading.Thread(target=_announce, args=(port, open_browser), daemon=True).start()
    with suppress(KeyboardInterrupt):
        # Given here, these outrank any Streamlit settings of the user's own.
        st.App(_HERE / "script" / "dashboard_main.py").run(config=options)
    return 0


def server_options() -> dict[str, Any]:
    """Streamlit's settings by dotted name. A wheel carries the file; a checkout has it on top."""
    path = _HERE / "config.toml"
    if not path.is_file():
        path = _HERE.parents[1] / ".streamlit" / "config.toml"
    return dict(_flattened(tomllib.loads(path.read_text(encoding="utf-8"))))


def stay_offline() -> None:
    """Streamlit looks up this machine's addresses to judge a foreign page; no setting stops it."""
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _check_readable(path: Path) -> None:
    if not path.is_file() or not os.access(path, os.R_OK):
        raise InputError(f"{path}: there is no such file to read; check the name")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_FILE_BYTES // 10**6} MB; split it")


def _free_port(wanted: int | None) -> int:
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            with socket.create_server((_LOOPBACK, port)) as probe:
                return int(probe.getsockname()[1])
        except (OSError, OverflowError):
            continue
    raise InputError(f"port {port} is in use or not allowed; choose another with --port")


def _announce(port: int, open_browser: bool) -> None:
    while True:
        try:
            socket.create_connection((_LOOPBACK, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://{_LOOPBACK}:{port}" + f"/?token={hosting.token}" * bool(hosting.token)
    print(f"The dashboard is at {address} (Ctrl-C stops it)", flush=True)
    if open_browser:
        webbrowser.open(address)
