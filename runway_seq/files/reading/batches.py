"""A table of counts as a batch."""

from runway_seq.domain.arrivals import Batch, BatchRow, Skipped, Source
from runway_seq.domain.limits import MAX_COUNT
from runway_seq.domain.wording import printable
from runway_seq.files.reading import exported, skips
from runway_seq.files.reading.cells import decimal_mark, parse_number
from runway_seq.files.reading.columns import RULES, Columns
from runway_seq.files.reading.flights import aircraft_types_of, nothing_to_plan
from runway_seq.files.reading.table import Faults


def read_batch(columns: Columns, filtered: int) -> Batch:
    table, faults = columns.table, Faults(columns.table)
    types, categories = aircraft_types_of(columns), columns.cells("category")
    reasons = skips.not_landings(columns, types)
    counts = read_counts(columns, columns.used["count"], faults)
    for index, count in enumerate(counts):
        if count == 0 and index not in faults:
            reasons.setdefault(index, "a count of 0")
        elif not types[index] and not categories[index]:
            header = columns.used.get("type") or columns.used["category"]
            faults.add(index, header, "is blank; name the type or the category, or delete the row")
    kept = [index for index in range(len(counts)) if index not in reasons]
    faults.refuse_any(kept)

    # An export lists a row of the batch once for each landing or run.
    rows: dict[tuple[int, str, str], BatchRow] = {}
    origins = exported.input_rows(table)
    for index in exported.input_order(table, kept):
        row = BatchRow(table.rows[index], types[index], categories[index], 0)
        key = (origins.get(row.row, -row.row), row.type, row.category)
        row = rows.get(key, row)
        rows[key] = row._replace(aircraft=row.aircraft + counts[index])
    skipped = [Skipped(table.rows[index], reason) for index, reason in reasons.items()]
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
        skipped=tuple(sorted([*skipped, *table.comments])),
        filtered=filtered,
        warnings=(*columns.warnings, *unused),
    )
    if not rows:
        raise nothing_to_plan(source)
    return Batch(tuple(rows.values()), source)


def read_counts(columns: Columns, header: str, faults: Faults) -> list[int]:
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
