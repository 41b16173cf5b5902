from fractions import Fraction
from itertools import pairwise, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runway_seq.domain.inputs.arrivals import Batch, BatchRow
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Run
from runway_seq.domain.rules.intervals import interval_s
from runway_seq.studies import capacity
from runway_seq.studies.capacity_study import best_order, random_order_gap_s

MATRIX = {"H": {"H": 100, "L": 200}, "L": {"H": 60, "L": 80}}


def rate(counts, separation=MATRIX, **rules):
    rows = tuple(BatchRow(row, "", name, n) for row, (name, n) in enumerate(counts.items(), 2))
    return capacity(Batch(rows), Scenario(separation=separation, **rules))


def test_blumstein_gives_the_published_rate():
    """A. Trani's runway capacity example (Virginia Tech, CEE 4674): 122.20 s, 29.46 an hour."""
    speed_kt, occupancy_s = {"S": 100, "L": 140, "H": 150}, {"S": 42, "L": 48, "H": 55}
    distance_nm = {"LS": 4, "HS": 6, "HL": 5, "HH": 4}

    def gap_s(a, b):
        return interval_s(distance_nm.get(a + b, 2.5), speed_kt[a], speed_kt[b], 7, occupancy_s[a])

    mean_s = random_order_gap_s({"S": 5, "L": 3, "H": 2}, gap_s)
    assert (round(float(mean_s), 2), round(float(3600 / mean_s), 2)) == (122.20, 29.46)


@pytest.mark.parametrize("count", [1, 10**30])
def test_an_even_mix_by_hand(count):
    """Random order averages the four gaps, 110 s. Keeping the classes apart averages 90 s."""
    result = rate({"H": count, "L": count})
    assert (result.random_order_per_hour, result.best_order_per_hour) == (3600 / 110, 40)
    (runway,) = result.runways
    assert set(runway.pattern) == {Run(("H",), count), Run(("L",), count)}
    assert runway.pairs[0] == ("H", "L", 200, 0.25, 35)
    assert result.warnings == ()


@given(st.lists(st.integers(1, 99), min_size=9, max_size=9), st.text("012", min_size=1, max_size=5))
def test_the_best_order_is_the_best_choice_of_followers(cells, aircraft):
    def gap_s(a, b):
        return cells[3 * int(a) + int(b)]

    mean_s, pattern = best_order({a: aircraft.count(a) for a in sorted(set(aircraft))}, gap_s)
    least_s = min(sum(map(gap_s, aircraft, followers)) for followers in permutations(aircraft))
    assert mean_s == Fraction(least_s, len(aircraft))
    assert sorted("".join("".join(s) * n for s, n in pattern)) == sorted(aircraft)
    assert sum(n * gap_s(*pair) for s, n in pattern for pair in pairwise(s + s[:1])) == least_s


def test_runways_add_up_each_under_its_own_rules():
    runways = [
        {"name": "A"},
        {"name": "B", "min_spacing_s": 300, "closed": [["2026-03-02T10:00", "2026-03-02T11:00"]]},
        {"name": "C", "categories": ["L"]},
    ]
    result = rate({"H": 1, "L": 1}, runway=runways)
    assert [runway.best_order_per_hour for runway in result.runways] == [40, 12, 45]
    assert result.best_order_per_hour == 97
    assert "runway C is rated without category H" in result.warnings[0]
    assert "closures are not counted" in result.warnings[1]


def test_runways_that_share_their_wake_count_once():
    link = [{"runways": ["1", "2"], "wake": True}]
    assert rate({"H": 1, "L": 1}, runways=3, dependency=link).best_order_per_hour == 80


def test_says_when_a_wake_outlasts_the_pattern():
    """H L H L is 20 s from H to H, where 100 s are needed."""
    result = rate({"H": 1, "L": 1}, {"H": {"H": 100, "L": 10}, "L": {"H": 10, "L": 20}})
    assert result.best_order_per_hour == 360
    assert "does not reach" in result.warnings[0]


def test_of_runways_that_share_their_wake_the_faster_counts():
    runways = [{"name": "slow", "min_spacing_s": 150}, {"name": "fast"}]
    link = [{"runways": ["slow", "fast"], "wake": True}]
    result = rate({"L": 5}, runway=runways, dependency=link)
    assert [(r.name, r.best_order_per_hour) for r in result.runways] == [("fast", 45)]
