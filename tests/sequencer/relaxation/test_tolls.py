"""What a waiting flight is thought to cost the others."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.sequencer.instance import Pruning
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from runway_seq.sequencer.relaxation.tolls import with_tolls
from tests.sequencer.instances import traffic


def test_a_toll_is_the_delay_that_one_more_landing_gives_the_queue():
    """Forty like flights are due at once, 96 s apart. Halfway, twenty would each lose a place."""
    zero = np.zeros(40, np.int64)
    instance = replace(
        traffic(40, 1), target_s=zero, earliest_s=zero, wake_class=zero, late_cost=zero + 1
    )
    model = build_model(instance, Pruning())
    ascent = Ascent(model, build_dual(model))
    ascent.evaluate(Multipliers(np.full(40, 39 * 96 * COST_SCALE)))
    tolls = with_tolls(ascent, runs=1).tolls[0] / COST_SCALE
    assert tolls[20 * 96] == pytest.approx(20 * 96, rel=0.25)
    assert tolls[40 * 96] == 0
    assert not ascent.relaxed.tolls.size  # the tables that prove are left alone
