"""Branch and bound, against brute force and against the label search."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.sequencer.branching import planting
from runway_seq.sequencer.branching.nodes import Share
from runway_seq.sequencer.branching.tree import solve_by_branching
from runway_seq.sequencer.instance import MAX_COST, Pruning
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import random_instance
from tests.sequencer.instances import GO_ON, SEEDS, cost_of_plan, standard


@pytest.mark.parametrize("nodes", [5, 30, 10**6])
@pytest.mark.parametrize(
    ("is_crowd", "runways_wait"), [(False, False), (True, False), (True, True)]
)
def test_branching(nodes, is_crowd, runways_wait, monkeypatch):
    """Exact with enough nodes, and a true bound with too few, or with periods."""
    monkeypatch.setattr(planting, "_runways_can_wait", lambda _: runways_wait)
    for seed in SEEDS:
        instance, best = standard(seed)
        plan = np.zeros(len(instance), LANDING)
        model = build_model(instance, Pruning())
        cost, bound = solve_by_branching(model, MAX_COST, nodes, GO_ON, plan, is_crowd=is_crowd)
        assert bound <= best, seed
        assert cost == MAX_COST or cost_of_plan(instance, plan) == cost, seed
        assert nodes < 10**6 or model.timetable.holes or cost == bound == min(best, MAX_COST), seed


def test_the_two_provers_agree_where_brute_force_gives_up():
    for seed in range(60):
        instance = random_instance(np.random.default_rng(seed), 8, longest_s=9)
        instance = replace(
            instance, target_s=np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
        )
        model = build_model(instance, Pruning(precedence=False, symmetry=False))
        plan = np.zeros(8, LANDING)
        best, bound = solve_by_branching(model, MAX_COST, 10**8, GO_ON, plan)
        outcome = solve(instance, Options(60, 2, pruning=Pruning(branching=False))).outcome
        assert best == bound == min(outcome.value, MAX_COST), seed
        assert outcome.settled, seed
        shares = [
            solve_by_branching(model, MAX_COST, 10**8, GO_ON, plan, Share(number, 2), True)
            for number in range(2)
        ]
        assert min(shares) == (best, best), seed
