"""From a scaled bound to a cost."""

from runway_seq.sequencer.relaxation.tables import COST_SCALE, whole_cost


def test_a_bound_rounds_up_to_a_whole_cost_and_no_further():
    scaled = [-5 * COST_SCALE, 0, 1, COST_SCALE, COST_SCALE + 1]
    assert list(map(whole_cost, scaled)) == [0, 0, 1, 1, 2]
