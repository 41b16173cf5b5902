import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch, BatchRow, Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.studies import Case, combine, compare, fairness, gains, vary
from runway_seq.studies.traffic import grown

# Both are due at once. Heavy first delays the other by 200 s, Light first by 60 s.
RULES = Scenario(separation={"H": {"H": 100, "L": 200}, "L": {"H": 60, "L": 80}})
TWO = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 0)))


def test_each_case_stands_against_its_own_first_come_first_served(threads):
    result = compare(
        TWO, vary(RULES, {"runways": [1, 2], "max_shift": ["0", None]}), workers=threads
    )
    assert [(c.label, c.value, c.baseline, c.saving_percent) for c in result.cases] == [
        ("runways=1, max_shift=0", 200, 200, 0),
        ("runways=1, max_shift=none", 60, 200, 70),
        ("runways=2, max_shift=0", 0, 0, 0),
        ("runways=2, max_shift=none", 0, 0, 0),
    ]
    assert result.as_json()["cases"][0]["settings"] == {"runways": 1, "max_shift": 0}
    assert result.table()["fcfs_worst_delay_s"].tolist() == [200, 200, 0, 0]


def test_an_infeasible_or_failed_case_is_a_row(threads):
    cases = [*vary(RULES, {"max_delay_s": [59, 60]}), *vary(RULES, {"unknown_type": ["X"]})]
    result = compare(TWO, cases, workers=threads)
    assert [case.status for case in result.cases] == ["infeasible", "optimal", "failed"]
    assert "'X' is no category" in result.cases[2].reason
    assert result.table().to_csv(columns=["value"], header=False).split() == ["0,", "1,60", "2,"]


def test_a_huge_batch_stays_exact_in_the_table(threads):
    batch = Batch((BatchRow(2, "", "L", 10**25),))
    result = compare(batch, vary(RULES, {"growth_percent": ["10%"]}), workers=threads)
    assert result.table()["value"].tolist() == [80 * (11 * 10**24 - 1)]


def test_the_ready_views():
    cases = gains(Scenario(runways=["27L"], scheme="uk"))
    assert [(len(case.scenario.runway), case.scenario.scheme) for case in cases[:3]] == [
        (1, "uk"),
        (2, "uk"),
        (1, "icao"),
    ]
    assert len(cases) == 6
    limits = [case.scenario.max_shift for case in fairness(Scenario(max_shift=4))]
    assert limits == [0, 1, 2, 3, 4, 5, 8, None]


def test_a_view_keeps_the_growth_of_its_case():
    cases = combine([Case({"scenario": "x"}, RULES)], {"growth_percent": [10]}, "fairness")
    assert cases[0].settings == {"scenario": "x", "growth_percent": 10, "max_shift": 0}
    assert {case.growth_percent for case in cases} == {10}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"max_shfit": [1]}, "did you mean max_shift"),
        ({"scheme": "icao"}, "give a list"),
        ({"runways": [9]}, "limit is 8"),
        ({"growth_percent": ["much"]}, "growth_percent is 'much'"),
        ({"max_shift": range(101), "buffer_s": range(100)}, "limit of 10,000"),
    ],
)
def test_bad_values_are_refused_before_any_plan(values, words):
    with pytest.raises(InputError, match=words):
        vary(RULES, values)


def test_more_growth_holds_all_of_less():
    day = FlightList(tuple(Flight(n, f"F{n}", "", "L", 60 * n, fixed_s=n) for n in range(2, 52)))
    fewer, some, more = (grown(day, percent).flights for percent in (-20, 10, 150))
    assert [len(flights) for flights in (fewer, some, more)] == [40, 55, 125]
    assert set(fewer) < set(day.flights) < set(some) < set(more)
    assert len({flight.row for flight in more}) == 125
    assert all(copy.fixed_s is None for copy in more[50:])
