"""Studies on a Dask cluster of real processes, over loopback, that fails in various ways."""

import json
import subprocess
import sys
import time

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.studies import cluster, workers
from runway_seq.studies.workers import Workers, open_pool

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    """Starts a scheduler or a worker."""
    started = []

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *LOOPBACK]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def address_in(path):
    for _ in range(1200):
        if path.exists() and path.read_text().rstrip().endswith("}"):
            return json.loads(path.read_text())["address"]
        time.sleep(0.1)
    pytest.fail("the scheduler did not start")


def test_a_cluster_from_having_no_workers_to_losing_its_scheduler(dask, tmp_path, monkeypatch):
    scheduler = dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
    address, notices = address_in(tmp_path / "scheduler.json"), []
    choice = Workers(dask=address, on_notice=notices.append)

    with monkeypatch.context() as impatient:
        impatient.setattr(cluster, "NO_WORKERS_S", 0)
        with pytest.raises(InputError, match="has no workers"), open_pool(choice, 1) as pool:
            pool.run(abs, [-1])
    assert notices == [f"The Dask cluster at {address} has no workers. Waiting up to 0 s for one."]

    def kill_at_three(done, total):
        if done == 3:
            scheduler.kill()
            scheduler.wait()

    dask("worker", address, "--no-nanny", "--nthreads", "1")
    monkeypatch.setattr(workers, "IN_FLIGHT_ELSEWHERE", 1)
    monkeypatch.setattr(workers, "IN_FLIGHT_PER_WORKER", 1)
    with open_pool(choice, 6) as pool:
        answers = pool.run(abs, [-1, -2, -3, -4, -5, -6], kill_at_three)
    assert answers[:3] == [1, 2, 3]
    assert [answer.status for answer in answers[3:]] == ["failed"] * 3
    assert "stopped answering" in answers[-1].reason
