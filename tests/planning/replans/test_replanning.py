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
    moved, added, gone, frozen, *_ = result.changes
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


def test_a_go_around_is_released_and_named():
    result = planned(flight("A", "H", 900), B, C, previous=BEFORE, freeze_until=time(10, 5))
    assert (times(result), result.changes.frozen) == ({"B": 200, "C": 600, "A": 900}, 1)
    assert [w.rows for w in result.warnings if w.startswith("released")] == [(2,)]


def test_a_frozen_flight_is_not_judged_against_its_new_eta():
    news = flight("A", "H", 280), flight("B", "M", -100), C
    limits = {"max_shift": 0, "max_delay_s": 10}
    result = planned(*news, previous=BEFORE, freeze_until=time(10, 5), **limits)
    assert times(result) == {"A": 0, "B": 200, "C": 600}
    assert any("A by 280 s" in warning for warning in result.warnings)


def test_a_frozen_flight_too_close_to_a_gone_one_comes_with_a_release_that_works():
    close = Schedule(flight_list(B, A), (Slot("1", TEN), Slot("1", TEN + 60)))
    for listed, told in ((flight("B", "H", 0), "60 s ahead of A"), (A, "60 s behind B")):
        spaced = {"runway": [{"name": "1", "min_spacing_s": 61}]}
        asked = {"previous": close, "freeze_until": time(10, 5), **spaced}
        reason = planned(listed, **asked).reason
        assert told in reason
        ((_, name),) = reason.remedies
        assert times(planned(listed, release=[name], **asked)) == {listed.name: 300}


def test_a_gone_flight_keeps_its_wake_even_in_a_replan_with_no_freeze():
    first = planned(flight("N", "M", 5), previous=BEFORE, freeze_until=time(10, 0, 10))
    second = planned(flight("N", "M", 5), previous=schedule_of(first))
    assert times(second) == {"N": 120}
    assert (second.landings[0].gap_s, second.landings[0].required_gap_s) == (120, 120)


def test_a_kept_order_moves_only_times_and_shows_what_that_costs():
    result = planned(flight("A", "H", 210), B, C, previous=BEFORE, keep_order=True)
    assert times(result) == {"A": 210, "B": 330, "C": 600}
    assert (result.status, result.value, result.bound) == ("feasible", 130, 50)
    assert result.changes[4:] == (2, 0, 0, 130)
    assert planned(flight("A", "H", 210), B, C, previous=BEFORE).changes[4:] == (1, 2, 0, 50)


def test_a_kept_order_leaves_a_runway_only_when_that_closes():
    runways = [{"name": "1", "closed": [["10:03", "11:00"]]}, {"name": "2"}]
    result = planned(A, B, C, runway=runways, previous=BEFORE, keep_order=True)
    assert [landing.runway for landing in result.landings] == ["1", "2", "2"]
    assert (result.status, result.value) == ("optimal", 0)


@pytest.mark.parametrize("settings", [{}, {"max_shift": 2}, {"max_advance_s": 20}])
def test_a_kept_order_with_no_news_moves_nobody(settings):
    chance = random.Random(2)
    flights = [flight(f"F{n}", chance.choice("HMM"), 60 * chance.randrange(20)) for n in range(24)]
    settings = settings | {"runways": 2, "pin": [{"flight": "F3", "runway": "2"}]}
    before = planned(*flights, **settings)
    after = planned(*flights, previous=schedule_of(before), keep_order=True, **settings)
    assert (after.value, after.changes.moved) == (before.value, ())


def test_a_kept_order_never_breaks_the_shift_limit():
    result = planned(flight("A", "H", 210), B, previous=BEFORE, keep_order=True, max_shift=0)
    assert (result.status, result.landings) == ("unknown", ())
    assert "--keep-order" in result.reason


def test_flights_that_are_pushed_back_together_keep_their_order():
    """P and Q swap their ETAs, and M gains a lot by passing H: all the times change."""
    first = flight("H", "H", 0), flight("M", "M", 100), flight("P", "M", 101), flight("Q", "M", 102)
    news = flight("H", "H", 0), flight("M", "M", 0), flight("P", "M", 12), flight("Q", "M", 11)
    result = planned(*news, previous=schedule_of(planned(*first)))
    assert times(result)["P"] < times(result)["Q"]


def test_plans_that_cannot_be_compared_are_refused():
    dated = Schedule(replace(BEFORE.arrivals, clock=Clock("dated")), BEFORE.slots)
    with pytest.raises(InputError, match="write times differently"):
        planned(A, previous=dated)
    with pytest.raises(InputError, match="--previous"):
        planned(A, freeze_until=time(10))


def test_a_flight_that_holds_up_a_kept_order_is_named_and_can_be_released():
    news = A, flight("B", "M", 3600), C
    held = planned(*news, previous=BEFORE, keep_order=True)
    assert times(held)["C"] == 3670
    assert any("stands idle" in told and "--release B" in told for told in held.warnings)
    freed = planned(*news, previous=BEFORE, keep_order=True, release=["B"])
    assert times(freed) == {"A": 0, "C": 600, "B": 3600}
    assert not any("idle" in told or "nothing to release" in told for told in freed.warnings)


@pytest.mark.parametrize(("eta_s", "is_told"), [(30, True), (500, False)])
def test_a_wake_on_a_runway_that_left_the_scenario_is_not_dropped_in_silence(eta_s, is_told):
    news = flight("B", "M", eta_s)
    result = planned(news, runways=["27"], previous=BEFORE, freeze_until=time(10, 0, 10))
    assert any("A landed at 10:00:00 on runway 1" in told for told in result.warnings) == is_told


def test_a_gone_flight_that_comes_back_is_named():
    without = schedule_of(planned(B, C, previous=BEFORE, freeze_until=time(10, 1)))
    result = planned(A, B, C, previous=without, freeze_until=time(10, 2))
    assert any(told.startswith("A had left the list") for told in result.warnings)


@pytest.mark.parametrize(
    ("until", "thawed"), [(None, ["A, B"]), (time(10, 1), ["B"]), (time(10, 5), [])]
)
def test_flights_that_an_earlier_freeze_thaws_are_named(until, thawed):
    frozen = schedule_of(planned(A, B, C, previous=BEFORE, freeze_until=time(10, 5)))
    warnings = planned(A, B, C, previous=frozen, freeze_until=until).warnings
    assert [w.split(": ")[1].split(";")[0] for w in warnings if "free to move" in w] == thawed
