"""What a file holds, column by column, even where reading it would be refused."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.times.dates import date_of
from runway_seq.files.reading.columns import ledger
from runway_seq.files.reading.columns.calendar import SERIES
from runway_seq.files.reading.columns.choice import choose
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.kinds.flights import FlightReader
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.filters import filtered
from runway_seq.files.reading.table.grid import Table

_MOST_VALUES = 50
_NOTHING: Mapping[str, Any] = {}


class Preview(NamedTuple):
    """What a person needs to choose the reading options."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    headers: tuple[str, ...] = ()
    values: Mapping[str, tuple[str, ...]] = _NOTHING  # by header, the commonest first
    rows: int = 0
    columns: Mapping[str, str] = _NOTHING  # field -> header, as far as they were found
    days: tuple[date, ...] = ()  # of the rows that `where` keeps
    airport_header: str | None = None
    uses: Mapping[str, str] = _NOTHING  # by header: what it was taken for, or why not
    is_series: bool = False


def preview_of(table: Table, options: ReadOptions) -> Preview:
    values = {
        header: tuple(text for text, _ in Counter(filter(None, cells)).most_common(_MOST_VALUES))
        for header, cells in table.columns.items()
    }
    kept, days = table, set()
    with suppress(InputError):
        kept = filtered(table, options)
    columns = Columns(kept, replace(options, date=None))
    with suppress(InputError):
        choose(columns, "arrivals")
    used, uses = dict(columns.used), ledger.account(columns)
    is_series = bool(columns.headers(*SERIES))
    with suppress(InputError):
        if columns.headers("eta", "takeoff", "off_block") and not is_series:
            reader = FlightReader(columns)
            each = reader.days() if reader.timeline.has_dates else []
            days = {each[index] for index in reader.order if each}
    return Preview(
        table.grid.sheets,
        table.grid.sheet,
        tuple(values),
        values,
        len(table.rows),
        used,
        tuple(map(date_of, sorted(day for day in days if day is not None))),
        used.get("airport"),
        {header: uses[header] for header in values},
        is_series,
    )
