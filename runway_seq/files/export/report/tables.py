"""A report's long tables: by hour, by airline, and flight by flight."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from runway_seq.domain.inputs.arrivals import Batch, Flight
from runway_seq.domain.results.figures import HOUR_S, duration, hour_start_s
from runway_seq.domain.results.in_words import capitalised
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.departures import taxi_s

MAX_ROWS = 5_000  # browsers slow down on longer tables
_MOST_HOURS = 72  # a longer plan is summed up by day
_QUARTER_S = 900
_MOST_AIRLINES = 30
_AIRLINE_HEADER = re.compile(r"(?:airline|carrier|operator)(?:[ _]?(?:name|code|icao|iata))?", re.I)
_FLIGHT_NUMBER = re.compile(r"([A-Z]{3}|[A-Z][A-Z\d]|\d[A-Z]) ?\d[A-Z\d]{0,4}")
_US_REGISTRATION = re.compile(r"N\d+[A-Z]{1,2}")
_Key = TypeVar("_Key")


class Seconds(int):
    """A length of time: spelt with its units, and still a number in a workbook."""

    def __str__(self) -> str:
        return duration(int(self))


Cell = str | int | float | None


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""


def time_text(plan: Plan, time_s: int, first_s: int | None = None) -> str:
    """With its day, if that is not the day of `first_s`, the first ETA."""
    clock = plan.clock
    if clock.kind == "seconds":
        return duration(time_s) if isinstance(plan.arrivals, Batch) else f"{time_s:,} s"
    now, first = (clock.local(s) for s in (time_s, plan.origin_s if first_s is None else first_s))
    if not (later := (now.date() - first.date()).days):
        return clock.short(time_s)
    day = f"{now.day} {now:%b}" if clock.kind == "dated" else f"day {later + 1}"
    return f"{clock.short(time_s)}, {day}"


def _delays_s(landings: Iterable[Landing], key: Callable[[Flight], _Key]) -> dict[_Key, list[int]]:
    groups = defaultdict(list)
    for landing in landings:
        groups[key(landing.flight)].append(max(0, landing.delay_s))
    return groups


def _mean(delays_s: Sequence[int] | None) -> Cell:
    return Seconds(round(sum(delays_s) / len(delays_s))) if delays_s else None


def _first_come(plan: Plan) -> Sequence[Landing]:
    return () if plan.scenario.method == "fcfs" else plan.baseline_landings


def by_hour(plan: Plan) -> Table:
    clock, is_mixed = plan.clock, plan.has_departures
    # Every zone's hours begin on a quarter of an hour.
    hour_s = cache(lambda quarter: hour_start_s(_QUARTER_S * quarter, clock))
    hours_s = {
        hour_s(s // _QUARTER_S) for one in plan.landings for s in (one.time_s, one.flight.eta_s)
    }
    by_day = len(hours_s) > _MOST_HOURS and clock.kind != "seconds"
    names = {start_s: _hour_name(plan, start_s, by_day=by_day) for start_s in sorted(hours_s)}

    def name(time_s: int) -> str:
        return names[hour_s(time_s // _QUARTER_S)]

    ours, theirs = (
        _delays_s(landings, lambda flight: name(flight.eta_s))
        for landings in (plan.landings, _first_come(plan))
    )
    moved = Counter((name(one.time_s), one.flight.departs) for one in plan.landings)
    unit = "day" if by_day else "hour"
    header = [unit.capitalize(), "Due", "Landings", *["Take-offs"] * is_mixed]
    header += ["Mean delay", "Worst delay", *["Mean if first come"] * bool(theirs)]
    rows: list[Sequence[Cell]] = [
        [
            key,
            len(ours.get(key, ())),
            moved[key, False],
            *[moved[key, True]] * is_mixed,
            _mean(ours.get(key)),
            Seconds(max(ours[key])) if key in ours else None,
            *[_mean(theirs.get(key))] * bool(theirs),
        ]
        for key in dict.fromkeys(names.values())
    ]
    note = f"Delays are those of the flights that were due in the {unit}."
    return Table(f"{unit.capitalize()} by {unit}", header, rows, note)


def _hour_name(plan: Plan, start_s: int, *, by_day: bool) -> str:
    clock, first_s = plan.clock, plan.landings[0].time_s
    if clock.kind == "seconds":
        return f"From {start_s:,} s"
    local = clock.local(start_s)
    if by_day and clock.kind == "dated":
        return f"{local:%a} {local.day} {local:%b %Y}"
    if by_day:
        return f"Day {start_s // (24 * HOUR_S) - first_s // (24 * HOUR_S) + 1}"
    time, comma, day = time_text(plan, start_s, first_s).partition(",")
    return f"{time[:5]}{comma}{day}" + " (again)" * local.fold


def by_airline(plan: Plan) -> Table:
    """By the input's column for it, or else by the start of the flight's number."""
    headers = plan.arrivals.source.extra_headers
    column = next((i for i, h in enumerate(headers) if _AIRLINE_HEADER.fullmatch(h)), None)

    def airline(flight: Flight) -> str:
        if column is not None and flight.extra and flight.extra[column]:
            return flight.extra[column]
        match = _FLIGHT_NUMBER.fullmatch(name := flight.name.upper())
        return match[1] if match and not _US_REGISTRATION.fullmatch(name) else ""

    ours, theirs = (_delays_s(each, airline) for each in (plan.landings, _first_come(plan)))
    named = sorted(filter(None, ours), key=lambda name: (-sum(ours[name]), -len(ours[name]), name))
    groups = [(name, [name]) for name in named[:_MOST_AIRLINES]]
    if named and (others := ours.keys() - named[:_MOST_AIRLINES]):
        groups.append(("Others", list(others)))
    rows = []
    for title, members in groups:
        own_s, base_s = ([s for m in members for s in side.get(m, ())] for side in (ours, theirs))
        delays = Seconds(sum(own_s)), _mean(own_s), Seconds(max(own_s))
        rows.append((title, len(own_s), *delays, *[_mean(base_s)] * bool(theirs)))
    header = ["Airline", "Flights", "Total delay", "Mean delay", "Worst delay"]
    note = "An airline is known by the start of its flight numbers." * (column is None)
    return Table("Delay by airline", header + ["Mean if first come"] * bool(theirs), rows, note)


def timetable(plan: Plan) -> Table:
    """Only the columns in which something stands."""
    landings, first_s = plan.landings[:MAX_ROWS], plan.origin_s
    is_timed, is_mixed = not isinstance(plan.arrivals, Batch), plan.has_departures

    def at(time_s: int | None) -> Cell:
        return None if time_s is None else time_text(plan, time_s, first_s)

    def off_block_s(one: Landing) -> int | None:
        return one.time_s - taxi_s(one.flight, plan.scenario) if one.flight.departs else None

    makers: dict[str, tuple[bool, Callable[[Landing], Cell]]] = {
        "Time": (True, lambda one: at(one.time_s)),
        "Flight": (is_timed, lambda one: one.flight.label),
        "Movement": (is_mixed, lambda one: "Take-off" if one.flight.departs else "Landing"),
        "Runway": (len(plan.runways) > 1, lambda one: one.runway),
        "Type": (True, lambda one: one.flight.type),
        "Wake": (True, lambda one: one.category),
        "Due": (is_timed, lambda one: at(one.flight.eta_s)),
        "Delay": (is_timed, lambda one: Seconds(one.delay_s)),
        "Gap ahead": (True, lambda one: None if one.gap_s is None else Seconds(one.gap_s)),
        "Route": (is_mixed, lambda one: one.flight.route if one.flight.departs else None),
        "CTOT": (is_mixed, lambda one: at(one.flight.ctot_s)),
        "Off-block": (is_mixed and is_timed, lambda one: at(off_block_s(one))),
        "Held by": (is_timed, lambda one: capitalised(one.held_by)),
    }
    made = {
        title: list(map(make, landings)) for title, (applies, make) in makers.items() if applies
    }
    columns = {title: cells for title, cells in made.items() if set(cells) - {None, ""}}
    rest = len(plan.landings) - len(landings)
    note = f"{rest:,} more are in the CSV export, and in a workbook's sheet Schedule." * (rest > 0)
    return Table("Timetable", list(columns), list(zip(*columns.values(), strict=True)), note)
