"""The ascent of the multipliers."""

import numpy as np

from runway_seq.sequencer.instance import NO_PLAN, Pruning
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from tests.sequencer.instances import SEEDS, standard


def test_ascent_stays_below_the_optimum_and_comes_close():
    bounds, optima = [], []
    for seed in SEEDS:
        instance, best = standard(seed)
        model = build_model(instance, Pruning())
        if best < NO_PLAN and (dual := build_dual(model)):
            start = Multipliers(np.ones(len(instance)))
            multipliers = Ascent(model, dual).ascend(start, best + 2, 60, lambda: False)
            assert multipliers.bound <= best * COST_SCALE, seed
            bounds.append(multipliers.bound / COST_SCALE)
            optima.append(best)
    assert sum(bounds) > 0.6 * sum(optima)
