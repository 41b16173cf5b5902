"""Decides which column holds which field: by the user's word, by header, then by content."""

from typing import Literal

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.times.stamps import looks_like_a_time
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import listed, quoted
from runway_seq.files.layout import RESERVED_IF_MIXED, TIMES
from runway_seq.files.reading.columns import calendar, instants, signs, values
from runway_seq.files.reading.columns.fields import RULES, Columns, Test
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.table.headers import FIELDS, header_key

Purpose = Literal["arrivals", "schedule"]
_ALIASES = {"priority": "late_cost", "operation": "direction", "sid": "route", "taxi": "taxi_s"}
_ALIASES |= dict.fromkeys(("tobt", "eobt", "std"), "off_block")


def choose(columns: Columns, purpose: Purpose) -> None:
    """Fill `columns.used`. After a ColumnNeeded, it holds what was found until then."""
    _take_named(columns)
    if columns.table.is_export:
        _take_exported(columns, purpose)
    else:
        _find_aircraft(columns)
        _find_names(columns)
        _find_rules(columns, purpose)
        instants.find_times(columns, is_schedule=purpose == "schedule")
        calendar.find_series(columns)
        calendar.find_dates(columns)
    signs.find_signs(columns)
    if not columns.table.has_header:
        _find_by_content(columns, "flight", values.FLIGHT_NAME.fullmatch)
        told = listed(f"{header} as {name}" for name, header in columns.used.items())
        answer = Mention("column", "FIELD=HEADER"), "to change that"
        columns.warnings.append(
            doubt("header", f"the table has no header; its cells suggest {told}", answers=[answer])
        )
    _require(columns, purpose)


def field_named(text: str) -> str:
    name = _ALIASES.get(text := text.strip().lower(), text)
    if name not in FIELDS:
        raise InputError(
            Message(
                Mention("column"), f": no field is called {quoted(text)}; use {listed(FIELDS, 60)}"
            )
        )
    return name


def _take_named(columns: Columns) -> None:
    for text, wanted in columns.options.columns.items():
        name = field_named(text)
        columns.named.add(name)
        if header := wanted.strip() and columns.table.find(wanted):
            columns.used[name] = header
        elif wanted.strip():
            raise columns.needed(name, f"has no column {quoted(wanted)}")
    if "rank" in columns.used:
        columns.named.add("late_cost")
    if "departure_date" in columns.used:
        columns.named.add("date")


def _take_exported(columns: Columns, purpose: Purpose) -> None:
    names = ["flight", "type", "category", "eta", *RULES]
    names += ["runway", "time"] if purpose == "schedule" else ["count"]
    headers = {name: (name, f"{name}_s") if name in TIMES else (name,) for name in names}
    if columns.table.reserved >= RESERVED_IF_MIXED:
        headers |= {"direction": ("operation",), "ctot": ("ctot", "ctot_s")}
        headers |= {"route": ("route",), "taxi_s": ("taxi_s",)}
    for name, spellings in headers.items():
        columns.take(name, [header for header in spellings if header in columns.table.columns][:1])


def _find_names(columns: Columns) -> None:
    columns.take("departure_flight", columns.candidates("departure_flight"))
    plain = [h for h in columns.candidates("flight", bool) if not _is_loose(columns, h, "flight")]
    others = columns.candidates("flight", values.FLIGHT_NAME.fullmatch, unsure=False)
    found = plain or [header for header in others if not signs.is_about_codeshares(header)]
    # A bare number names a flight less well than the same with its airline.
    whole = [h for h in found if columns.share(h, values.FLIGHT_NAME.fullmatch) > 0.5]
    if whole and columns.share(found[0], str.isdigit) > 0.5:
        found = list(dict.fromkeys([*whole, *found]))
    sure = [h for h in found[1:] if (match := columns.match(h, "flight")) and not match.unsure]
    columns.take("flight", found[:1] + sure)
    if "flight" not in columns.used and "departure_flight" in columns.used:
        columns.take("flight", [columns.used["departure_flight"]])


def _is_loose(columns: Columns, header: str, name: str) -> bool:
    return bool((match := columns.match(header, name)) and match.loose)


def _find_rules(columns: Columns, purpose: Purpose) -> None:
    names = [*RULES, *(("runway", "time") if purpose == "schedule" else ())]
    names += ["route", "ctot", "taxi_s"] if columns.options.departures else []
    for name in filter(columns.is_open, names):
        found = columns.candidates(name, looks_like_a_time if name == "fixed_time" else None)
        if found:
            columns.refuse_twins(name, found)
            columns.take(name, found[:1])


def _find_by_content(columns: Columns, name: str, test: Test) -> None:
    found = [header for header in columns.free() if columns.share(header, test) >= 0.8]
    columns.take(name, found if len(found) == 1 else [])


def _find_aircraft(columns: Columns) -> None:
    used = columns.used
    if columns.is_open("type") and (found := columns.candidates("type", types_named)):
        columns.refuse_twins("type", found)
        # "Type" may say passenger or cargo, and "Equipment" may be a family or a variant.
        merit = {header: _type_merit(columns, header) for header in found}
        plain = columns.key(found[0]) == "type" and merit[found[0]][0]
        best = found[0] if plain else max(found, key=merit.__getitem__)
        if columns.share(best, lambda cell: len(cell) > 2 and columns.words.direction(cell)) <= 0.5:
            columns.take("type", [best, *(h for h in found if h != best and merit[h][0])])
    found = columns.candidates("category", values.is_category, unsure=False)
    if columns.is_open("category") and found:
        columns.refuse_twins("category", found)
        if columns.key(found[0]) != "category" or "type" in used:
            found.sort(key=lambda header: columns.share(header, values.is_category) <= 0.5)
        columns.take("category", found[:1])
    if not used.keys() & {"type", "category"}:
        _find_by_content(columns, "type", lambda cell: not cell.isdigit() and types_named(cell))
        if "type" in used and columns.table.has_header:
            columns.ask(used["type"], "was taken for the type", ("type=", "if it is none"))
    if not used.keys() & {"type", "category"}:
        # With a matrix of the user's own, no content can prove a column.
        classes = [h for h in columns.free() if columns.key(h) in ("class", "cat", "group")]
        columns.take("category", classes[:1])


def _type_merit(columns: Columns, header: str) -> tuple[bool, float]:
    known = columns.share(header, types_named)
    exact = columns.share(header, lambda cell: len(types_named(cell)) == 1)
    return columns.share(header, values.is_vehicle) > 0.3, round(known + exact, 1)


def _require(columns: Columns, purpose: Purpose) -> None:
    used, table = columns.used, columns.table
    leaving = columns.headers("takeoff", "off_block")
    if purpose == "schedule":
        if "time" not in used:
            raise columns.needed("time", "has no column of landing times")
    elif not used.keys() & {"eta", "count"} and not (leaving and columns.options.departures):
        if "leader" in map(header_key, table.columns):
            raise InputError(
                Message(
                    f"{table.name} is a separation matrix; give it with ",
                    Mention("separation"),
                    ", beside a list of arrivals",
                )
            )
        hint = ("; or, if these are departures, give ", Remedy("departures", True))
        problem = "has no eta column (when each flight would land), nor a count"
        raise columns.needed("eta", problem, (), *(hint if leaving else ()))
    if not used.keys() & {"type", "category"} and (
        "count" in used or not columns.options.unknown_type
    ):
        other = "; or give all one category with ", Mention("unknown_type", "CATEGORY")
        problem = "has no column for the aircraft type or the wake category"
        raise columns.needed("type", problem, (), *(() if "count" in used else other))
