"""Opens a file, an upload or a DataFrame, and tells by its content what kind it is."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FILE_BYTES, MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.wording import listed, printable, quoted
from runway_seq.files.layout import INPUT_ROW
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.formats import delimited
from runway_seq.files.reading.formats.frames import frame_grid
from runway_seq.files.reading.formats.markup import xml_tables
from runway_seq.files.reading.formats.records import json_tables
from runway_seq.files.reading.formats.ssim import is_ssim, ssim_table
from runway_seq.files.reading.options import Readable, ReadOptions, Upload
from runway_seq.files.reading.table.cells import NO_VALUE
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.filters import named_headers
from runway_seq.files.reading.table.grid import Grid, Table, find_header, table_in
from runway_seq.files.reading.table.headers import fields_of, header_score, time_header
from runway_seq.files.reading.table.sections import names_departures

_ROOM_FOR_NOTES = 1000  # rows
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old XLS workbook, or one with a password; save it as XLSX or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF": "a PDF; export the table as CSV or XLSX",
    b"PAR1": "a Parquet file; save it as CSV, or pass a DataFrame",
}


class Text(NamedTuple):
    name: str
    text: str
    code_page: str | None


class Page(NamedTuple):
    """A sheet of a workbook, or a list of a JSON or XML file."""

    name: str
    score: int  # of its header
    has_rows: bool  # a sheet with a header and nothing below it is a template
    is_ours: bool

    @property
    def leaves(self) -> bool:
        return any(map(names_departures, [self.name, *self.name.split(".")]))

    @property
    def has_flights(self) -> bool:
        return self.score >= 2 and self.has_rows


def loaded(source: Readable) -> Readable:
    return load(Path(source)) if isinstance(source, str | os.PathLike) else source


def opened(source: Readable, options: ReadOptions) -> Text | list[Grid]:
    """Text, or the grids that may hold the table."""
    if isinstance(source, str | os.PathLike):
        source = load(Path(source))
    if not isinstance(source, Upload):
        if not hasattr(source, "columns") or not hasattr(source, "reset_index"):
            raise InputError(f"cannot read a {type(source).__name__}; give a path or a DataFrame")
        return [frame_grid(source)]
    name, data = source.name if source.name.isprintable() else quoted(source.name), source.data
    if len(data) > MAX_FILE_BYTES:
        raise _too_big(name)
    for start, kind in _NOT_READ.items():
        if data.startswith(start):
            raise InputError(f"{name} is {kind}")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from runway_seq.files.reading.formats.workbook import Workbook

        book = Workbook(data, name, _most_rows(options))
        asked = _asked_sheet(book.sheets, options, name)
        sheets = [asked] if asked else book.visible or book.sheets
        return [book.grid(sheet) for sheet in sheets] or [Grid(name, [])]
    if name.lower().endswith(".toml"):
        raise InputError(
            Message(f"{name} is a scenario, not a table; give it with ", Mention("scenario"))
        )
    loosely = "encoding" in options.standing
    return Text(name, *delimited.decode(data, name, options.encoding, loosely=loosely))


def sheet_named(sheets: Sequence[str], text: str) -> str | None:
    """By name, in any letter case, or by number from 1."""
    known = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known |= {part.casefold(): sheet for sheet in reversed(sheets) for part in sheet.split(".")}
    known |= {sheet.strip().casefold(): sheet for sheet in sheets}
    return known.get(text.strip().casefold())


def _asked_sheet(sheets: Sequence[str], options: ReadOptions, name: str) -> str | None:
    found = sheet_named(sheets, options.sheet) if options.sheet else None
    if found or not options.sheet or "sheet" in options.standing:
        return found
    if not sheets:
        told = f": {name} is not a workbook; leave the option out"
        raise InputError(Message(Mention("sheet"), told))
    raise InputError(
        Message(
            f"{name} has no sheet {quoted(options.sheet)}; give ",
            Mention("sheet"),
            f" one of {listed(map(quoted, sheets), 20)}",
        )
    )


def grids_of(content: Text | list[Grid], options: ReadOptions) -> list[Grid]:
    if isinstance(content, Text):
        grid = _split(content.text, content.name, options)
        content = [replace(grid, code_page=content.code_page)]
    return [_out_of_one_column(grid, options) for grid in content]


def table_of(content: Text | list[Grid], options: ReadOptions) -> tuple[Table, str | None]:
    """The table of flights, and the sheet of departures that stands beside it, if any."""
    named = named_headers(options)
    tables = _records_in(content, options) if isinstance(content, Text) else []
    if isinstance(content, Text):
        sheets = [table.grid.sheet for table in tables if table.grid.sheet]
        if asked := _asked_sheet(sheets, options, content.name):
            tables = [table for table in tables if table.grid.sheet == asked]
    grids = [] if tables else grids_of(content, options)
    pages = [_page_of(grid, named) for grid in grids] or [
        Page(t.grid.sheet or "", header_score(list(t.columns), named), True, False) for t in tables
    ]
    leaving = options.operation == "departure"
    merits = [(p.is_ours, min(p.score, 2), p.has_rows, p.leaves == leaving, p.score) for p in pages]
    best = merits.index(max(merits))
    if tables:
        table = replace(tables[best], is_called_departures=pages[best].leaves)
    else:
        table = table_in(grids[best], named, skipping=bool(options.skip_bad_rows))
        table = _worked_out(_with_marks(table), options) if table.grid.typed else table
    others = [page for page in pages if page.has_flights and page is not pages[best]]
    if table.is_export:
        return table, None
    if rivals := [page.name for page in others if page.leaves == pages[best].leaves]:
        table = replace(table, warnings=(*table.warnings, _which_sheet(pages[best].name, rivals)))
    beside = [page.name for page in others if page.leaves and not pages[best].leaves]
    return table, next(iter(beside), None)


def _records_in(content: Text, options: ReadOptions) -> list[Table]:
    name, text, _ = content
    # A pasted feed may bring a comment or a code fence along. Blank lines keep the line numbers.
    if re.match(r"\s*(?:(?://|#|```)[^\n]*\n\s*){1,20}[\[{]", text[:1000]):
        text = re.sub(r"(?m)^[ \t]*(?://|#|```).*", "", text)
    if re.match(r'\s*(?:\[\s*)*(?:\{\s*["}]|\]\s*$)', text[:1000]):
        return json_tables(text, name)
    if re.match(r"\s*<(?:[?!]|\w[^<>]*>\s*<)", text[:5000]):
        return xml_tables(text, name)
    return [ssim_table(text, name, options)] if is_ssim(text) else []


def _page_of(grid: Grid, named: frozenset[str]) -> Page:
    start, score = find_header(grid, named) or (0, -1)
    is_ours = bool(grid.rows) and INPUT_ROW in grid.rows[0]
    return Page(grid.sheet or "", score, len(grid.rows) > start + 1, is_ours)


def _which_sheet(read: str, rivals: list[str]) -> str:
    return doubt(
        "",
        f"sheets {listed(map(printable, [read, *rivals]))} all seem to hold flights, and only "
        f"{printable(read)} was read",
        answers=[(Remedy("sheet", read), "if that is right"), (Remedy("sheet", rivals[0]), "")],
        offers=[Remedy("sheet", name) for name in rivals[1:5]],
    )


def _with_marks(table: Table) -> Table:
    """Hidden and struck rows get a column of flags, so that they can be asked about and dropped."""
    marks = {
        header: ["yes" if row in rows else "no" for row in table.rows]
        for header, rows in table.grid.marked.items()
        if not table.is_export and not rows.isdisjoint(table.rows)
    }
    return replace(table, columns=table.columns | marks) if marks else table


def _worked_out(table: Table, options: ReadOptions) -> Table:
    """Refuses a formula with no stored value, unless its column is of no use."""
    told = "is a formula with no stored value; open the workbook in a spreadsheet and save it"
    if NO_VALUE in table.columns:
        raise InputError(f"{table.name}: a header {told}")
    faults, notes = Faults(table, skipping=bool(options.skip_bad_rows)), []
    named = {table.find(header) for header in options.columns.values()}
    for header, cells in table.columns.items():
        if NO_VALUE not in cells:
            continue
        fields = {"eta"} if time_header(header) else fields_of(header).keys()
        if header in named or fields - options.columns.keys():
            for index in (index for index, cell in enumerate(cells) if cell == NO_VALUE):
                faults.add(index, header, told)
        elif not fields:
            notes.append(doubt(header, f"a cell in column {printable(header)} {told}"))
    faults.refuse_any(range(len(table.rows)))
    return replace(faults.without_faulty(), warnings=(*table.warnings, *notes))


def load(path: Path) -> Upload:
    try:
        if path.is_file() and path.stat().st_size > MAX_FILE_BYTES:
            raise _too_big(path.name)
        with path.open("rb") as stream:
            # A pipe has no size to ask for.
            data = stream.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)
        return Upload(path.name, data, path.absolute())
    except OSError as fault:
        raise InputError(f"cannot read {path}: {fault.strerror}; check the path") from None
    except UnicodeError:
        raise InputError(f"cannot read {str(path)!r}; check the path") from None


def _too_big(name: str) -> InputError:
    return InputError(f"{name} is over the limit of {MAX_FILE_BYTES // 10**6} MB; split it")


def _most_rows(options: ReadOptions) -> int | None:
    """Without a filter, a file that is plainly too long is refused before it is read through."""
    return None if options.where or options.date else MAX_FLIGHTS + _ROOM_FOR_NOTES


def _split(text: str, name: str, options: ReadOptions) -> Grid:
    return delimited.split(text, name, named_headers(options), _most_rows(options))


def _out_of_one_column(grid: Grid, options: ReadOptions) -> Grid:
    """A CSV that a spreadsheet opened with the wrong separator has each line in one cell."""
    if any(any(row[1:]) for row in grid.rows):
        return grid
    lines = [" ".join(row[0].splitlines()) if row else "" for row in grid.rows]
    if not re.search(r"[,;\t]", "".join(lines[:5])):
        return grid
    inner = _split("\n".join(lines), grid.name, options)
    return replace(grid, rows=inner.rows, delimiter=inner.delimiter, typed=False)
