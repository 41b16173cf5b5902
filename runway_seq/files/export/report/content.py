"""What a report says, whatever it is written on."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from runway_seq.charts.patterns import pattern_text
from runway_seq.domain.inputs.arrivals import Batch, FlightList
from runway_seq.domain.messages import Message
from runway_seq.domain.results.figures import duration, figures, queues_of, saving_percent, verdict
from runway_seq.domain.results.fuel import FUEL_NOTE, fuel_of, mass
from runway_seq.domain.results.in_words import capitalised
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.settings import SETTINGS, Traffic
from runway_seq.domain.settings.labels import by_label
from runway_seq.domain.wording import counted, listed
from runway_seq.files.export.report.rules import matrices, rules
from runway_seq.files.export.report.tables import (
    Cell,
    Seconds,
    Table,
    by_airline,
    by_hour,
    time_text,
)
from runway_seq.files.export.schedule import zone_name

_VALUES = {
    "makespan": "Time until the last one",
    "total": "Runway time in all",
    "cycle": "Pattern repeats after",
}


def title(plan: Plan) -> str:
    """`Landing plan, Monday 2 March 2026`."""
    kind = "Runway plan" if plan.has_departures else "Landing plan"
    if isinstance(plan.arrivals, Batch) or plan.clock.kind != "dated":
        return kind
    last_s = max(flight.eta_s for flight in plan.arrivals.flights)
    first, last = (plan.clock.local(time_s).date() for time_s in (plan.origin_s, last_s))
    if first == last:
        return f"{kind}, {first:%A} {_day(first)}"
    return f"{kind}, {_day(first)} to {_day(last)}"


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def subtitles(plan: Plan) -> list[str]:
    moved = " and ".join(counted(count, noun) for noun, count in _counts(plan).items())
    names = plan.scenario.runway_names
    where = f"runway{'s' * (len(names) > 1)} {listed(names)}"
    zone = zone_name(plan.clock.zone)
    traffic: Traffic = "batches" if isinstance(plan.arrivals, Batch) else "flights"
    aim = SETTINGS["objective"].labels(traffic).get(plan.objective, plan.objective)
    aimed = "" if plan.scenario.method == "fcfs" else f"Aim: {aim.lower()}. "
    return [
        f"{plan.arrivals.source.name}: {moved} on {where}." + f" Times are in {zone}." * bool(zone),
        f"{aimed}{capitalised(verdict(plan))}.",
    ]


def _counts(plan: Plan) -> dict[str, int]:
    counts = {
        "landing": sum(load.landings for load in plan.runways),
        "take-off": sum(load.takeoffs for load in plan.runways),
    }
    return {noun: count for noun, count in counts.items() if count}


def cards(plan: Plan) -> Iterator[tuple[str, str]]:
    """Each a label and a figure."""
    yield from ((f"{noun}s", f"{count:,}") for noun, count in _counts(plan).items())
    if isinstance(plan.arrivals, FlightList):
        found = figures(plan.landings)
        yield "total delay", duration(found.total_delay_s)
        yield "worst delay", duration(found.worst_delay_s)
    else:
        yield _VALUES.get(plan.objective, plan.objective).lower(), duration(plan.value or 0)
    if saving := saving_percent(plan):
        side = "better" if saving > 0 else "worse"
        yield f"{side} than first come, first served", f"{abs(saving):.1f} %"


def front_tables(plan: Plan) -> list[Table]:
    """What comes before the chart."""
    worded = (Message(warning).worded(by_label) for warning in plan.warnings)
    warnings: list[Sequence[Cell]] = [(capitalised(warning),) for warning in worded]
    found = [Table("Warnings", (), warnings), _figures(plan), _runways(plan), rules(plan)]
    if isinstance(plan.arrivals, FlightList):
        found += [by_hour(plan), by_airline(plan), _changes(plan)]
    return [table for table in found if table.rows]


def back_tables(plan: Plan) -> list[Table]:
    return [table for table in (*matrices(plan), _left_out(plan)) if table.rows]


def _figures(plan: Plan) -> Table:
    is_compared = plan.baseline is not None and plan.scenario.method != "fcfs"
    header = ("", "This plan", "First come, first served")[: 2 + is_compared]
    rows: list[Sequence[Cell]] = []
    values = (plan.value or 0, plan.baseline or 0)[: 1 + is_compared]
    if plan.objective in _VALUES:
        rows.append((_VALUES[plan.objective], *(Seconds(round(value)) for value in values)))
    if isinstance(plan.arrivals, Batch):
        return Table("Figures", header, rows)
    orders = (plan.landings, plan.baseline_landings)[: 1 + is_compared]
    if plan.objective == "delay" and plan.value != figures(plan.landings).total_delay_s:
        rows.append(("Delay cost (seconds times weights)", *(round(value, 2) for value in values)))
    rows += _delays(plan, orders, "movement" if plan.has_departures else "landing")
    fuels = [fuel for landings in orders if (fuel := fuel_of(plan, landings))]
    if fuels:
        rows.append(("Fuel of the delay (indicative)", *(mass(fuel.fuel_kg) for fuel in fuels)))
        rows.append(("Its CO2 (indicative)", *(mass(fuel.co2_kg) for fuel in fuels)))
    apart = list(map(queues_of, orders))
    for name in apart[0] if len(apart[0]) > 1 else ():
        noun = "landing" if name == "arrivals" else "take-off"
        own = _delays(plan, [queues[name] for queues in apart], noun)
        rows += [(f"{name.capitalize()}: {str(label).lower()}", *cells) for label, *cells in own]
    return Table("Figures", header, rows, FUEL_NOTE * bool(fuels))


def _delays(plan: Plan, orders: Sequence[Sequence[Landing]], noun: str) -> list[Sequence[Cell]]:
    spellings: dict[str, Callable[[int], Cell]] = {
        "Total delay": Seconds,
        "Mean delay": lambda mean_s: Seconds(round(mean_s)),
        "Worst delay": Seconds,
        f"Last {noun}": lambda time_s: time_text(plan, time_s),
        f"Most {noun}s in an hour": int,
    }
    columns = zip(spellings.items(), *map(figures, orders), strict=True)
    return [(label, *map(spell, values)) for (label, spell), *values in columns]


def _runways(plan: Plan) -> Table:
    def last(from_origin_s: int | None) -> Cell:
        return None if from_origin_s is None else time_text(plan, plan.origin_s + from_origin_s)

    is_mixed, is_batch = plan.has_departures, isinstance(plan.arrivals, Batch)
    header = ["Runway", "Landings", "Last landing"]
    header += ["Take-offs", "Last take-off"] * is_mixed + ["Order"] * is_batch
    rows: list[Sequence[Cell]] = [
        (
            *(load.name, load.landings, last(load.last_landing_s)),
            *(load.takeoffs, last(load.last_takeoff_s)) * is_mixed,
            *[pattern_text(load.pattern or ())] * is_batch,
        )
        for load in plan.runways
    ]
    return Table("Runways", header, rows)


def _changes(plan: Plan) -> Table:
    rows: list[Sequence[Cell]] = []
    if not (changes := plan.changes):
        return Table("", (), rows)
    for flight, *slots in changes.moved:
        told = (f"{slot.runway} at {time_text(plan, slot.time_s)}" for slot in slots)
        rows.append((flight.label, "Moved", *told))
    for change, flights in ("New", changes.new), ("Gone", changes.gone):
        rows += [(flight.label, change, None, None) for flight in flights]
    note = (
        f"{counted(changes.frozen, 'flight')} frozen. The delay of the flights in both plans went "
        f"from {duration(changes.delay_before_s)} to {duration(changes.delay_after_s)}."
    )
    return Table("Against the previous plan", ("Flight", "Change", "Before", "After"), rows, note)


def _left_out(plan: Plan) -> Table:
    source = plan.arrivals.source
    reasons = Counter(row.reason for row in source.skipped)
    rows: list[Sequence[Cell]] = [
        (
            capitalised(reason),
            count,
            listed((r.row for r in source.skipped if r.reason == reason), 12),
        )
        for reason, count in reasons.most_common(30)
    ]
    if rest := reasons.total() - sum(count for _, count in reasons.most_common(30)):
        rows.append(("Other reasons", rest, None))
    if source.filtered:
        rows.append(("Left out by a filter", source.filtered, None))
    return Table("Rows that were not planned", ("Reason", "Rows", "Which"), rows)
