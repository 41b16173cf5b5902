"""Tests the traffic that was read for sense. What makes none was probably misread."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from runway_seq.domain.messages import Mention, Remedy
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import counted, listed, printable, rows_named
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import overnight_legs, stays_s, time_columns
from runway_seq.files.reading.columns.values import FLIGHT_NAME
from runway_seq.files.reading.doubts import commonest, doubt
from runway_seq.files.reading.kinds.rows.twins import crowds
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.headers import Rank

_MOST_AN_HOUR = 200  # the busiest airports land about 130
_MOST_AT_ONCE = 30
_SOONEST_AGAIN_S = 900
_MOST_FROM_ONE_ORIGIN = 40  # a day
_NAME_OF_A_PLACE = re.compile(r"[^\W\d]{2}[^\d:]*")


class Traffic(NamedTuple):
    """The arrivals that are to be planned."""

    columns: Columns
    clock: Clock
    names: Sequence[str]
    types: Sequence[str]
    etas_s: dict[int, int]  # by the row's index

    def rows(self, indices: Sequence[int]) -> list[int]:
        return sorted({self.columns.table.rows[index] for index in indices})


def doubts(traffic: Traffic) -> Iterator[str]:
    if traffic.etas_s and not traffic.columns.table.is_export:
        airports = list(_airports(traffic))
        yield from airports or _bunching(traffic)
        for check in (_alike, _listed_again, _landed, _at_the_gate, _overnight, _two_types):
            yield from check(traffic)


def _board_of_origins(traffic: Traffic) -> str | None:
    """On a board, a column that is just called Airport has the other end of each flight."""
    columns, header = traffic.columns, traffic.columns.used.get("airport", "")
    match = columns.match(header, "airport")
    if not (match and match.unsure) or "airport" in columns.named:
        return None
    if columns.headers("origin"):  # then it may be the same place again, as a code
        pairs = set(zip(columns.cells("airport"), columns.cells("origin"), strict=True))
        return header if 1 < len(pairs) <= len(columns.distinct(header)) else None
    places, days = len(columns.distinct(header)), len({s // DAY_S for s in traffic.etas_s.values()})
    is_board = places > 1 and len(traffic.etas_s) <= _MOST_FROM_ONE_ORIGIN * places * days
    return header if is_board else None


def _airports(traffic: Traffic) -> Iterator[str]:
    columns, etas_s = traffic.columns, traffic.etas_s
    if not (header := columns.used.get("airport")) or _board_of_origins(traffic):
        return
    cells = columns.cells("airport")
    airports = dict.fromkeys(
        cell.upper() for cell in dict.fromkeys(cells[i] for i in etas_s) if cell
    )
    if len(airports) > 1:
        yield doubt(
            header,
            f"the flights seem to land at several airports ({listed(map(printable, airports), 5)})",
            answers=[(Mention("where", f"{printable(header)}=VALUE", "Airport"), "to pick one")],
            offers=[Remedy("where", f"{header}={name}") for name in list(airports)[:5]],
        )


def _bunching(traffic: Traffic) -> Iterator[str]:
    if traffic.clock.kind == "seconds":
        return
    columns, ordered_s = traffic.columns, sorted(traffic.etas_s.values())
    header, count = columns.used["eta"], len(ordered_s)
    other = Mention("column", "eta=HEADER"), "if another column has the times"
    some = Mention("where", "HEADER=VALUE"), "to pick rows"
    if count > _MOST_AT_ONCE and ordered_s[-1] - ordered_s[0] <= 60:
        told = f"all {count:,} flights are due at once by {columns.shown(header)}"
        yield doubt(header, told, answers=[other])
    elif min(map(sub, ordered_s[_MOST_AN_HOUR:], ordered_s), default=3600) < 3600:
        told = (
            f"by {columns.shown(header)} over {_MOST_AN_HOUR} flights land within an hour, more "
            "than at any airport: the rows may be of several days or airports, or codeshares"
        )
        yield doubt(header, told, answers=[some, (Mention("column", "date=HEADER"), "for days")])
    gaps_s = list(map(sub, ordered_s[1:], ordered_s))
    if (gap_s := max(gaps_s, default=0)) > 100 * DAY_S and traffic.clock.kind == "dated":
        after_s = ordered_s[gaps_s.index(gap_s) + 1]
        row = next(columns.table.rows[i] for i, s in traffic.etas_s.items() if s == after_s)
        told = f"no flight lands in the {gap_s // DAY_S:,} days before {rows_named([row])}"
        yield doubt(header, told, answers=[(Mention("date"), "to pick days")], rows=[row])


def _alike(traffic: Traffic) -> Iterator[str]:
    """Two aircraft of one type seldom come from one place at the same moment."""
    columns = traffic.columns
    header = (
        columns.used.get("origin") or _board_of_origins(traffic) or _origins_by_content(traffic)
    )
    if not header or "same_aircraft" in columns.named:
        return
    origins, tails, alike = columns.table.columns[header], columns.cells("registration"), []
    for crowd in crowds(traffic.etas_s) if not all(tails) else ():
        first: dict[tuple[str, str], int] = {}
        for index in crowd:
            other = first.setdefault((origins[index], traffic.types[index]), index)
            if (
                other != index
                and origins[index] not in BLANKS
                and not (tails[index] and tails[other])
            ):
                alike.append(index)
    if rows := traffic.rows(alike):
        told = (
            f"possible codeshares were kept: {rows_named(rows)}, with the same time, type and "
            f"{printable(header)} ({commonest(origins[i] for i in alike)}) as an earlier row"
        )
        answer = Remedy("column", f"same_aircraft={header}"), "to land such rows once"
        yield doubt(header, told, answers=[answer], rows=rows)


def _origins_by_content(traffic: Traffic) -> str | None:
    """A column of many names, in which rows of one minute agree far more often than by chance."""
    columns, found = traffic.columns, {}
    if not (names := [h for h in columns.free() if columns.holds(h, _NAME_OF_A_PLACE.fullmatch)]):
        return None
    pairs = [pair for crowd in crowds(traffic.etas_s)[:200] for pair in pairwise(crowd)]
    for header in names if pairs else ():
        cells, counts = columns.table.columns[header], Counter(columns.sample(header))
        chance = sum(n * (n - 1) for n in counts.values()) / counts.total() ** 2
        agreeing = sum(cells[one] == cells[other] for one, other in pairs) / len(pairs)
        if (
            chance < 0.2
            and agreeing > max(0.3, 3 * chance)
            and not columns.match(header, "airline")
        ):
            found[header] = agreeing
    return max(found, key=found.__getitem__, default=None)


def _listed_again(traffic: Traffic) -> Iterator[str]:
    """A feed that was saved again and again has each flight with each of its estimates."""
    columns, names = traffic.columns, traffic.names
    if traffic.clock.kind == "seconds" or len(set(names)) == len(names):
        return
    last_s: dict[str, int] = {}
    again = []
    for index in sorted(traffic.etas_s, key=traffic.etas_s.__getitem__):
        name, eta_s = names[index], traffic.etas_s[index]
        soon = name in last_s and eta_s - last_s[name] < _SOONEST_AGAIN_S
        if soon and FLIGHT_NAME.fullmatch(name):
            again.append(index)
        last_s[name] = eta_s
    if rows := traffic.rows(again):
        header = columns.used["flight"]
        told = (
            f"column {printable(header)} has flights that land again within minutes "
            f"({commonest(names[i] for i in again)}), and each row was planned: {rows_named(rows)}"
        )
        answer = Mention("where", "HEADER=VALUE"), "to keep one version"
        yield doubt(header, told, answers=[answer], rows=rows)


def _landed(traffic: Traffic) -> Iterator[str]:
    columns = traffic.columns
    eta = columns.meaning(columns.used["eta"])
    if "eta" in columns.named or "time" in columns.used or (eta and eta.rank == Rank.ACTUAL):
        return
    timed = time_columns(columns).items()
    for header in [h for h, m in timed if m.rank == Rank.ACTUAL and not m.leaves][:1]:
        cells = columns.table.columns[header]
        if rows := traffic.rows([i for i in traffic.etas_s if cells[i] not in BLANKS]):
            told = (
                f"{columns.shown(header)} has an actual time for {counted(len(rows), 'flight')}, "
                f"which went into the plan again by column {printable(columns.used['eta'])}"
            )
            answers = [(Remedy("column", f"eta={header}"), "to plan by the actual times")]
            if len(rows) < len(traffic.etas_s):
                answers.append((Remedy("where", f"{header}="), "to plan only those still to come"))
            yield doubt(header, told, answers=answers, rows=rows)


def _at_the_gate(traffic: Traffic) -> Iterator[str]:
    """Only a board of departures calls its flights to the gate."""
    columns = traffic.columns
    eta = columns.meaning(columns.used["eta"])
    if (
        columns.headers("direction")
        or columns.options.operation
        or (eta and eta.event == "arrival")
    ):
        return
    for header in columns.headers("status"):
        if calls := [c for c in columns.distinct(header) if columns.words.status(c) == "boarding"]:
            told = f"column {printable(header)} has {commonest(sorted(calls))}, as departures do"
            answers = [
                (Remedy("operation", "departure"), "if the rows are departures"),
                (Remedy("operation", "arrival"), "if they land here"),
            ]
            yield doubt("", told, answers=answers)


def _overnight(traffic: Traffic) -> Iterator[str]:
    """A leg cannot land before it leaves."""
    columns = traffic.columns
    stays = stays_s(columns, list(traffic.etas_s))
    if 2 * sum(stay_s < 0 for stay_s in stays) <= len(stays):
        return
    header, date = columns.headers("takeoff", "off_block")[-1], columns.used.get("date")
    meaning = columns.meaning(date or "")
    if date and not (meaning and meaning.event == "arrival") and "date" not in columns.named:
        if rows := traffic.rows(overnight_legs(columns, list(traffic.etas_s))):
            told = (
                f"by column {printable(header)} some flights leave on the evening before they land "
                f"({rows_named(rows)}), and {columns.shown(date)} was taken for the day of arrival"
            )
            answer = Remedy("column", f"departure_date={date}"), "if it is that of departure"
            yield doubt(date, told, answers=[answer], rows=rows)
    elif not date and max(stays) > DAY_S // 2:
        told = f"some flights land long before they leave by {columns.shown(header)}"
        yield doubt(header, told, answers=[(Mention("column", "eta=HEADER"), "for another ETA")])


def _two_types(traffic: Traffic) -> Iterator[str]:
    columns = traffic.columns
    for header in columns.headers("type")[1:]:
        cells = columns.table.columns[header]
        pairs = {(traffic.types[index], cells[index]) for index in traffic.etas_s}
        if odd := {pair for pair in pairs if all(map(_wakes, pair)) and _differ(*pair)}:
            rows = traffic.rows([i for i in traffic.etas_s if (traffic.types[i], cells[i]) in odd])
            told = (
                f"column {printable(header)} has aircraft of another weight than column "
                f"{printable(columns.used['type'])}, which was used: "
                f"{listed((f'{printable(b)} for {printable(a)}' for a, b in sorted(odd)), 3)}"
            )
            answer = Remedy("column", f"type={header}"), "to use it instead"
            yield doubt(header, told, answers=[answer], rows=rows)


def _wakes(text: str) -> set[str | None]:
    return {aircraft.categories.get("icao") for aircraft in types_named(text)}


def _differ(one: str, other: str) -> bool:
    return _wakes(one).isdisjoint(_wakes(other))
