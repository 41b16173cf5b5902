from datetime import time

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.planning import plan
from tests.planning.traffic import flight, flight_list, planned, schedule_of, times


def leaves(name, category, eta_s, taxi_s=None, **rules):
    return flight(name, category, eta_s, operation="departure", **rules)._replace(taxi_s=taxi_s)


def mixed(*flights, **settings):
    return planned(
        *flights, **{"departures": True, "separation": None, "scheme": "icao"} | settings
    )


def causes(result):
    return [landing.held_by for landing in result.landings]


@pytest.mark.parametrize(
    ("first", "second", "gap_s", "cause"),
    [
        (flight("A", "M", 0), leaves("B", "M", 1), 60, "the landing of A"),
        (leaves("A", "M", 0), flight("B", "M", 1), 70, "the take-off of A"),
        (leaves("A", "J", 0), leaves("B", "M", 1), 180, "wake of A"),
        (leaves("A", "M", 0), leaves("B", "M", 1), 60, "departure interval behind A"),
        (
            leaves("A", "M", 0, route="det"),
            leaves("B", "M", 1, route="DET"),
            120,
            "route interval behind A",
        ),
        (flight("A", "M", 0), flight("B", "M", 1), 82, "radar minimum behind A"),
        (flight("A", "H", 0), flight("B", "M", 1), 145, "wake of A"),
    ],
)
def test_each_pair_has_its_gap_and_its_cause(first, second, gap_s, cause):
    result = mixed(first, second, method="fcfs")
    assert (times(result)["B"], causes(result)[1]) == (gap_s, cause)


@pytest.mark.parametrize("name", SCHEMES)
def test_in_every_scheme_the_lightest_waits_three_minutes_behind_the_heaviest(name):
    heaviest, *_, lightest = SCHEMES[name].categories
    pair = leaves("A", heaviest, 0), leaves("B", lightest, 1)
    assert times(mixed(*pair, scheme=name, method="fcfs"))["B"] == 180


def test_an_unknown_type_takes_off_as_the_worst_case():
    trio = leaves("A", "?", 0), leaves("B", "M", 1), leaves("C", "M", 2)
    assert times(mixed(*trio, method="fcfs"))["B"] == 180


def test_departures_are_skipped_unless_they_are_asked_for():
    result = mixed(flight("A", "M", 0), leaves("B", "M", 0), departures=False)
    assert (times(result), result.arrivals.source.skipped) == ({"A": 0}, ((3, "departure"),))


def test_an_off_block_time_gets_its_own_taxi_time_or_the_scenarios():
    stands = leaves("A", "M", 0, is_off_block=True), leaves("B", "M", 0, 90, is_off_block=True)
    assert times(mixed(*stands, taxi_out_s=400)) == {"A": 400, "B": 90}


def test_a_slot_holds_its_flight_but_not_the_other_queue():
    result = mixed(leaves("A", "M", 0, ctot_s=900), flight("B", "M", 10), method="fcfs")
    assert (times(result), causes(result)) == ({"B": 10, "A": 600}, ["its ETA", "its CTOT"])


def test_only_landings_may_be_early():
    pair = flight("A", "M", 0), leaves("B", "M", 0)
    assert times(mixed(*pair, max_advance_s=100, objective="makespan")) == {"A": -60, "B": 0}


def test_missing_routes_are_said_once():
    (warning,) = mixed(leaves("A", "M", 0), leaves("B", "M", 0)).warnings
    assert "routes were not considered" in warning


def test_own_classes_need_their_own_table_for_take_offs():
    scenario = Scenario(departures=True, separation={"Big": {"Big": 90}})
    with pytest.raises(InputError, match="--departure-separation"):
        plan(flight_list(leaves("A", "Big", 0)), scenario)
    with pytest.raises(InputError, match="no category Big"):
        plan(
            flight_list(leaves("A", "Big", 0)),
            scenario.replace(departure_separation={"X": {"X": 0}}),
        )


def test_a_reason_names_the_mode():
    result = mixed(leaves("A", "M", 0), runway=[{"name": "27", "mode": "arrivals"}])
    assert result.reason == "A could use only 27, where no departures are taken."


def test_a_departure_that_has_gone_still_holds_its_route():
    first, second = leaves("A", "M", 0, route="N"), leaves("B", "M", 30, route="N")
    before = schedule_of(mixed(first, second))
    result = mixed(second, previous=before, freeze_until=time(10, 0, 20))
    assert (times(result), causes(result)) == ({"B": 120}, ["route interval behind A"])


def test_an_arrival_and_a_departure_of_one_name_are_two_flights_in_a_replan():
    before = schedule_of(mixed(flight("A", "M", 0)))
    result = mixed(leaves("A", "M", 30), previous=before, freeze_until=time(10, 0, 20))
    assert (times(result), len(result.changes.gone)) == ({"A": 60}, 1)
