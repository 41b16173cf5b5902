"""The figures, settings and notes that go with a schedule in a workbook, for programs."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.results.figures import figures, queues_of, verdict
from runway_seq.domain.results.fuel import fuel_figures
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.settings import SETTINGS, of_kind
from runway_seq.files.export.schedule import zone_name

Entry = str | int | float | None
NOTICE = "A planning aid, not certified for air traffic control."
_FORMULA_SETTINGS = {key for key, setting in SETTINGS.items() if setting.shapes_scheme}


class Section(NamedTuple):
    title: str
    rows: list[tuple[Entry, ...]]
    header: tuple[str, ...] = ()


def sections(plan: Plan) -> list[Section]:
    source, matrix = plan.arrivals.source, plan.airport.separation
    seconds = zip(matrix.classes, matrix.seconds, strict=True)
    found = [
        Section("Summary", list(_results(plan))),
        Section("Fuel of the delay (indicative)", _fuel(plan), ("Order", "Fuel (kg)", "CO2 (kg)")),
        Section("Warnings", [(warning,) for warning in plan.warnings]),
        _runways(plan),
        Section("Changes", list(_changes(plan)), ("Label", "Change", "Before", "After")),
        Section("Settings", list(_settings(plan))),
        Section(
            "Separation (s)",
            [(leader, *row) for leader, row in seconds],
            ("Leader", *matrix.classes),
        ),
        Section("Columns used", list(source.columns.items()), ("Field", "Header")),
        Section("Skipped rows", [tuple(row) for row in source.skipped], ("Row", "Reason")),
    ]
    return [section for section in found if section.rows]


def _results(plan: Plan) -> Iterator[tuple[Entry, ...]]:
    yield "Input", plan.arrivals.source.name
    yield "Result", verdict(plan)
    yield "Objective", plan.objective
    yield "Value", plan.value
    yield "Lower bound", plan.bound
    if plan.baseline is not None:
        yield "First come, first served", plan.baseline
    yield "Aircraft landed", sum(load.landings for load in plan.runways)
    if plan.has_departures:
        yield "Aircraft departed", sum(load.takeoffs for load in plan.runways)
    if isinstance(plan.arrivals, FlightList):
        found, noun = figures(plan.landings), "movement" if plan.has_departures else "landing"
        yield "Total delay (s)", found.total_delay_s
        yield "Mean delay (s)", round(found.mean_delay_s, 1)
        yield "Worst delay (s)", found.worst_delay_s
        yield f"Last {noun}", plan.clock.text(found.last_landing_s)
        yield f"Most {noun}s in an hour", found.peak_per_hour
        for name, own in queues_of(plan.landings).items():
            found = figures(own)
            yield f"Total delay of {name} (s)", found.total_delay_s
            yield f"Mean delay of {name} (s)", round(found.mean_delay_s, 1)
            yield f"Worst delay of {name} (s)", found.worst_delay_s
    if zone := zone_name(plan.clock.zone):
        yield "Time zone", zone
    if plan.arrivals.source.filtered:
        yield "Rows left out by filters", plan.arrivals.source.filtered


def _runways(plan: Plan) -> Section:
    header = ("Name", "Landings", "Last landing (s from the start)")
    more = ("Take-offs", "Last take-off (s from the start)") * plan.has_departures
    rows = [
        (load.name, load.landings, load.last_landing_s, load.takeoffs, load.last_takeoff_s)
        for load in plan.runways
    ]
    return Section("Runways", [row[: len(header + more)] for row in rows], header + more)


def _fuel(plan: Plan) -> list[tuple[Entry, ...]]:
    orders = zip(("This plan", "First come, first served"), fuel_figures(plan) or (), strict=False)
    return [(title, *map(round, fuel)) for title, fuel in orders if fuel]


def _changes(plan: Plan) -> Iterator[tuple[Entry, ...]]:
    if plan.changes is None:
        return
    for flight, *slots in plan.changes.moved:
        told = (f"{slot.runway} at {plan.clock.text(slot.time_s)}" for slot in slots)
        yield flight.label, "moved", *told
    for change, flights in ("new", plan.changes.new), ("gone", plan.changes.gone):
        yield from ((flight.label, change, None, None) for flight in flights)


def _settings(plan: Plan) -> Iterator[tuple[Entry, ...]]:
    """Under the keys of a scenario file, defaults included."""
    settings = plan.scenario.model_dump(mode="json", exclude={"separation"}, exclude_none=True)
    settings |= {table.key: "own matrix" for table in of_kind("table") if table.key in settings}
    settings["objective"] = plan.objective
    own = isinstance(plan.arrivals, FlightList) and plan.arrivals.separation
    if own or plan.scenario.separation:
        yield "separation", "own matrix"
        settings = {key: value for key, value in settings.items() if key not in _FORMULA_SETTINGS}
    for key, value in settings.items():
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, dict):
                each = ", ".join(f"{k} = {_toml(v)}" for k, v in each.items() if v)
            if each != "":
                yield key, _toml(each) if isinstance(each, bool) else each


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
