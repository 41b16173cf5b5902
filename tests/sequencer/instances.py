"""Seeded instances, and the cost of a plan for one."""

from dataclasses import replace
from functools import cache

import numpy as np

from runway_seq.sequencer.instance import NEVER, Instance, Landings
from tests.sequencer.brute_force import (
    cost_of,
    is_valid,
    optimum,
    random_instance,
    with_departures,
    with_periods,
)

WAKE_S = np.array([[96, 157, 196], [60, 69, 131], [60, 69, 82]])


SEEDS = range(280)


GO_ON = np.zeros(1, np.int64)


def traffic(flights, every_s, runways=1, advance_s=0, stagger_s=0):
    random = np.random.default_rng(flights)
    target_s, cost = (
        np.sort(random.integers(0, flights * every_s, flights)),
        random.integers(1, 9, flights),
    )
    gap_s = np.full((runways, 3, runways, 3), stagger_s)
    for runway in range(runways):
        gap_s[runway, :, runway] = WAKE_S
    return Instance(
        target_s=target_s,
        earliest_s=target_s - advance_s,
        latest_s=np.full(flights, NEVER),
        early_cost=cost,
        late_cost=cost,
        wake_class=random.integers(0, 3, flights),
        runways=np.full(flights, 2**runways - 1),
        gap_s=gap_s,
        ready_s=np.full((runways, 3), -NEVER),
        closures_s=((),) * runways,
    )


def varied(seed, random, instance):
    """By the seed: as it is, with departures, with periods, or with both."""
    instance = with_departures(random, instance) if seed & 1 else instance
    return with_periods(random, instance) if seed & 2 else instance


def small(seed):
    random = np.random.default_rng(seed)
    return varied(seed, random, random_instance(random, int(random.integers(1, 6))))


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
