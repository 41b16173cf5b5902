from datetime import time

import pytest

from runway_seq.domain.errors import InputError
from tests.planning.traffic import flight, planned, schedule_of, times

STREAM = [flight(f"F{n}", "M", 120 * n) for n in range(8)]
LATE_PIN = [{"flight": "F1", "time": "10:20"}]


@pytest.mark.parametrize(
    ("rules", "pin", "lost"),
    [
        ({}, {"time": "09:58"}, "its first possible time (10:00:00), by 120 s"),
        ({"latest_s": 60}, {"time": "10:02"}, "its last allowed time (10:01:00), by 60 s"),
        ({"fixed_s": 60}, {"time": "10:02"}, "its fixed time (10:01:00)"),
        ({"runways": ("1",)}, {"runway": "2"}, "its own runways (1)"),
        ({"runways": ("1", "2"), "earliest_s": -60}, {"runway": "2", "time": "09:59"}, None),
    ],
)
def test_a_pin_says_what_it_overrules(rules, pin, lost):
    result = planned(flight("A", "M", 0, **rules), runways=2, pin=[{"flight": "A"} | pin])
    told = [warning for warning in result.warnings if "pin" in warning]
    assert told == ([f"the pin on A wins over {lost}"] if lost else [])


def test_a_late_pin_holds_nobody_once_it_is_requeued():
    held = planned(*STREAM, max_shift=1, pin=LATE_PIN)
    assert times(held)["F3"] > 1200
    assert [r for w in held.warnings for r in getattr(w, "remedies", ())] == [
        ("requeue_pins", True)
    ]
    freed = planned(*STREAM, max_shift=1, pin=LATE_PIN, requeue_pins=True)
    assert (freed.status, freed.value) == ("optimal", 1080)


def test_a_pin_that_idles_no_runway_names_no_remedy():
    result = planned(*STREAM, max_shift=1, pin=[{"flight": "F1", "time": "10:02:30"}])
    assert "--requeue-pins" not in " ".join(result.warnings)


def test_an_early_pin_against_the_shift_limit_names_the_remedy():
    result = planned(*STREAM, max_shift=1, pin=[{"flight": "F7", "time": "09:50"}])
    assert result.status == "infeasible"
    assert ("requeue_pins", True) in result.reason.remedies


def test_a_pin_on_a_flight_that_has_landed_and_gone_is_no_error():
    before = schedule_of(planned(*STREAM))
    pin = [{"flight": "F0", "runway": "1"}]
    result = planned(*STREAM[1:], pin=pin, previous=before, freeze_until=time(10, 1))
    assert any("the pin on F0 matches no flight" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="the pin on F0 matches no flight"):
        planned(*STREAM[1:], pin=pin)


def test_a_pin_by_row_that_now_holds_another_flight_is_a_doubt():
    pin = [{"row": 3, "runway": "1"}]
    before = schedule_of(planned(*STREAM, pin=pin))
    result = planned(*STREAM[1:], pin=pin, previous=before)
    assert any("row 3 holds F2" in warning and "(F1)" in warning for warning in result.warnings)
