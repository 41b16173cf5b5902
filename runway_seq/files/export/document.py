"""A plan as JSON, format 1."""

import json
from fractions import Fraction
from typing import Any

from runway_seq.domain.inputs.arrivals import Batch, Flight, FlightList, Slot
from runway_seq.domain.results.figures import figures, queues_of
from runway_seq.domain.results.fuel import FUEL_NOTE, Fuel, fuel_figures
from runway_seq.domain.results.plan import Changes, Landing, Plan, RunwayLoad
from runway_seq.files.export.past import exact_time, gone_entry
from runway_seq.files.export.schedule import (
    Cell,
    departure_columns,
    exact_text,
    flights_as_given,
    rule_columns,
    zone_name,
)
from runway_seq.files.layout import FROZEN_UNTIL, INPUT_ROW, LANDED_BEFORE

FORMAT = 1
Json = dict[str, Any]


def plan_json(plan: Plan) -> Json:
    arrivals, source = plan.arrivals, plan.arrivals.source
    document: Json = {
        "format": FORMAT,
        "status": plan.status,
        "objective": plan.objective,
        "value": plan.value,
        "bound": plan.bound,
        "baseline": plan.baseline,
    }
    if plan.reason is not None:
        document["reason"] = plan.reason
    if plan.scenario.method == "approx":
        document["guarantee"] = plan.guarantee
    if burnt := fuel_figures(plan):
        document["fuel"] = _fuel(*burnt)
    if isinstance(arrivals, FlightList) and (queues := queues_of(plan.landings)):
        theirs = queues_of(plan.baseline_landings)
        document["figures"] = {
            name: {"flights": len(own), **_delays(own, ""), **_delays(theirs.get(name), "fcfs_")}
            for name, own in queues.items()
        }
    if plan.landings or plan.value is None:
        document |= _movements(plan)
    is_mixed = plan.has_departures
    document |= {
        "runways": [_runway(load, is_mixed=is_mixed) for load in plan.runways],
        "skipped": [row._asdict() for row in source.skipped],
        "filtered": source.filtered,
        "warnings": list(plan.warnings),
        "columns": dict(source.columns),
        "clock": {
            "kind": plan.clock.kind,
            "zone": zone_name(plan.clock.zone),
            "origin_s": plan.origin_s,
        },
    }
    if isinstance(arrivals, Batch):
        document["batch"] = [
            {"row": row.row, "type": row.type, "category": row.category, "count": row.aircraft}
            | ({"operation": row.operation, "route": row.route} if is_mixed else {})
            for row in arrivals.rows
        ]
    else:
        if arrivals.separation:
            document["separation"] = arrivals.separation.to_mapping()
        if arrivals.freeze_s is not None:
            document[FROZEN_UNTIL] = exact_time(arrivals.freeze_s, plan.clock)
            document[LANDED_BEFORE] = [gone_entry(gone, plan.clock) for gone in arrivals.gone]
    if plan.changes is not None:
        document["changes"] = _changes(plan, plan.changes)
    return document


def _delays(landings: list[Landing] | None, prefix: str) -> Json:
    found = figures(landings or ())._asdict()
    del found["last_landing_s"]
    return {prefix + key: round(value, 2) if landings else None for key, value in found.items()}


def _fuel(ours: Fuel, first_come: Fuel | None) -> Json:
    return {
        "fuel_kg": round(ours.fuel_kg, 1),
        "co2_kg": round(ours.co2_kg, 1),
        "baseline_fuel_kg": first_come and round(first_come.fuel_kg, 1),
        "baseline_co2_kg": first_come and round(first_come.co2_kg, 1),
        "note": FUEL_NOTE,
    }


def json_bytes(document: Json) -> bytes:
    """One line for each entry of a list: easy to read, to edit and to compare."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def spelt(value: object) -> str:
        if not isinstance(value, list) or not value:
            return encode(value)
        return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"

    lines = ",\n".join(f"  {encode(key)}: {spelt(value)}" for key, value in document.items())
    return f"{{\n{lines}\n}}\n".encode(errors="replace")


def _movements(plan: Plan) -> Json:
    entries = _entries(plan)
    if not plan.has_departures:
        return {"landings": entries}
    lists: Json = {"landings": [], "takeoffs": []}
    for entry, landing in zip(entries, plan.landings, strict=True):
        lists["takeoffs" if landing.flight.departs else "landings"].append(entry)
    return lists


def _entries(plan: Plan) -> list[Json]:
    clock, origin_s, flights = plan.clock, plan.origin_s, flights_as_given(plan)
    landings = [
        {
            "row": flight.row,
            "flight": flight.name,
            "type": flight.type,
            "category": landing.category,
            "runway": landing.runway,
            "eta": clock.text(flight.eta_s),
            "time": clock.text(landing.time_s),
            "eta_s": flight.eta_s - origin_s,
            "time_s": landing.time_s - origin_s,
            "delay_s": landing.delay_s,
            "gap_s": landing.gap_s,
            "required_gap_s": landing.required_gap_s,
            "places_moved": landing.shift,
            "held_by": landing.held_by,
        }
        for flight, landing in zip(flights, plan.landings, strict=True)
    ]
    for entry, flight in zip(landings, flights, strict=True):
        if flight.departs:
            entry["route"] = flight.route
    for column in (*rule_columns(flights, clock), *departure_columns(plan, flights)):
        # Times whose keys end in _s count from the origin, and these do not.
        key = column.header if column.header == "taxi_s" else column.header.removesuffix("_s")
        for entry, cell in zip(landings, column.cells, strict=True):
            if cell is not None:
                entry[key] = _plain(cell) if key == column.header else str(cell)
    if (source := plan.arrivals.source).input_rows and not isinstance(plan.arrivals, Batch):
        for entry, flight in zip(landings, flights, strict=True):
            entry[INPUT_ROW] = source.input_row(flight.row)
    if headers := plan.arrivals.source.extra_headers:
        extras = (dict(zip(headers, flight.extra, strict=False)) for flight in flights)
        return [entry | {"extra": extra} for entry, extra in zip(landings, extras, strict=True)]
    return landings


def _plain(cell: Cell) -> Any:
    if not isinstance(cell, Fraction):
        return cell
    return float(cell) if Fraction(repr(float(cell))) == cell else exact_text(cell)


def _runway(load: RunwayLoad, *, is_mixed: bool) -> Json:
    entry: Json = {
        "name": load.name,
        "landings": load.landings,
        "last_landing_s": load.last_landing_s,
    }
    if is_mixed:
        entry |= {"takeoffs": load.takeoffs, "last_takeoff_s": load.last_takeoff_s}
    if load.pattern is not None:
        entry["pattern"] = [
            {"sequence": list(r.sequence), "repeat": r.repeat} for r in load.pattern
        ]
    return entry


def _changes(plan: Plan, changes: Changes) -> Json:
    def who(flight: Flight) -> Json:
        return {"row": flight.row, "flight": flight.name}

    def where(slot: Slot) -> Json:
        return {"runway": slot.runway, "time": plan.clock.text(slot.time_s)}

    return {
        "moved": [
            who(flight) | {"before": where(before), "after": where(after)}
            for flight, before, after in changes.moved
        ],
        "new": list(map(who, changes.new)),
        "gone": list(map(who, changes.gone)),
        "frozen": changes.frozen,
        "moved_over_a_minute": changes.moved_far,
        "changed_place": changes.reordered,
        "delay_before_s": changes.delay_before_s,
        "delay_after_s": changes.delay_after_s,
    }
