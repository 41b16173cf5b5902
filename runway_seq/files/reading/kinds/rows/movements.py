"""Which rows are departures, and which column gives each of them its time."""

from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.wording import quoted
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import stays_s, usual_stay_s
from runway_seq.files.reading.columns.signs import flags_arrivals
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.table import sections
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.headers import Rank, words_of

Operations = dict[int, str]  # by the row's index: arrival, departure or overflight
_LONGEST_TAXI_S = 3600


class Movements(NamedTuple):
    operations: Operations  # a row that is not here is an arrival
    turns: frozenset[int] = frozenset()  # departures that were made of an arrival's row

    def rows(self, operation: str) -> list[int]:
        return sorted(index for index, each in self.operations.items() if each == operation)


def movements_in(columns: Columns, *, as_written: bool = False) -> Movements:
    """Unless `as_written`, a row that has a landing and then a take-off becomes two."""
    stated, count = _stated(columns), len(columns.table.rows)
    if _default(columns) == "departure":
        return Movements(dict.fromkeys(range(count), "departure") | stated)
    if not columns.options.departures or as_written or "departure" in stated.values():
        return Movements(stated)
    if "count" in columns.used and "eta" not in columns.used:
        return Movements(stated)
    if leaving := _from_the_home_airport(columns):
        return Movements(dict.fromkeys(leaving, "departure") | stated)
    if columns.headers("eta") and usual_stay_s(columns) < 0:
        _ask_whether_all_leave(columns, stated)
        return Movements(stated)
    comes, goes = _filled(columns, "eta", "scheduled"), _filled(columns, "takeoff", "off_block")
    stated = dict.fromkeys(goes - comes, "departure") | stated
    if both := sorted(goes & comes):
        columns.table = columns.table.take([*range(count), *both])
        turns = range(count, count + len(both))
        return Movements(stated | dict.fromkeys(turns, "departure"), frozenset(turns))
    if not goes:
        _ask_whether_all_leave(columns, stated)
    return Movements(stated)


def _default(columns: Columns) -> str:
    options, table = columns.options, columns.table
    if options.operation:
        if (operation := options.operation.lower()) not in ("arrival", "departure"):
            told = f" {quoted(options.operation)}: give arrival or departure"
            raise InputError(Message(Mention("operation"), told))
        return operation
    if table.is_export or "direction" in columns.used:
        return "arrival"
    if not columns.used.keys() & {"eta", "count", "time"}:
        return "departure"
    eta = columns.meaning(columns.used.get("eta", ""))
    if not table.is_called_departures or (eta and eta.event == "arrival"):
        return "arrival"
    if options.departures:
        return "departure"
    told = "the table is headed Departures, but its rows were taken for arrivals"
    answers = [
        (Remedy("departures", True), "to plan them as take-offs"),
        (Remedy("operation", "arrival"), "if they land here"),
    ]
    columns.warnings.append(doubt("", told, answers=answers))
    return "arrival"


def _stated(columns: Columns) -> Operations:
    """The first column that speaks of a row decides; then the heading above it."""
    table = columns.table
    stated: Operations = {}
    headers = sorted(
        columns.headers("direction"),
        key=lambda h: (None, True, False).index(flags_arrivals(columns, h)),
    )
    for header in headers:
        meant = _meanings(columns, header)
        cells = table.columns[header]
        stated = {i: meant[cell] for i, cell in enumerate(cells) if cell in meant} | stated
    return dict.fromkeys(sections.departures(table.headings, table.rows), "departure") | stated


def _meanings(columns: Columns, header: str) -> dict[str, str]:
    cells = columns.distinct(header)
    if (arrivals := flags_arrivals(columns, header)) is not None:
        flags = {cell: ticked for cell in cells if (ticked := values.flag(cell)) is not None}
        return {c: "arrival" if ticked == arrivals else "departure" for c, ticked in flags.items()}
    meant = {cell: columns.words.direction(cell) for cell in cells}
    known = ("arrival", "departure", "overflight")
    return {cell: each for cell, each in meant.items() if each in known}


def _filled(columns: Columns, *names: str) -> set[int]:
    cells = (enumerate(columns.table.columns[header]) for header in columns.headers(*names))
    return {index for column in cells for index, cell in column if cell not in BLANKS}


def _from_the_home_airport(columns: Columns) -> list[int]:
    """Where one airport is at an end of every leg, the legs that start there."""
    if not {"origin", "airport"} <= columns.used.keys():
        return []
    legs = list(zip(columns.cells("origin"), columns.cells("airport"), strict=True))
    whole = [set(leg) for leg in set(legs) if all(leg)]
    homes = set.intersection(*whole) if whole else set()
    if len(homes) != 1:
        return []
    return [i for i, (start, end) in enumerate(legs) if start in homes and end not in homes]


def _ask_whether_all_leave(columns: Columns, stated: Operations) -> None:
    eta = columns.meaning(columns.used.get("eta", ""))
    signs = [h for h in columns.headers("route", "ctot", "taxi_s") if columns.sample(h)]
    signs += [columns.used["eta"]] if eta and eta.leaves else []
    if stays_s(columns) and usual_stay_s(columns) > -_LONGEST_TAXI_S // 2:
        signs += columns.headers("takeoff", "off_block")
    if signs and not stated:
        told = f"{columns.shown(signs[0])} suggests departures, but no row says that it is one"
        answers = [
            (Remedy("operation", "departure"), "if all are"),
            (Remedy("operation", "arrival"), "if none is"),
        ]
        columns.warnings.append(doubt("", told, answers=answers))


def departure_times(columns: Columns, moves: Movements, rows: Sequence[int]) -> dict[int, str]:
    """For each of these departures, the header of its time; blank there if it has none."""
    takeoffs, off_blocks = columns.headers("takeoff"), columns.headers("off_block")
    shared = columns.headers("eta", "scheduled")
    neutral = [h for h in shared if not (m := columns.meaning(h)) or m.event != "arrival"]
    flown = [
        h for h in takeoffs + off_blocks if (m := columns.meaning(h)) and m.rank == Rank.ACTUAL
    ]
    is_ours = bool(shared) and ("eta" in columns.named or columns.key(shared[0]) in ("eta", "etas"))
    plain = [index for index in rows if index not in moves.turns]
    # An ETA long after the off-block time is the one at the destination.
    if is_ours and -usual_stay_s(columns, plain) < _LONGEST_TAXI_S * 2 // 3:
        order = [*takeoffs, shared[0], *off_blocks]
    else:
        order = sorted([*takeoffs, *off_blocks, *neutral], key=flown.__contains__)
    if is_ours and not takeoffs + off_blocks:
        order = shared
    if not order and plain:
        order = shared
        told = "names an arrival's time, and was taken for the take-offs too"
        columns.ask(shared[0], told, (f"eta={shared[0]}", "if it holds both"))
    cells = columns.table.columns
    chosen = {}
    for index in rows:
        own = takeoffs + off_blocks if index in moves.turns else order
        chosen[index] = next((h for h in own if cells[h][index] not in BLANKS), own[0])
    return chosen


def is_off_block(columns: Columns, header: str) -> bool:
    if header in columns.headers("off_block"):
        return True
    meaning = columns.meaning(header)
    by_name = meaning and (meaning.event == "off_block" or "std" in words_of(header))
    return bool(by_name) and header not in columns.headers("takeoff")
