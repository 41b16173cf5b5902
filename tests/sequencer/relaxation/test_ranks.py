"""Ranks and bands, in queues that are mostly of one class."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.sequencer.instance import NEVER, NO_PLAN, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from tests.sequencer.brute_force import optimum, random_instance
from tests.sequencer.instances import GO_ON, SEEDS, cost_of_plan, traffic, varied


def weighted_queue(seed):
    """Mostly of one class and without deadlines, so that most flights get a rank."""
    random = np.random.default_rng(seed)
    instance = random_instance(random, 5, runways=1 + seed % 3 // 2)
    is_usual = random.random(5) < 0.8
    instance = replace(
        instance,
        latest_s=np.where(is_usual, NEVER, instance.latest_s),
        late_cost=random.integers(0, 6, 5),
        wake_class=instance.wake_class * (random.random(5) < 0.4),
        places=None,
    )
    target_s = np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
    return varied(seed // 3, random, replace(instance, target_s=target_s))


@pytest.mark.parametrize("is_weighted", [True, False], ids=["ranks", "chains"])
def test_neither_cuts_off_the_optimum_under_any_multipliers(is_weighted):
    ranked = weakened = 0
    for seed in SEEDS:
        instance, random = weighted_queue(seed), np.random.default_rng(seed)
        if not is_weighted:
            instance = replace(instance, late_cost=np.full(5, 2), early_cost=np.full(5, 1))
        if (best := optimum(instance)[1]) == NO_PLAN:
            continue
        model = build_model(instance, Pruning(), best + seed % 2)
        ranked += model.flights["rank"].any()
        relaxed = NO_RELAXATION
        if dual := build_dual(model, int(instance.target_s.max()) + 30):
            ascent = Ascent(model, dual)
            band_s = random.integers(0, 8, 5 if seed % 2 else 1)
            start = Multipliers(random.integers(0, 400, 5))
            wide = ascent.evaluate(ascent.ascend(start, best + 2, seed % 30 + 1, lambda: False))
            narrow = ascent.evaluate(wide._replace(bands=instance.target_s + band_s))
            assert narrow.bound <= wide.bound <= best * COST_SCALE, seed
            weakened += narrow.bound < wide.bound
            relaxed = ascent.relaxed
        plan, work = np.zeros(5, LANDING), allocate(5, len(model.ready), 5000)
        assert search(model, relaxed, work, 5000, 1, best + 1, GO_ON, plan) == (best, best), seed
        assert cost_of_plan(instance, plan) == best, seed
    assert (ranked > len(SEEDS) / 2) == is_weighted
    assert weakened > 10


def test_a_path_does_not_go_back_to_a_higher_rank():
    """Three flights at once, each worth 1,000 s of its delay: a path lands each just once."""
    zero, cost = np.zeros(3, np.int64), np.array([1, 3, 2])
    instance = replace(
        traffic(3, 1), target_s=zero, earliest_s=zero, wake_class=zero, late_cost=cost
    )
    model = build_model(instance, Pruning())
    ascent = Ascent(model, build_dual(model))
    bound = ascent.evaluate(Multipliers(1000 * COST_SCALE * cost)).bound
    assert list(ascent.landed) == [1, 1, 1]
    assert bound == (2 * 96 + 192) * COST_SCALE


def test_a_path_does_not_start_its_chain_again_behind_a_stray():
    """The first flight is a stray of little worth by the time that the other two are due."""
    eta_s, zero = np.array([0, 1000, 1000]), np.zeros(3, np.int64)
    instance = replace(
        traffic(3, 1), target_s=eta_s, earliest_s=eta_s, wake_class=zero, late_cost=zero + 1
    )
    model = build_model(instance, Pruning())
    ascent, worth = Ascent(model, build_dual(model, 5000)), np.array([1500, 3000, 3000])

    def bound(first_band_s):
        bands = np.array([first_band_s, 5000, 5000])
        return ascent.evaluate(Multipliers(COST_SCALE * worth, bands=bands)).bound

    # The stray may be repeated while it is worth anything, but the other two land once.
    repeats = sum(1500 - time_s for time_s in range(96, 1500, 96))
    assert bound(5000) == 96 * COST_SCALE
    assert (96 - repeats) * COST_SCALE <= bound(96) < bound(5000)
