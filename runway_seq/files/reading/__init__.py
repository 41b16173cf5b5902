"""One reader for flight lists, batches, matrices and schedules.

A file passes through `formats`, `table`, `columns`, `times` and `kinds`, in that order.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from runway_seq.domain.checking.batch_schedule import BatchSchedule
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList, Schedule, Source
from runway_seq.domain.messages import Doubt, Mention, Message, Remedy, joined
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import counted, listed, quoted
from runway_seq.files.layout import FileSource
from runway_seq.files.reading.columns.choice import choose, field_named
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.formats import sources
from runway_seq.files.reading.formats.sources import Text, grids_of, load, loaded, opened, table_of
from runway_seq.files.reading.inspection import Preview, preview_of
from runway_seq.files.reading.kinds.batches import read_batch, read_patterns
from runway_seq.files.reading.kinds.flights import FlightReader
from runway_seq.files.reading.kinds.joining import joined_traffic
from runway_seq.files.reading.kinds.landed import landed_in
from runway_seq.files.reading.kinds.matrices import read_matrix
from runway_seq.files.reading.kinds.orlib import is_orlib, read_orlib
from runway_seq.files.reading.kinds.schedules import schedule_in
from runway_seq.files.reading.options import ColumnNeeded, Readable, ReadOptions, Upload
from runway_seq.files.reading.table.filters import filtered, fitted, header_in
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import FIELDS, fields_of

__all__ = [
    "FIELDS",
    "ColumnNeeded",
    "Preview",
    "ReadOptions",
    "Upload",
    "load",
    "loaded",
    "preview",
    "read_arrivals",
    "read_landed",
    "read_plan",
    "read_schedule",
    "read_separation",
    "refuse_doubts",
]

_AS_IT_IS = ReadOptions()
_Read = TypeVar("_Read", bound=FlightList | Batch)


_OF_DEPARTURES = ("takeoff", "off_block", "route", "ctot", "taxi_s", "departure_flight")
_OF_ARRIVALS = ("eta", "scheduled", "airport", "origin")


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
    source = loaded(source)
    content = opened(source, options)
    if isinstance(content, Text) and is_orlib(content.text):
        _refuse_options_for_tables(content.name, options)
        return _finished(read_orlib(content.text, content.name), source, options)
    table, beside = table_of(content, options)
    del content
    other = options.departures_from
    if "departures_from" in options.standing and (table.is_export or not options.departures):
        other = None
    if options.departures_file is not None:
        return _finished(_both(source, table, options.departures_file, options), source, options)
    if other is None and options.departures:
        other = beside
    if other is None:
        return _finished(_traffic(table, options), source, options)
    return _finished(_both(source, table, other, options), source, options)


def _both(source: Readable, table: Table, other: Readable, options: ReadOptions) -> Arrivals:
    options = replace(options, departures=True)
    second = _departures(source, other, table, options)
    own = {n: h for n, h in options.columns.items() if field_named(n) not in _OF_DEPARTURES}
    own = {n: h for n, h in own.items() if table.find(h) or h not in second.source.columns.values()}
    first = _traffic(table, replace(options, columns=own, operation=options.operation or "arrival"))
    return joined_traffic(first, second)


def _refuse_options_for_tables(name: str, options: ReadOptions) -> None:
    given = [f"column {field}" for field in options.columns]
    given += [f"where {text}" for text in options.conditions] + ["date"] * bool(options.date)
    if set(given) - options.standing or options.departures_from is not None:
        keys = map(Mention, ("column", "where", "date", "departures_from"))
        told = f"{name} is an OR-Library file, which has no columns or dates; leave out "
        raise InputError(Message(told, joined(", ", keys)))


def _traffic(table: Table, options: ReadOptions) -> Arrivals:
    table, options = fitted(table, options)
    columns = Columns(filtered(table, options), options)
    left_out = len(table.rows) - len(columns.table.rows)
    choose(columns, "arrivals")
    if "eta" in columns.used or "count" not in columns.used:
        return FlightReader(columns).flight_list(left_out)
    if options.date and "date" not in options.standing:
        raise InputError(
            Message(Mention("date"), f": {table.name} is a batch, which has no times; leave it out")
        )
    return read_batch(columns, left_out)


def _departures(source: Readable, other: Readable, first: Table, options: ReadOptions) -> Arrivals:
    """The options hold for the second file as far as they can be meant for it."""
    sheet = sources.sheet_named(first.grid.sheets, other) if isinstance(other, str) else None
    # An upload comes from a browser, which may not name this computer's files.
    if (
        isinstance(other, str)
        and not sheet
        and not (getattr(source, "path", None) and Path(other).exists())
    ):
        raise _no_departures(other, first)
    options = replace(options, sheet=sheet, operation="departure")
    table, _ = table_of(opened(source if sheet else other, options), options)
    if table.name == first.name:
        table = replace(table, grid=replace(table.grid, name=f"{table.name} (departures)"))
    columns = {
        name: header
        for name, header in options.columns.items()
        if not header or table.find(header) or field_named(name) in _OF_DEPARTURES
        if field_named(name) not in _OF_ARRIVALS or not first.find(header) or _alike(first, table)
    }
    where = [_for_departures(text, table) for text in options.conditions]
    return _traffic(table, replace(options, columns=columns, where=list(filter(None, where))))


def _alike(first: Table, second: Table) -> bool:
    """Whether the files are laid out alike, without being one list of legs."""
    return list(first.columns) == list(second.columns) and first.columns != second.columns


def _for_departures(condition: str, table: Table) -> str | None:
    """The airport at which the arrivals end is the one at which the departures start."""
    header = header_in(condition)
    match = fields_of(header).get("airport")
    origins = [each for each in table.columns if "origin" in fields_of(each)]
    if match and not match.unsure:
        return origins[0] + condition[condition.index(header) + len(header) :] if origins else None
    return condition if table.find(header) else None


def _no_departures(text: str, first: Table) -> InputError:
    sheets = f", or one of {listed(map(quoted, first.grid.sheets))}" if first.grid.sheets else ""
    told = f": {quoted(text)} is no file, and no sheet of {first.name}; give a file{sheets}"
    return InputError(Message(Mention("departures_from"), told))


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
    options = replace(options, departures=True)
    table, options = fitted(table_of(opened(source, options), options)[0], options)
    columns = Columns(filtered(table, options), options)
    if table.is_export and {"run", "count"} <= table.columns.keys():
        choose(columns, "arrivals")
        return read_patterns(columns)
    choose(columns, "schedule")
    schedule = schedule_in(columns, len(table.rows) - len(columns.table.rows))
    return replace(schedule, arrivals=_finished(schedule.arrivals, None, options))


@_collector_paused()
def read_landed(source: Readable, options: ReadOptions = _AS_IT_IS) -> Schedule:
    """Actual landings and take-offs with their runways. An export's times pass for actual."""
    if options.departures_from is not None and "departures_from" not in options.standing:
        told = ": the gaps between landings and take-offs need one clock, so put both in one table"
        raise InputError(Message(Mention("departures_from"), told))
    options = replace(options, departures=True)
    table, options = fitted(table_of(opened(source, options), options)[0], options)
    if table.is_export:
        return read_schedule(source, options)
    columns = Columns(filtered(table, options), options)
    landed = landed_in(columns, len(table.rows) - len(columns.table.rows))
    return replace(landed, arrivals=_finished(landed.arrivals, None, options))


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
        return Preview()
    return preview_of(*fitted(table_of(content, options)[0], options))


def refuse_doubts(source: Source, options: ReadOptions) -> None:
    if options.strict and source.doubts:
        told = f"{source.name} leaves {counted(len(source.doubts), 'doubt')}; answer each, or give "
        raise InputError(joined("\n", [Message(told, Remedy("strict", False)), *source.doubts]))


def _finished(arrivals: _Read, file: object, options: ReadOptions) -> _Read:
    """Without the doubts that were accepted, and knowing its file."""
    accepted = {topic.strip().casefold() for topic in options.accept} - {""}
    warnings = tuple(
        warning
        for warning in dict.fromkeys(arrivals.source.warnings)
        if not (isinstance(warning, Doubt) and warning.topic.casefold() in accepted)
    )
    source = replace(arrivals.source, warnings=warnings)
    refuse_doubts(source, options)
    if isinstance(file, Upload) and file.path:
        source = FileSource(**vars(source), path=file.path)
    return replace(arrivals, source=source)
