"""The past that the export of a replan carries: the freeze, the frozen flights and the gone."""

import json
from collections.abc import Sequence
from dataclasses import replace

from runway_seq.domain.inputs.arrivals import Flight, FlightList, Gone, Slot
from runway_seq.files.layout import FROZEN, FROZEN_AND_FIXED, FROZEN_UNTIL, IS_FROZEN, LANDED_BEFORE
from runway_seq.files.reading.table.cells import plain_name
from runway_seq.files.reading.times.timeline import Timeline

_DAMAGED = "is not as it was exported; export the plan again"


def with_past(arrivals: FlightList, timeline: Timeline, indices: Sequence[int]) -> FlightList:
    """`indices` has the table's index of each flight. Faults are left with the timeline's."""
    table = timeline.table
    if not table.is_export or not table.columns.keys() & {FROZEN_UNTIL, IS_FROZEN, LANDED_BEFORE}:
        return arrivals
    pairs = zip(arrivals.flights, indices, strict=True)
    flights = tuple(_marked(flight, index, timeline) for flight, index in pairs)
    cells = {h: table.columns.get(h, [""] * len(table.rows)) for h in (FROZEN_UNTIL, LANDED_BEFORE)}
    untils = {cells[FROZEN_UNTIL][i]: i for i in indices if cells[FROZEN_UNTIL][i]}
    freezes_s = [timeline.time_in(text, index, FROZEN_UNTIL) for text, index in untils.items()]
    lists = {cells[LANDED_BEFORE][i]: i for i in indices if cells[LANDED_BEFORE][i]}
    gone = dict.fromkeys(g for text, index in lists.items() for g in _gone(text, index, timeline))
    # Whatever has landed or is frozen lies before the freeze time, even in an edited file.
    past = [*(each.slot for each in gone), *(flight.frozen for flight in flights if flight.frozen)]
    freeze_s = max([*freezes_s, *(slot.time_s + 1 for slot in past)], default=None)
    return replace(arrivals, flights=flights, freeze_s=freeze_s, gone=tuple(gone))


def _marked(flight: Flight, index: int, timeline: Timeline) -> Flight:
    columns = timeline.table.columns
    mark = columns[IS_FROZEN][index].lower() if IS_FROZEN in columns else ""
    if mark in ("", "no"):
        return flight
    if mark not in (FROZEN, FROZEN_AND_FIXED) or flight.fixed_s is None:
        complaint = "needs to be yes beside a fixed_time, or blank"
        timeline.faults.add(index, IS_FROZEN, complaint)
        return flight
    slot = Slot(plain_name(columns["runway"][index]), flight.fixed_s)
    return flight._replace(frozen=slot, fixed_s=None if mark == FROZEN else flight.fixed_s)


def _gone(text: str, index: int, timeline: Timeline) -> list[Gone]:
    try:
        keys = ("flight", "type", "category", "runway", "time")
        entries = [
            ([str(entry[key]) for key in keys], entry.get("operation"), str(entry.get("route", "")))
            for entry in json.loads(text)
        ]
    except (ValueError, TypeError, KeyError, RecursionError):
        timeline.faults.add(index, LANDED_BEFORE, _DAMAGED)
        return []
    return [
        Gone(
            label,
            kind,
            category,
            Slot(runway, timeline.time_in(time, index, LANDED_BEFORE)),
            "departure" if operation == "departure" else "arrival",
            route,
        )
        for (label, kind, category, runway, time), operation, route in entries
    ]
