"""The optimum and its bound, on seeded instances that mix all the rules."""

from functools import cache

import numpy as np
import pytest

from runway_seq.sequencer.instance import NO_PLAN, Pruning
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import optimum
from tests.sequencer.instances import SEEDS, small, standard, total_cost

RULES = [
    Pruning(),
    *(Pruning(**{rule: False}) for rule in Pruning._fields),
    Pruning(*[False] * len(Pruning._fields)),
]


@cache
def least_cost(seed):
    return optimum(small(seed))[1]


def name(pruning):
    return "no-" + "-".join(rule for rule, on in pruning._asdict().items() if not on)


def test_the_instances_are_a_fair_mix():
    optima = [least_cost(seed) for seed in SEEDS]
    assert sum(cost == NO_PLAN for cost in optima) >= 4
    assert sum(0 < cost < NO_PLAN for cost in optima) >= len(optima) / 2
    models = [build_model(standard(seed)[0], Pruning()) for seed in SEEDS]
    assert sum(model.timetable.spaced > 0 for model in models) >= 8
    assert sum(model.timetable.holes > 1 for model in models) >= 30
    assert sum(not model.gap.any() for model in models) >= 2


@pytest.mark.parametrize("pruning", RULES, ids=name)
def test_least_cost(pruning):
    for seed in SEEDS:
        instance = small(seed)
        outcome = solve(instance, Options(60, 1, pruning=pruning)).outcome
        assert outcome.value == outcome.bound == least_cost(seed), seed
        if outcome.value < NO_PLAN:
            assert total_cost(instance, outcome.landings) == outcome.value, seed


@pytest.mark.parametrize("objective", ["makespan", "max-delay"])
def test_worst_case_then_least_cost(objective):
    for seed in SEEDS:
        instance = small(seed)
        reference_s = instance.target_s if objective == "max-delay" else np.full(len(instance), -10)
        overrun_s, cost = optimum(instance, reference_s)
        for pruning in (RULES[0], RULES[1 + seed % (len(RULES) - 1)]):
            outcome = solve(instance, Options(60, 1, pruning=pruning), reference_s).outcome
            assert outcome.value == outcome.bound == overrun_s, seed
            assert overrun_s == NO_PLAN or total_cost(instance, outcome.landings) == cost, seed
