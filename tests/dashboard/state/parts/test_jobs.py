import time

import pytest

from runway_seq.dashboard.state.parts.jobs import Job, Jobs


def until_stopped(report):
    while not report("searching"):
        time.sleep(0.001)
    return "best so far"


def test_a_stopped_job_gives_what_it_has():
    job = Job(until_stopped)
    assert not job.done(0.02)
    job.stop()
    assert (job.result(), job.progress) == ("best so far", ("searching",))


def test_a_fault_is_raised_where_the_result_is_asked_for():
    with pytest.raises(ZeroDivisionError):
        Job(lambda report: 1 / 0).result()


def test_recent_questions_are_answered_once():
    jobs = Jobs(keep=2)
    first = jobs.get("a", lambda report: 1)
    jobs.get("b", lambda report: 2)
    assert jobs.get("a", lambda report: 3) is first
    jobs.get("c", lambda report: 4)
    assert (jobs.has("a"), jobs.has("b")) == (True, False)


def test_an_abandoned_answer_is_not_kept():
    jobs = Jobs(keep=4)
    old, new = jobs.get("old", until_stopped), jobs.get("new", until_stopped)
    jobs.abandon_running(but="new")
    assert (old.stopped, new.stopped, jobs.has("old")) == (True, False, False)
    new.stop()
