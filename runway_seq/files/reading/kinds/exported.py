"""What only our own exports carry: the input's order, and an OR-Library file's separations."""

from itertools import count

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_CLASSES
from runway_seq.domain.wake.separation import Separation
from runway_seq.files.layout import INPUT_ROW, SEPARATION
from runway_seq.files.reading.table.grid import Table


def input_rows(table: Table) -> dict[int, int]:
    """For each row of an export, the row of the file that was planned. Added rows have none."""
    if not table.is_export:
        return {}
    cells = (text.removesuffix(".0") for text in table.columns[INPUT_ROW])
    pairs = zip(table.rows, cells, strict=True)
    return {row: int(text) for row, text in pairs if text.isdecimal() and len(text) < 12}


def distinct_input_rows(table: Table) -> dict[int, int]:
    """The same, with new numbers for added and copied rows, so that a pin's row is one flight."""
    if not (origins := input_rows(table)):
        return {}
    firsts = {origin: row for row, origin in reversed(origins.items())}
    kept, unused = {row: origin for origin, row in firsts.items()}, count(max(firsts) + 1)
    return {row: kept[row] if row in kept else next(unused) for row in table.rows}


def input_order(table: Table, indices: list[int]) -> list[int]:
    """An export is in landing order, but ties between ETAs go by the order of the input."""
    origins = input_rows(table)
    if not origins:
        return indices
    last = max(origins.values()) + 1
    return sorted(indices, key=lambda index: origins.get(table.rows[index], last))


def separation(table: Table) -> Separation | None:
    """Each flight carries its class's row of the matrix, as `C1=3 C2=15`."""
    if not table.is_export or SEPARATION not in table.columns or "category" not in table.columns:
        return None
    rows: dict[str, dict[str, int]] = {}
    seen = set()
    pairs = zip(table.columns["category"], table.columns[SEPARATION], strict=True)
    for index, (leader, text) in enumerate(pairs):
        if not text or (leader, text) in seen:
            continue
        seen.add((leader, text))
        try:
            row = {name: int(gap) for name, gap in (part.split("=") for part in text.split())}
        except ValueError:
            row = {}
        if not row or rows.setdefault(leader, row) != row or len(rows) > MAX_CLASSES:
            complaint = "is not the row of separations that was exported; export the plan again"
            raise InputError(table.fault(index, SEPARATION, complaint))
    # Deleting a class's last flight deletes its row, so its column goes too.
    kept = {a: {b: gap_s for b, gap_s in row.items() if b in rows} for a, row in rows.items()}
    try:
        return Separation.from_mapping(kept) if kept else None
    except InputError as fault:
        raise InputError(f"{table.name}, column {SEPARATION}: {fault}") from None
