"""One reader for flight lists, batches, matrices and schedules.

A file passes through `formats`, `table`, `times` and `kinds`, in that order.
"""

import gc
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple, TypeVar

from runway_seq.domain.checking.batch_schedule import BatchSchedule
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList, Schedule
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times.dates import date_of
from runway_seq.domain.wake.separation import Separation
from runway_seq.files.layout import FileSource
from runway_seq.files.reading.formats.sources import Readable, Text, grids_of, opened, table_of
from runway_seq.files.reading.kinds.batches import read_batch, read_patterns
from runway_seq.files.reading.kinds.flights import FlightReader
from runway_seq.files.reading.kinds.matrices import read_matrix
from runway_seq.files.reading.kinds.orlib import is_orlib, read_orlib
from runway_seq.files.reading.kinds.schedules import schedule_in
from runway_seq.files.reading.options import ColumnNeeded, ReadOptions, Upload
from runway_seq.files.reading.table.columns import Columns
from runway_seq.files.reading.table.filters import filtered
from runway_seq.files.reading.table.headers import FIELDS

__all__ = [
    "FIELDS",
    "ColumnNeeded",
    "Preview",
    "ReadOptions",
    "Upload",
    "preview",
    "read_arrivals",
    "read_plan",
    "read_schedule",
    "read_separation",
]

_AS_IT_IS = ReadOptions()
_Read = TypeVar("_Read", FlightList, Batch)


class Preview(NamedTuple):
    """What a person needs to choose the reading options."""

    sheets: tuple[str, ...]
    sheet: str | None
    headers: tuple[str, ...]
    values: dict[str, tuple[str, ...]]  # by header, the commonest first
    rows: int
    columns: dict[str, str]  # field -> header, as far as they could be found
    days: tuple[date, ...]  # of the rows that `where` keeps
    airport_header: str | None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for cycles would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_arrivals(source: Readable, options: ReadOptions = _AS_IT_IS) -> Arrivals:
    """A flight list, a batch or an OR-Library file, whichever the content shows."""
    content = opened(source, options)
    if isinstance(content, Text) and is_orlib(content.text):
        if options.columns or options.where or options.date:
            raise InputError(
                Message(
                    f"{content.name} is an OR-Library file, which has no columns or dates; "
                    "leave out ",
                    Mention("column"),
                    ", ",
                    Mention("where"),
                    " and ",
                    Mention("date"),
                )
            )
        return _from_file(read_orlib(content.text, content.name), source)
    table = table_of(content, options)
    del content
    columns = Columns(filtered(table, options))
    columns.choose(options, "arrivals")
    if "eta" in columns.used:
        return _from_file(FlightReader(columns, options).flight_list(len(table.rows)), source)
    if options.date:
        raise InputError(
            Message(Mention("date"), f": {table.name} is a batch, which has no times; leave it out")
        )
    return _from_file(read_batch(columns, len(table.rows) - len(columns.table.rows)), source)


def read_schedule(source: Readable, options: ReadOptions = _AS_IT_IS) -> Schedule:
    """An export, edited or not, or any table of flights with runways and landing times."""
    schedule = read_plan(source, options)
    if isinstance(schedule, BatchSchedule):
        raise InputError(
            f"{schedule.arrivals.source.name} holds a batch's patterns, with no time for each "
            "landing; give a schedule of flights"
        )
    return schedule


@_collector_paused()
def read_plan(source: Readable, options: ReadOptions = _AS_IT_IS) -> Schedule | BatchSchedule:
    """Like `read_schedule`, but it also takes the patterns of a batch that is too large to list."""
    table = table_of(opened(source, options), options)
    columns = Columns(filtered(table, options))
    if table.is_export and {"run", "count"} <= table.columns.keys():
        columns.choose(options, "arrivals")
        return read_patterns(columns)
    columns.choose(options, "schedule")
    return schedule_in(columns, options, len(table.rows))


def read_separation(source: Readable, kind: type[Separation] = Separation) -> Separation:
    """A matrix in seconds; of a workbook, the first sheet that holds one."""
    faults = []
    for grid in grids_of(opened(source, _AS_IT_IS), _AS_IT_IS):
        try:
            return read_matrix(grid, kind)
        except InputError as fault:
            faults.append((len(grid.rows), fault))
    raise max(faults, key=lambda found: found[0])[1]


@_collector_paused()
def preview(source: Readable, options: ReadOptions = _AS_IT_IS) -> Preview:
    """Refuses only a source that holds no table; what is wrong within it is left for reading."""
    content = opened(source, options)
    if isinstance(content, Text) and is_orlib(content.text):
        return Preview((), None, (), {}, 0, {}, (), None)
    table = table_of(content, options)
    values = {
        header: tuple(text for text, _ in Counter(filter(None, cells)).most_common(50))
        for header, cells in table.columns.items()
    }
    columns, days = Columns(table), set()
    with suppress(InputError):
        columns = Columns(filtered(table, options))
    with suppress(InputError):
        columns.choose(options, "arrivals")
        if "eta" in columns.used:
            reader = FlightReader(columns, replace(options, date=None))
            each = reader.days() if reader.timeline.has_dates else []
            days = {each[index] for index in reader.order if each}
    return Preview(
        table.grid.sheets,
        table.grid.sheet,
        tuple(values),
        values,
        len(table.rows),
        columns.used,
        tuple(map(date_of, sorted(day for day in days if day is not None))),
        columns.used.get("airport"),
    )


def _from_file(arrivals: _Read, source: Readable) -> _Read:
    if not isinstance(source, str | os.PathLike):
        return arrivals
    path = Path(source).absolute()
    return replace(arrivals, source=FileSource(**vars(arrivals.source), path=path))
