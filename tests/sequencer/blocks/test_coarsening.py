"""The copy of a block in which like classes are one."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks import block, coarsening, pricing
from runway_seq.sequencer.blocks.coarsening import coarse_copy
from runway_seq.sequencer.blocks.decomposition import Decomposition
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import is_valid
from tests.sequencer.instances import SEEDS, standard, traffic


def test_a_copy_admits_the_best_plan_and_so_bounds_it(monkeypatch):
    monkeypatch.setattr(coarsening, "_GIVEN_AWAY", 1000)
    copies = lowered = 0
    for seed in SEEDS:
        instance, best = standard(seed)
        if best == NO_PLAN:
            continue
        plan = solve(instance, Options(60, 1)).outcome.landings
        if (copy := coarse_copy(instance, plan, best + 1)) is not None:
            bound = solve(copy, Options(60, 1)).outcome.bound
            assert is_valid(copy, plan), seed
            assert bound <= best, seed
            copies, lowered = copies + 1, lowered + (bound < best)
    assert copies > 40
    assert lowered > 10


def staggered():
    instance = traffic(24, 40, runways=2, stagger_s=70)
    return replace(instance, wake_class=np.array([1, 1, 0, 1, 1, 2, 1, 1] * 3))


def test_only_classes_that_the_plan_cannot_tell_apart_become_one():
    instance = staggered()
    # Alternating runways leaves 140 s on each, which is too little only ahead of the last class.
    for runway in range(2):
        instance.gap_s[runway, :, runway] = [[135, 130, 400], [130, 130, 400], [130] * 3]
    outcome = solve(instance, Options(60)).outcome
    copy = coarse_copy(instance, outcome.landings, outcome.value // 100)
    assert copy.wake_class.tolist() == [1, 1, 1, 1, 1, 2, 1, 1] * 3


def test_a_block_takes_its_copys_bound_and_keeps_its_optimum(monkeypatch):
    instance = staggered()
    best = solve(instance, Options(60)).outcome.value
    monkeypatch.setattr(block, "LATE_EFFORT", 2)
    monkeypatch.setattr(pricing, "_COOLING_FROM", (1, 1, 1))
    monkeypatch.setattr(pricing, "_FEWEST_TO_COOL", 1)
    monkeypatch.setattr(coarsening, "_GIVEN_AWAY", 1)
    consult, gains = Decomposition._consult_copy, []

    def watched(search, own, note):
        before = own.bound
        consult(search, own, note)
        gains.append(own.bound - before)
        assert own.bound <= best

    monkeypatch.setattr(Decomposition, "_consult_copy", watched)
    outcome = solve(instance, Options(60)).outcome
    assert outcome.value == outcome.bound == best
    assert max(gains) > 0
