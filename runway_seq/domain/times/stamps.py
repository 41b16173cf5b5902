"""One cell's time, as it was written: with or without a date, with or without an offset.

General date parsers guess, cell by cell, and are too slow for 200,000 rows. This one accepts
known spellings only, and leaves what one cell cannot settle to the whole column.
"""

import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from runway_seq.domain.times import DAY_S
from runway_seq.domain.times.dates import (
    EPOCH_DAY,
    EXCEL_EPOCH_DAY,
    YEARS,
    Day,
    day_number,
    parse_day,
)
from runway_seq.domain.times.zones import offset_named

ANY_YEAR = 2000  # a leap year, for asking whether a cell is a time at all
_ISO = re.compile(
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-](?:0\d|1[0-4]):?\d\d)?"
)
_HALF = r"(?:\s*(?P<half>[AP])\.? ?(?:M\b\.?|(?![A-Z])))?"
_FRACTION = r"(?P<part>[.,]\d+)?"
_CLOCKS = [
    re.compile(pattern)
    for pattern in (
        r"(?<![\d:+])(?P<h>\d{1,3}) ?: ?(?P<m>\d\d)"
        rf"(?::(?P<s>\d\d){_FRACTION})?(?![\d:]){_HALF}",
        r"(?:^|(?<=[\sT_]))(?P<h>\d\d?) ?[HU] ?(?P<m>\d\d)(?:M(?:IN)?(?:(?P<s>\d\d)S)?)?(?!\d)",
        rf"(?:^|(?<=[\sT_]))(?P<h>\d\d?)[.,](?P<m>\d\d)(?:\.(?P<s>\d\d))?{_HALF}"
        r"(?=[A-Z+( ][^.]*$|$)",
        rf"(?:^|(?<=[\sT_/]))(?P<h>\d\d|(?<!.)\d)(?P<m>\d\d)(?:(?P<s>\d\d){_FRACTION})?"
        rf"{_HALF}(?= ?[A-Z]*(?: ?\(?[+-][\d:]+\)?)?$)",
        r"^(?P<h>\d\d)(?P<m>\d\d)(?=[A-Z]* \d\d? ?[A-Z]{3})",
        r"(?:^|(?<=\s))(?P<h>\d\d?) ?(?:(?P<half>[AP])\.?M\b\.?|H$|UHR$)",
    )
]
# CST, IST and their like name several zones, so they say no more than "local".
_LOCAL = re.compile(r"(?:LOCAL(?: TIME)?|[ACGI]ST|LOC|LCL|LT|L|HRS?\.?|HOURS|H|UHR)\b\.?")
_ZONE = re.compile(r"(?:UTC|GMT)? ?[+-] ?\d\d?(?::?\d\d)?(?!\d)|[A-Z]{1,4}\b")
_DAYS_ON = re.compile(r"\(?([+-]\d|[+-]\d{1,3}(?= ?D))(?: ?D(?:AYS?)?)?\)?")
_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?")
_WORDS = {"NOON": "12:00", "MIDDAY": "12:00", "MIDNIGHT": "00:00"}
_IN_WORDS = re.compile(r"[A-Z]")
_REWRITES = [
    (re.compile(pattern), plainly)
    for pattern, plainly in (
        (r"^[EA](?=\d{4}Z?$)", ""),  # the FAA's marks for estimated and actual
        (r"^(?:ESTIMATED|EST|EXPECTED|EXP|SCHEDULED|DELAYED|LANDED|ETA)\.?(?: AT| TO)? ", ""),
        (r"^(\d\d)(\d{4}Z) ?([A-Z]{3}) ?(\d\d|\d{4})$", r"\1 \3 \4 \2"),  # a date-time group
        (r"(?<=[A-Z]{3})(/?\d{4}):(?=\d\d:)", r"\1 "),  # SAS and web logs: 02MAR2026:07:30:00
        (r"(?<= )(\d\d)\.(\d\d)\.(\d\d\.\d+)", r"\1:\2:\3"),  # Oracle: 07.30.00.000000
    )
]


class Stamp(NamedTuple):
    day: Day | None
    second: int  # of the day; a day or more where the cell counts days on
    offset_s: int | None = None
    counted: bool = False  # it says which day it is on, as 00:10+1 and 24:10 do


def looks_like_a_time(text: str) -> bool:
    """Whether a cell is plainly a time. A short number may be one, but may be anything."""
    if not 3 < len(text) < 60 or not any(map(str.isdigit, text)):
        return False
    if number := _NUMBER.fullmatch(text):
        return len(number[1]) in (10, 13) and text.startswith("1")
    if not re.search(r"\d[:hH]\d\d|\d{4} ?[zZ]|\d[T ]\d\d\.?\d\d", text):
        return False
    return parse_stamp(text, ANY_YEAR) is not None


def parse_stamp(text: str, year: int) -> Stamp | None:
    """None if the cell is no time. `year` stands in for a date that has none."""
    if _ISO.fullmatch(text):
        try:
            return _from_datetime(datetime.fromisoformat(text))
        except ValueError:
            pass  # 24:00, perhaps
    if len(text) > 80:
        return None
    text = text.upper().replace("\N{MINUS SIGN}", "-").replace("\N{FULLWIDTH COLON}", ":")
    text = " ".join(text.lstrip("'").split())
    if number := _NUMBER.fullmatch(text):
        return _from_number(number[1], number[2] or "")
    if _IN_WORDS.search(text):
        text = _WORDS.get(text, text)
        for pattern, plainly in _REWRITES:
            text = pattern.sub(plainly, text)
    if ":" not in text and len(text) > 8 and parse_day(text, year) is not None:
        return None  # the 2026 of a bare date is not 20:26
    for pattern in _CLOCKS:
        if (clock := pattern.search(text)) and (stamp := _from_clock(clock, year)):
            return stamp
    return None


def _from_datetime(moment: datetime) -> Stamp | None:
    if moment.year not in YEARS:
        return None
    offset = moment.utcoffset()
    second = moment.hour * 3600 + moment.minute * 60 + moment.second
    second += moment.microsecond >= 500_000
    offset_s = None if offset is None else int(offset.total_seconds())
    return _dated(moment.toordinal() - EPOCH_DAY, second, offset_s)


def _dated(day: Day, second: int, offset_s: int | None) -> Stamp:
    # Spreadsheets put a bare time of day on their day zero, which they disagree about.
    if isinstance(day, int) and 0 <= day - EXCEL_EPOCH_DAY <= 2:
        return Stamp(None, second, offset_s)
    return Stamp(day, second, offset_s)


def _from_clock(clock: re.Match[str], year: int) -> Stamp | None:
    parts = clock.groupdict()
    hour, minute, second = int(parts["h"]), int(parts.get("m") or 0), int(parts.get("s") or 0)
    if half := parts.get("half"):
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (half == "P")
    around = _surroundings(clock.string[: clock.start()], clock.string[clock.end() :], year)
    if around is None or minute > 59 or second > 59:
        return None
    second += hour * 3600 + minute * 60
    day, offset_s, days_on = around
    if (
        day is None
        and offset_s
        and not parts.get("s")
        and 0 < -offset_s - hour * 3600 <= 3 * 3600
        and ":" in clock.string[clock.end() :]
    ):
        return None  # 07:30-08:00 is a period, not a time eight hours behind UTC
    past_midnight = second > DAY_S
    if past_midnight and (day is not None or days_on is not None or ":" not in clock[0]):
        return None
    second += (parts.get("part") or ".0")[1] >= "5"
    second += (days_on or 0) * DAY_S
    if day is not None:
        return _dated(day, second, offset_s)
    return Stamp(None, second, offset_s, counted=past_midnight or days_on is not None)


@lru_cache(maxsize=4096)
def _surroundings(
    before: str, after: str, year: int
) -> tuple[Day | None, int | None, int | None] | None:
    """The date, the offset and the days on that stand around a clock time."""
    after = re.sub(r"\[[\w/+-]+\]$|(?<=\d) \([A-Z ]+\)$", "", after).strip()
    after = re.sub(r"\(([A-Z][^()]*)\)", r"\1", after)
    offset_s = days_on = None
    if local := _LOCAL.match(after):
        after = after[local.end() :].strip()
    dated = len(before.strip()) > 1
    zone = None if _DAYS_ON.fullmatch(after) and not dated else _ZONE.match(after)
    if zone and (offset_s := offset_named(zone[0].strip())) is not None:
        after = after[zone.end() :].strip()
        if offset_named(after) is not None and after.isalpha():  # +0100 CET
            after = ""
    if count := _DAYS_ON.fullmatch(after):
        days_on, after = int(count[1]), ""
    rest = f"{'' if before == 'T' else before} {after}".strip(" ,@-")
    if elapsed := re.fullmatch(r"(\d{1,3}) DAYS?", rest):  # as pandas writes a duration
        return None, offset_s, int(elapsed[1]) or None
    if not rest:
        return (None, offset_s, days_on) if "-" not in before + after else None
    day = parse_day(rest, year)
    return None if day is None else (day, offset_s, days_on)


def _from_number(whole: str, decimals: str) -> Stamp | None:
    fraction = float(f"0.{decimals}0")
    value, digits = int(whole), len(whole)
    if digits == 5 and decimals and 20_000 < value < 80_000:  # a spreadsheet's day count
        return Stamp(value + EXCEL_EPOCH_DAY, round(fraction * DAY_S))
    if digits <= 6:
        if fraction:
            return None
        padded = whole.zfill(4) + "00" if digits <= 4 else whole.zfill(6)
        return _from_digits(None, padded)
    if digits in (12, 14) and whole.startswith(("19", "20", "21")) and not fraction:
        day = day_number(int(whole[:4]), int(whole[4:6]), int(whole[6:8]))
        return None if day is None else _from_digits(day, whole[8:].ljust(6, "0"))
    if digits == 10 and value >= 2_200_000_000:  # YYMMDDHHMM; as an epoch it is after 2039
        day = day_number(int(whole[:2]), int(whole[2:4]), int(whole[4:6]))
        return None if day is None else _from_digits(day, whole[6:] + "00")
    per_second = {9: 1, 10: 1, 13: 10**3, 16: 10**6, 19: 10**9}.get(digits)
    if per_second is None or value // per_second > 2**32:
        return None
    time_s = (2 * value + (fraction >= 0.5) + per_second) // (2 * per_second)
    return Stamp(time_s // DAY_S, time_s % DAY_S, 0)


def _from_digits(day: int | None, hhmmss: str) -> Stamp | None:
    hour, minute, second = int(hhmmss[:2]), int(hhmmss[2:4]), int(hhmmss[4:])
    total_s = hour * 3600 + minute * 60 + second
    return Stamp(day, total_s) if minute < 60 and second < 60 and total_s <= DAY_S else None
