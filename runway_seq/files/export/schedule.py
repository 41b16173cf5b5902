"""A plan as columns: what CSV, XLSX, HTML and DataFrame exports all show."""

from collections.abc import Sequence
from datetime import timezone, tzinfo
from decimal import Decimal, Inexact, localcontext
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch, Cost, Flight, FlightList
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.rules.departures import taxi_s
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.files.export.past import exact_time, frozen_mark, gone_cells
from runway_seq.files.layout import (
    FROZEN_UNTIL,
    INPUT_ROW,
    IS_FROZEN,
    LANDED_BEFORE,
    OFF_BLOCK,
    OPERATION,
    SEPARATION,
    ZONE,
    beside_eta,
    own_header,
    pattern_cells,
    spell_day_time,
)

Cell = str | int | Fraction | None
_BEFORE_ETA = ("earliest", OFF_BLOCK)


class Column(NamedTuple):
    header: str
    cells: Sequence[Cell]
    # For a column of times, whose cells are then text: the same times in the clock's seconds.
    times_s: Sequence[int | None] | None = None
    is_users: bool = False


def require_schedule(plan: Plan) -> None:
    if plan.value is None:
        raise InputError(f"there is no schedule to export: {plan.reason or 'no plan was found'}")


def schedule_columns(plan: Plan) -> list[Column]:
    require_schedule(plan)
    if isinstance(plan.arrivals, Batch):
        return _batch_columns(plan) if plan.landings else _pattern_columns(plan, plan.arrivals)
    flights = flights_as_given(plan)
    landings, clock = plan.landings, plan.clock
    etas_s = [flight.eta_s for flight in flights]
    columns = [
        Column("place", range(1, len(landings) + 1)),
        Column("flight", [flight.name for flight in flights]),
        *_aircraft(plan),
        time_column("eta", etas_s, etas_s, clock),
        time_column("time", [landing.time_s for landing in landings], etas_s, clock),
        Column("delay_s", [landing.delay_s for landing in landings]),
        *_gaps(plan),
        Column("places_moved", [landing.shift for landing in landings]),
        Column("held_by", [landing.held_by for landing in landings]),
        *rule_columns(flights, clock),
        *departure_columns(plan, flights),
        *_users_columns(flights, plan),
        Column(INPUT_ROW, [plan.arrivals.source.input_row(flight.row) for flight in flights]),
    ]
    if (freeze_s := plan.arrivals.freeze_s) is not None:
        columns.append(Column(FROZEN_UNTIL, [exact_time(freeze_s, clock)] * len(flights)))
    if plan.arrivals.gone:
        columns.append(Column(LANDED_BEFORE, gone_cells(plan.arrivals.gone, plan)))
    if zone := zone_name(clock.zone):
        columns.append(Column(ZONE, [zone] * len(flights)))
    if matrix := plan.arrivals.separation:
        rows = {
            leader: " ".join(f"{follower}={gap_s}" for follower, gap_s in row.items())
            for leader, row in matrix.to_mapping().items()
        }
        columns.append(Column(SEPARATION, [rows.get(each.category) for each in landings]))
    return columns


def flights_as_given(plan: Plan) -> list[Flight]:
    """In landing order, without the pins and seat weights that the scenario will add again."""
    if not isinstance(plan.arrivals, FlightList):
        return [landing.flight for landing in plan.landings]
    given = {flight.row: flight for flight in plan.arrivals.flights}
    return [given.get(landing.flight.row, landing.flight) for landing in plan.landings]


def zone_name(zone: tzinfo | None) -> str | None:
    if isinstance(zone, timezone):
        return timezone(zone.utcoffset(None)).tzname(None)
    return getattr(zone, "key", None)


def time_column(
    name: str, times_s: Sequence[int | None], etas_s: Sequence[int], clock: Clock
) -> Column:
    if clock.kind == "seconds":
        return Column(f"{name}_s", times_s)
    if clock.kind == "dated":
        return Column(name, [None if s is None else clock.text(s) for s in times_s], times_s)
    texts: list[Cell] = []
    for time_s, eta_s in zip(times_s, etas_s, strict=True):
        if time_s is None:
            texts.append(None)
            continue
        read_s = beside_eta(time_s % DAY_S, eta_s, "before" if name in _BEFORE_ETA else "after")
        plain = 0 <= time_s < DAY_S and read_s == time_s
        texts.append(spell_day_time(time_s, count_days=not plain))
    return Column(name, texts, times_s)


def rule_columns(flights: Sequence[Flight], clock: Clock) -> list[Column]:
    """The flights' own rules; only the columns that some flight has."""
    etas_s = [flight.eta_s for flight in flights]
    windows = {
        "earliest": [flight.earliest_s for flight in flights],
        "latest": [flight.latest_s for flight in flights],
        "fixed_time": [f.frozen.time_s if f.frozen else f.fixed_s for f in flights],
    }
    others = [
        Column(IS_FROZEN, list(map(frozen_mark, flights))),
        Column("late_cost", [flight.late_cost for flight in flights]),
        Column("early_cost", [flight.early_cost for flight in flights]),
        Column("runways", [" ".join(flight.runways) or None for flight in flights]),
    ]
    return [
        *(time_column(name, s, etas_s, clock) for name, s in windows.items() if _is_used(s)),
        *(column for column in others if _is_used(column.cells)),
    ]


def departure_columns(plan: Plan, flights: Sequence[Flight]) -> list[Column]:
    """What only take-offs have; only the columns that some take-off has."""
    if not plan.has_departures:
        return []
    columns = [Column("route", [f.route or None if f.departs else None for f in flights])]
    if isinstance(plan.arrivals, FlightList):
        etas_s = [flight.eta_s for flight in flights]
        off_block_s = [
            landing.time_s - taxi_s(flight, plan.scenario) if flight.departs else None
            for flight, landing in zip(flights, plan.landings, strict=True)
        ]
        columns += [
            time_column("ctot", [flight.ctot_s for flight in flights], etas_s, plan.clock),
            Column("taxi_s", [flight.taxi_s for flight in flights]),
            time_column(OFF_BLOCK, off_block_s, etas_s, plan.clock),
        ]
    return [column for column in columns if _is_used(column.cells)]


def exact_text(cost: Cost) -> str:
    """A decimal where that is exact, and otherwise a fraction such as 1/3."""
    with localcontext(prec=40) as context:
        context.clear_flags()
        decimal = Decimal(cost.numerator) / cost.denominator
        return str(cost) if context.flags[Inexact] else f"{decimal:f}"


def _is_used(cells: Sequence[Cell]) -> bool:
    return any(cell is not None for cell in cells)


def _aircraft(plan: Plan) -> list[Column]:
    operations = Column(OPERATION, [landing.flight.operation for landing in plan.landings])
    return [
        *[operations] * plan.has_departures,
        Column("type", [landing.flight.type for landing in plan.landings]),
        Column("category", [landing.category for landing in plan.landings]),
        Column("runway", [landing.runway for landing in plan.landings]),
    ]


def _gaps(plan: Plan) -> list[Column]:
    return [
        Column("gap_s", [landing.gap_s for landing in plan.landings]),
        Column("required_gap_s", [landing.required_gap_s for landing in plan.landings]),
    ]


def _users_columns(flights: Sequence[Flight], plan: Plan) -> list[Column]:
    columns = []
    headers, is_mixed = plan.arrivals.source.extra_headers, plan.has_departures
    for place, header in enumerate(headers):
        title = own_header(header, is_mixed=is_mixed)
        while title != header and title in headers:
            title = f"input {title}"
        cells = [flight.extra[place] if flight.extra else "" for flight in flights]
        columns.append(Column(title, cells, is_users=True))
    return columns


def _batch_columns(plan: Plan) -> list[Column]:
    """With a count of 1 in each row, the export plans again as the batch that it was."""
    landings = plan.landings
    return [
        Column("place", range(1, len(landings) + 1)),
        *_aircraft(plan),
        Column("time_s", [landing.time_s for landing in landings]),
        *_gaps(plan),
        *departure_columns(plan, flights_as_given(plan)),
        Column("count", [1] * len(landings)),
        Column(INPUT_ROW, [landing.flight.row for landing in landings]),
    ]


def _pattern_columns(plan: Plan, batch: Batch) -> list[Column]:
    """A row for each aircraft of each run's sequence; `count` is how often the run repeats."""
    cells = cache(lambda label: pattern_cells(label, batch.rows))
    rows = [
        {"runway": load.name, "run": number, **cells(label), "count": run.repeat}
        | {"last_landing_s": load.last_landing_s}
        | ({"last_takeoff_s": load.last_takeoff_s} if plan.has_departures else {})
        for load in plan.runways
        for number, run in enumerate(load.pattern or (), 1)
        for label in run.sequence
    ]
    return [Column(header, [row[header] for row in rows]) for header in rows[0]]
