import random
from dataclasses import replace
from datetime import time

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Schedule, Slot
from runway_seq.domain.times.clock import DAY_S, Clock
from tests.planning.traffic import TEN, flight, flight_list, planned, schedule_of, times

A, B, C = flight("A", "H", 0), flight("B", "M", 200), flight("C", "M", 600)
BEFORE = Schedule(flight_list(A, B, C), tuple(Slot("1", TEN + eta_s) for eta_s in (0, 200, 600)))


def test_frozen_flights_stay_and_nothing_new_lands_before_the_freeze():
    late_b, new = flight("B", "M", 260), flight("N", "M", 130)
    result = planned(A, late_b, new, previous=BEFORE, freeze_until=time(10, 5))
    assert times(result) == {"A": 0, "B": 200, "N": 300}
    assert [landing.held_by for landing in result.landings] == [
        "the freeze",
        "the freeze",
        "the freeze time",
    ]
    moved, added, gone, frozen = result.changes
    assert (moved, [f.name for f in added], [f.name for f in gone], frozen) == ((), ["N"], ["C"], 2)
    assert (result.status, result.value) == ("optimal", 60 + 170)


def test_a_flight_that_landed_and_left_the_list_still_has_a_wake():
    result = planned(flight("N", "M", 5), B, C, previous=BEFORE, freeze_until=time(10, 0, 10))
    assert (times(result)["N"], result.landings[0].held_by) == (120, "wake of A")


def test_what_moved_is_listed_with_both_slots():
    (move,) = planned(A, B, flight("C", "M", 700), previous=BEFORE).changes.moved
    assert (move.flight.name, move.before, move.after) == ("C", ("1", TEN + 600), ("1", TEN + 700))


def test_everything_frozen_is_the_old_plan():
    result = planned(A, B, C, previous=BEFORE, freeze_until=time(11))
    assert (result.status, result.changes.frozen, times(result)) == (
        "optimal",
        3,
        {"A": 0, "B": 200, "C": 600},
    )


def test_a_tie_keeps_the_old_order_and_runways_even_beside_a_gain():
    """Q before P costs the same as P before Q. Only R has anything to gain."""
    flights = flight("P", "M", 0), flight("Q", "M", 0), flight("S", "M", 0), flight("R", "M", 75)
    slots = Slot("2", TEN + 70), Slot("2", TEN), Slot("1", TEN), Slot("1", TEN + 200)
    result = planned(*flights, runways=2, previous=Schedule(flight_list(*flights), slots))
    assert [move.flight.name for move in result.changes.moved] == ["R"]
    assert (result.status, result.value) == ("optimal", 70)


@pytest.mark.parametrize(
    "settings", [{}, {"max_shift": 2}, {"objective": "makespan"}, {"max_advance_s": 20}]
)
def test_the_same_traffic_in_another_file_order_moves_nobody(settings):
    chance = random.Random(1)
    flights = [flight(f"F{n}", chance.choice("HMM"), 300 * chance.randrange(10)) for n in range(50)]
    before = planned(*flights, runways=2, **settings)
    reordered = sorted(flights, key=lambda f: f.eta_s) if "max_shift" in settings else flights[::-1]
    after = planned(*reordered, runways=2, previous=schedule_of(before), **settings)
    assert (after.value, after.changes.moved) == (before.value, ())


def test_clock_times_match_across_midnight():
    old = flight_list(flight("A", "M", 14 * 3600 - 60), flight("B", "M", 14 * 3600 + 300))
    previous = Schedule(old, (Slot("1", DAY_S - 60), Slot("1", DAY_S + 300)))
    result = planned(flight("B", "M", 330 - TEN), previous=previous, freeze_until=time(0, 6))
    assert (result.landings[0].time_s, result.changes.frozen) == (300, 1)


def test_a_frozen_flight_on_a_closed_runway_is_explained():
    runway = {"name": "1", "closed": [["10:03", "10:04"]]}
    result = planned(A, B, C, runway=[runway], previous=BEFORE, freeze_until=time(10, 5))
    assert result.status == "infeasible"
    assert "B (row 3) lands on 1 at 10:03:20, while it is closed" in result.reason


def test_a_deadline_inside_the_freeze_is_explained():
    result = planned(
        A, B, flight("N", "M", 130, latest_s=140), previous=BEFORE, freeze_until=time(10, 2, 30)
    )
    assert result.reason == (
        "N (10:02:10 to 10:02:20) has no time at which it can land, "
        "given the freeze until 10:02:30."
    )


def test_plans_that_cannot_be_compared_are_refused():
    dated = Schedule(replace(BEFORE.arrivals, clock=Clock("dated")), BEFORE.slots)
    with pytest.raises(InputError, match="write times differently"):
        planned(A, previous=dated)
    with pytest.raises(InputError, match="--previous"):
        planned(A, freeze_until=time(10))
