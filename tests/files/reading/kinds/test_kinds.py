"""Batches, matrices, OR-Library files and schedules made by hand."""

from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import read_schedule, read_separation
from tests.files.reading.helpers import read, refusal, upload, warned, workbook

MATRIX = {"Wide": {"Wide": 90, "NA": 150}, "NA": {"Wide": 60, "NA": 70}}


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("type,count\nA320,12.0\n", 12),
        ('Aircraft,Qty\nA320,"12,000"\nTotal,"12,000"\n', 12_000),
        ("Typ;Anzahl\nA320;12.000\n", 12_000),
        ("type,number\nA320,1 200 000\n", 1_200_000),
        ("type,flights\nA320,1e30\n", 10**30),
        (f"type,n\nA320,{10**30 - 1}\n", 10**30 - 1),
    ],
)
def test_counts(text, count):
    assert [(row.type, row.aircraft) for row in read(text).rows] == [("A320", count)]


@pytest.mark.parametrize("count", ["", "-1", "1.5", "12.000", "many", str(10**30 + 1), "9" * 5000])
def test_unreadable_counts(count):
    assert "row 2, column count" in refusal(f"type,count\nA320,{count}\n")


def test_a_batch_keeps_its_rows_apart_and_lists_what_it_skips():
    batch = read("type,count\nA320,2\nB744,0\nA320,3\nR44,1\n")
    assert [(row.row, row.aircraft) for row in batch.rows] == [(2, 2), (4, 3)]
    assert batch.source.skipped == ((3, "a count of 0"), (5, "helicopter"))


def test_counts_beside_times_are_not_dropped_silently():
    assert "column count ('3') is not used" in warned(read("type,eta,count\nA320,10:00,3\n"))


@pytest.mark.parametrize(
    "source",
    [
        upload("leader,Wide,NA\nWide,90,150\nNA,60,70\n"),
        upload("Gaps, in seconds\n\n;na;WIDE\nWide;149,2;90 s\nNA;70;60\nSource: our tower\n"),
        upload("NA,remarks,Wide,leader\n150,as agreed,90,Wide\n70,,60,NA\n"),
        upload(
            workbook(
                Notes=[["Hello"]],
                Gaps=[[], ["", "", "Wide", "NA"], ["", "Wide", 90, 150], ["", "NA", 60, 70]],
            )
        ),
        pd.DataFrame.from_dict(MATRIX, orient="index"),
    ],
)
def test_matrix_spellings(source):
    """A fraction is rounded up, since a gap is never shortened."""
    assert read_separation(source).to_mapping() == MATRIX


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("leader,A,B\nA,90\nB,60,70\n", "row 2, column B: '' is blank"),
        ("leader,A,B\nA,90,0\nB,60,70\n", "row 2, column B: '0'"),
        ("leader,A,B\nA,90,80,70\nB,60,70\n", "row 2 has more cells"),
        ("leader,A,B\nA,90,80\n", "follower 'B' has no row"),
        ("leader,A\nA,90\nB,60\n", "row 3: leader 'B' has no column"),
        ("leader,A\nA,90\nA,60\n", "row 3: leader 'A' has a second row"),
        ("follower,A\nA,90\n", "transpose"),
        ("leader," + ",".join(map(str, range(201))) + "\n0,1\n", "limit of 200 classes"),
        ("", "empty"),
    ],
)
def test_matrix_faults(text, told):
    with pytest.raises(InputError, match=told):
        read_separation(upload(text))


def orlib(gaps_s):
    records = (
        f"0 {n} {n + 5} 900\n1.50 2.25 {' '.join(map(str, row))}" for n, row in enumerate(gaps_s)
    )
    return f" {len(gaps_s)} 7\n" + "\n".join(records) + "\n"


def test_an_orlib_file_is_known_by_its_content():
    arrivals = read(orlib([[99999, 4, 9], [4, 0, 9], [6, 6, 99999]]))
    first = arrivals.flights[0]
    assert (first.name, first.earliest_s, first.eta_s, first.latest_s) == ("1", 0, 5, 900)
    assert (first.early_cost, first.late_cost) == (Fraction(3, 2), Fraction(9, 4))
    assert [flight.category for flight in arrivals.flights] == ["C1", "C1", "C2"]


@given(
    st.integers(1, 6).flatmap(
        lambda n: st.lists(
            st.lists(st.integers(1, 2), min_size=n, max_size=n), min_size=n, max_size=n
        )
    )
)
def test_orlib_classes_keep_every_pairs_separation(gaps_s):
    arrivals = read(orlib(gaps_s))
    for leader, row in zip(arrivals.flights, gaps_s, strict=True):
        for follower, gap_s in zip(arrivals.flights, row, strict=True):
            if leader is not follower:
                assert arrivals.separation.gap_s(leader.category, follower.category) == gap_s


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (orlib([[1, 2], [2, 1]]) + "5", "18 numbers, but it has 19"),
        (orlib([[1, 2], [0, 1]]), "aircraft 2, separation of aircraft 1: '0'"),
        (orlib([[1]]).replace("900", "-3"), "aircraft 1, latest time: '-3'"),
    ],
)
def test_orlib_faults(text, told):
    assert told in refusal(text)


def test_a_schedule_made_by_hand():
    """A repeated row stays, for the check to find."""
    rows = "SAS1,A320,23:58,09,00:03\n" * 2
    schedule = read_schedule(upload(f"Callsign,Type,ETA,RWY,Landing time\n{rows}"))
    assert schedule.slots == (("09", schedule.arrivals.flights[0].eta_s + 300),) * 2


def test_a_schedule_without_etas_says_what_stands_in():
    schedule = read_schedule(upload("type,runway,time\nA320,1,10:00\n"))
    assert schedule.slots[0].time_s == schedule.arrivals.flights[0].eta_s == 36_000
    assert "no eta column" in warned(schedule.arrivals)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("type,eta\nA320,10:00\n", "--column time="),
        ("type,eta,runway,time\nA320,10:00,1,\n", "row 2, column time: '' is blank"),
        ("type,eta,runway,time\nA320,10:00,,10:00\n", "row 2, column runway: '' is blank"),
    ],
)
def test_a_schedule_needs_every_slot(text, told):
    with pytest.raises(InputError, match=told):
        read_schedule(upload(text))
