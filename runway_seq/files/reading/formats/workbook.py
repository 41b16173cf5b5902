"""XLSX workbooks, opened with care: a small file can unpack to more than memory holds."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.wording import quoted
from runway_seq.files.reading.formats.styling import marked_rows
from runway_seq.files.reading.table.cells import NO_VALUE, cell_text
from runway_seq.files.reading.table.grid import MAX_CELLS, Grid, too_large

_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"""[<:]c(?:>|\s(?![^<>]*?\br=["']))""")
_FAR_CELL = re.compile(rb"""r=["'](?![A-Z]\d{1,6}["'])[A-Za-z]+\d""")
# A formula whose result is an empty text has the type "str", and that is a value.
_BARE_FORMULA = re.compile(
    rb"""<c\b(?![^<>]*\bt=["']str)[^<>]*>"""
    rb"(?:<f\b[^<>]*/>|<f\b[^<>]*>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>"
)
Range = tuple[tuple[int, int], tuple[int, int]]


class Workbook:
    def __init__(self, data: bytes, name: str, most_rows: int | None) -> None:
        self.name = name
        with _refusing_damage(name):
            plain = _repacked(data, name, most_rows)
            self._has_merged_cells = b"mergeCell " in plain.getvalue()
            self._parts = zipfile.ZipFile(io.BytesIO(plain.getvalue()))
            self._book = CalamineWorkbook.from_filelike(plain)
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = tuple(sheet.name for sheet in sheets)
        self.visible = tuple(s.name for s in sheets if s.visible == SheetVisibleEnum.Visible)

    def grid(self, sheet: str) -> Grid:
        with _refusing_damage(self.name):
            marked = marked_rows(self._parts, sheet)
            cells = self._book.get_sheet_by_name(sheet)
            rows: list[list[Any]] = cells.to_python(skip_empty_area=False) if cells.height else []
            merged = cells.merged_cell_ranges if self._has_merged_cells else None
        del cells
        for row in rows:
            row[:] = [cell if type(cell) is str else _text(cell) for cell in row]
        _fill_down(rows, merged or (), self.name)
        name = self.name if len(self.sheets) == 1 else f"{self.name} (sheet {quoted(sheet)})"
        return Grid(name, rows, typed=True, sheet=sheet, sheets=self.sheets, marked=marked)


def _fill_down(rows: list[list[str]], merged: Sequence[Range], name: str) -> None:
    """A cell that is merged over several rows speaks for each of them."""
    filled = 0
    for (top, left), (bottom, _) in merged:
        below = rows[top + 1 : bottom + 1]
        if (filled := filled + len(below)) > MAX_CELLS:
            raise too_large(name)
        for row in below if left < len(rows[0] if rows else ()) else ():
            if any(row):
                row[left] = rows[top][left]


def _text(cell: object) -> str:
    if type(cell) is datetime and cell.year > 1900:
        return cell.isoformat()
    # A time of day past 24:00 comes back as a date in January 1900.
    if isinstance(cell, date) and (cell.year, cell.month) == (1900, 1):
        moment = cell if isinstance(cell, datetime) else datetime(1900, 1, cell.day)
        return cell_text(moment - datetime(1899, 12, 31))
    return cell_text(cell)


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as fault:  # a panic in calamine is no Exception
        detail = " (it is cut short)" if isinstance(fault, EOFError | zlib.error) else ""
        raise InputError(
            f"{name} is damaged or is no XLSX workbook{detail}; save it again as XLSX or CSV"
        ) from None


def _repacked(data: bytes, name: str, most_rows: int | None) -> io.BytesIO:
    """The parts that hold cells, unpacked here, where a false size cannot get past the limit."""
    plain = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(plain, "w") as copy:
        if sum(part.file_size for part in packed.infolist()) > MAX_FILE_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB; "
                "save the sheet as CSV, or split it"
            )
        parts = {p.filename: p for p in packed.infolist() if p.filename.endswith((".xml", ".rels"))}
        if not any(part.lower().endswith("workbook.xml") for part in parts):
            raise InputError(f"{name} is no XLSX workbook; unpack it, or save it as XLSX or CSV")
        for path, part in parts.items():
            with packed.open(part) as stream:
                xml = stream.read(part.file_size)
            if b"sheetData" in xml:
                _check_extent(xml, name, most_rows)
                # An error such as #REF! would otherwise pass for an empty cell.
                xml = xml.replace(b' t="e"', b' t="str"')
                xml = _BARE_FORMULA.sub(_marked, xml) if b"<f" in xml else xml
            copy.writestr(path, xml)
    plain.seek(0)
    return plain


def _marked(cell: re.Match[bytes]) -> bytes:
    place = re.search(rb"""\sr=["']\w+["']""", cell[0].partition(b">")[0])
    return b'<c%s t="str"><v>%s</v></c>' % (place[0] if place else b"", NO_VALUE.encode())


def _check_extent(xml: bytes, name: str, most_rows: int | None) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell can cost gigabytes."""
    if most_rows is not None and xml.count(b"</v></c></row>") > most_rows:
        raise too_large(name)
    width, height = _extent(xml)
    if width * height > MAX_CELLS:
        raise InputError(
            f"{name} has a sheet of {height:,} rows by {width:,} columns, over the limit of "
            f"{MAX_CELLS:,} cells; delete the stray cells, or save the table as CSV"
        )


def _extent(xml: bytes) -> tuple[int, int]:
    """Columns and rows; 0 where every cell is plainly in columns A to Z."""
    width = height = 0
    for cell in _FILLED_CELL.finditer(xml) if _FAR_CELL.search(xml) else ():
        column = 0
        for letter in cell[1].upper()[:8]:
            column = column * 26 + letter - ord("A") + 1
        width, height = max(width, column), max(height, int(cell[2][:12]))
    if _UNPLACED_CELL.search(xml):  # it follows the cell before it, in the row that holds it
        rows = re.split(rb"[<:]row\b", xml)
        numbers = (re.match(rb"""[^>]*?\br=["'](\d{1,12})""", row) for row in rows)
        height = max(height, len(rows), *(int(number[1]) for number in numbers if number))
        width += max(len(re.findall(rb"<(?:\w+:)?c[\s>/]", row)) for row in rows)
    return width, height
