"""Closures and dependencies raise the bound, without any help from the sequencer."""

import pytest

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches import planner
from runway_seq.planning.batches.bounds import bound_under_rules
from runway_seq.planning.batches.model import build_model
from tests.planning.batches.exhaustive import WAKE, batch_of


def bound_s(known_s, **settings):
    """For twelve aircraft that each need 96 s behind the last."""
    model = build_model(batch_of({"H": 12}), Scenario(separation=WAKE, **settings))
    return bound_under_rules(model, known_s, Watch())


def test_a_closure_costs_its_length_less_one_gap():
    assert bound_s(11 * 96, runway=[{"name": "1", "closed": [(100, 400)]}]) == 10 * 96 + 300


@pytest.mark.parametrize(
    ("pairs", "groups"), [(["12"], 2), (["12", "23"], 2), (["12", "23", "31"], 1)]
)
def test_runways_act_as_one_only_if_every_two_are_dependent(pairs, groups):
    links = [{"runways": tuple(pair), "wake": True} for pair in pairs]
    assert bound_s(0, runways=3, dependency=links) == (12 // groups - 1) * 96


@pytest.mark.parametrize("closed", [(600, 1200), (0, 900), (1000, 4000)])
def test_a_long_closure_is_proved_by_tours_alone(closed, monkeypatch):
    monkeypatch.setattr(planner._Planner, "_sequence", lambda *_: None)
    runways = [{"name": "1", "closed": [closed]}, {"name": "2"}]
    batch = batch_of({"H": 30, "M": 80, "L": 10})
    plan = planner.plan_batch(batch, Scenario(separation=WAKE, runway=runways))
    assert plan.status == "optimal"
    assert not any(x.runway == "1" and closed[0] <= x.time_s < closed[1] for x in plan.landings)
