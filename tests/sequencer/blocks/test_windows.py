"""Queues that are too long for one block."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.sequencer.blocks import decomposition, windows
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.solver import Options
from runway_seq.sequencer.total_cost import least_cost
from tests.sequencer.brute_force import random_instance
from tests.sequencer.instances import total_cost, traffic, varied


def first_look(instance):
    control = Options(60, 1).control()
    return control.watch(lambda: least_cost(instance, None, control, 0))


@pytest.mark.parametrize("shift", [None, 3])
def test_windows_plan_a_queue_about_as_well_as_one_block_does(monkeypatch, shift):
    place = np.arange(120)
    instance = replace(traffic(120, 60), places=shift and (place - shift, place + shift))
    whole = first_look(instance)
    monkeypatch.setattr(decomposition, "MAX_BLOCK", 16)
    monkeypatch.setattr(windows, "_WINDOW", 32)
    outcome = first_look(instance)
    assert outcome.value == total_cost(instance, outcome.landings) < 1.1 * whole.value
    monkeypatch.setattr(windows, "_LAST_EFFORT", -1)
    assert first_look(instance).value > outcome.value


def test_the_seams_keep_every_rule(monkeypatch):
    monkeypatch.setattr(decomposition, "MAX_BLOCK", 4)
    monkeypatch.setattr(windows, "_WINDOW", 6)
    planned = 0
    for seed in range(80):
        random = np.random.default_rng(seed)
        instance = varied(seed, random, random_instance(random, 20))
        outcome = first_look(instance)
        if outcome.value < NO_PLAN:
            planned += 1
            assert outcome.bound <= outcome.value == total_cost(instance, outcome.landings), seed
    assert planned > 40
