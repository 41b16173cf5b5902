"""Uses an installed runway-seq as a new user would, from a folder outside the checkout."""

import json
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path

from streamlit.testing.v1 import AppTest

import runway_seq
from runway_seq.files.samples import FOLDER

COMMAND = Path(sys.executable).with_name("runway-seq")
PACKAGE = Path(runway_seq.__file__).parent


def run(*arguments: object) -> dict:
    command = [COMMAND, *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def commands_work() -> None:
    flights, rules = FOLDER / "peak-hour.csv", ("--scenario", FOLDER / "one-runway.toml")
    assert run("plan", flights, *rules, "-o", "plan.xlsx", "-o", "plan.html")["status"] == "optimal"
    assert run("check", "plan.xlsx", *rules)["valid"]
    assert run("plan", FOLDER / "batch.csv", "--runways", 2)["status"] == "optimal"
    assert run("tours", FOLDER / "tours.json", "--variant", "P1")["tours"]
    one, two = run("compare", flights, *rules, "--vary", "runways=1,2")["cases"]
    assert two["value"] < one["value"]


def dashboard_serves() -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([COMMAND, "dashboard", "--no-browser", "--port", str(port)]) as server:
        try:
            assert any(_answers(port) or time.sleep(0.5) for _ in range(120))
        finally:
            server.terminate()


def _answers(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=5)
    try:
        connection.request("GET", "/")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


def dashboard_draws_the_sample() -> None:
    script = PACKAGE / "dashboard" / "script" / "dashboard_main.py"
    page = AppTest.from_file(str(script), default_timeout=120).run()
    assert not page.exception
    assert not page.error
    assert page.get("plotly_chart")


if __name__ == "__main__":
    assert PACKAGE.is_relative_to(sys.prefix), f"{PACKAGE} is not the installed copy"
    assert FOLDER.is_relative_to(PACKAGE)
    assert (PACKAGE / "py.typed").is_file()
    commands_work()
    dashboard_serves()
    dashboard_draws_the_sample()
    print(f"runway-seq {runway_seq.__version__} works as installed")
