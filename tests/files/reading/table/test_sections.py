"""Which rows are landings, and on which day, where the file says so in its own way."""

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import read_arrivals
from tests.files.reading.helpers import each, etas, names, read, refusal, upload, warned, workbook

HEADER = "flight,type,time\n"
IN, OUT = "IN1,A320,10:00\n", "OUT2,A320,10:05\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Departures\n{HEADER}{OUT}\nArrivals\n{HEADER}{IN}",
        f"{HEADER}departures:\n{OUT}arrivals:\n{IN}",
        f"Arrivals Monday\n{HEADER}{IN}Departures Monday\n{HEADER.upper()}{OUT}",
        f"{HEADER}{IN}Abflüge 17.04.2026\n{OUT}",
    ],
)
def test_a_section_of_departures_is_skipped_wherever_it_stands(text):
    arrivals = read(text)
    assert names(arrivals) == ["IN1"]
    assert [row.reason for row in arrivals.source.skipped] == ["departure"]


@pytest.mark.parametrize(
    "text",
    [
        f"Departures\n{HEADER}{IN}",
        f"{HEADER}Departures are held until 11:00\n{IN}",
        f"{HEADER}DEPARTURES AND ARRIVALS\n{IN}",
    ],
)
def test_a_title_or_a_remark_skips_nothing(text):
    assert names(read(text)) == ["IN1"]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}Friday 17 April 2026\n{IN}Saturday 18 April 2026\n{IN}",
        f"Arrivals 17/04/2026\n{HEADER}{IN}Date: 18/04/2026\n{HEADER}{IN}",
        f"{HEADER}2026-04-17,,\n{IN}2026-04-18,,\n{IN}",
    ],
)
def test_headings_divide_the_days(text):
    assert etas(read(text)) == ["2026-04-17T10:00:00", "2026-04-18T10:00:00"]
    assert etas(read(text, date="2026-04-18")) == ["2026-04-18T10:00:00"]


def test_a_row_above_the_first_day_gets_no_date_by_guessing():
    assert "row 2" in refusal(f"{HEADER}{IN}18 April 2026\n{IN}")


def test_the_sheet_of_departures_is_passed_over():
    header = ["flight", "type", "time"]
    leaving, landing = [header, ["OUT2", "A320", "10:05"]], [header, ["IN1", "A320", "10:00"]]
    arrivals = read(workbook(Departures=leaving, Today=landing))
    assert (names(arrivals), warned(arrivals)) == (["IN1"], "")


def beside(header, kept, other):
    return read(f'flight,type,eta,{header}\nIN1,A320,10:00,"{kept}"\nX2,A320,10:05,"{other}"\n')


@pytest.mark.parametrize(
    "status",
    each("Cancelled - no crew|Cancelled 3 May|3 May cancelled|Diverted (no fuel)|No crew, CNX|CX"),
)
def test_a_stated_cause_casts_no_doubt_on_a_cancellation(status):
    assert names(beside("status", "", status)) == ["IN1"]


@pytest.mark.parametrize(
    "status", each("may be cancelled|Diversion possible|Risk of cancellation|non-cancelled|CNX?")
)
def test_a_flight_that_may_yet_come_is_planned(status):
    assert names(beside("status", "", status)) == ["IN1", "X2"]


@pytest.mark.parametrize(
    "column",
    [
        ("Flow", "Arrival", "Departure"),
        ("Status", "ARR", "DEP"),
        ("is_arrival", "true", "false"),
        ("IsDeparture", "0", "1"),
        ("Operation", "Landing", "Overflight"),
        ("Comment", "VIP", "Cancelled"),
    ],
)
def test_other_signs_of_a_row_that_is_no_landing(column):
    assert names(beside(*column)) == ["IN1"]


def test_a_comment_about_something_else_skips_nothing():
    assert names(beside("Comment", "", "catering cancelled")) == ["IN1", "X2"]


def test_a_repeat_with_another_aircraft_is_pointed_out():
    told = warned(read(f"{HEADER}{IN}IN1,320,10:00\nIN1,A388,10:00\n"))
    assert "out of date: row 4;" in told


def test_a_misspelt_rule_is_pointed_out_but_a_runway_is_history():
    assert "--column latest=lastest" in warned(beside("lastest", "10:10", ""))
    assert warned(beside("runway", "27", "09")) == ""


def test_a_matrix_or_a_scenario_is_sent_to_its_option():
    assert "--separation" in refusal("leader,A,B\nA,60,90\nB,60,60\n")
    with pytest.raises(InputError, match="--scenario"):
        read_arrivals(upload("max_shift = 3\n", "rules.toml"))
