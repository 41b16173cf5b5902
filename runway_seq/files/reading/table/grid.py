"""Finds the table in a grid of cells: its header, and its rows among titles, notes and totals."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property
from itertools import chain, takewhile

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Skipped
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message, Part, Remedy, message_of
from runway_seq.domain.times.stamps import looks_like_a_time
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import listed, printable, quoted, refusal, rows_named
from runway_seq.files.layout import (
    INPUT_ROW,
    OFF_BLOCK,
    OPERATION,
    RESERVED,
    RESERVED_IF_MIXED,
    restore,
)
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.headers import HEADER_WITHIN, header_key, header_score
from runway_seq.files.reading.table.sections import Heading, day_named, names_departures

MAX_CELLS = 40_000_000
UNREADABLE = "unreadable"  # starts the reason for skipping a bad row
_COMMENT = re.compile(r"#(?!\d+$|N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|#+$)|//")
_LABEL = re.compile(
    r"(?:(?:grand|sub)[ -]?)?(?:total(?:s|e|es)?|totaal|sum|summe|somme|gesamt\w*|count|average"
    r"|mean|number of|end of|generated|printed|exported|created|last updated|source|notes?|page)\b",
    re.IGNORECASE,
)
_RULE_OR_UNIT = re.compile(
    r"[:+]?[-=_+ ]{3,}:?|[-$€£%]|```\w*|[(\[][^\d()\[\]]{1,12}[)\]]"
    r"|utc|local|lt|hh:?mm(?::?ss)?|icao|iata|s|sec|seconds|min|kg",
    re.IGNORECASE,
)
_MAY_BE_A_NOTE = re.compile(
    f"{_COMMENT.pattern}|{_LABEL.pattern}|(?:{_RULE_OR_UNIT.pattern})$", re.IGNORECASE
)
_FLIGHT_NAME = re.compile(r"[A-Z0-9]{2,3} ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """Cells as a spreadsheet would show them: `rows[0]` is row 1."""

    name: str
    rows: list[list[str]]
    delimiter: str = ""
    typed: bool = False  # the cells had types, so a bare date is a time at midnight
    code_page: str | None = None  # if it was guessed
    zone: tzinfo | None = None  # of a DataFrame's times
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    marked: dict[str, frozenset[int]] = field(default_factory=dict)  # rows, by how they look


@dataclass(frozen=True)
class Table:
    """Columns of trimmed text under distinct headers."""

    grid: Grid
    columns: dict[str, Sequence[str]]
    rows: Sequence[int]  # the number of each data row
    skipped: tuple[Skipped, ...] = ()  # data rows that were commented out, or are broken
    has_header: bool = True
    warnings: tuple[str, ...] = ()
    headings: tuple[Heading, ...] = ()
    is_called_departures: bool = False  # by its title or its sheet
    _samples: dict[str, list[str]] = field(default_factory=dict, compare=False, init=False)

    @property
    def name(self) -> str:
        return self.grid.name

    @cached_property
    def is_export(self) -> bool:
        return INPUT_ROW in self.columns and "runway" in self.columns

    @cached_property
    def reserved(self) -> frozenset[str]:
        """The headers that an export wrote. The user's own follow `gap_s`; a batch has none."""
        if not self.is_export:
            return frozenset()
        ours = takewhile(lambda header: header not in ("gap_s", INPUT_ROW), self.columns)
        is_mixed = OPERATION in (self.columns if "count" in self.columns else ours)
        if not is_mixed and not self.columns.keys().isdisjoint((OFF_BLOCK, f"{OFF_BLOCK}_s")):
            is_mixed = "departure" in self.columns.get(OPERATION, ())  # its columns were moved
        return RESERVED | RESERVED_IF_MIXED if is_mixed else RESERVED

    def sample(self, header: str) -> list[str]:
        """Up to a few hundred cells that are not blank, from all over the column."""
        if header not in self._samples:
            cells = self.columns[header]
            filled = [cell for cell in cells[:: len(cells) // 200 + 1] if cell not in BLANKS]
            if len(filled) < 100 < len(cells) // 2:
                filled = [cell for cell in filter(None, cells) if cell not in BLANKS]
            self._samples[header] = filled[:: len(filled) // 200 + 1]
        return self._samples[header]

    def find(self, text: str) -> str | None:
        """The header that a user means by `text`."""
        if text in self.columns:
            return text
        for fold in (lambda name: name.strip().casefold(), header_key):
            found = [header for header in self.columns if fold(header) == fold(text) != ""]
            if found:
                return found[0]
        return None

    def header_list(self) -> str:
        return listed(map(printable, self.columns), 40)

    def keep(self, indices: Sequence[int]) -> "Table":
        return self if len(indices) == len(self.rows) else self.take(indices)

    def take(self, indices: Sequence[int]) -> "Table":
        """These rows, some perhaps several times."""
        columns = {name: [cells[i] for i in indices] for name, cells in self.columns.items()}
        return replace(self, columns=dict(columns), rows=[self.rows[i] for i in indices])

    def fault(self, index: int, header: str, complaint: str) -> str:
        """A message about one cell; `complaint` goes on from its value."""
        place = f"{self.name} row {self.rows[index]}, column {printable(header)}"
        value = quoted(self.columns[header][index])
        return Message(f"{place}: {value} ", complaint, rows=[self.rows[index]])


def bad_rows(lines: Sequence[str], count: int, total: int) -> InputError:
    """One error for the first few of `count` bad rows."""
    fault = refusal(lines, count)
    way: tuple[Part, ...] = (
        "\nTo plan the other rows meanwhile, give ",
        Remedy("skip_bad_rows", True),
    )
    if count >= total > 1:
        way = (
            "\nNo row could be read; if a column was misjudged, give ",
            Mention("column", "FIELD=HEADER"),
        )
    elif count >= total:
        return fault
    return InputError(Message(message_of(fault), *way))


def too_large(name: str) -> InputError:
    return InputError(
        Message(
            f"{name} is over the limit of {MAX_FLIGHTS:,} flights or {MAX_CELLS:,} "
            "cells; split it, or pick a part with ",
            Mention("where"),
            " or ",
            Mention("date"),
        )
    )


def find_header(grid: Grid, named: frozenset[str]) -> tuple[int, int] | None:
    """The index of the row that is most like a header, and its score; None if all are blank."""
    filled = {}
    for index, row in enumerate(grid.rows):
        if width := sum(1 for cell in row if cell.strip()):
            filled[index] = width
            if len(filled) == HEADER_WITHIN:
                break
    if not filled:
        return None
    usual = Counter(w for w in filled.values() if w > 1).most_common(1) or [(1, 0)]
    scores = {index: header_score(grid.rows[index], named) for index in filled}
    # A title such as "Arrivals" also has a word that we know, but it is narrower than the table.
    wide = [index for index in filled if filled[index] >= usual[0][0] or scores[index] > 1]
    best = max(wide, key=lambda i: (scores[i], not grid.rows[i][0].startswith("#"), -i))
    return best, scores[best]


def table_in(grid: Grid, named: frozenset[str], *, skipping: bool = False) -> Table:
    found = find_header(grid, named)
    if found is None:
        raise InputError(f"{grid.name} is empty; give it a header and a row for each flight")
    start = found[0]
    titles = [cell.strip() for cell in grid.rows[start]]
    has_header = not (any(map(looks_like_a_time, titles)) and found[1] == 0)
    if not has_header:
        titles, start = [""] * len(titles), start - 1
    elif titles[0].startswith("#") and len(titles[0]) > 1 and titles[0] not in named:
        titles[0] = titles[0].lstrip("# ")
    if len(titles) * (len(grid.rows) - start) > MAX_CELLS:
        raise too_large(grid.name)
    numbers, rows, comments, headings = _data_rows(grid, start + 1, titles)
    if slipped := _square(grid, numbers, rows, len(titles)):
        if not skipping:
            raise bad_rows(list(slipped.values()), len(slipped), len(rows))
        comments += [Skipped(number, f"{UNREADABLE} row: its cells slip") for number in slipped]
        rows = [row for number, row in zip(numbers, rows, strict=True) if number not in slipped]
        numbers = [number for number in numbers if number not in slipped]
    # Row by row through memory, and only then into columns, which is faster.
    flat = list(map(str.strip, chain.from_iterable(rows)))
    cells = [flat[place :: len(titles)] for place in range(len(titles))]
    if INPUT_ROW in titles and not grid.typed:
        titles, cells = list(map(restore, titles)), [list(map(restore, each)) for each in cells]
    columns = name_columns(titles, cells)
    above = [n for n, row in enumerate(grid.rows[: max(start, 0)], 1) if _is_a_flight(row[:200])]
    unread = doubt(
        "header",
        f"flights above the header are not read, and there seem to be some: {rows_named(above)}",
        rows=above,
    )
    called = [grid.sheet or "", *(row[0] for row in grid.rows[: max(start, 0)] if row)]
    is_divided = any(names_departures(each.text) is False for each in headings)
    headings = _titles(grid.rows[: max(start, 0)], headings) + headings
    return Table(
        replace(grid, rows=[]),
        columns,
        numbers,
        tuple(comments),
        has_header,
        (unread,) if above else (),
        tuple(headings),
        any(map(names_departures, called)) and not is_divided,
    )


def _titles(rows: Sequence[list[str]], below: Sequence[Heading]) -> list[Heading]:
    """The first heading may stand above the header.

    With no arrivals to follow it, "Departures" may be those of the airports that we are fed by.
    """
    divided = any(names_departures(heading.text) is False for heading in below)
    filled = (list(filter(None, map(str.strip, row))) for row in rows)
    titles = [Heading(n, cells[0]) for n, cells in enumerate(filled, 1) if len(cells) == 1]
    return [title for title in titles if divided or not names_departures(title.text)]


def name_columns(titles: Sequence[str], cells: Sequence[list[str]]) -> dict[str, Sequence[str]]:
    """Every column gets a header of its own; one with neither title nor cells is dropped."""
    columns: dict[str, Sequence[str]] = {}
    seen: Counter[str] = Counter()
    for place, (title, column) in enumerate(zip(titles, cells, strict=False), 1):
        if title or any(column):
            header = base = " ".join(title.split()) or f"column {place}"
            while header in columns:
                seen[base] += 1
                header = f"{base} ({seen[base] + 1})"
            columns[header] = column
    return columns


def _data_rows(
    grid: Grid, start: int, titles: list[str]
) -> tuple[list[int], list[list[str]], list[Skipped], list[Heading]]:
    numbers, rows, comments, headings = [], [], [], []
    folded = [title.lower() for title in titles if title]
    for number, row in enumerate(grid.rows[start:], start + 1):
        first = (row[0].strip() if row else "") or next(filter(None, map(str.strip, row)), "")
        if not first:
            continue
        alone = (len(row) < 2 or not row[0] or not row[1]) and len(row) - row.count("") == 1
        is_code = first[0].isdigit() or (first[-1].isdigit() and first.isalnum())
        if alone or first.lower() in folded[:1] or (not is_code and _MAY_BE_A_NOTE.match(first)):
            cells = list(filter(None, map(str.strip, row)))
            if _COMMENT.match(first):
                if len(cells) > 1 and any(map(_is_data, cells)):
                    comments.append(Skipped(number, "commented out"))
                continue
            if len(cells) == 1 and _is_a_heading(first):
                headings.append(Heading(number, first))
                continue
            if list(map(str.lower, cells)) == folded or is_note(cells):
                continue
        numbers.append(number)
        rows.append(row)
    return numbers, rows, comments, headings


def _is_a_heading(text: str) -> bool:
    if _FLIGHT_NAME.fullmatch(text):  # DEP 12, MAR 12
        return False
    return names_departures(text) is not None or day_named(text) is not None


def is_note(cells: list[str]) -> bool:
    """Whether a row's filled cells are a total, a footnote or a ruled line."""
    first = cells[0]
    # S is a UK wake category as well as a unit.
    if _COMMENT.match(first) or (all(map(_RULE_OR_UNIT.fullmatch, cells)) and "S" not in cells):
        return True
    if _FLIGHT_NAME.fullmatch(first):
        return False
    if _LABEL.match(first):
        stamped = len(cells) == 2 and not _is_aircraft(cells[1])  # "Printed", then when
        return stamped or not any(map(_is_data, cells[1:]))
    if len(cells) > 1 or not re.search(r"[\s:]", first) or _is_data(first):
        return False
    # A row with the wrong separator is one cell too, and must not vanish as a sentence.
    words = re.split(r"[\s,;|]+", first[:200])
    return not (re.search(r"[;|\t].*[;|\t]|,\S*,", first[:200]) or _is_a_flight(words))


def _is_a_flight(cells: Sequence[str]) -> bool:
    return any(map(looks_like_a_time, cells)) and any(map(_is_aircraft, cells))


def _is_aircraft(cell: str) -> bool:
    return not cell.isdigit() and bool(types_named(cell))


def _is_data(cell: str) -> bool:
    return looks_like_a_time(cell) or _is_aircraft(cell)


def _square(grid: Grid, numbers: list[int], rows: list[list[str]], width: int) -> dict[int, str]:
    """Pad short rows. A long one has slipped against the header, so its cells cannot be trusted."""
    faults = {}
    spaced = grid.delimiter.startswith(" ")
    for number, row in zip(numbers, rows, strict=True):
        if len(row) == width:
            continue
        if beyond := "".join(row[width:]).strip() or (spaced and " ".join(row)):
            advice = "use commas" if spaced else f"quote any cell that holds {grid.delimiter!r}"
            faults[number] = (
                f"{grid.name} row {number} has {len(row)} cells, but the header has {width} "
                f"({quoted(beyond)}); {advice}, or mend the header"
            )
        row[:] = row[:width] + [""] * (width - len(row))
    return faults
