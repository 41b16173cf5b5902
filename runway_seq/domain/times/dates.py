"""The date part of a time. A date whose day and month could be swapped keeps both readings."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date
from functools import lru_cache
from typing import NamedTuple

EPOCH_DAY = date(1970, 1, 1).toordinal()
EXCEL_EPOCH_DAY = date(1899, 12, 30).toordinal() - EPOCH_DAY
ORDERS = ("dmy", "mdy", "ymd")
YEARS = range(1899, 2200)

_MONTH_NAMES = """
    JANUARY JANUAR JANVIER JANV ENERO ENE GENNAIO GEN JANUARI JANEIRO JAN
    FEBRUARY FEBRUAR FEVRIER FEVR FEV FEBRERO FEBBRAIO FEBRUARI FEVEREIRO FEB
    MARCH MARZ MAERZ MRZ MARS MARZO MAART MRT MARCO MAR
    APRIL AVRIL AVR ABRIL ABR APRILE APR
    MAY MAI MAYO MAGGIO MAG MEI MAIO
    JUNE JUNI JUIN JUNIO GIUGNO GIU JUNHO JUN
    JULY JULI JUILLET JUIL JULIO LUGLIO LUG JULHO JUL
    AUGUST AOUT AGOSTO AGO AUGUSTUS AUG
    SEPTEMBER SEPTEMBRE SEPTIEMBRE SETTEMBRE SETEMBRO SET SEPT SEP
    OCTOBER OKTOBER OKT OCTOBRE OCTUBRE OTTOBRE OTT OUTUBRO OCT
    NOVEMBER NOVEMBRE NOVIEMBRE NOVEMBRO NOV
    DECEMBER DEZEMBER DEZ DECEMBRE DICIEMBRE DICEMBRE DIC DEZEMBRO DEC"""
_MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES.strip().splitlines(), 1)
    for name in names.split()
}
_FILLER = re.compile(
    r"MON(?:DAY|TAG)?|TUES?(?:DAY)?|WED(?:NESDAY)?|THU(?:RS?)?(?:DAY)?|FRI(?:DAY)?|SAT(?:URDAY)?"
    r"|SUN(?:DAY)?|MO|DI|MI|DO|FR|SA|SO|DIENSTAG|MITTWOCH|DONNERSTAG|FREITAG|SAMSTAG|SONNTAG"
    r"|(?:LUN|MAR|MERCRE|JEU|VENDRE|SAME)DI|DIMANCHE|ST|ND|RD|TH|ER|OF|AT|ON|DE|UM|A|T"
)


class AmbiguousDay(NamedTuple):
    """The day under each of `ORDERS`; None where that gives no date."""

    dmy: int | None
    mdy: int | None
    ymd: int | None
    has_year: bool = True


Day = int | AmbiguousDay  # days since 1970


def day_number(year: int, month: int, day: int) -> int | None:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, month, day).toordinal() - EPOCH_DAY if year in YEARS else None
    except (ValueError, OverflowError):
        return None


def date_of(day: int) -> date:
    return date.fromordinal(day + EPOCH_DAY)


@lru_cache(maxsize=4096)
def parse_day(text: str, year: int) -> Day | None:
    """A date in capitals. `year` stands in if it has none."""
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    if not re.fullmatch(r"[A-Z0-9\s,./'_年月日-]{3,50}", plain):
        return None
    parts = [part for part in re.findall(r"[A-Z]+|\d+", plain) if not _FILLER.fullmatch(part)]
    numbers = [part for part in parts if part.isdigit()]
    names = [part for part in parts if not part.isdigit()]
    if names:
        month = _MONTHS.get(names[0]) if len(names) == 1 else None
        return _with_month_name(month, numbers, year) if month else None
    if len(numbers) == 1 and len(digits := numbers[0]) in (6, 8):
        # As in a flight plan's DOF/260302, the year comes first.
        day = day_number(int(digits[:-4]), int(digits[-4:-2]), int(digits[-2:]))
        if day is not None or len(digits) == 6:
            return day
        numbers = [digits[:2], digits[2:4], digits[4:]]
    return _all_numbers(numbers, year)


def _with_month_name(month: int, numbers: list[str], year: int) -> Day | None:
    if len(numbers) == 1 and len(numbers[0]) <= 2:
        day = day_number(year, month, int(numbers[0]))
        return None if day is None else AmbiguousDay(day, day, None, has_year=False)
    if len(numbers) != 2:
        return None
    day_text, year_text = reversed(numbers) if len(numbers[0]) == 4 else numbers
    is_year = len(year_text) == 2 or int(year_text) in YEARS
    return day_number(int(year_text), month, int(day_text)) if is_year else None


def _all_numbers(numbers: list[str], year: int) -> Day | None:
    lengths = [len(number) for number in numbers]
    if any(len(number) > 2 and int(number) not in YEARS for number in numbers):
        return None
    if len(numbers) == 3 and lengths[0] == 4:
        return day_number(*map(int, numbers))
    if len(numbers) not in (2, 3) or max(lengths[:2]) > 2 or lengths[2:] not in ([], [2], [4]):
        return None
    first, second, third = (*map(int, numbers), year)[:3]
    ambiguous = AmbiguousDay(
        day_number(third, second, first),
        day_number(third, first, second),
        day_number(first, second, third) if lengths == [2, 2, 2] else None,
        has_year=len(numbers) == 3,
    )
    return ambiguous if ambiguous[:3] != (None, None, None) else None


def read_days(days: Collection[AmbiguousDay], order: str) -> dict[AmbiguousDay, int]:
    """Each date under one order; those that it cannot read are left out."""
    read = {ambiguous: day for ambiguous in days if (day := getattr(ambiguous, order)) is not None}
    months = {date_of(day).month for ambiguous, day in read.items() if not ambiguous.has_year}
    if {12, 1} <= months and 6 not in months:  # with no year, January follows December
        for ambiguous, day in read.items():
            written = date_of(day)
            if not ambiguous.has_year and written.month < 6:
                read[ambiguous] = day_number(written.year + 1, written.month, written.day) or day
    return read


def likeliest_orders(
    days: Collection[AmbiguousDay], month_first: bool, asked: int | None
) -> list[str]:
    """The orders that read most of the dates, the one that keeps them closest together first.

    Between equals, the day that the user `asked` for decides, and then `month_first`.
    """
    readings = {order: set(read_days(days, order).values()) for order in ORDERS}
    readable = {order: len(read_days(days, order)) for order in ORDERS}
    orders = [order for order in ORDERS if readable[order] == max(readable.values())]

    def demerit(order: str) -> tuple[int, bool, bool]:
        span = max(readings[order]) - min(readings[order])
        return span, asked not in readings[order], not (month_first and order == "mdy")

    return sorted(orders, key=demerit)
