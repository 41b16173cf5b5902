import pytest

from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.figures import Figures, duration, figures, saving_percent, verdict
from runway_seq.domain.results.plan import Landing, Plan


def plan(status, method="optimal", **values):
    return Plan(status, "delay", None, Scenario(method=method), None, **values)


def test_early_landings_offset_no_delay_and_an_hour_is_half_open():
    times_s = [(0, 0), (100, 40), (100, 220), (3570, 3600)]
    landings = [Landing(Flight(2, "", "", "M", eta_s), "M", "1", at_s) for eta_s, at_s in times_s]
    assert figures(landings) == Figures(150, 37.5, 120, 3600, 3)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (plan("optimal", value=5, bound=5), "proved optimal"),
        (plan("feasible", value=1012, bound=1000), "at most 1.2 % above the best possible"),
        (
            plan("feasible", value=2001, bound=1000),
            "not proved optimal, and with no close bound yet",
        ),
        (plan("feasible", value=10121, bound=10000), "at most 1.3 % above the best possible"),
        (plan("feasible", value=10**30 + 1, bound=10**30), "at most 0.1 % above the best possible"),
        (plan("feasible", value=5, bound=0), "not proved optimal"),
        (plan("feasible", "fcfs", value=5, bound=0), "first come, first served, not optimised"),
        (plan("infeasible"), "no plan can keep these rules"),
        (plan("unknown", bound=3), "no plan found, though one may exist"),
    ],
)
def test_a_verdict_claims_no_more_than_was_proved(result, words):
    assert verdict(result) == words


def test_saving_needs_a_baseline():
    assert saving_percent(plan("optimal", value=75, baseline=100)) == 25
    assert saving_percent(plan("optimal", value=0, baseline=0)) == 0
    assert saving_percent(plan("optimal", value=75)) is None


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (-0.2, "0 s"),
        (-45, "-45 s"),
        (59.6, "1 min 00 s"),
        (725, "12 min 05 s"),
        (7190, "2 h 00 min"),
    ],
)
def test_durations(seconds, text):
    assert duration(seconds) == text
