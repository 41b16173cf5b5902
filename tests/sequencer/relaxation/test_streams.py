"""Which runways the relaxation staggers together."""

import numpy as np
import pytest

from runway_seq.sequencer.instance import Pruning
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import build_dual
from tests.sequencer.instances import traffic


@pytest.mark.parametrize(
    ("pairs", "staggers"),
    [
        ([], []),
        ([(1, 3)], [0b1010]),
        ([(0, 1), (1, 2)], [0b0011, 0b0110]),
        ([(0, 1), (1, 2), (1, 3), (2, 3)], [0b1110, 0b0011]),
    ],
)
def test_a_stagger_is_a_largest_set_of_runways_that_all_depend_on_each_other(pairs, staggers):
    instance = traffic(6, 60, runways=4)
    for one, other in pairs:
        instance.gap_s[one, :, other] = instance.gap_s[other, :, one] = 20
    dual = build_dual(build_model(instance, Pruning()))
    assert [(s.runways, s.seconds) for s in dual.staggers] == [(bits, 20) for bits in staggers]


def test_a_stagger_between_some_classes_binds_those_alone():
    instance = traffic(12, 60, runways=2)
    instance.gap_s[0, :2, 1, :2] = instance.gap_s[1, :2, 0, :2] = 20
    relaxed = build_dual(build_model(instance, Pruning())).relaxed
    assert relaxed.staggers.tolist() == [[0b11, 0b11, 0]]
    assert relaxed.penalty_row.tolist() == [[0, 0, 1]]


def test_classes_that_need_no_gap_are_in_different_streams():
    instance = traffic(12, 60)
    instance.gap_s[0, 0, 0, 2] = 0
    relaxed = build_dual(build_model(instance, Pruning())).relaxed
    assert np.array_equal(relaxed.admits, [[1, 1, 0], [0, 0, 1]])
