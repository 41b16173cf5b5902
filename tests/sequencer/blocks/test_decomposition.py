"""Solving block by block, and what its limits cost."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks import attempt, decomposition
from runway_seq.sequencer.instance import NO_PLAN, Pruning
from runway_seq.sequencer.solver import Options, solve
from runway_seq.sequencer.total_cost import least_cost
from tests.sequencer.brute_force import is_valid, random_instance
from tests.sequencer.instances import total_cost, traffic


def test_a_queue_longer_than_any_block_gets_a_valid_plan_and_a_true_bound(monkeypatch):
    instance = traffic(16, 40)
    best = solve(instance, Options(60)).outcome
    monkeypatch.setattr(decomposition, "MAX_BLOCK", 8)
    outcome = solve(instance, Options(60)).outcome
    assert is_valid(instance, outcome.landings)
    assert outcome.bound < best.bound == best.value <= outcome.value


def test_a_width_limit_forfeits_the_proof(monkeypatch):
    def after_four_rounds():
        control = Options(60, 1, pruning=Pruning(multipliers=False)).control()
        return control.watch(lambda: least_cost(traffic(12, 60, advance_s=30), None, control, 4))

    wide = after_four_rounds()
    assert wide.settled
    monkeypatch.setattr(attempt, "max_width", lambda model: 4)
    narrow = after_four_rounds()
    assert narrow.bound < wide.value <= narrow.value


def test_blocks_and_multipliers_change_no_optimum_of_a_long_queue():
    plain = Pruning(blocks=False, multipliers=False, branching=False)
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
