import json
import shlex
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

# The same examples on every run, and no verdict that depends on the machine's speed.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


def pytest_make_parametrize_id(val, argname):
    """Workers must agree on the tests' names, and a workbook's bytes hold the time of day."""
    return argname if isinstance(val, bytes) else None


class Reply(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True, scope="session")
def no_real_data_folder(tmp_path_factory):
    """No test, and no process that one starts, saves a workspace among the user's own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RUNWAY_SEQ_DATA_DIR", str(tmp_path_factory.mktemp("user-data")))
        yield


@pytest.fixture(scope="session", autouse=True)
def _compiled_search():
    """So that no test depends on whether it is the first to plan."""
    from runway_seq.sequencer.warm_up import load_kernels

    load_kernels()


@pytest.fixture
def workdir(tmp_path, monkeypatch):
    """An empty working folder but for a copy of the samples in data/."""
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(workdir, capsys, monkeypatch):
    """Runs `runway-seq` in this process, in `workdir`. Text is split as a shell would."""
    from runway_seq.cli import main

    def run(line):
        monkeypatch.setattr(sys, "argv", ["runway-seq", *shlex.split(line)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Reply(stop.value.code, *capsys.readouterr())

    monkeypatch.setenv("RUNWAY_SEQ_TRACEBACK", "1")
    return run


@pytest.fixture
def threads():
    """A study's workers in this process, where they start at once."""
    from runway_seq.studies import Workers

    with ThreadPoolExecutor(1) as executor:
        yield Workers(executor=executor)
