"""Runways and queues that are searched apart."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from runway_seq.sequencer.blocks.interaction import groups_to_merge, split
from runway_seq.sequencer.instance import NEVER, Period, Pruning
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.instances import total_cost, traffic


def two_queues(flights, every_s, shift=None):
    """Class 0 departs."""
    instance = traffic(flights, every_s, runways=2)
    instance = replace(instance, queue=(instance.wake_class == 0).astype(np.int64))
    turns = instance.turns()
    return replace(instance, places=None if shift is None else (turns - shift, turns + shift))


def segregated(instance):
    return replace(instance, runways=1 << instance.queue)


def mixed_then_swapped(instance, edges_s):
    landings, take_offs, both = np.array([[1, -1, -1], [-1, 1, 1], [-1, -1, -1]]) * NEVER
    modes = (landings, landings, landings, take_offs), (take_offs, both, take_offs, landings)
    periods = tuple(
        tuple(
            Period(*span, instance.gap_s[:, :, runway], ready_s)
            for span, ready_s in zip(pairwise([-NEVER, *edges_s, NEVER]), own, strict=True)
        )
        for runway, own in enumerate(modes)
    )
    return replace(instance, periods=periods)


def test_segregated_runways_are_parts_unless_a_gap_or_a_queue_joins_them():
    instance = segregated(two_queues(20, 60, shift=2))
    assert sorted(map(list, split(instance))) == sorted(map(list, instance.queues()))
    turns = np.arange(20)
    assert len(split(replace(instance, queue=None, places=(turns - 2, turns + 2)))) == 1
    instance.gap_s[0, 1, 1, 0] = 5
    assert len(split(instance)) == 1


def test_under_a_shift_limit_a_merger_takes_in_the_flights_between():
    instance, owner = traffic(4, 60), np.arange(4)
    pairs = np.array([[0, 2]])
    assert sorted(map(sorted, groups_to_merge(instance, owner, pairs))) == [[0, 2], [1], [3]]
    limited = replace(instance, places=(owner - 1, owner + 1))
    assert sorted(map(sorted, groups_to_merge(limited, owner, pairs))) == [[0, 1, 2], [3]]


def test_parts_change_no_optimum_when_the_modes_change():
    for flights in range(16, 40):
        instance = two_queues(flights, 75, shift=[None, 1, 2][flights % 3])
        instance = mixed_then_swapped(instance, flights * np.array([15, 35, 55]))
        assert len(split(instance)) == 2
        apart, together = (
            solve(instance, Options(60, 1, pruning=Pruning(parts=parts))).outcome
            for parts in (True, False)
        )
        assert apart.value == apart.bound == together.value == together.bound, flights
        assert total_cost(instance, apart.landings) == apart.value


def test_with_no_time_the_parts_still_give_a_valid_plan():
    instance = mixed_then_swapped(two_queues(200, 60), [2000, 4000, 8000])
    outcome = solve(instance, Options(0)).outcome
    assert outcome.bound <= outcome.value == total_cost(instance, outcome.landings)


def test_moving_back_keeps_each_queue_within_its_limit():
    instance = two_queues(30, 50, shift=1)
    former = solve(replace(instance, places=None), Options(60)).outcome.landings
    best = solve(instance, Options(60)).outcome
    settled = solve(instance, Options(60), former=former).outcome
    assert total_cost(instance, settled.landings) == best.value
