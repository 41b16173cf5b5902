"""Lines of one cell that say what the rows below them are: departures, or a day's flights."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.domain.times.dates import parse_day
from runway_seq.domain.times.stamps import ANY_YEAR
from runway_seq.files.reading.vocabulary import finder, unaccented

_ARRIVALS, _DEPARTURES = (finder("heading", key).pattern for key in ("arrival", "departure"))
_DIRECTION = re.compile(rf"\W*(?:{_ARRIVALS}|({_DEPARTURES}))\b(.*)", re.IGNORECASE | re.DOTALL)
_WEEKDAY = re.compile(r"\b(?:mon|tues|wednes|thurs|fri|satur|sun)day\b", re.IGNORECASE)


class Heading(NamedTuple):
    row: int
    text: str


def names_departures(text: str) -> bool | None:
    """True for `Departures` or `Departures 2 March`, False for arrivals, None for other text."""
    if not (match := _DIRECTION.fullmatch(unaccented(text[:100]))):
        return None
    rest = _WEEKDAY.sub("0", match[2])
    # "Departures are delayed" is a remark, and "Departures and arrivals" is neither.
    if re.search(r"\w", rest) and (re.search(r"\b[a-z]", rest) or not re.search(r"\d", rest)):
        return None
    return bool(match[1])


def day_named(text: str) -> str | None:
    """The date that a heading consists of, apart from a direction or a label."""
    match = _DIRECTION.fullmatch(unaccented(text))
    rest = re.sub(r"(?i)^date\b", "", match[2] if match else text).strip(" :-")
    spelt_out = len(rest) < 40 and re.search(r"[A-Za-z]{3}|\d[-./]\d+[-./]\d", rest)
    return rest if spelt_out and parse_day(rest.upper(), ANY_YEAR) is not None else None


def departures(headings: Sequence[Heading], rows: Sequence[int]) -> list[int]:
    """The indices of the rows that stand under a heading for departures."""
    found = [heading for heading in headings if names_departures(heading.text) is not None]
    leaving = {heading.text for heading in found if names_departures(heading.text)}
    return [i for i, text in enumerate(_above(found, rows)) if text in leaving] if leaving else []


def days(headings: Sequence[Heading], rows: Sequence[int]) -> list[str] | None:
    """Each row's date, if headings divide the arrivals among several days."""
    found = [Heading(row, day) for row, text in headings if (day := day_named(text))]
    each = _above(found, rows) if found else []
    leaving = set(departures(headings, rows))
    landing = {day for index, day in enumerate(each) if index not in leaving}
    return each if len(landing) > 1 else None


def _above(headings: Sequence[Heading], rows: Sequence[int]) -> list[str]:
    starts, texts = [each.row for each in headings], ["", *(each.text for each in headings)]
    return [texts[bisect_left(starts, row)] for row in rows]
