"""The two remedies for a wake that reaches past a neighbour, each without the other."""

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches import tours
from runway_seq.planning.batches.model import build_model
from runway_seq.planning.batches.timing import value_s
from tests.planning.batches.exhaustive import batch_of


def gap_to_bound_s(counts, scenario):
    model = build_model(batch_of(counts), scenario)
    found = tours.optimal_orders(model, Watch())
    return value_s(model, found.orders) - found.bound_s


def test_spreading_a_class_fills_a_long_wake(monkeypatch):
    monkeypatch.setattr(tours, "_with_widened_gaps", lambda runway: runway)
    matrix = {
        "H": {"H": 40, "M": 10, "L": 20},
        "M": {"H": 45, "M": 10, "L": 40},
        "L": {"H": 10, "M": 10, "L": 20},
    }
    scenario = Scenario(separation=matrix, objective="cycle")
    assert gap_to_bound_s({"H": 2, "M": 3, "L": 3}, scenario) == 0


def test_widened_gaps_steer_round_a_long_wake(monkeypatch):
    monkeypatch.setattr(tours, "_spread", lambda tour: tour)
    matrix = {
        "H": {"H": 20, "M": 20, "L": 20},
        "M": {"H": 20, "M": 10, "L": 20},
        "L": {"H": 10, "M": 90, "L": 20},
    }
    assert gap_to_bound_s({"H": 1, "M": 1, "L": 3}, Scenario(separation=matrix)) == 0
