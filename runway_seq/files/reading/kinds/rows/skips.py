"""Finds the rows that say of themselves that they use no runway, and the words not understood."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from runway_seq.domain.messages import Mention, Remedy
from runway_seq.domain.wake.aircraft import not_an_aeroplane
from runway_seq.domain.wording import counted, listed, printable, quoted, rows_named
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.signs import flags_arrivals
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.kinds.rows.movements import Movements

Reasons = dict[int, str]  # by the row's index
Judge = Callable[[str], str | None]

NO_TIME = "no time"
_HELICOPTER = re.compile(r"hel|heli|helicopter|rotorcraft", re.IGNORECASE)
_WORDS_ASKED = 6
_LONGEST_CODE = 3
_STILL_LEAVES = "diverted", "departure"
_COMES = "operates", "cancelled"


def not_flights(columns: Columns, types: Sequence[str], moves: Movements) -> Reasons:
    """Cancelled, diverted, not an aeroplane, or a departure where none is planned."""
    planned = ("arrival", "departure") if columns.options.departures else ("arrival",)
    reasons = {index: each for index, each in moves.operations.items() if each not in planned}

    def mark(cells: Sequence[str], judge: Judge) -> None:
        found = {text: reason for text in set(cells) if text and (reason := judge(text))}
        for index, text in enumerate(cells if found else ()):
            # A departure that ends up elsewhere has still taken off from here.
            if text in found and (found[text], moves.operations.get(index)) != _STILL_LEAVES:
                reasons.setdefault(index, found[text])

    def gone(text: str) -> str | None:
        meant = columns.words.status(text)
        return meant if meant in (*values.GONE, "overflight") else None

    def mark_field(name: str, judge: Judge) -> None:
        for header in columns.headers(name):
            mark(columns.table.columns[header], judge)

    mark_field("status", gone)
    mark_field(
        "direction",
        lambda text: gone(text) if columns.words.direction(text) in values.GONE else None,
    )
    for header in columns.headers("eta", "takeoff", "off_block"):
        cells = columns.table.columns[header]
        if max(cells, default="") >= "A":  # a board may say Cancelled where the time should be
            mark(cells, lambda text: gone(text) if text[0].isalpha() else None)
    mark_field("cancelled", lambda text: "cancelled" if values.flag(text) else gone(text))
    mark_field("diverted", lambda text: "diverted" if values.flag(text) else gone(text))
    mark(types, not_an_aeroplane)
    mark_field("category", lambda text: "helicopter" if _HELICOPTER.fullmatch(text) else None)
    return reasons


def unknown_words(
    columns: Columns, kept: Sequence[int], *, only_directions: bool = False
) -> Iterator[str]:
    """A doubt for each column in which a row that is planned has a word that we do not know."""
    words = columns.words

    def is_understood(cell: str) -> bool:
        return bool(words.status(cell)) or values.is_about_handling(cell)

    def is_flag(cell: str) -> bool:
        return values.flag(cell) is not None or is_understood(cell)

    def is_status(cell: str) -> bool:
        return is_understood(cell) or bool(len(cell) > 1 and words.direction(cell))

    def is_share(cell: str) -> bool:
        return is_flag(cell) or bool(re.search(r"\d|^\W*$", cell))

    tests: dict[str, tuple[Callable[[str], object], tuple[str, str]]] = {
        "direction": (words.direction, ("arrival", "departure")),
        "status": (is_status, _COMES),
        "cancelled": (is_flag, _COMES),
        "diverted": (is_flag, ("operates", "diverted")),
        "codeshare": (is_share, ("operates", "codeshare")),
    }
    for name, (is_known, meanings) in tests.items():
        for header in columns.headers(name) if name == "direction" or not only_directions else ():
            if name == "direction" and flags_arrivals(columns, header) is not None:
                continue
            if strange := {cell for cell in columns.distinct(header) if not is_known(cell)}:
                cells, rows = columns.table.columns[header], defaultdict(list)
                for index in kept:
                    if cells[index] in strange and not _is_spelt_out(columns, header, index):
                        rows[values.without_times(cells[index])].append(columns.table.rows[index])
                if rows:
                    yield _word_doubt(name, header, rows, meanings)


def _is_spelt_out(columns: Columns, header: str, index: int) -> bool:
    """Whether the cell is the code of a status that stands in words beside it."""
    others = columns.headers("status")
    if header not in others or len(columns.table.columns[header][index]) > _LONGEST_CODE:
        return False
    cells = (columns.table.columns[other][index] for other in others)
    return any(len(cell) > _LONGEST_CODE and columns.words.status(cell) for cell in cells)


def _word_doubt(name: str, header: str, rows: dict[str, list[int]], means: tuple[str, str]) -> str:
    words = sorted(rows, key=lambda word: -len(rows[word]))
    numbers = sorted({row for each in rows.values() for row in each})
    first = [Remedy("word", f"{words[0]}={meaning}") for meaning in means]
    others = [Remedy("word", f"{w}={meaning}") for w in words[1:_WORDS_ASKED] for meaning in means]
    return doubt(
        "",
        f"column {printable(header)} has {listed(map(quoted, words), 12)}, which "
        f"{'is' if len(words) == 1 else 'are'} not known as a {name}; "
        f"{counted(len(numbers), 'row')} with that went into the plan ({rows_named(numbers)})",
        answers=[
            (first[0], ""),
            (first[1], "and so for each word" if others else ""),
            (Mention("where", f"{printable(header)}!=VALUE"), "to drop such rows"),
            (Remedy("column", f"{name}="), "to pass the column over"),
        ],
        rows=numbers,
        offers=others,
    )
