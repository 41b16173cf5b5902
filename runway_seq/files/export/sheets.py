"""Columns as CSV and XLSX. Users' text stays text: no cell ever becomes a formula."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.times.clock import Clock
from runway_seq.files.export.cells import MAX_TEXT, Styles, fits, is_too_long, with_rows
from runway_seq.files.export.schedule import Column, exact_text
from runway_seq.files.export.summary import NOTICE, Section
from runway_seq.files.layout import defuse

HEADER = {"bold": True, "bg_color": "#DCE6F1", "bottom": 1}
_A4 = 9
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
    """A workbook with these columns on its first sheet. Its bytes depend on its content alone."""

    def __init__(self, name: str, columns: Sequence[Column], clock: Clock) -> None:
        import xlsxwriter

        height = max((len(column.cells) for column in columns), default=0)
        if height >= _MAX_ROWS or len(columns) > _MAX_COLUMNS:
            raise InputError("the table is over the limits of a workbook; export it as CSV")
        self._columns, self._clock, self._out = columns, clock, io.BytesIO()
        self._formats: dict[object, Any] = {}
        self._book = xlsxwriter.Workbook(self._out, {"in_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1), "comments": NOTICE})
        sheet = self.add_sheet(name)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, height, max(0, len(columns) - 1))
        for place, column in enumerate(columns):
            if is_too_long(column.header):
                raise InputError(f"the header of column {place + 1} is too long for a workbook")
            self.write(sheet, 0, place, column.header, HEADER)
            widest = max((len(str(cell or "")) for cell in column.cells[:500]), default=0)
            sheet.set_column(place, place, min(40, max(widest, len(column.header) + 2) + 2))
        # A style gets its number by being used. The real rows take the place of this one.
        codes = ("@", "yyyy-mm-dd hh:mm:ss", "[hh]:mm:ss")
        self._styles = [self._format({"num_format": code}) for code in codes]
        for place, style in enumerate(self._styles):
            sheet.write_blank(1, place, None, style)

    def add_sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer(f"&L&8{NOTICE}&R&8&A, page &P of &N")
        return sheet

    def add_sections(self, name: str, sections: Sequence[Section]) -> None:
        sheet = self.add_sheet(name)
        sheet.set_column(0, 0, 28)
        sheet.set_column(1, 3, 22)
        row = 0
        for section in sections:
            self.write(sheet, row, 0, section.title, {"bold": True, "font_size": 13})
            for cells in [section.header] * bool(section.header) + list(section.rows):
                row += 1
                looks = HEADER if cells is section.header else {"align": "left"}
                for place, cell in enumerate(cells):
                    self.write(sheet, row, place, cell, looks)
            row += 2

    def write(
        self,
        sheet: Any,
        row: int,
        place: int,
        cell: object,
        looks: Mapping[str, Any],
        width: int = 1,
    ) -> None:
        """`width` is in cells. Text that no cell can hold is cut, and says so."""
        style = self._format(looks)
        if width > 1:
            sheet.merge_range(row, place, row, place + width - 1, "", style)
        if cell is None or cell == "":
            sheet.write_blank(row, place, None, style)
        elif isinstance(cell, int | float) and fits(cell):
            sheet.write_number(row, place, float(cell), style)
        else:
            text = str(cell).encode(errors="replace").decode()
            if is_too_long(text):
                text = f"{text[: MAX_TEXT // 3]} ... (cut from {len(text):,} characters)"
            if text.startswith("<r>"):  # XlsxWriter would take this for its own markup
                sheet.write_rich_string(row, place, "<", "r", text[2:], style)
            else:
                sheet.write_string(row, place, text, style)

    def close(self) -> bytes:
        self._book.close()
        if not self._columns:
            return self._out.getvalue()
        styles = Styles(*(style.xf_index for style in self._styles))
        data, unpacked = with_rows(self._out.getvalue(), self._columns, self._clock, styles)
        if unpacked > MAX_FILE_BYTES:
            raise InputError(
                f"the workbook would unpack to {unpacked / 10**6:.0f} MB, and one over "
                f"{MAX_FILE_BYTES // 10**6} MB cannot be read back; export it as CSV"
            )
        return data

    def _format(self, looks: Mapping[str, Any]) -> Any:
        if (key := tuple(looks.items())) not in self._formats:
            self._formats[key] = self._book.add_format(dict(looks))
        return self._formats[key]
