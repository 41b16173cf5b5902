"""Days that must absorb their queues by landing early."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.mirror import is_easier_mirrored, prefers_early
from runway_seq.sequencer.solver import Options, solve
from runway_seq.sequencer.total_cost import least_cost
from tests.sequencer.brute_force import optimum
from tests.sequencer.instances import SEEDS, small, total_cost, traffic


def test_the_mirror_has_the_same_optimum():
    mirrored = 0
    for seed in SEEDS:
        instance = small(seed)
        target_s = instance.target_s + 6
        instance = replace(instance, target_s=target_s, latest_s=target_s + seed % 3)
        if is_easier_mirrored(instance):
            mirrored += 1
            outcome = solve(instance, Options(60, 1)).outcome
            assert outcome.value == outcome.bound == optimum(instance)[1], seed
            if outcome.value < NO_PLAN:
                assert total_cost(instance, outcome.landings) == outcome.value, seed
                hinted = solve(instance, Options(60, 1), hint=outcome.landings).outcome
                assert total_cost(instance, hinted.landings) == outcome.value, seed
    assert mirrored > len(SEEDS) / 4


def test_a_day_with_no_delay_allowed_is_proved_in_a_few_rounds():
    instance = traffic(100, 130, advance_s=1500)
    instance = replace(instance, latest_s=instance.target_s, early_cost=np.ones(100, np.int64))
    control = Options(60, 1).control()
    outcome = control.watch(lambda: least_cost(instance, None, control, 2))
    assert outcome.bound == outcome.value == total_cost(instance, outcome.landings)


def test_where_delay_is_dear_the_first_look_already_lands_early():
    ones = np.ones(100, np.int64)
    instance = replace(traffic(100, 130, advance_s=1500), early_cost=ones, late_cost=50 * ones)
    on_time = solve(replace(instance, latest_s=instance.target_s), Options(60)).outcome
    control = Options(60, 1).control()
    outcome = control.watch(lambda: least_cost(instance, None, control, 0))
    assert outcome.value == total_cost(instance, outcome.landings) < 1.05 * on_time.value


def test_a_first_plan_from_the_mirror_changes_no_optimum():
    used = 0
    for seed in SEEDS[:100]:
        instance = small(seed)
        instance = replace(
            instance, earliest_s=instance.target_s - 6, late_cost=3 * instance.early_cost + 1
        )
        used += prefers_early(instance)
        outcome = solve(instance, Options(60, 1)).outcome
        assert outcome.value == outcome.bound == optimum(instance)[1], seed
        assert outcome.value == NO_PLAN or total_cost(instance, outcome.landings) == outcome.value
    assert used > 50
