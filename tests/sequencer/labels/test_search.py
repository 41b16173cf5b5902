"""The label search, when it is short of room."""

import numpy as np
import pytest

from runway_seq.sequencer.instance import MAX_COST, NO_PLAN, Landings, Pruning
from runway_seq.sequencer.labels import workspace
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import is_valid
from tests.sequencer.instances import GO_ON, SEEDS, cost_of_plan, standard, traffic


def test_a_search_that_runs_short_of_history_still_traces_its_plan(monkeypatch):
    instance = traffic(100, 100)
    best = solve(instance, Options(60)).outcome.value
    monkeypatch.setattr(workspace, "_MAX_TRAIL", 600)
    model, plan = build_model(instance, Pruning()), np.zeros(100, LANDING)
    work = workspace.allocate(100, 3, 64)
    cost, bound = search(model, NO_RELAXATION, work, 64, 1, MAX_COST, np.zeros(1, np.int64), plan)
    plan = plan[np.argsort(plan["flight"])]
    assert is_valid(instance, Landings(plan["runway"], plan["time"]))
    assert bound <= best <= cost == instance.costs(plan["time"]).sum() < 1.1 * best


@pytest.mark.parametrize(("width", "stride"), [(1, 1), (3, 1), (50, 2), (5000, 1)])
def test_a_search_never_claims_more_than_it_proved(width, stride):
    """Under any multipliers and penalties, however narrow or coarse it is. A wide one is exact."""
    for seed in SEEDS:
        (instance, best), random = standard(seed), np.random.default_rng(seed)
        model = build_model(instance, Pruning())
        relaxations = [NO_RELAXATION]
        if dual := build_dual(model):
            ascent = Ascent(model, dual)
            windows = random.integers(0, 30, ascent.relaxed.window_sums.shape) * (seed // 4 % 2)
            found = ascent.evaluate(Multipliers(random.integers(0, 200, len(instance)), windows))
            assert -NO_PLAN < found.bound <= best * COST_SCALE, seed
            relaxations.append(ascent.relaxed)
        for relaxed in relaxations:
            plan, work = (
                np.zeros(len(instance), LANDING),
                allocate(len(instance), len(model.ready), width),
            )
            cutoff = min(best + 1 + seed % 20, MAX_COST)
            cost, bound = search(model, relaxed, work, width, stride, cutoff, GO_ON, plan)
            assert bound <= best, seed
            assert cost == cutoff or cost_of_plan(instance, plan) == cost, seed
            assert width < 5000 or cost == bound == min(best, cutoff), seed


@pytest.mark.parametrize("stride", [2, 5])
def test_a_bound_in_strides_is_true_and_gives_away_no_more_than_they_span(stride):
    lowered = 0
    for seed in SEEDS:
        (instance, best), random = standard(seed), np.random.default_rng(seed)
        model, plan = build_model(instance, Pruning()), np.zeros(len(instance), LANDING)
        if model.is_layered or best == NO_PLAN:
            continue
        relaxed = NO_RELAXATION
        if seed % 3 and (dual := build_dual(model)):
            Ascent(model, dual).evaluate(Multipliers(random.integers(0, 200, len(instance))))
            relaxed = dual.relaxed
        work = allocate(len(instance), len(model.ready), 5000, only_bounds=True)
        _, bound = search(model, relaxed, work, 5000, stride, best + 1, GO_ON, plan)
        assert best - (stride - 1) * instance.early_cost.sum() <= bound <= best, seed
        lowered += bound < best
    assert lowered >= 3


@pytest.mark.parametrize("width", [1, 3, 5000])
def test_a_search_that_only_bounds_is_true_and_when_wide_exact(width):
    for seed in SEEDS:
        instance, best = standard(seed)
        model, plan = build_model(instance, Pruning()), np.zeros(len(instance), LANDING)
        work = allocate(len(instance), len(model.ready), width, only_bounds=True)
        cutoff = min(best + 1 + seed % 20, MAX_COST)
        cost, bound = search(model, NO_RELAXATION, work, width, 1, cutoff, GO_ON, plan)
        assert bound <= best, seed
        assert cost == cutoff or cost_of_plan(instance, plan) == cost, seed
        assert width < 5000 or cost == bound == min(best, cutoff), seed
