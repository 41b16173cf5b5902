"""Holes in a ready table: ahead of longer gaps, and after a second that movements share."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from runway_seq.sequencer.instance import NEVER, NO_PLAN, Instance, Period
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import optimum, random_instance, with_periods
from tests.sequencer.instances import total_cost, traffic


def one_of_each_class(target_s, gap_s, **changes):
    count, target_s = len(target_s), np.array(target_s)
    ones = np.ones(count, np.int64)
    return replace(
        Instance(
            target_s=target_s,
            earliest_s=target_s,
            latest_s=NEVER * ones,
            early_cost=ones,
            late_cost=ones,
            wake_class=np.arange(count),
            runways=ones,
            gap_s=np.array(gap_s).reshape(1, count, 1, count),
            ready_s=np.full((1, count), -NEVER),
            closures_s=((),),
        ),
        **changes,
    )


def proved_times_s(instance):
    outcome = solve(instance, Options(60)).outcome
    assert outcome.bound == outcome.value == total_cost(instance, outcome.landings)
    return outcome.landings.time_s.tolist()


def test_three_share_a_second_though_no_order_of_all_three_needs_no_gap():
    circle_s = [[60, 0, 60], [60, 60, 0], [0, 60, 60]]
    assert proved_times_s(one_of_each_class([0, 5, 10], circle_s)) == [10, 10, 10]


def test_a_flight_waits_to_share_a_second_that_the_queue_counts_as_its_own():
    turn = np.arange(2)
    instance = one_of_each_class([0, 10], [[60, 60], [0, 60]], places=(turn, turn))
    assert proved_times_s(instance) == [10, 10]
    assert proved_times_s(replace(instance, latest_s=np.array([NEVER, 10]))) == [10, 10]


@pytest.mark.parametrize(("due_s", "lands_s"), [(10, 60), (69, 69), (70, 200)])
def test_a_follower_keeps_the_gap_of_its_own_time(due_s, lands_s):
    clear_s, fog_s, ready_s = np.full((1, 2, 2), 60), np.full((1, 2, 2), 200), np.full(2, -NEVER)
    periods = (Period(-NEVER, 70, clear_s, ready_s), Period(70, NEVER, fog_s, ready_s))
    instance = one_of_each_class([0, due_s], clear_s, periods=(periods,))
    assert proved_times_s(replace(instance, latest_s=np.array([0, NEVER]))) == [0, lands_s]


def test_eight_runways_each_have_48_sets_of_rules():
    instance = traffic(24, 100, runways=8)
    edges_s = [-NEVER, *range(50, 2400, 50), NEVER]
    periods = tuple(
        tuple(
            Period(*span, instance.gap_s[:, :, runway] * (1 + (n + runway) % 3), ready_s - n)
            for n, span in enumerate(pairwise(edges_s))
        )
        for runway, ready_s in enumerate(np.zeros((8, 3), np.int64))
    )
    assert len(proved_times_s(replace(instance, periods=periods))) == 24


def test_ties_against_the_queue_and_in_circles_match_brute_force():
    for seed in range(80):
        random = np.random.default_rng(seed)
        instance = random_instance(random, 5, runways=1 + seed % 2)
        shape = instance.gap_s.shape
        gap_s = random.integers(2, 7, shape) * (random.random(shape) < 0.55)
        turn, shift = np.arange(5), seed // 2 % 3
        places = (turn - shift, turn + shift) if shift < 2 else None
        instance = replace(instance, gap_s=gap_s, places=places)
        instance = with_periods(random, instance) if seed % 5 == 0 else instance
        outcome = solve(instance, Options(60, 1)).outcome
        assert outcome.value == outcome.bound == optimum(instance)[1], seed
        assert outcome.value == NO_PLAN or total_cost(instance, outcome.landings) == outcome.value
