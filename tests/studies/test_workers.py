import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.studies import workers
from runway_seq.studies.pool import STOPPED, Unfinished
from runway_seq.studies.workers import Workers, open_pool
from tests.sequencer.cold import builders_at_work


def on_threads(work, tasks, on_progress=None):
    with ThreadPoolExecutor(2) as threads, open_pool(Workers(executor=threads), 1) as pool:
        return pool.run(work, tasks, on_progress)


def test_a_task_that_raises_loses_no_other():
    failure = Unfinished("failed", "ZeroDivisionError: division by zero")
    assert on_threads(lambda n: 6 / n, [1, 0, 3]) == [6, failure, 2]


def test_a_worker_that_dies_loses_no_other_task():
    with open_pool(Workers(jobs=2), 7) as pool:
        answers = pool.run(lambda n: os._exit(1) if n == 2 else n, range(7))
    assert answers.pop(2).status == "failed"
    assert answers == [0, 1, 3, 4, 5, 6]


def test_only_a_few_tasks_are_handed_over_at_a_time(monkeypatch):
    monkeypatch.setattr(workers, "IN_FLIGHT_ELSEWHERE", 3)
    started, ahead = [], []
    on_threads(started.append, range(50), lambda done, _: ahead.append(len(started) - done))
    assert len(started) == 50
    assert max(ahead) < 3


@pytest.mark.parametrize("how", ["callback", "ctrl-c"])
def test_stopping_keeps_what_is_done(monkeypatch, how):
    def stop_at_two(done, total):
        if done == 2 and how == "ctrl-c":
            raise KeyboardInterrupt
        return done == 2

    monkeypatch.setattr(workers, "IN_FLIGHT_ELSEWHERE", 1)
    assert on_threads(str, range(4), stop_at_two) == ["0", "1", STOPPED, STOPPED]


def test_a_script_needs_no_main_guard(tmp_path):
    """Workers that ran the script again would print twice, or never start."""
    script = tmp_path / "study.py"
    script.write_text(
        "from runway_seq.studies.workers import Workers, open_pool\n"
        "print('once')\n"
        "with open_pool(Workers(jobs=2), 2) as pool:\n"
        "    print(pool.run(abs, [-1, -2]))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("once\n[1, 2]\n", "")


@pytest.mark.skipif(os.name != "posix", reason="orphans are told by their parent's id")
def test_workers_do_not_outlive_a_killed_study():
    """They hold its standard output open, so reading that to its end waits for them."""
    code = (
        "import os\n"
        "from runway_seq.studies.workers import Workers, open_pool\n"
        "with open_pool(Workers(jobs=1), 1) as pool:\n"
        "    print(pool.run(abs, [-1]), flush=True)\n"
        "    os._exit(9)\n"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert (done.returncode, done.stdout) == (9, b"[1]\n")


def test_a_cluster_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(workers, "DASK_TIMEOUT_S", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        choice = Workers(dask=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(InputError, match="no Dask scheduler answers"), open_pool(choice, 1):
            pass


@pytest.mark.parametrize("choice", [{"jobs": 0}, {"jobs": 2, "dask": "127.0.0.1:8786"}])
def test_a_senseless_choice_is_refused(choice):
    with pytest.raises(InputError, match="jobs"):
        Workers(**choice)


def test_compiling_in_the_workers_is_announced_once(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    notices = []
    choice = Workers(jobs=1, on_compile=lambda: notices.append("compiling"))
    with builders_at_work(), open_pool(choice, 1, searches=True) as pool:
        assert pool.run(str, [1], lambda done, total: bool(notices)) == [STOPPED]
    assert notices == ["compiling"]


def test_workers_run_nothing_that_lies_in_the_working_folder(tmp_path):
    script, folder = tmp_path / "study.py", tmp_path / "work"
    folder.mkdir()
    (folder / "random.py").write_text("print('a planner\\'s own script')")
    script.write_text(
        "from runway_seq.studies.workers import Workers, open_pool\n"
        "with open_pool(Workers(jobs=1), 1) as pool:\n"
        "    print(pool.run(abs, [-1]))\n"
    )
    done = subprocess.run([sys.executable, script], cwd=folder, capture_output=True, timeout=120)
    assert (done.stdout.strip(), done.stderr) == (b"[1]", b"")


def test_an_executor_that_refuses_tasks_loses_no_finished_one(monkeypatch):
    monkeypatch.setattr(workers, "IN_FLIGHT_ELSEWHERE", 1)
    with ThreadPoolExecutor(1) as threads, open_pool(Workers(executor=threads), 2) as pool:
        answers = pool.run(str, [1, 2], lambda done, total: threads.shutdown())
    assert (answers[0], answers[1].status) == ("1", "failed")
