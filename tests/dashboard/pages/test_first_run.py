from threading import Event

from runway_seq.planning import sequencing
from runway_seq.sequencer import first_run
from tests.dashboard.planner import Planner


def test_a_provisional_plan_is_shown_until_the_search_is_ready(monkeypatch):
    compiled = Event()

    def load_kernels(on_wait):
        while not compiled.wait(0.05):
            on_wait()

    monkeypatch.setattr(sequencing, "is_compiled", compiled.is_set)
    monkeypatch.setattr(first_run, "compile_in_background", lambda: None)
    monkeypatch.setattr(first_run, "load_kernels", load_kernels)
    monkeypatch.setattr(first_run, "_MOST_FLIGHTS", 0)
    try:
        planner = Planner()
        assert "This plan is provisional" in planner.text
        assert "Total delay" in planner.text
        assert "stopped" not in planner.text
        assert planner.session.last_good is None
    finally:
        compiled.set()
    assert all(job.done(60) for job in planner.session.plans)
    assert "rovisional" not in planner.run().text
    assert planner.plan.status == "optimal"
