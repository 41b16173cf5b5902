"""Opens a file, an upload or a DataFrame, and tells by its content what kind it is."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FILE_BYTES, MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wording import listed, printable, quoted
from runway_seq.files.layout import INPUT_ROW
from runway_seq.files.reading.formats import delimited
from runway_seq.files.reading.formats.frames import frame_grid
from runway_seq.files.reading.formats.records import json_table
from runway_seq.files.reading.options import ReadOptions, Upload
from runway_seq.files.reading.table.filters import named_headers
from runway_seq.files.reading.table.grid import Grid, Table, find_header, table_in
from runway_seq.files.reading.table.sections import names_departures

if TYPE_CHECKING:
    import pandas as pd

Readable: TypeAlias = "Path | str | Upload | pd.DataFrame"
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


def opened(source: Readable, options: ReadOptions) -> Text | list[Grid]:
    """Text, or the grids that may hold the table."""
    if isinstance(source, str | os.PathLike):
        source = _load(Path(source))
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
        sheets = [book.sheet_named(options.sheet)] if options.sheet else book.visible or book.sheets
        return [book.grid(sheet) for sheet in sheets] or [Grid(name, [])]
    if name.lower().endswith(".toml"):
        raise InputError(
            Message(f"{name} is a scenario, not a table; give it with ", Mention("scenario"))
        )
    if options.sheet:
        raise InputError(
            Message(Mention("sheet"), f": {name} is not a workbook; leave the option out")
        )
    return Text(name, *delimited.decode(data, name))


def grids_of(content: Text | list[Grid], options: ReadOptions) -> list[Grid]:
    if isinstance(content, Text):
        if re.match(r"\s*<(?:!doctype|html|\?xml|table)", content.text[:1000], re.IGNORECASE):
            raise InputError(f"{content.name} is HTML or XML; give a CSV, XLSX or JSON file")
        grid = _split(content.text, content.name, options)
        content = [replace(grid, code_page=content.code_page)]
    return [_out_of_one_column(grid, options) for grid in content]


def table_of(content: Text | list[Grid], options: ReadOptions) -> Table:
    if isinstance(content, Text) and re.match(
        r'\s*(?:\[\s*)*(?:\{\s*["}]|\]\s*$)', content.text[:1000]
    ):
        return json_table(content.text, content.name)
    named = named_headers(options)
    grids = grids_of(content, options)
    headers = [find_header(grid, named) or (0, -1) for grid in grids]
    # A sheet with a header and nothing below it is a template.
    merits = [
        (min(score, 2), len(grid.rows) > start + 1, not names_departures(grid.sheet or ""), score)
        for grid, (start, score) in zip(grids, headers, strict=True)
    ]
    ours = (k for k, grid in enumerate(grids) if grid.rows and INPUT_ROW in grid.rows[0])
    best = next(ours, merits.index(max(merits)))
    table = table_in(grids[best], named)
    rivals = [
        g.sheet or ""
        for g, merit in zip(grids, merits, strict=True)
        if merit[:3] == (2, True, True)
    ]
    if len(rivals) > 1 and not table.is_export:
        note = Message(
            f"sheets {listed(map(printable, rivals))} all seem to hold flights; only "
            f"{printable(grids[best].sheet or '')} was read, and ",
            Mention("sheet"),
            " picks another",
        )
        table = replace(table, warnings=(*table.warnings, note))
    return table


def _load(path: Path) -> Upload:
    try:
        if path.is_file() and path.stat().st_size > MAX_FILE_BYTES:
            raise _too_big(path.name)
        with path.open("rb") as stream:
            # A pipe has no size to ask for.
            return Upload(path.name, stream.read(-1 if path.is_file() else MAX_FILE_BYTES + 1))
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
