"""What one cell may be: a time, a date, a status, a direction, a flag or some weekdays."""

import re
from collections.abc import Mapping
from functools import lru_cache

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times.dates import parse_day
from runway_seq.domain.times.stamps import ANY_YEAR, looks_like_a_time, parse_stamp
from runway_seq.domain.wake.aircraft import not_an_aeroplane, types_named
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wording import either, quoted
from runway_seq.files.reading.table.respelling import respell
from runway_seq.files.reading.vocabulary import finder, folded, meanings

GONE = ("cancelled", "diverted", "codeshare")
_DIRECTIONS = ("arrival", "departure", "overflight")
MEANINGS = ("operates", *GONE, *_DIRECTIONS)
FLIGHT_NAME = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)
NUMBER = re.compile(r"[+-]?\d[\d.,' eE+]*")
FAR_FUTURE = re.compile(r"^9999\D?\d\d\D?\d\d|^\d\d?\W?\w{1,9}\W?9999\b|^295846[56](?:\.\d+)?$")
# "May be cancelled" and "diversion possible" still land; "cancelled, no crew" does not.
_HEDGE_BEFORE = re.compile(
    r"\b(?:not|no|non|nicht|pas|(?<!\d )may(?! \d)|might|could|if|risk|possibl[ey])\b[^,;:.()]*$"
)
_HEDGE_AFTER = re.compile(
    r"\s*(?:\?|[:=]\s*(?:no|false)\s*$|(?:is )?(?:risk|possible|unlikely|if|not)\b)"
)
_DIVERTED_HERE = re.compile(r"\W+(?:in|here|from)\b")
_DENIAL = re.compile(r"\b(?:not|no|non|never|nicht|pas|was)\b")
_PERIOD = re.compile(r"\s*(?:\.\.+|\s(?:-|to|until|bis)\s|[\u2013\u2014~])\s*", re.IGNORECASE)


def is_time(cell: str) -> bool:
    spelt, _ = respell([cell], keep_days=False)
    return cell in spelt or parse_stamp(cell, ANY_YEAR) is not None


def has_date(cell: str) -> bool:
    stamp = parse_stamp(cell, ANY_YEAR)
    return stamp is not None and stamp.day is not None


def is_date(cell: str) -> bool:
    """A date alone. 07.30 and 073000 could be dates too, but are likelier times."""
    if len(cell) < 5 or re.fullmatch(r"\d{6}|\d\d?[.,]\d+|\d\d?\.\d\d\.\d\d", cell):
        return False
    if parse_day(cell.upper(), ANY_YEAR) is None:
        return False
    return not looks_like_a_time(cell) and parse_stamp(cell, ANY_YEAR) is None


def is_full_date(cell: str) -> bool:
    """With a year or a month's name, so that no stand 12-3 or flight MAR12 passes for one."""
    pattern = r"\d+\D+\d+\D+\d+|(?:19|20)\d{6}|\d\d?\W*[^\W\d]{3}|[^\W\d]{3}\W+\d"
    return bool(re.search(pattern, cell)) and is_date(cell)


def is_midnight(cell: str) -> bool:
    """How a date looks once a program has made a time of it."""
    return "00:00" in cell and has_date(cell) and bool(re.search(r"[ T]00:00(?![:\d]*[1-9])", cell))


def is_category(cell: str) -> bool:
    return cell == "HEL" or any(scheme.category(cell) for scheme in SCHEMES.values())


def is_vehicle(cell: str) -> bool:
    return bool(types_named(cell) or not_an_aeroplane(cell))


def is_place(cell: str) -> bool:
    return cell[0].isalpha() and not is_date(cell)


def flag(cell: str) -> bool | None:
    meant = meanings("flag").get(folded(re.sub(r"(?<=^[01])[.,]0+$", "", cell)))
    return None if meant is None else meant == "yes"


def period(cell: str) -> tuple[str, str] | None:
    """The two dates of `2026-03-29..2026-10-24` or `29MAR26-24OCT26`."""
    half = len(cell) // 2
    for parts in (_PERIOD.split(cell), [cell[:half], cell[len(cell) - half :]]):
        ends = [part.strip() for part in parts]
        if len(ends) == 2 and all(is_full_date(end) or FAR_FUTURE.search(end) for end in ends):
            return ends[0], ends[1]
    return None


@lru_cache(maxsize=4096)
def weekdays(cell: str) -> frozenset[int] | None:
    """From 1 for Monday: `1.3.5..`, `135`, `1010100`, `M-W-F--`, `Mon-Fri`, `X67`, `daily`."""
    text = cell.upper().removesuffix(".0")
    if re.fullmatch(r"[01]{2,7}|[YN]{7}", text):
        marks = [mark in "1Y" for mark in text.zfill(7)]
    elif len(text) == 7 and all(c in (d, *"-._ 0") for c, d in zip(text, "MTWTFSS", strict=True)):
        marks = [mark.isalpha() for mark in text]
    elif match := re.fullmatch(r"(X?)([0-7 .,;/_-]+)", text):
        digits = re.sub(r"[^1-7]", "", match[2])
        if re.fullmatch(r"[1-7]-[1-7]", match[2]):
            digits = "1234567"[int(digits[0]) - 1 : int(digits[1])]
        if list(digits) != sorted(set(digits)):
            return None
        marks = [(day in digits) != bool(match[1]) for day in "1234567"]
    else:
        return _named_weekdays(cell)
    return frozenset(day for day, mark in enumerate(marks, 1) if mark) or None


def _named_weekdays(cell: str) -> frozenset[int] | None:
    names, days = meanings("weekday"), ""
    if folded(cell) in names:
        return frozenset(map(int, names[folded(cell)]))
    for dash, word in re.findall(r"(-|\u2013| to )?\s*([^\W\d]+)", cell[:100]):
        if not (named := names.get(folded(word))):
            return None
        if dash and days and not re.search(r"\w-\w+-\w", cell):
            week = ("1234567" * 2)[int(days[-1]) :]
            named = week[: week.index(named[0]) + 1]
        days += named
    return None if re.search(r"\d", cell) else frozenset(map(int, days)) or None


class Words:
    """The meaning of a status or a direction: the user's, else the vocabulary's, else None."""

    def __init__(self, own: Mapping[str, str]) -> None:
        self._own = {_shape(word): meant.strip().lower() for word, meant in own.items()}
        for word, meant in own.items():
            if meant.strip().lower() not in MEANINGS:
                raise InputError(
                    Message(
                        Mention("word"),
                        f": {quoted(word)} cannot mean {quoted(meant)}; use {either(MEANINGS)}",
                    )
                )

    def own(self, cell: str) -> str | None:
        return self._own.get(_shape(cell)) if self._own else None

    def status(self, cell: str) -> str | None:
        is_a_code = cell in ("0", "0.0")  # which has the shape of a time
        return self.own(cell) or (None if is_a_code else _status(_shape(cell)))

    def direction(self, cell: str) -> str | None:
        """A word that the user explained as a status may be a direction in another column."""
        own = self.own(cell)
        known = meanings("direction").get(folded(cell).rstrip("."))
        return own if own in _DIRECTIONS else known or own

    def is_plainly_gone(self, cell: str) -> bool:
        """The bare word, which means the same in any column. CAN may be Guangzhou."""
        word = re.sub(r" (?:to \w+|0.*)$", "", _shape(cell))
        is_a_code = len(word) <= 4 and word.isascii()
        return not is_a_code and (self.own(cell) or meanings("status").get(word)) in GONE


def is_about_handling(cell: str) -> bool:
    """A remark such as `2 wheelchairs at gate`. One word that is not known could undo the rest."""
    kinds = {meanings("remark").get(word) for word in re.findall(r"[^\W\d]+", folded(cell))}
    return "subject" in kinds and None not in kinds


def without_times(cell: str) -> str:
    """`Landed 07:28` is the same word as `Landed 07:44`."""
    return re.sub(r"\W*\d\d?[:.h]\d\d.*| \d{4}$", "", cell[:200]) or cell[:200]


def _shape(cell: str) -> str:
    untimed = re.sub(r"\d\d?[:.h]\d\d\S*|(?<= )\d{4}$", "0", cell[:200].replace(" - ", ", "))
    return folded(untimed).removesuffix(" 0")


@lru_cache(maxsize=4096)
def _status(text: str) -> str | None:
    if code := meanings("status_codes").get(text.strip("[]'\" .")):
        return code
    hedged = False
    for meant in ("cancelled", "diverted"):
        for match in finder("status", meant).finditer(text):
            before, after = text[: match.start()], text[match.end() :]
            if is_about_handling(before) and before.rstrip()[-1].isalpha():
                return None  # "catering cancelled"
            here = meant == "diverted" and _DIVERTED_HERE.match(after)
            if not (here or _HEDGE_BEFORE.search(before) or _HEDGE_AFTER.match(after)):
                return meant
            hedged = True
    if hedged or not re.search(r"[^\W0]", text):
        return "operates"
    if _DENIAL.search(text) or not all(map(_is_known, re.split(r"[,;/()]", text))):
        return None
    return next((m for m in ("boarding", "operates") if finder("status", m).search(text)), None)


def _is_known(clause: str) -> bool:
    """In `Delayed, scrubbed` the second clause could undo the first."""
    known = any(finder("status", meant).search(clause) for meant in ("boarding", "operates"))
    return known or is_about_handling(clause) or not re.search(r"[^\W\d]{3}", clause)
