"""A record of what was flown: each movement with its runway and its actual time."""

from dataclasses import replace

from runway_seq.domain.inputs.arrivals import Schedule, Skipped, Slot
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wording import counted, quoted
from runway_seq.files.reading.columns.choice import choose, field_named
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import time_columns
from runway_seq.files.reading.kinds.flights import FlightReader, nothing_to_plan
from runway_seq.files.reading.table.cells import plain_name
from runway_seq.files.reading.table.headers import Rank, is_another_event

_FLOWN = (Rank.ACTUAL, Rank.ARRIVAL, Rank.PLAIN)  # the likeliest first


def landed_in(columns: Columns, filtered: int) -> Schedule:
    """It is read as a flight list whose ETAs are the actual times."""
    columns.options = replace(columns.options, columns=_with_actual_times(columns))
    columns.take("runway", columns.candidates("runway")[:1])
    choose(columns, "arrivals")
    if "runway" not in columns.used:
        told = "there is no runway column, so all were taken to be on one runway; if not, give "
        columns.warnings.append(Message(told, Mention("column", "runway=HEADER")))
    reader = FlightReader(columns)
    arrivals = reader.flight_list(filtered)
    runways = ["1"] * len(columns.table.rows)
    if "runway" in columns.used:
        runways = list(map(plain_name, columns.cells("runway")))
        for index in reader.moves.turns:  # the row's runway is that of its landing
            runways[index] = ""
    placed = list(zip(arrivals.flights, map(runways.__getitem__, reader.order), strict=True))
    source = arrivals.source
    used = {"time" if name == "eta" else name: header for name, header in source.columns.items()}
    source = replace(source, columns=used)
    if lost := [Skipped(flight.row, "no runway") for flight, runway in placed if not runway]:
        told = f"skipped {counted(len(lost), 'movement')} with no runway"
        skipped = tuple(sorted([*source.skipped, *lost]))
        source = replace(source, skipped=skipped, warnings=(*source.warnings, told))
    if not (flights := tuple(flight for flight, runway in placed if runway)):
        raise nothing_to_plan(source, columns)
    slots = tuple(Slot(runway, flight.eta_s) for flight, runway in placed if runway)
    return Schedule(replace(arrivals, flights=flights, source=source), slots)


def _with_actual_times(columns: Columns) -> dict[str, str]:
    """The chosen columns. What a scenario says of ETAs is meant for another file."""
    options = columns.options
    named = {
        field_named(name): header
        for name, header in options.columns.items()
        if f"column {name}" not in options.standing or field_named(name) not in ("eta", "takeoff")
    }
    timed = time_columns(columns)
    flown = sorted(
        (h for h, meaning in timed.items() if meaning.rank in _FLOWN and columns.sample(h)),
        key=lambda h: (_FLOWN.index(timed[h].rank), timed[h].loose, not timed[h].at_runway),
    )
    landing = next((h for h in flown if not timed[h].leaves and _is_at_runway(columns, h)), "")
    landing = named.pop("time", "") or named.get("eta") or landing
    takeoff = named.get("takeoff", next((h for h in flown if timed[h].event == "takeoff"), ""))
    if not (landing or takeoff):
        raise columns.needed("time", "has no column of actual landing times")
    if landing and not columns.table.find(landing):
        raise columns.needed("time", f"has no column {quoted(landing)}")
    return named | {"eta": landing, "takeoff": takeoff, "off_block": "", "scheduled": ""}


def _is_at_runway(columns: Columns, header: str) -> bool:
    meaning = columns.meaning(header)
    return bool(meaning and meaning.at_runway) or not is_another_event(columns.label(header))
