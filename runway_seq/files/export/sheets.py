"""Columns as CSV and XLSX. Users' text stays text: no cell ever becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.files.export.schedule import Column, exact_text, zone_name
from runway_seq.files.export.summary import NOTICE, Section
from runway_seq.files.layout import defuse

_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 digits
_PLAIN_NUMBER = re.compile(r"0|-?[1-9]\d{0,9}|-?(?:0|[1-9]\d{0,5})\.\d{0,3}[1-9]")
_UNIX_DAY = 25_569  # 1 January 1970 in a spreadsheet's count of days
_MAX_ROWS, _MAX_COLUMNS = 1_048_576, 16_384


def csv_bytes(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(defuse, headers))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = out.getvalue()
    # Excel needs the mark to read accents; without accents it would only trip scripts.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def _csv_cell(cell: object) -> object:
    if cell is None or type(cell) in (int, float):
        return cell
    return exact_text(cell) if isinstance(cell, Fraction) else defuse(str(cell))


class Book:
    """A workbook whose bytes depend on its content alone."""

    def __init__(self) -> None:
        import xlsxwriter

        self._out = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._out, {"in_memory": True, "remove_timezone": True})
        self._book.set_properties({"created": datetime(2000, 1, 1), "comments": NOTICE})
        style = self._book.add_format
        self._header = style({"bold": True, "bg_color": "#DCE6F1", "bottom": 1})
        self._title = style({"bold": True, "font_size": 13})
        self._left = style({"align": "left"})
        self._text = style({"num_format": "@"})  # so that editing it makes no formula either
        self._dated = style({"num_format": "yyyy-mm-dd hh:mm:ss"})
        self._clock = style({"num_format": "[hh]:mm:ss"})

    def add_columns(self, name: str, columns: Sequence[Column], clock: Clock) -> None:
        height = max((len(column.cells) for column in columns), default=0)
        if height >= _MAX_ROWS or len(columns) > _MAX_COLUMNS:
            raise InputError("the table is over the limits of a workbook; export it as CSV")
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, height, max(0, len(columns) - 1))
        for place, column in enumerate(columns):
            self._write(sheet, 0, place, column.header, self._header)
            widest = max((len(str(cell or "")) for cell in column.cells[:500]), default=0)
            sheet.set_column(place, place, min(40, max(widest, len(column.header) + 2) + 2))
            for row, cell in enumerate(column.cells, 1):
                # Nearly every cell is a small integer or plain text, which need no more tests.
                if type(cell) is int and abs(cell) < _EXACT_BELOW:
                    sheet.write_number(row, place, cell)
                elif column.times_s is not None and isinstance(cell, str):
                    self._write_time(sheet, row, place, cell, column.times_s[row - 1] or 0, clock)
                elif column.is_users and _PLAIN_NUMBER.fullmatch(str(cell)):
                    sheet.write_number(row, place, float(str(cell)))
                elif type(cell) is str and cell.isascii() and cell[:1].isalnum():
                    sheet.write_string(row, place, cell, self._text)
                else:
                    self._write(sheet, row, place, cell)

    def add_sections(self, name: str, sections: Sequence[Section]) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.set_column(0, 0, 28)
        sheet.set_column(1, 3, 22)
        row = 0
        for section in sections:
            self._write(sheet, row, 0, section.title, self._title)
            for cells in [section.header] * bool(section.header) + list(section.rows):
                row += 1
                style = self._header if cells is section.header else self._left
                for place, cell in enumerate(cells):
                    self._write(sheet, row, place, cell, style)
            row += 2

    def close(self) -> bytes:
        self._book.close()
        return self._out.getvalue()

    def _write_time(
        self, sheet: Any, row: int, place: int, text: str, time_s: int, clock: Clock
    ) -> None:
        """A date cell, unless that would lose what the text says."""
        if clock.kind == "clock" and time_s >= 0 and not text.endswith("+0"):
            sheet.write_number(row, place, time_s / DAY_S, self._clock)
        elif clock.kind == "dated" and (wall_s := _unambiguous_wall_s(time_s, clock)) is not None:
            sheet.write_number(row, place, _UNIX_DAY + wall_s / DAY_S, self._dated)
        else:
            self._write(sheet, row, place, text)

    def _write(self, sheet: Any, row: int, place: int, cell: object, style: Any = None) -> None:
        if cell is None or cell == "":
            return
        if isinstance(cell, bool):
            sheet.write_boolean(row, place, cell, style)
        elif isinstance(cell, date):
            sheet.write_datetime(row, place, cell, self._dated)
        elif isinstance(cell, int | float | Fraction) and _fits(cell):
            sheet.write_number(row, place, float(cell), style)
        else:
            text = exact_text(cell) if isinstance(cell, Fraction) else str(cell)
            text = text.encode(errors="replace").decode()
            if text.startswith("<r>"):  # XlsxWriter would take this for its own markup
                sheet.write_rich_string(row, place, "<", "r", text[2:])
            else:
                sheet.write_string(row, place, text, style or self._text)


def _fits(number: float | Fraction) -> bool:
    if isinstance(number, Fraction):
        return Fraction(repr(float(number))) == number
    return math.isfinite(number) if isinstance(number, float) else abs(number) < _EXACT_BELOW


def _unambiguous_wall_s(time_s: int, clock: Clock) -> int | None:
    """None in the hour that the clocks repeat, and in a zone with no name to write beside it."""
    local = clock.local(time_s)
    offset = local.utcoffset()
    if offset is None:
        return time_s
    if offset != local.replace(fold=1 - local.fold).utcoffset() or not zone_name(clock.zone):
        return None
    return time_s + int(offset.total_seconds())
