"""The optimum and every bound, on seeded instances that mix all the rules."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from runway_seq.sequencer.branching import solve_by_branching
from runway_seq.sequencer.instance import MAX_COST, NO_PLAN, Landings, Pruning
from runway_seq.sequencer.model import LANDING
from runway_seq.sequencer.prepare import build_model
from runway_seq.sequencer.prices import Auction, Prices
from runway_seq.sequencer.relaxation import PRICE_SCALE
from runway_seq.sequencer.search import search
from runway_seq.sequencer.solver import Options, solve
from runway_seq.sequencer.streams import NO_RELAXATION, open_market
from runway_seq.sequencer.workspace import allocate
from tests.sequencer.brute_force import cost_of, is_valid, optimum, random_instance

SEEDS = range(200)
RULES = [
    Pruning(),
    *(Pruning(**{rule: False}) for rule in Pruning._fields),
    Pruning(*[False] * len(Pruning._fields)),
]
GO_ON = np.zeros(1, np.int64)


def small(seed):
    random = np.random.default_rng(seed)
    return random_instance(random, int(random.integers(1, 6)))


@cache
def least_cost(seed):
    return optimum(small(seed))[1]


@cache
def standard(seed):
    """What the kernels take, with targets inside the windows; and its optimum."""
    instance = small(seed)
    instance = replace(
        instance, target_s=np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
    )
    return instance, optimum(instance)[1]


def total_cost(instance, landings):
    assert is_valid(instance, landings)
    return sum(cost_of(instance, *pair) for pair in enumerate(landings.time_s))


def cost_of_plan(instance, plan):
    by_flight = plan[np.argsort(plan["flight"])]
    return total_cost(instance, Landings(by_flight["runway"], by_flight["time"]))


def name(pruning):
    return "no-" + "-".join(rule for rule, on in pruning._asdict().items() if not on)


def test_the_instances_are_a_fair_mix():
    optima = [least_cost(seed) for seed in SEEDS]
    assert sum(cost == NO_PLAN for cost in optima) >= 4
    assert sum(0 < cost < NO_PLAN for cost in optima) >= len(optima) / 2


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


@pytest.mark.parametrize(("width", "stride"), [(1, 1), (3, 1), (50, 2), (5000, 1)])
def test_a_search_never_claims_more_than_it_proved(width, stride):
    """Under any prices and tolls, however narrow or coarse it is. A wide one is exact."""
    for seed in SEEDS:
        (instance, best), random = standard(seed), np.random.default_rng(seed)
        model = build_model(instance, Pruning())
        auction = Auction(model, open_market(model))
        tolls = random.integers(0, 30, auction.relaxed.refund.shape) * (seed % 2)
        prices = auction.post(Prices(random.integers(0, 200, len(instance)), tolls))
        assert -NO_PLAN < prices.bound <= best * PRICE_SCALE, seed
        for relaxed in (NO_RELAXATION, auction.relaxed):
            plan, work = (
                np.zeros(len(instance), LANDING),
                allocate(len(instance), len(model.gap), width),
            )
            cutoff = min(best + 1 + seed % 20, MAX_COST)
            cost, bound = search(model, relaxed, work, width, stride, cutoff, GO_ON, plan)
            assert bound <= best, seed
            assert cost == cutoff or cost_of_plan(instance, plan) == cost, seed
            assert width < 5000 or cost == bound == min(best, cutoff), seed


def test_ascent_stays_below_the_optimum_and_comes_close():
    bounds, optima = [], []
    for seed in SEEDS:
        instance, best = standard(seed)
        if best < NO_PLAN:
            model = build_model(instance, Pruning())
            start = Prices(np.ones(len(instance)))
            prices = Auction(model, open_market(model)).ascend(start, best + 2, 60, lambda: False)
            assert prices.bound <= best * PRICE_SCALE, seed
            bounds.append(prices.bound / PRICE_SCALE)
            optima.append(best)
    assert sum(bounds) > 0.6 * sum(optima)


@pytest.mark.parametrize("nodes", [5, 30, 10**6])
def test_branching(nodes):
    """Exact with enough nodes, and a true bound with too few."""
    for seed in SEEDS:
        instance, best = standard(seed)
        plan = np.zeros(len(instance), LANDING)
        cost, bound = solve_by_branching(
            build_model(instance, Pruning()), MAX_COST, nodes, GO_ON, plan
        )
        assert bound <= best, seed
        assert cost == MAX_COST or cost_of_plan(instance, plan) == cost, seed
        assert nodes < 10**6 or cost == bound == min(best, MAX_COST), seed


def test_the_two_provers_agree_where_brute_force_gives_up():
    for seed in range(60):
        instance = random_instance(np.random.default_rng(seed), 8, longest_s=9)
        instance = replace(
            instance, target_s=np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
        )
        model = build_model(instance, Pruning(precedence=False, symmetry=False))
        best, bound = solve_by_branching(model, MAX_COST, 10**8, GO_ON, np.zeros(8, LANDING))
        outcome = solve(instance, Options(60, 2, pruning=Pruning(branching=False))).outcome
        assert best == bound == min(outcome.value, MAX_COST), seed
        assert outcome.settled, seed


def test_blocks_and_prices_change_no_optimum_of_a_long_queue():
    plain = Pruning(blocks=False, prices=False, branching=False)
    for seed in range(40):
        instance = random_instance(
            np.random.default_rng(seed), 40, longest_s=4, runways=1 + seed % 2
        )
        instance = replace(
            instance,
            target_s=instance.target_s + 2 * np.arange(40),
            earliest_s=instance.earliest_s + 2 * np.arange(40),
            latest_s=instance.latest_s + 2 * np.arange(40),
        )
        fast, slow = (
            solve(instance, Options(60, 2, pruning=rules)).outcome for rules in (Pruning(), plain)
        )
        assert fast.value == fast.bound == slow.value == slow.bound, seed
        assert fast.value == NO_PLAN or total_cost(instance, fast.landings) == fast.value, seed
