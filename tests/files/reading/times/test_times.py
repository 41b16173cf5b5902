from datetime import date

import pytest

from tests.files.reading.helpers import each, etas, offsets_s, read, refusal, warned, with_etas

HOUR_S = 3600


@pytest.mark.parametrize(
    "text",
    each(
        "19:05|19:05:00|19:05:00.2|1905|1905.0|190500|1905Z|1905 hrs|1905L|19:05 LT"
        "|19:05 (UTC)|19h05|19.05|19,05|19.05 Uhr|19.05.00|7:05 PM|7:05pm|7:05 p.m.|7:05p|"
        "705pm|7.05pm|T19:05|'1905|E1905"
        "|0.795138889|1899-12-30 19:05:00|0 days 19:05:00|Estimated 7:05 PM|Tue 7:05PM|14/1905"
        "|19:05+01:00"
    ),
)
def test_clock_spellings(text):
    assert etas(read(with_etas(text))) == ["19:05:00"]


@pytest.mark.parametrize(
    "text",
    each(
        "2026-04-17 19:05|2026/4/17 19:05:00|20260417T1905|202604171905|20260417190500|2604171905"
        "|17/04/2026 19:05|04/17/2026 7:05 PM|17.04.2026, 19.05|17-Apr-26 19:05|17APR26 1905"
        "|1905 17APR26|April 17th, 2026 at 7:05 PM|Fri Apr 17 19:05:00 2026|17 avril 2026 à 19h05"
        "|19:05 17/04/2026|17APR2026:19:05:00|17-APR-26 07.05.00.000000 PM|46129.795138889"
        "|2026-04-17 19:05 CST"
    ),
)
def test_dated_spellings(text):
    assert etas(read(with_etas(text))) == ["2026-04-17T19:05:00"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("2026-04-17T19:05:00Z", "19:05:00Z"),
        ("2026-04-17 19:05:00+00", "19:05:00Z"),
        ("Fri, 17 Apr 2026 19:05:00 GMT", "19:05:00Z"),
        ("171905Z APR 26", "19:05:00Z"),
        ("1776452700", "19:05:00Z"),
        ("1776452700000", "19:05:00Z"),
        ("1776452699.6", "19:05:00Z"),
        ("2026-04-17T19:05:00+05:45", "19:05:00+05:45"),
        ("2026-04-17 19:05:00 -0330", "19:05:00-03:30"),
        ("2026-04-17 19:05 CEST", "19:05:00+02:00"),
        ("2026-04-17 19:05 UTC-4", "19:05:00-04:00"),
        ("2026-04-17T19:05:00+02:00[Europe/Paris]", "19:05:00+02:00"),
    ],
)
def test_output_keeps_the_zone(text, shown):
    assert etas(read(with_etas(text))) == [f"2026-04-17T{shown}"]


@pytest.mark.parametrize(
    "text",
    each(
        "19:5|19:60|1960|25:10|13:05 PM|TBA|19:05-19:30|08:05-09:00|-1905|7.5|2026-04-17|17/04/2026"
        "|17 Apr 2026|2026-02-30 19:05|0001-01-01T00:00:00|1.77645E+09|#REF!|19:05 XYZ"
    ),
)
def test_what_is_no_time_is_refused(text):
    """A bare date is among them: its year must not be read as 20:26."""
    assert f"in.csv row 2, column eta: {text!r}" in refusal(with_etas(text))


def test_twenty_faulty_rows_are_reported_together():
    lines = refusal(with_etas(*["soon"] * 25, "10:00")).splitlines()
    assert [line.split(",")[0] for line in lines[:20]] == [f"in.csv row {n}" for n in range(2, 22)]
    assert lines[20:] == [
        "... and 5 more",
        "To plan the other rows meanwhile, give --skip-bad-rows",
    ]


@pytest.mark.parametrize(
    ("times", "expected_s", "warns"),
    [
        (["23:56", "00:05"], [0, 540], False),
        (["2356", "5"], [0, 540], False),
        (["23:56", "24:00", "00:05"], [0, 240, 540], False),
        (["23:56", "24:05"], [0, 540], False),
        (["23:56", "00:05+1", "23:50"], [0, 540, -360], False),
        (["302356Z", "010005Z"], [0, 540], False),
        (["Sun 23:56", "Mon 00:05"], [0, 540], False),
        (["23:56", "00:05", "23:58"], [0, 540, 120], True),
        (["22:00", "08:00", "07:00"], [0, -14 * HOUR_S, -15 * HOUR_S], False),
        (["00:10", "23:10"], [0, 23 * HOUR_S], False),
        (["20:00", "05:00", "13:00", "09:00"], [0, -15 * HOUR_S, -7 * HOUR_S, -11 * HOUR_S], False),
        (["00:30", "23:30", "06:30"], [0, 23 * HOUR_S, 6 * HOUR_S], True),
        (
            ["23:00", "01:00", "12:00", "23:00", "01:00"],
            [h * HOUR_S for h in (0, 2, 13, 24, 26)],
            True,
        ),
    ],
)
def test_midnight(times, expected_s, warns):
    arrivals = read(with_etas(*times))
    assert offsets_s(arrivals) == expected_s
    assert bool(warned(arrivals)) == warns


def test_six_digits_with_a_z_are_day_hour_and_minute():
    arrivals = read(with_etas("171905Z", "171907Z"))
    assert offsets_s(arrivals) == [0, 120]
    assert "day of the month" in warned(arrivals)


@pytest.mark.parametrize(
    ("first", "second", "day"),
    [("04/05/2026", "05/05/2026", "05-04"), ("04/05/2026", "04/06/2026", "04-05")],
)
def test_day_and_month_are_read_to_keep_flights_together(first, second, day):
    arrivals = read(with_etas(f"{first} 23:00", f"{second} 01:00"))
    assert etas(arrivals)[0] == f"2026-{day}T23:00:00"
    assert f"could be swapped in column eta: '{first}'" in warned(arrivals)


def test_the_header_settles_day_and_month():
    arrivals = read("type,Date (MM/DD/YYYY),eta\nA320,04/05/2026,10:00\n")
    assert (etas(arrivals), warned(arrivals)) == (["2026-04-05T10:00:00"], "")


def test_dates_in_both_orders_are_refused():
    message = refusal(with_etas("17/04/2026 10:00", "18/04/2026 10:00", "04/19/2026 10:00"))
    assert message.startswith("in.csv row 4, column eta: '04/19/2026 10:00'")


def test_with_no_year_january_follows_december():
    arrivals = read(with_etas("31 Dec 23:59", "1 Jan 00:01"))
    assert offsets_s(arrivals) == [0, 120]
    assert "no year" in warned(arrivals)


def test_an_estimate_takes_its_day_from_the_timetable():
    """The date is the scheduled one, and the first flight is late past midnight."""
    text = "type,Date,STA,ETA\nA320,2026-04-17,23:50,00:20\nA320,2026-04-17,23:55,\n"
    assert etas(read(text)) == ["2026-04-18T00:20:00", "2026-04-17T23:55:00"]


@pytest.mark.parametrize(
    "table",
    [
        "ETA date,ETA time\nA320,17.04.2026,1905",
        "Departure date,Arrival date,Arrival time\nA320,2026-04-16,2026-04-17,19:05",
        "DOF,ELDT\nA320,260417,1905",
        "Year,Month,Day,sched_arr_time\nA320,2026,4,17,1905",
    ],
)
def test_date_and_time_in_separate_columns(table):
    assert etas(read(f"type,{table}\n")) == ["2026-04-17T19:05:00"]


def test_a_blank_date_is_the_one_above():
    arrivals = read("date,type,eta\n2026-04-17,A320,10:00\n,A320,11:00\n2026-04-18,A320,10:00\n")
    assert offsets_s(arrivals) == [0, HOUR_S, 24 * HOUR_S]


def test_clocks_going_back_are_followed_by_the_order_of_rows():
    text = with_etas("2026-11-01 01:58", "2026-11-01 01:02")
    assert offsets_s(read(text, timezone="america/new_york")) == [0, 240]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("2026-11-01 01:30", "occurs twice"), ("2026-03-08 02:30", "does not exist")],
)
def test_a_time_that_a_clock_change_leaves_open_is_refused(text, cause):
    assert cause in refusal(with_etas(text), timezone="America/New_York")


def test_offsets_across_a_clock_change_are_kept():
    times = ["2026-03-29T00:59:00Z", "2026-03-29T02:01:00+01:00"]
    assert etas(read(with_etas(*times))) == times


def test_times_with_and_without_an_offset_need_a_zone():
    text = with_etas("2026-04-17T10:00:00Z", "2026-04-17 12:01")
    assert "--timezone" in refusal(text)
    assert offsets_s(read(text, timezone="+02:00")) == [0, 60]


def test_a_header_that_says_utc_is_not_local_time():
    arrivals = read("type,ETA (UTC)\nA320,2026-04-17 10:00\n", timezone="Asia/Tokyo")
    assert etas(arrivals) == ["2026-04-17T19:00:00+09:00"]


def test_a_column_may_give_the_zone():
    arrivals = read("type,eta,Time zone\nA320,2026-04-17 10:00,Asia/Tokyo\n")
    assert etas(arrivals) == ["2026-04-17T10:00:00+09:00"]


def test_date_picks_a_day_on_the_airports_clock():
    text = with_etas("2026-04-17T14:00:00Z", "2026-04-17T16:00:00Z")
    arrivals = read(text, date=date(2026, 4, 18), timezone="Asia/Tokyo")
    assert (etas(arrivals), arrivals.source.filtered) == (["2026-04-18T01:00:00+09:00"], 1)
    assert "its days are 2026-04-17" in refusal(text, date="2026-04-18")


def test_date_dates_a_file_of_clock_times():
    arrivals = read(with_etas("23:56", "00:05"), date="2026-04-17")
    assert etas(arrivals) == ["2026-04-17T23:56:00", "2026-04-18T00:05:00"]


@pytest.mark.parametrize("day", ["", "2026-04-17 "])
def test_windows_in_clock_times_reach_across_midnight(day):
    text = f"type,eta,earliest,latest\nA320,{day}00:05,23:58,23:50+1\nA320,{day}23:50,06:00,00:20\n"
    first, second = read(text).flights
    assert first.eta_s - first.earliest_s == 420
    assert (second.eta_s - second.earliest_s, second.latest_s - second.eta_s) == (64_200, 1800)


def test_a_unit_in_the_header_makes_plain_numbers():
    arrivals = read("type,eta (min),latest\nA320,0,10\nA320,75,90\n")
    assert [(f.eta_s, f.latest_s) for f in arrivals.flights] == [(0, 600), (4500, 5400)]
    assert arrivals.clock.kind == "seconds"


@pytest.mark.parametrize(
    ("options", "named"), [({"timezone": "Mars/Base"}, "Mars/Base"), ({"date": "4/5/26"}, "--date")]
)
def test_bad_options_are_named(options, named):
    assert named in refusal(with_etas("10:00"), **options)


@pytest.mark.parametrize(
    "text",
    ["type,STA (local),ETA (UTC)\nA320,12:00,10:00\nA320,12:05,\n", with_etas("1000Z", "1205L")],
)
def test_utc_and_local_time_are_mixed_only_with_a_zone_and_a_date(text):
    assert "row 3" in refusal(text)
    assert offsets_s(read(text, timezone="Europe/Paris", date="2026-04-17")) == [0, 300]


def test_a_local_estimate_takes_the_day_but_not_the_zone_of_a_timetable_in_utc():
    text = "type,STA (UTC),ETA (local)\nA320,2026-04-18 02:00,19:05\n"
    assert etas(read(text, timezone="America/Los_Angeles")) == ["2026-04-17T19:05:00-07:00"]


def test_a_column_of_several_zones_is_not_passed_over_in_silence():
    text = "type,eta,tz\nA320,2026-04-17 10:00,UTC\nA320,2026-04-17 12:05,Europe/Paris\n"
    assert "several time zones" in warned(read(text))
