"""A table of counts as a batch."""

from itertools import groupby

from runway_seq.domain.checking.batch_schedule import BatchSchedule
from runway_seq.domain.inputs.arrivals import Batch, BatchRow, Operation, Skipped, Source
from runway_seq.domain.limits import MAX_COUNT
from runway_seq.domain.wording import printable
from runway_seq.files.reading.columns import ledger
from runway_seq.files.reading.columns.fields import RULES, Columns
from runway_seq.files.reading.kinds import exported
from runway_seq.files.reading.kinds.flights import aircraft_of, nothing_to_plan, skip_warnings
from runway_seq.files.reading.kinds.rows import movements, skips
from runway_seq.files.reading.table.cells import decimal_mark, parse_number
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.grid import Table

Key = tuple[int, str, str, Operation, str]  # a batch's row: number, type, category, and route


def read_batch(columns: Columns, filtered: int) -> Batch:
    table, faults = (
        columns.table,
        Faults(columns.table, skipping=bool(columns.options.skip_bad_rows)),
    )
    ledger.account(columns)
    (types, categories), moves = aircraft_of(columns), movements.movements_in(columns)
    reasons = skips.not_flights(columns, types, moves)
    counts = _counts(columns, columns.used["count"], faults)
    for index, count in enumerate(counts):
        if count == 0 and index not in faults:
            reasons.setdefault(index, "a count of 0")
        elif not types[index] and not categories[index]:
            header = columns.used.get("type") or columns.used["category"]
            faults.add(index, header, "is blank; name the type or the category, or delete the row")
    reasons |= faults.refuse_any(index for index in range(len(counts)) if index not in reasons)
    kept = [index for index in range(len(counts)) if index not in reasons]

    rows: dict[Key, BatchRow] = {}
    keys = _keys(columns)
    for index in exported.input_order(table, kept):
        _, kind, category, operation, route = keys[index]
        row = rows.get(keys[index]) or BatchRow(
            table.rows[index], kind, category, 0, operation, route
        )
        rows[keys[index]] = row._replace(aircraft=row.aircraft + counts[index])
    skipped = [Skipped(table.rows[index], reason) for index, reason in reasons.items()]
    skipped = sorted([*skipped, *table.skipped])
    doubts = [*skips.unknown_words(columns, kept), *skip_warnings(skipped)]
    unused = [
        f"column {printable(columns.used[name])} is not used: a batch has no rules for each flight"
        for name in RULES
        if any(columns.cells(name))
    ]
    source = Source(
        table.name,
        {
            name: columns.used[name]
            for name in ("type", "category", "count")
            if name in columns.used
        },
        skipped=tuple(skipped),
        filtered=filtered,
        warnings=(*table.warnings, *columns.warnings, *doubts, *unused),
    )
    if not rows:
        raise nothing_to_plan(source, columns)
    return Batch(tuple(rows.values()), source)


def read_patterns(columns: Columns) -> BatchSchedule:
    """The export of a batch that has too many aircraft to list."""
    table, faults = columns.table, Faults(columns.table)
    batch = read_batch(columns, 0)
    keys = _keys(columns)
    key_of = dict(zip(table.rows, keys, strict=True))
    place_of = {key_of[row.row]: place for place, row in enumerate(batch.rows)}
    skipped = {row.row for row in batch.source.skipped}
    counts = _counts(columns, columns.used["count"], faults)
    runways, numbers = table.columns["runway"], table.columns["run"]
    patterns: dict[str, list[tuple[list[int], int]]] = {}
    kept = [index for index, row in enumerate(table.rows) if row not in skipped]
    for (runway, _), group in groupby(kept, key=lambda index: (runways[index], numbers[index])):
        first, *others = run = list(group)
        patterns.setdefault(runway, []).append(([place_of[keys[i]] for i in run], counts[first]))
        for index in others:
            if counts[index] != counts[first]:
                faults.add(index, "count", "differs from the rest of its run; make them equal")
    ends_s = [_ends_s(table, header, faults) for header in ("last_landing_s", "last_takeoff_s")]
    faults.refuse_any(kept)
    return BatchSchedule(batch, patterns, *ends_s)


def _ends_s(table: Table, header: str, faults: Faults) -> dict[str, int]:
    """By runway; the soonest, if its rows disagree."""
    ends_s: dict[str, int] = {}
    for index, text in enumerate(table.columns.get(header, ())):
        runway = table.columns["runway"][index]
        if text.isdecimal() and len(text) < 50:
            ends_s[runway] = min(int(text), ends_s.get(runway, int(text)))
        elif text:
            faults.add(index, header, "is not a whole number of seconds; correct it")
    return ends_s


def _keys(columns: Columns) -> list[Key]:
    """An export lists a row of the batch once for each landing or run; they share a key."""
    table = columns.table
    origins = exported.input_rows(table)
    numbers = [origins.get(row, 0) for row in table.rows] if table.is_export else table.rows
    leaving = set(movements.movements_in(columns).rows("departure"))
    rows = enumerate(zip(numbers, *aircraft_of(columns), columns.cells("route"), strict=True))
    return [
        (number, kind, category, "departure", route)
        if index in leaving
        else (number, kind, category, "arrival", "")
        for index, (number, kind, category, route) in rows
    ]


def _counts(columns: Columns, header: str, faults: Faults) -> list[int]:
    """0 for a faulty cell."""
    cells = columns.table.columns[header]
    texts = dict.fromkeys(cells)
    mark = decimal_mark(texts, columns.table.grid.delimiter)
    counts, complaints = {}, {}
    for text in texts:
        try:
            counts[text] = _count(text, mark)
        except ValueError as fault:
            complaints[text] = str(fault)
    for index, text in enumerate(cells if complaints else ()):
        if text in complaints:
            faults.add(index, header, complaints[text])
    return [counts.get(text, 0) for text in cells]


def _count(text: str, mark: str) -> int:
    too_many = "is over the limit of 10^30 for a count; give fewer aircraft"
    if text.isdigit() and len(text.lstrip("0")) > len(str(MAX_COUNT)):
        raise ValueError(too_many)
    try:
        count = parse_number(text, mark, whole=True)
    except ValueError as fault:
        raise ValueError(f"{fault}; give the count as a whole number") from None
    if count < 0 or count.denominator != 1:
        raise ValueError("is not a count; give a whole number of aircraft")
    if count > MAX_COUNT:
        raise ValueError(too_many)
    return int(count)
