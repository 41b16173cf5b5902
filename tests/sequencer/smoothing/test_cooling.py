"""The smoothed bound, and the multipliers that it leads to."""

import numpy as np
import pytest

from runway_seq.sequencer.blocks.joining import land_in_order
from runway_seq.sequencer.instance import NEVER, NO_PLAN, Pruning
from runway_seq.sequencer.machine_code.interpreter import interpreted
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers, first_multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from runway_seq.sequencer.smoothing.cooling import cool
from runway_seq.sequencer.smoothing.smoothed import Smoothed
from runway_seq.sequencer.smoothing.tape import run_backwards, run_forwards
from tests.sequencer.instances import SEEDS, standard, traffic

LAYOUTS = [{}, {"advance_s": 60}, {"runways": 2, "stagger_s": 40}]


def queue(flights, runways=1, **layout):
    model = build_model(traffic(flights, 70 // runways, runways, **layout), Pruning())
    return model, *first_plan_and_dual(model)


def first_plan_and_dual(model):
    plan = np.zeros(len(model.flights), LANDING)
    land_in_order(model, plan, model.ready.copy())
    return plan, build_dual(model, int(plan["time"].max()) + 4 * model.longest_gap)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_cold_and_by_the_second_it_is_the_exact_bound(layout):
    model, plan, dual = queue(25, **layout)
    windows = np.random.default_rng(0).integers(0, 20, dual.relaxed.window_sums.shape)
    flights = np.minimum(first_multipliers(model, plan).flights // 2, dual.ceiling)
    smoothed = Smoothed(model, dual, np.full(25, NEVER), 1)
    value, _ = smoothed(smoothed.point(flights, windows), 1e-3)
    exact = Ascent(model, dual).evaluate(Multipliers(flights, windows)).bound
    assert value == pytest.approx(exact, abs=1)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_gradient_is_the_slope(layout):
    model, plan, dual = queue(25, **layout)
    smoothed, random = Smoothed(model, dual, np.full(25, NEVER), 7), np.random.default_rng(0)
    windows = random.normal(0, 20, dual.relaxed.window_sums.shape)
    point = smoothed.point(first_multipliers(model, plan).flights / 2, windows)
    step = random.normal(0, 0.1, len(point))
    rise = smoothed(point + step, 5000)[0] - smoothed(point - step, 5000)[0]
    assert rise == pytest.approx(2 * smoothed(point, 5000)[1] @ step, rel=1e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_vectors_stay_within_the_tape(layout, monkeypatch):
    """Machine code would not notice, but numpy does."""
    model, plan, dual = queue(4, **layout)
    smoothed = Smoothed(model, dual, np.full(4, NEVER), 4)
    point = smoothed.point(first_multipliers(model, plan).flights, dual.fitted(None))
    value, gradient = smoothed(point, 500)
    for kernel in (run_forwards, run_backwards):
        monkeypatch.setattr(f"{Smoothed.__module__}.{kernel.__name__}", interpreted(kernel))
    assert smoothed(point, 500) == (pytest.approx(value), pytest.approx(gradient, abs=1e-5))


def test_in_a_long_queue_cooling_beats_as_many_subgradient_steps():
    model, plan, dual = queue(80)
    start, ascent = first_multipliers(model, plan), Ascent(model, dual)
    cooled = start
    while cooled.stage < 7:
        cooled = cool(model, dual, plan, cooled, 1, lambda: False)
    delay = plan["time"] - model.flights["target"]
    stepped = ascent.ascend(start, int(delay @ model.flights["late_cost"]), 250, lambda: False)
    assert ascent.evaluate(cooled).bound > max(0, stepped.bound)


def test_cooling_stays_below_the_optimum_and_comes_close():
    bounds, optima = [], []
    for seed in SEEDS[:60]:
        instance, best = standard(seed)
        model = build_model(instance, Pruning())
        if best < NO_PLAN and instance.late_cost.any() and build_dual(model):
            plan, dual = first_plan_and_dual(model)
            cooled = cool(model, dual, plan, first_multipliers(model, plan), 10**6, lambda: False)
            bounds.append(max(0, Ascent(model, dual).evaluate(cooled).bound) / COST_SCALE)
            optima.append(best)
            assert bounds[-1] <= best, seed
    assert sum(bounds) > 0.5 * sum(optima)
