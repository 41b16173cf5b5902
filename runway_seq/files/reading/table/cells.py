"""Single cells. Whatever the source, the reader sees them as text."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from runway_seq.domain.times.clock import DAY_S
from runway_seq.files.layout import spell_day_time

_BLANK_WORDS = ("NA", "N/A", "#N/A", "N.A.", "<NA>", "NULL", "NONE", "NaN", "NaT", "\\N")
BLANKS = frozenset(
    ["", "-", "--", "---", "--:--", "\N{EN DASH}", "\N{EM DASH}"]
    + [spell(word) for word in _BLANK_WORDS for spell in (str, str.upper, str.lower, str.title)]
)
NO_VALUE = "=(no stored value)"  # stands for a formula that no spreadsheet has worked out
_NUMBER = re.compile(
    r"[+-]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:[eE][+-]?\d{1,3})?|\d{1,40}/\d{1,40}"
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,\s'_\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_FULL_WIDTH = re.compile("[\uff0b-\uff19]")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def cell_text(value: object) -> str:
    """A typed cell of a workbook, a DataFrame or JSON, spelt so that nothing is lost."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if value != value else repr(float(value)).removesuffix(".0")
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        time_s = round(value.total_seconds())
        return spell_day_time(time_s, count_days=not 0 <= time_s < DAY_S)
    if isinstance(value, list | tuple):
        return " ".join(map(cell_text, value))
    return str(value)


def plain_name(text: str) -> str:
    """A program that took runway 27 for a number may have written it back as 27.0."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def decimal_mark(texts: Iterable[str], delimiter: str) -> str:
    """The mark that a column's numbers show to be decimal, else the one usual in such a file."""
    for text in texts:
        marks = re.findall(r"[.,]", text)
        if marks and not _EITHER_WAY.fullmatch(text):
            thousands = len(marks) > 1 and len(set(marks)) == 1
            return {".": ",", ",": "."}[marks[0]] if thousands else str(marks[-1])
    return "," if delimiter == ";" else "."


def parse_number(text: str, mark: str, *, whole: bool = False) -> Fraction:
    """An exact number. Raises ValueError with the end of a sentence about `text`.

    1.500 is a thousand and a half to some, and one and a half to others. It is read only where
    the decimal `mark` and the kind of number that is due, `whole` or not, point the same way.
    """
    text = unicodedata.normalize("NFKC", text) if _FULL_WIDTH.search(text) else text
    text = text.replace("\N{MINUS SIGN}", "-")
    if (doubt := _EITHER_WAY.fullmatch(text)) and (doubt[1] == mark) == whole:
        raise ValueError("may have a decimal mark or a thousands separator; write it without")
    grouped = _GROUPED.fullmatch(text)
    if grouped and (whole or not doubt):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text) or re.search(r"/0+$", text):
        raise ValueError("is not a number")
    return Fraction(text)
