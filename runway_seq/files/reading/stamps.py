"""One cell's time, as it was written: with or without a date, with or without an offset.

General date parsers guess, cell by cell, and are too slow for 200,000 rows. This one accepts
known spellings only, and leaves what one cell cannot settle to the whole column.
"""

import re
from collections.abc import Collection
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from runway_seq.domain.clock import DAY_S
from runway_seq.files.reading.dates import (
    EPOCH_DAY,
    EXCEL_EPOCH_DAY,
    YEARS,
    Day,
    day_number,
    parse_day,
)
from runway_seq.files.reading.zones import offset_named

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
_LOCAL = re.compile(r"(?:LOCAL(?: TIME)?|LOC|LCL|LT|L|HRS?\.?|HOURS|H|UHR)\b\.?")
_ZONE = re.compile(r"(?:UTC|GMT)? ?[+-] ?\d\d?(?::?\d\d)?(?!\d)|[A-Z]{1,4}\b")
_DAYS_ON = re.compile(r"\(?([+-]\d|[+-]\d{1,3}(?= ?D))(?: ?D(?:AYS?)?)?\)?")
_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?")
_WORDS = {"NOON": "12:00", "MIDDAY": "12:00", "MIDNIGHT": "00:00"}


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
    # The FAA marks an estimate E0730 and an actual time A0730.
    text = re.sub(r"^[EA](?=\d{4}Z?$)", "", _WORDS.get(text, text))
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
    rest = f"{before} {after}".strip(" ,T@-")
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


def respell(texts: Collection[str], *, keep_days: bool) -> tuple[dict[str, str], str | None]:
    """Plain spellings for numbers that only their whole column explains, and any doubt about it.

    7.30 is a clock time and 0.3125 is a part of a day; 020730 may be day, hour and minute.
    """
    numbers = {text: match for text in texts if (match := _NUMBER.fullmatch(text))}
    short = {text: match for text, match in numbers.items() if len(match[1]) <= 2}
    if any((match[2] or "").strip("0") for match in short.values()):
        return _respell_decimals(short)
    if any(len(match[1]) == 5 and (match[2] or "").strip("0") for match in numbers.values()):
        return {text: f"{text}.0" for text in numbers if len(text) == 5}, None
    spelt, doubt = _respell_day_times(texts, keep_days=keep_days)
    if spelt or doubt:
        return spelt, doubt
    lengths = {len(match[1]) for match in numbers.values()}
    if lengths & {5, 6}:
        whole = {text: match[1] for text, match in numbers.items() if len(match[1]) <= 6}
        doubt = None if 6 in lengths else "hours, minutes and seconds"
        return {text: digits.zfill(6) for text, digits in whole.items()}, doubt
    if short and all(match[2] == "00" for match in short.values()):
        return _respell_decimals(short)
    in_doubt = short and max(int(match[1]) for match in numbers.values()) < 500
    return {}, "hours and minutes; for seconds, call the column eta_s" if in_doubt else None


def _respell_decimals(numbers: dict[str, re.Match[str]]) -> tuple[dict[str, str], str | None]:
    values = {text: float(text.replace(",", ".")) for text in numbers}
    if all(re.fullmatch(r"[0-5]\d", match[2] or "") for match in numbers.values()):
        doubt = "hours and minutes" if max(values.values()) < 1 else None
        return {text: f"{match[1]}:{match[2]}" for text, match in numbers.items()}, doubt
    if max(values.values()) >= 2:  # 7.5 may be 07:30 or 07:50
        return dict.fromkeys(numbers, ""), None
    seconds = {text: round(value * DAY_S) for text, value in values.items()}
    return {text: f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}" for text, s in seconds.items()}, None


_DAY_TIME = re.compile(r"[EA]?(0[1-9]|[12]\d|3[01])([/ ]?)([01]\d|2[0-3]):?([0-5]\d) ?(Z?)", re.I)


def _respell_day_times(
    texts: Collection[str], *, keep_days: bool
) -> tuple[dict[str, str], str | None]:
    """Aviation's 020730Z and 02/0730: the day of the month, then the time."""
    found = {text: match for text in texts if (match := _DAY_TIME.fullmatch(text))}
    digits_only = [text for text in texts if re.fullmatch(r"\d{5,6} ?[zZ]?", text)]
    if not found or not found.keys() >= set(digits_only):
        return {}, None
    doubt = None
    if all(not match[2] and int(match[1]) < 24 for match in found.values()):
        if all(match[4] == "00" for match in found.values()):
            return {}, None
        if not any(match[5] for match in found.values()):
            return {}, "hours, minutes and seconds"
        doubt = "day of the month, hours and minutes"
    days = {int(match[1]) for match in found.values()}
    month_days = max(days) if max(days) - min(days) > 25 and len(days) < 15 else 0
    spelt = {}
    for text, match in found.items():
        days_on = int(match[1]) + (month_days if int(match[1]) < 15 else 0)
        spelt[text] = f"{match[3]}:{match[4]}{match[5]}" + f" +{days_on}D" * keep_days
    return spelt, doubt
