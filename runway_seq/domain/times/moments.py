"""A time in a scenario or an option. It is spelt as in a file, and read by the same parser."""

import re
from contextlib import suppress
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from runway_seq.domain.times import DAY_S
from runway_seq.domain.times.dates import AmbiguousDay, date_of
from runway_seq.domain.times.stamps import ANY_YEAR, Stamp, parse_stamp
from runway_seq.domain.times.zones import fixed_zone, zone_named

# A date and time, a time of day, or plain seconds. The first two may have a zone.
Moment = datetime | time | int

# In a file 07:30-08:00 is a period. Where one time is asked for, it has an offset.
_BEHIND_UTC = re.compile(r"(?<=^\d\d:\d\d)(?=-\d\d:[03]0$)")
_NAMED_ZONE = re.compile(r"([\d:]+)\[(.+)\]")


def parse_moment(value: object) -> Moment:
    """Read `2026-03-02T10:00:00Z`, `10:00`, `10:00+02:00`, `1000Z` or a number of seconds."""
    if isinstance(value, datetime | time) or type(value) is int:
        return value
    if isinstance(value, str) and (moment := _written(value.strip())) is not None:
        return moment
    raise ValueError(f"{value!r} is not a time; write it as 10:00 or 2026-03-02T10:00:00Z")


def spell_moment(moment: Moment) -> str | int:
    """What `parse_moment` reads back."""
    if isinstance(moment, time) and isinstance(moment.tzinfo, ZoneInfo):
        return f"{moment:%H:%M:%S}[{moment.tzinfo.key}]"
    return moment if isinstance(moment, int) else moment.isoformat()


def seconds_of_day(moment: time | datetime) -> int:
    return moment.hour * 3600 + moment.minute * 60 + moment.second


def _written(text: str) -> datetime | time | None:
    if len(text) > len("2026-03-02"):
        with suppress(ValueError):  # in any year, unlike the times of a file
            return datetime.fromisoformat(text)
    if re.fullmatch(r"[\d.,]+", text) and not re.fullmatch(r"\d{4}|\d{6,}", text):
        return None  # only a whole column can explain 7.30 or 730
    stamp = parse_stamp(_BEHIND_UTC.sub(":00", text), ANY_YEAR)
    moment = stamp and _moment(stamp)
    if isinstance(moment, time) and (named := _NAMED_ZONE.fullmatch(text)):
        return moment.replace(tzinfo=zone_named(named[2]))
    return moment


def _moment(stamp: Stamp) -> datetime | time | None:
    zone = None if stamp.offset_s is None else fixed_zone(stamp.offset_s)
    day = stamp.day
    if isinstance(day, AmbiguousDay):
        readings = {day.dmy, day.mdy} - {None}
        if len(readings) != 1 or not day.has_year:
            return None
        day = readings.pop()
    elif day is None and (stamp.counted or stamp.second > DAY_S):
        return None
    moment = datetime.combine(date_of(day or 0), time(), zone) + timedelta(seconds=stamp.second)
    return moment.timetz() if day is None else moment
