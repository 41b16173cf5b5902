"""The clock against zoneinfo itself, on the nights when the clocks change."""

import random
from datetime import UTC, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from runway_seq.domain.checking.closures import Timetable
from runway_seq.domain.errors import InputError
from runway_seq.domain.times.clock import DAWN_S, DAY_S, FOREVER_S, Clock
from runway_seq.domain.times.moments import parse_moment, spell_moment
from runway_seq.domain.times.spans import resolve, runs_forward

BERLIN = Clock("dated", ZoneInfo("Europe/Berlin"))
CHANGES = [
    ("Europe/Berlin", "2026-03-29T01:00Z"),
    ("Europe/Berlin", "2026-10-25T01:00Z"),
    ("America/New_York", "2026-11-01T06:00Z"),
    ("America/Santiago", "2026-09-06T04:00Z"),  # at midnight
    ("America/Santiago", "2026-04-05T03:00Z"),
    ("Australia/Lord_Howe", "2026-04-04T15:00Z"),  # by half an hour
]


def at(text):
    return int(datetime.fromisoformat(text).timestamp())


def hours(east):
    return timezone(timedelta(hours=east))


@pytest.mark.parametrize("is_dated", [False, True])
@pytest.mark.parametrize(("name", "change"), CHANGES)
def test_a_closure_covers_the_instants_at_which_the_clock_shows_it(name, change, is_dated):
    zone, change_s, chance = ZoneInfo(name), at(change), random.Random(change)
    clock, calendar = Clock("dated", zone), (change_s - 2 * DAY_S, change_s + 2 * DAY_S)
    wall = datetime.fromtimestamp(change_s, zone).replace(tzinfo=None)
    for _ in range(25):
        start, end = (
            wall + timedelta(minutes=10 * m) for m in sorted(chance.sample(range(-15, 15), 2))
        )
        period = (start, end) if is_dated else (start.time(), end.time())
        spans = resolve([period], clock, calendar)
        for time_s in range(change_s - 4 * 3600, change_s + 4 * 3600, 300):
            shown = start <= datetime.fromtimestamp(time_s, zone).replace(tzinfo=None) < end
            assert any(a <= time_s < b for a, b in spans) == shown, (period, time_s)
            assert bool(Timetable([period], clock).covering(time_s)) == shown


@pytest.mark.parametrize(("name", "change"), CHANGES)
def test_a_time_of_day_is_the_pass_nearest_to_its_flight(name, change):
    zone, change_s = ZoneInfo(name), at(change)
    for time_s in range(change_s - 2 * 3600, change_s + 2 * 3600, 600):
        shown = datetime.fromtimestamp(time_s, zone).replace(tzinfo=None, fold=0)
        for moment in (shown, shown.time()):
            assert Clock("dated", zone).seconds(moment, time_s + 400) == time_s


@pytest.mark.parametrize(
    "period", [("10:00Z", "10:20Z"), ("12:00", "10:20Z"), ("06:00-04:00", "12:20+02:00")]
)
def test_each_end_of_a_closure_is_in_its_own_zone(period):
    period, noon_s = tuple(map(parse_moment, period)), at("2026-07-01T10:00Z")
    assert resolve([period], BERLIN, (noon_s - 9999, noon_s + 9999)) == [(noon_s, noon_s + 1200)]
    inside = [bool(Timetable([period], BERLIN).covering(noon_s + s)) for s in (-1, 0, 1199, 1200)]
    assert inside == [False, True, True, False]


def test_a_zone_beside_times_with_no_date():
    assert Clock("clock", hours(2)).seconds(time(10, tzinfo=UTC), 3600) == 12 * 3600
    with pytest.raises(InputError, match="--date"):
        Clock("clock", BERLIN.zone).seconds(time(10, tzinfo=UTC), 0)


def test_closures_with_no_end():
    start, calendar = datetime(2026, 7, 1, tzinfo=UTC), (0, 9 * DAY_S)
    assert resolve([(start, datetime.max.replace(tzinfo=hours(-5)))], BERLIN, calendar) == [
        (at("2026-07-01T00:00Z"), FOREVER_S)
    ]
    halves = [(time(0), time(12)), (time(12), time(0))]
    assert resolve(halves, BERLIN, calendar) == [(DAWN_S, FOREVER_S)]


@pytest.mark.parametrize(
    ("clock", "moment", "complaint"),
    [
        (BERLIN, time(2, 30), "skip 02:30"),
        (BERLIN, datetime(9999, 1, 1), "too far off"),
        (BERLIN, datetime(1, 1, 1, tzinfo=UTC), "too far off"),
        (Clock(), 10**19, "too far off"),
    ],
)
def test_a_time_that_cannot_be_reckoned_with_is_refused(clock, moment, complaint):
    with pytest.raises(InputError, match=complaint):
        clock.seconds(moment, at("2026-03-29T01:00Z"))


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("7:05", time(7, 5)),
        ("0705z", time(7, 5, tzinfo=UTC)),
        ("7:05 PM", time(19, 5)),
        ("24:00", time(0)),
        ("06:00-08:00", time(6, tzinfo=hours(-8))),
        ("10:00 CEST", time(10, tzinfo=hours(2))),
        ("10:00:00[Europe/Berlin]", time(10, tzinfo=BERLIN.zone)),
        ("25.03.2026 10:00", datetime(2026, 3, 25, 10)),
        ("2026-03-02T24:00Z", datetime(2026, 3, 3, tzinfo=UTC)),
    ],
)
def test_a_scenario_spells_times_as_files_do(text, moment):
    for read in (parse_moment(text), parse_moment(spell_moment(moment))):
        assert (read, read.tzinfo) == (moment, moment.tzinfo)


@pytest.mark.parametrize(
    "text", ["", "7", "730", "7.30", "25:10", "00:10+1", "02/03/2026 10:00", "2026-03-02"]
)
def test_a_time_that_could_mean_two_things_is_refused(text):
    with pytest.raises(ValueError, match="is not a time"):
        parse_moment(text)


@pytest.mark.parametrize(
    "period",
    [("2026-07-01T10:00Z", "9999-12-31T00:00"), ("2026-07-01T12:00", "9999-12-31T23:59-12:00")],
)
def test_until_further_notice_needs_no_matching_zone(period):
    period, noon_s = tuple(map(parse_moment, period)), at("2026-07-01T10:00Z")
    assert runs_forward(*period)
    assert resolve([period], BERLIN, (noon_s - DAY_S, noon_s + DAY_S)) == [(noon_s, FOREVER_S)]
    assert [bool(Timetable([period], BERLIN).covering(noon_s + s)) for s in (-1, 0)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("zone", "change"),
    [*CHANGES, ("UTC", "1970-01-01T00:00Z"), ("Europe/Dublin", "1916-10-01T02:25Z")],
)
def test_times_are_spelt_as_datetime_spells_them(zone, change):
    clock, change_s = (
        Clock("dated", ZoneInfo(zone)),
        int(datetime.fromisoformat(change).timestamp()),
    )
    for time_s in (
        change_s - 1,
        *range(change_s - 2 * DAY_S, change_s + 2 * DAY_S, 1801),
        change_s,
    ):
        assert clock.text(time_s) == clock.local(time_s).isoformat().replace("+00:00", "Z")
        assert clock.short(time_s) == f"{clock.local(time_s):%H:%M:%S}"
