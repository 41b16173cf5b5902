"""The bounds from runway time."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks.workload import least_cost_of_queue, least_overrun_of_queue
from tests.sequencer.brute_force import optimum, random_instance
from tests.sequencer.instances import traffic


def test_the_bounds_that_take_no_search_are_true_and_exact_for_a_uniform_queue():
    for seed in range(100):
        instance = random_instance(np.random.default_rng(seed), 4)
        assert least_cost_of_queue(instance) <= optimum(instance)[1], seed
        assert (
            least_overrun_of_queue(instance, instance.target_s)
            <= optimum(instance, instance.target_s)[0]
        ), seed
    zero, one = np.zeros(4, int), np.ones(4, int)
    heavies = replace(
        traffic(4, 1, runways=2), target_s=zero, earliest_s=zero, wake_class=zero, late_cost=one
    )
    assert (least_cost_of_queue(heavies), least_overrun_of_queue(heavies, zero)) == (2 * 96, 96)
