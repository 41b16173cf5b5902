"""The bound for given multipliers."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.sequencer.instance import Pruning
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers
from runway_seq.sequencer.relaxation.tables import COST_SCALE, whole_cost
from tests.sequencer.instances import traffic


@pytest.mark.parametrize(
    ("multipliers", "bound"),
    [([100, 100, 100], 150), ([130, 100, 100], 170), ([130, 110, 110], 180)],
)
def test_the_bounds_of_the_manuals_example(multipliers, bound):
    eta_s = np.array([0, 10, 20])
    instance = replace(
        traffic(3, 10),
        target_s=eta_s,
        earliest_s=eta_s,
        late_cost=np.ones(3, np.int64),
        wake_class=np.array([0, 1, 1]),
        gap_s=np.array([[90, 120], [60, 60]]).reshape(1, 2, 1, 2),
    )
    model = build_model(instance, Pruning())
    scaled = Multipliers(np.array(multipliers) * COST_SCALE)
    assert whole_cost(Ascent(model, build_dual(model)).evaluate(scaled).bound) == bound
