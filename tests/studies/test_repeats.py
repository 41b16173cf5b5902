"""Patterns of 10, 20 and 40 aircraft."""

from collections import Counter

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.studies.capacity_study import capacity
from tests.planning.batches.exhaustive import WAKE, batch_of, period_s, written_out


def test_each_has_the_mix_rounded_and_the_rate_that_it_reaches():
    scenario = Scenario(separation=WAKE)
    result = capacity(batch_of({"H": 238, "M": 425, "L": 25}), scenario)
    repeats = result.runways[0].repeats
    orders = [written_out(repeat.pattern) for repeat in repeats]
    assert list(map(Counter, orders)) == [
        {"H": 4, "M": 6},
        {"H": 7, "M": 12, "L": 1},
        {"H": 14, "M": 25, "L": 1},
    ]
    assert repeats[0].period_s == 3 * 96 + 157 + 5 * 69 + 60
    for repeat, order in zip(repeats, orders, strict=True):
        assert repeat.is_best
        assert repeat.per_hour == len(order) * 3600 / period_s(order, WAKE, scenario.runway[0])
    assert result.as_json()["runways"][0]["repeats"][0]["aircraft"] == 10


def test_wakes_that_reach_past_a_neighbour_count():
    matrix = {"X": {"X": 90, "Y": 10}, "Y": {"X": 10, "Y": 90}}
    result = capacity(batch_of({"X": 500, "Y": 500}), Scenario(separation=matrix))
    assert [repeat.per_hour for repeat in result.runways[0].repeats] == [80, 80, 80]
