"""The Batch page's own entries. They live in the workspace, beside the loaded day."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from runway_seq.dashboard.state.parts.edits import without_foreign_settings
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, BatchRow, Source
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_CLASSES, MAX_COUNT
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.problem import prepared
from runway_seq.domain.rules.tables import departure_wake_of
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wake.separation import Separation

COUNTS, MATRIX, AIM, KEEPS_TIMES, NOTES = (
    f"batch.{key}" for key in ("counts", "matrix", "aim", "keeps_times", "notes")
)
AIMS = SETTINGS["objective"].labels("batches")


class Typed(NamedTuple):
    """A row as it stands in the table, finished or not."""

    type: str = ""
    category: str = ""
    aircraft: str = ""  # text, since it may be larger than a browser's numbers are exact
    operation: str = "arrival"
    route: str = ""


_EXAMPLE = (
    Typed("AT76", "", "3"),
    Typed("B77W", "", "6"),
    Typed("A320", "", "16"),
    Typed("A388", "", "2"),
    Typed("PC12", "", "2"),
)


def rows(session: Session) -> list[Typed]:
    if COUNTS not in session.data:
        return list(_EXAMPLE)
    kept = (row for row in session.kept(COUNTS, list[object]()) if isinstance(row, list))
    return [Typed(*map(str, row[: len(Typed._fields)])) for row in kept]


def set_rows(session: Session, typed: list[Typed]) -> None:
    session.keep(COUNTS, typed)
    session.keep(NOTES, None)


def take(session: Session, traffic: Arrivals) -> None:
    """A batch's rows, or a list of flights counted by class."""
    if isinstance(traffic, Batch):
        typed = [Typed(r.type, r.category, str(r.aircraft), *r[4:6]) for r in traffic.rows]
    else:
        traffic = prepared(traffic, session.settings.replace(departures=True))
        wake = classify(traffic, session.settings)
        counts = Counter(
            (
                *(("", name) if name in wake.categories else (f.type, f.category)),
                f.operation,
                f.route,
            )
            for f, name in zip(traffic.flights, wake.classes, strict=True)
        )
        typed = [Typed(*key[:2], str(count), *key[2:]) for key, count in counts.items()]
        if traffic.separation:
            session.keep(MATRIX, traffic.separation.to_mapping())
    set_rows(session, typed)
    source = traffic.source
    skipped = Counter(row.reason for row in source.skipped)
    notes = [*source.warnings, *(f"rows skipped: {why} ({n:,})" for why, n in skipped.items())]
    session.keep(NOTES, notes or None)


def take_over(session: Session, traffic: Arrivals) -> None:
    """Go to the page with the loaded batch, under the airport's matrix and rules."""
    take(session, traffic)
    session.keep(MATRIX, None)
    session.keep(KEEPS_TIMES, True)
    session.next_page = "batch"


def matrix(session: Session) -> Separation:
    own = session.kept(MATRIX, dict[str, dict[str, int]]())
    return Separation.from_mapping(own) if own else separation_of(session.settings)


def set_matrix(session: Session, gaps_s: dict[str, dict[str, int]]) -> None:
    session.keep(MATRIX, Separation.from_mapping(gaps_s).to_mapping())


def add_class(session: Session, name: str) -> None:
    """With the longest gap of the matrix, which is safe until it is typed over."""
    name, gaps_s = name.strip(), matrix(session).to_mapping()
    if not name:
        return
    if name.casefold() in map(str.casefold, gaps_s):
        raise InputError(f"the matrix already has the class {name}")
    if len(gaps_s) >= MAX_CLASSES:
        raise InputError(f"the limit is {MAX_CLASSES} classes")
    longest_s = max(max(row.values()) for row in gaps_s.values())
    wider = {leader: row | {name: longest_s} for leader, row in gaps_s.items()}
    set_matrix(session, wider | {name: dict.fromkeys([*gaps_s, name], longest_s)})


def aim(session: Session) -> str:
    """A loaded batch has its aim in the sidebar, and the two are one."""
    chosen = session.scenario.objective if session.is_batch else session.kept(AIM, "")
    return chosen if chosen and chosen in AIMS else "makespan"


def set_aim(session: Session, objective: str) -> None:
    session.keep(AIM, objective)
    if session.is_batch:
        session.change(objective=objective)


def timed_rules(scenario: Scenario) -> Iterator[str]:
    """Those of the airport's rules that a batch keeps only if it is asked to."""
    present = {
        "closures": any(runway.closed for runway in scenario.runway),
        "periods": scenario.period,
        "dependent runways": scenario.dependency,
        "aircraft last landed": any(runway.last_landed for runway in scenario.runway),
    }
    return (name for name, is_there in present.items() if is_there)


def request(session: Session) -> Request | None:
    """None while the table is empty. An unfinished row is refused."""
    numbered = enumerate(rows(session), 1)
    found = [_row(n, row) for n, row in numbered if row.type or row.category or row.aircraft]
    batch = Batch(tuple(row for row in found if row.aircraft), Source("Counts"))
    if not batch.rows:
        return None
    scenario = _scenario(session, batch)
    if MATRIX not in session.data:
        return Request(batch, scenario)
    own = matrix(session)
    changes: dict[str, object] = {"separation": own}
    if scenario.departures:
        wake = departure_wake_of(scenario).to_mapping()
        changes["departure_separation"] = {
            a: {b: wake.get(a, {}).get(b, 0) for b in own.classes} for a in own.classes
        }
    classed = tuple(_in_a_class(row, own, scenario) for row in batch.rows)
    return Request(Batch(classed, batch.source), scenario.replace(**changes))


def _row(number: int, typed: Typed) -> BatchRow:
    digits = re.sub(r"[\s_]|,(?=\d{3}\b)", "", typed.aircraft)
    if not (typed.type or typed.category):
        raise InputError(f"row {number} of the counts needs a type or a class")
    if not re.fullmatch(r"[0-9]{1,31}", digits) or int(digits) > MAX_COUNT:
        raise InputError(
            f"row {number} of the counts needs a whole number of aircraft, up to 10^30"
        )
    if typed.operation == "departure":
        return BatchRow(number, typed.type, typed.category, int(digits), "departure", typed.route)
    return BatchRow(number, typed.type, typed.category, int(digits))


def _scenario(session: Session, batch: Batch) -> Scenario:
    """The airport, without what is about single flights."""
    scenario = without_foreign_settings(session.settings, batch).replace(
        objective=aim(session),
        method="optimal",
        departures=any(row.operation == "departure" for row in batch.rows),
        pin=(),
        priority=None,
        max_shift=None,
        max_delay_s=None,
        max_advance_s=0,
    )
    if session.kept(KEEPS_TIMES, False):
        return scenario
    always = [dict(runway) | {"closed": (), "last_landed": None} for runway in scenario.runway]
    return scenario.replace(runway=always, period=(), dependency=())


def _in_a_class(row: BatchRow, own: Separation, scenario: Scenario) -> BatchRow:
    """A matrix with new classes belongs to no scheme, so the scheme classes the types first."""
    if row.category or row.type in own.index:
        return row._replace(category=row.category or row.type)
    (name,) = classify(Batch((row,), Source("Counts")), scenario).classes
    return row._replace(category=name) if name in own.index else row
