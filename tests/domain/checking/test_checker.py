from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runway_seq.domain.checking.checker import MAX_NAMED_LEADERS, check, value_of
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.rules.problem import build_problem

# Big, Mid, Small in a row take 120 s, but Small needs 200 s behind Big.
MATRIX = {
    "Big": {"Big": 90, "Mid": 60, "Small": 200},
    "Mid": {"Big": 50, "Mid": 50, "Small": 60},
    "Small": {"Big": 40, "Mid": 40, "Small": 70},
}
PAIR = [{"name": "L"}, {"name": "R"}]


def flight(category="Mid", eta_s=0, **rest):
    return Flight(0, "", "", category, eta_s, **rest)


def problem_of(flights, **rules):
    named = tuple(f._replace(row=row, name=f"F{row}") for row, f in enumerate(flights, 2))
    return build_problem(FlightList(named), Scenario(separation=MATRIX, **{"runway": PAIR} | rules))


def broken(flights, slots, **rules):
    violations = check(problem_of(flights, **rules), [Slot(*slot) for slot in slots])
    return [(violation.rule, *violation.rows) for violation in violations]


@pytest.mark.parametrize(
    ("rule", "own", "rules", "kept_s", "broken_s"),
    [
        ("max-advance", {}, {}, 100, 99),
        ("max-advance", {}, {"max_advance_s": 30}, 70, 69),
        ("earliest", {"earliest_s": 40}, {}, 40, 39),
        ("earliest", {"earliest_s": 120}, {"max_advance_s": 30}, 120, 119),
        ("latest", {"latest_s": 150}, {"max_delay_s": 90}, 150, 151),
        ("max-delay", {"latest_s": 900}, {"max_delay_s": 90}, 190, 191),
        ("max-delay", {}, {"max_delay_s": 0}, 100, 101),
        ("fixed-time", {"fixed_s": 500, "latest_s": 150}, {"max_delay_s": 0}, 500, 501),
        ("fixed-time", {}, {"pin": [{"flight": "F2", "time": 10}]}, 10, 100),
        ("closure", {}, {"runway": [{"name": "L", "closed": [[200, 300]]}]}, 199, 200),
        ("closure", {}, {"runway": [{"name": "L", "closed": [[0, 9], [200, 300]]}]}, 300, 299),
    ],
)
def test_a_time_rule_turns_on_one_second(rule, own, rules, kept_s, broken_s):
    flights = [flight(eta_s=100, **own)]
    assert broken(flights, [("L", kept_s)], **rules) == []
    assert broken(flights, [("L", broken_s)], **rules) == [(rule, 2)]


@pytest.mark.parametrize(
    ("rule", "runway", "rules", "needed_s"),
    [
        ("separation", "L", {}, 60),
        ("min-spacing", "L", {"runway": [{"name": "L", "min_spacing_s": 75}]}, 75),
        ("stagger", "R", {"dependency": [{"runways": ["R", "L"], "stagger_s": 30}]}, 30),
        ("wake-dependency", "R", {"dependency": [{"runways": ["L", "R"], "wake": True}]}, 60),
    ],
)
def test_a_spacing_rule_turns_on_one_second(rule, runway, rules, needed_s):
    flights = [flight("Big"), flight("Mid")]
    assert broken(flights, [("L", 0), (runway, needed_s)], **rules) == []
    assert broken(flights, [("L", 0), (runway, needed_s - 1)], **rules) == [(rule, 2, 3)]


def test_of_two_staggers_for_one_pair_the_longer_holds():
    links = [{"runways": ["L", "R"], "stagger_s": 20}, {"runways": ["R", "L"], "stagger_s": 30}]
    assert broken([flight()] * 2, [("L", 0), ("R", 29)], dependency=links) == [("stagger", 2, 3)]


def test_a_wake_reaches_past_the_neighbour():
    problem = problem_of([flight("Big"), flight("Mid"), flight("Small")])
    (violation,) = check(problem, [Slot("L", 0), Slot("L", 60), Slot("L", 120)])
    assert violation.message == (
        "F4 (row 4) lands on L at 120 s, 120 s behind F2 (row 2); Small behind Big needs 200 s"
    )


def test_a_flight_keeps_to_its_runways():
    runways = [{"name": "L", "categories": ["Small"]}, {"name": "R"}]
    flights = [flight(runways=("R",))]
    assert broken(flights, [("R", 0)], runway=runways) == []
    assert broken(flights, [("L", 0)], runway=runways) == [("allowed-runways", 2), ("category", 2)]
    assert broken(flights, [("X", 0)], runway=runways) == [("runway", 2)]


def test_the_last_landing_is_ahead_of_every_flight_across_dependencies_too():
    runways = [{"name": "L", "last_landed": {"category": "Big", "time": 1000}}, {"name": "R"}]
    link = [{"runways": ["L", "R"], "stagger_s": 30}]
    small = [flight("Small")]
    assert broken(small, [("L", 1200)], runway=runways) == []
    assert broken(small, [("L", 1199)], runway=runways) == [("last-landed", 2)]
    assert broken(small, [("L", 0)], runway=runways) == [("last-landed", 2)]
    assert broken(small, [("R", 0)], runway=runways) == []
    assert broken(small, [("R", 1029)], runway=runways, dependency=link) == [("last-landed", 2)]


def test_places_count_over_all_runways_with_ties_in_queue_order():
    flights = [flight(eta_s=5), flight(eta_s=0)]
    assert broken(flights, [("L", 9), ("R", 9)], max_shift=0) == []
    assert broken(flights, [("L", 9), ("R", 10)], max_shift=1) == []
    swapped = broken(flights, [("L", 9), ("R", 10)], max_shift=0)
    assert swapped == [("max-shift", 2), ("max-shift", 3)]


def test_a_lost_flight_is_a_violation():
    assert broken([flight(), flight()], [("L", 0)]) == [("count",)]


def test_a_pile_up_is_counted_and_not_listed_pair_by_pair():
    count = 300
    violations = check(problem_of([flight()] * count), [Slot("L", 0)] * count)
    assert len(violations) <= count * (MAX_NAMED_LEADERS + 1)
    assert f"behind {count - 1 - MAX_NAMED_LEADERS} more on L" in violations[-1].message


@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(st.sampled_from(list(MATRIX)), st.sampled_from("LR"), st.integers(0, 600)),
        min_size=2,
        max_size=10,
    ),
    st.sampled_from([0, 55, 250]),
    st.sampled_from([0, 45, 220]),
    st.booleans(),
)
def test_finds_the_same_pairs_as_trying_them_all(landings, spacing_s, stagger_s, wake):
    expected = set()
    ordered = sorted(enumerate(landings, 2), key=lambda entry: entry[1][2])
    for (first, (a, here, a_s)), (second, (b, there, b_s)) in combinations(ordered, 2):
        if here == there:
            needed_s = max(MATRIX[a][b], spacing_s if here == "L" else 0)
        else:
            needed_s = max(MATRIX[a][b] if wake else 0, stagger_s)
        if b_s - a_s < needed_s:
            expected.add((first, second))
    found = broken(
        [flight(category) for category, _, _ in landings],
        [landing[1:] for landing in landings],
        runway=[{"name": "L", "min_spacing_s": spacing_s}, {"name": "R"}],
        dependency=[{"runways": ["L", "R"], "stagger_s": stagger_s, "wake": wake}],
    )
    assert sorted(fault[1:] for fault in found) == sorted(expected)


def test_values_are_exact():
    """30 s late at 1/3, 10 s early at its late cost of 2, 5 s early for nothing, 7 s late."""
    flights = [
        flight(eta_s=100, late_cost=Fraction(1, 3)),
        flight(eta_s=200, late_cost=2),
        flight(eta_s=300, early_cost=0),
        flight(eta_s=400),
    ]
    problem, slots = problem_of(flights), [Slot("L", t) for t in (130, 190, 295, 407)]
    values = [value_of(problem, slots, name) for name in ("delay", "max-delay", "makespan")]
    assert values == [10 + 20 + 0 + 7, 30, 307]
    assert value_of(problem, [Slot("L", 0)] * 4, "max-delay") == 0


@pytest.mark.parametrize(("hour", "is_closed"), [(22, False), (23, True), (25, True), (26, False)])
def test_a_daily_closure_holds_long_after_the_last_eta(hour, is_closed):
    runway = [{"name": "L", "closed": [["23:00", "02:00"]]}]
    slot = ("L", (CALENDAR_DAYS + 10) * 86_400 + hour * 3600)
    assert broken([flight()], [slot], runway=runway) == [("closure", 2)] * is_closed
