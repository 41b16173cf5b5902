"""The rows of a long sheet, written straight into the workbook as XML.

XlsxWriter keeps an object for each cell, which costs a season several times the time and memory.
So it writes everything but these rows, and they are let into its file afterwards.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache
from html import escape
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.zones import changes_of_offset
from runway_seq.domain.wording import printable
from runway_seq.files.export.schedule import Cell, Column, exact_text, zone_name

MAX_TEXT = 32_767  # UTF-16 units in a cell
_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 digits
_PLAIN_NUMBER = re.compile(r"0|-?[1-9]\d{0,9}|-?(?:0|[1-9]\d{0,5})\.\d{0,3}[1-9]")
_UNIX_DAY = 25_569  # 1 January 1970 in a spreadsheet's count of days
_NOT_XML = re.compile(r"_(?=x[0-9a-fA-F]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
# Above this, cells go without their addresses, so that the sheet stays within the reader's limit.
_MOST_ADDRESSED = 100_000
_BATCH = 2000  # rows or strings
_SHEET, _STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"


class Styles(NamedTuple):
    """Numbers in the workbook's list of styles."""

    text: int  # so that editing it makes no formula or number of it
    dated: int
    clock: int


def with_rows(
    book: bytes, columns: Sequence[Column], clock: Clock, styles: Styles
) -> tuple[bytes, int]:
    """The workbook with these below the header of its first sheet, and its size unpacked."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    strings = parts.pop(_STRINGS, b"").decode()
    rows = _Rows(columns, clock, styles, strings.count("<si>"))
    pieces = {_SHEET: rows.sheet(parts.pop(_SHEET).decode()), _STRINGS: rows.strings(strings)}
    # Entries opened by name bear a fixed date, so the bytes depend on the content alone.
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as new:
        for name, data in parts.items():
            with new.open(name, "w") as stream:
                stream.write(data)
        for name, texts in pieces.items():
            with new.open(name, "w") as stream:
                stream.writelines(text.encode(errors="replace") for text in texts)
        size = sum(part.file_size for part in new.infolist())
    return out.getvalue(), size


def is_too_long(text: str) -> bool:
    return len(text) > MAX_TEXT // 2 and len(text.encode("utf-16-le", "replace")) > 2 * MAX_TEXT


def fits(number: float | Fraction) -> bool:
    if isinstance(number, Fraction):
        return Fraction(repr(float(number))) == number
    return math.isfinite(number) if isinstance(number, float) else abs(number) < _EXACT_BELOW


class _Rows:
    """A cell's XML is made without its start, `<c`, which the address follows."""

    def __init__(self, columns: Sequence[Column], clock: Clock, styles: Styles, used: int) -> None:
        self.columns, self.clock, self.styles, self.used = columns, clock, styles, used
        self.height = max((len(column.cells) for column in columns), default=0)
        self.is_addressed = self.height <= _MOST_ADDRESSED
        self.decimals = 16 if self.is_addressed else 9  # nine are a ten-thousandth of a second
        self.numbers: dict[str, int] = {}  # of the shared strings
        self._steady_offset_s = cache(self._offset_all_day_s)

    def sheet(self, xml: str) -> Iterator[str]:
        from xlsxwriter.utility import xl_col_to_name

        letters = [xl_col_to_name(place) for place in range(len(self.columns))]
        extent = f'<dimension ref="A1:{letters[-1]}{self.height + 1}"/>'
        head, _, tail = re.sub(r"<dimension [^>]*>", extent, xml).partition("</sheetData>")
        yield head.partition('<row r="2"')[0]
        for start in range(0, self.height, _BATCH):
            cells = [self._cells(column, start) for column in self.columns]
            if not self.is_addressed:
                yield "".join(f"<row><c{'<c'.join(row)}</row>" for row in zip(*cells, strict=True))
                continue
            numbers = list(map(str, range(start + 2, start + 2 + len(cells[0]))))
            placed = (
                [
                    f'<c r="{at}{n}"{c}' if c != "/>" else ""
                    for n, c in zip(numbers, own, strict=True)
                ]
                for at, own in zip(letters, cells, strict=True)
            )
            rows = zip(numbers, zip(*placed, strict=True), strict=True)
            yield "".join(f'<row r="{number}">{"".join(row)}</row>' for number, row in rows)
        yield f"</sheetData>{tail}"

    def strings(self, xml: str) -> Iterator[str]:
        yield re.sub(r' count="\d+" uniqueCount="\d+"', "", xml, count=1).rpartition("</sst>")[0]
        texts = list(self.numbers)
        for start in range(0, len(texts), _BATCH):
            yield "".join(map(_shared, texts[start : start + _BATCH]))
        yield "</sst>"

    def _cells(self, column: Column, start: int) -> list[str]:
        cells = column.cells[start : start + _BATCH]
        if column.times_s is not None:
            times = zip(cells, column.times_s[start : start + _BATCH], strict=True)
            return [self._time(cell, time_s) or self._cell(cell, column) for cell, time_s in times]
        if set(map(type, cells)) <= {int, str, type(None)}:  # equal cells are then spelt alike
            known = {cell: self._cell(cell, column) for cell in dict.fromkeys(cells)}
            return list(map(known.__getitem__, cells))
        return [self._cell(cell, column) for cell in cells]

    def _cell(self, cell: object, column: Column) -> str:
        if type(cell) is int and abs(cell) < _EXACT_BELOW:
            return f"><v>{cell}</v></c>"
        if cell is None or cell == "":
            return "/>"
        if type(cell) is not str:
            return self._other(cell) or self._cell(_spelt(cell), column._replace(is_users=False))
        if column.is_users and _PLAIN_NUMBER.fullmatch(cell):
            return f"><v>{cell}</v></c>"
        if is_too_long(cell):
            row = next((n for n, each in enumerate(column.cells, 2) if str(each) == cell), 2)
            raise InputError(
                f"row {row}, column {printable(column.header)} would have {len(cell):,} "
                f"characters, and a workbook's cell holds {MAX_TEXT:,}; export it as CSV or JSON"
            )
        number = self.numbers.setdefault(cell, self.used + len(self.numbers))
        style = f' s="{self.styles.text}"' if self.is_addressed or not cell[0].isalnum() else ""
        return f'{style} t="s"><v>{number}</v></c>'

    def _other(self, cell: object) -> str | None:
        if isinstance(cell, bool):
            return f' t="b"><v>{cell:d}</v></c>'
        if isinstance(cell, date):
            moment = cell if isinstance(cell, datetime) else datetime(*cell.timetuple()[:3])
            since = moment.replace(tzinfo=None) - datetime(1970, 1, 1)
            return self._days(_UNIX_DAY + since / timedelta(days=1), self.styles.dated)
        if isinstance(cell, int | float | Fraction) and fits(cell):
            return f"><v>{float(cell)!r}</v></c>"
        return None

    def _time(self, text: Cell, time_s: int | None) -> str | None:
        """A date cell, unless that would lose what the text says."""
        clock = self.clock
        if time_s is None:
            return None
        if clock.kind == "clock" and time_s >= 0 and not str(text).endswith("+0"):
            return self._days(time_s / DAY_S, self.styles.clock)
        if clock.kind != "dated":
            return None
        if (offset_s := self._steady_offset_s(time_s // DAY_S)) is None:
            offset_s = _unambiguous_offset_s(time_s, clock)
        if offset_s is None:
            return None
        return self._days(_UNIX_DAY + (time_s + offset_s) / DAY_S, self.styles.dated)

    def _offset_all_day_s(self, day: int) -> int | None:
        if any(changes_of_offset(self.clock.zone, (day - 1) * DAY_S, (day + 2) * DAY_S)):
            return None
        return _unambiguous_offset_s(day * DAY_S, self.clock)

    def _days(self, days: float, style: int) -> str:
        return f' s="{style}"><v>{days:.{self.decimals}f}</v></c>'


def _spelt(cell: object) -> str:
    return exact_text(cell) if isinstance(cell, Fraction) else str(cell)


def _shared(text: str) -> str:
    if text.isalnum():
        return f"<si><t>{text}</t></si>"
    space = ' xml:space="preserve"' * (text != text.strip())
    safe = _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(text, quote=False))
    return f"<si><t{space}>{safe}</t></si>"


def _unambiguous_offset_s(time_s: int, clock: Clock) -> int | None:
    """None in the hour that the clocks repeat, and in a zone with no name to write beside it."""
    local = clock.local(time_s)
    offset = local.utcoffset()
    if offset is None:
        return 0
    if offset != local.replace(fold=1 - local.fold).utcoffset() or not zone_name(clock.zone):
        return None
    return int(offset.total_seconds())
