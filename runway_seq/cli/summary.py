"""A plan in a screenful."""

from collections import Counter
from collections.abc import Iterator, Sequence

from runway_seq.cli.terminal import number, table
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Slot
from runway_seq.domain.results.figures import duration, figures, queues_of, saving_percent, verdict
from runway_seq.domain.results.fuel import fuel_of, mass
from runway_seq.domain.results.in_words import period_text
from runway_seq.domain.results.plan import Changes, Landing, Plan, Run, RunwayLoad
from runway_seq.domain.wording import counted, listed

MAX_LISTED = 15  # landings, moves or runs; past this, the exports have the rest
MAX_PERIODS = 4

_OBJECTIVES = {
    "delay": "Total delay",
    "makespan": "Makespan",
    "max-delay": "Worst delay",
    "total": "Sum of the runways' last landings",
    "cycle": "Sum of the cycle lengths",
}


def summary(plan: Plan) -> Iterator[str]:
    yield from understood(plan.arrivals)
    yield f"Separation: {_separation(plan)}"
    for period in plan.scenario.period[:MAX_PERIODS]:
        yield f"{period.name or 'Period'}: {period_text(period)}"
    if (more := len(plan.scenario.period) - MAX_PERIODS) > 0:
        yield f"And {counted(more, 'more period')}"
    yield ""
    if plan.value is None:
        yield f"Status: {plan.status}; {verdict(plan)}"
        yield from (plan.reason or "").splitlines()
        return
    if not isinstance(plan.arrivals, Batch):
        if len(plan.landings) <= MAX_LISTED:
            yield from [*_landings(plan), ""]
        yield from [*_figures(plan), ""]
    for runway in plan.runways:
        yield from _runway(plan, runway)
    if plan.changes:
        yield from ["", *_changes(plan, plan.changes)]
    yield from ["", _value(plan), _status(plan)]


def understood(arrivals: Arrivals) -> Iterator[str]:
    """What was read from the input, and what was left out."""
    source = arrivals.source
    if isinstance(arrivals, Batch):
        aircraft = sum(row.aircraft for row in arrivals.rows)
        yield f"{source.name}: a batch of {aircraft:,} aircraft"
    else:
        leaving = sum(flight.departs for flight in arrivals.flights)
        among = f", {leaving:,} of them departures" * bool(leaving)
        yield f"{source.name}: {counted(len(arrivals.flights), 'flight')}{among}"
    if source.columns:
        used = (f if f == header else f"{f} = {header}" for f, header in source.columns.items())
        yield f"Columns used: {', '.join(used)}"
    if second := source.departures:
        used = (f if f == header else f"{f} = {header}" for f, header in second.columns.items())
        yield f"Departures from {second.name}: {', '.join(used)}"
    if source.filtered:
        yield f"Left out by --where or --date: {counted(source.filtered, 'row')}"
    if source.skipped:
        reasons = Counter(row.reason for row in source.skipped).most_common()
        told = listed((f"{reason} ({count:,})" for reason, count in reasons), 5)
        yield f"Skipped {counted(len(source.skipped), 'row')}: {told}"
        if "departure" in dict(reasons):
            yield "To plan the departures too, add --departures"


def pattern_text(pattern: Sequence[Run]) -> str:
    """`12 x (B77W A320), 3 x E190`."""
    runs = []
    for sequence, repeat in pattern:
        labels = " ".join(sequence[:MAX_LISTED]) + " ..." * (len(sequence) > MAX_LISTED)
        if repeat > 1:
            labels = f"{repeat:,} x " + (f"({labels})" if len(sequence) > 1 else labels)
        runs.append(labels)
    return listed(runs, MAX_LISTED)


def _separation(plan: Plan) -> str:
    if not isinstance(plan.arrivals, Batch) and plan.arrivals.separation:
        return "the file's own"
    return "your own matrix" if plan.scenario.separation else plan.scenario.scheme


def _when(plan: Plan, time_s: int) -> str:
    """The time, and its day if that is not the day of the first ETA."""
    clock = plan.clock
    if clock.kind == "seconds":
        return f"{time_s:,} s"
    day = clock.local(time_s).date()
    if not (later := (day - clock.local(plan.origin_s).date()).days):
        return clock.short(time_s)
    return f"{clock.short(time_s)} on {day if clock.kind == 'dated' else f'day {later + 1}'}"


def _landings(plan: Plan) -> list[str]:
    at = plan.clock.short
    is_mixed = plan.has_departures
    rows = [["Flight", "Category", "Runway", "ETA", "Time" if is_mixed else "Lands", "Delay"]]
    rows[0] += ["Is a"] * is_mixed + ["Held by"]
    for landing in plan.landings:
        flight = landing.flight
        times = (at(flight.eta_s), at(landing.time_s), duration(landing.delay_s))
        kind = ["take-off" if flight.departs else "landing"] * is_mixed
        rows.append(
            [flight.label, landing.category, landing.runway, *times, *kind, landing.held_by]
        )
    return table(rows, "<<<>>><")


def _figures(plan: Plan) -> list[str]:
    def delays(landings: Sequence[Landing], noun: str) -> dict[str, str]:
        total_s, mean_s, worst_s, last_s, peak = figures(landings)
        return {
            "Total delay": duration(total_s),
            "Mean delay": duration(mean_s),
            "Worst delay": duration(worst_s),
            f"Last {noun}": _when(plan, last_s),
            f"Peak {noun}s an hour": str(peak),
        }

    def column(title: str, landings: Sequence[Landing]) -> list[tuple[str, str]]:
        cells = [
            ("", title),
            *delays(landings, "movement" if plan.has_departures else "landing").items(),
        ]
        burnt = map(mass, fuel_of(plan, landings) or ())
        cells += zip(
            ("Fuel of the delay (indicative)", "Its CO2 (indicative)"), burnt, strict=False
        )
        queues = queues_of(landings)
        for name, own in queues.items() if len(queues) > 1 else ():
            apart = delays(own, "landing" if name == "arrivals" else "take-off").items()
            cells += [(name.capitalize(), ""), *((f"  {label}", text) for label, text in apart)]
        return cells

    columns = [column("This plan", plan.landings)]
    if plan.baseline_landings and plan.scenario.method != "fcfs":
        columns.append(column("First come, first served", plan.baseline_landings))
    rows = ((row[0][0], *(text for _, text in row)) for row in zip(*columns, strict=True))
    return table(rows, "<>")


def _runway(plan: Plan, runway: RunwayLoad) -> Iterator[str]:
    kinds = (
        ("landing", runway.landings, runway.last_landing_s),
        ("take-off", runway.takeoffs, runway.last_takeoff_s),
    )
    told = [
        f"{counted(count, noun)}, the last at {_when(plan, plan.origin_s + last_s)}"
        for noun, count, last_s in kinds
        if last_s is not None
    ]
    yield f"Runway {runway.name}: {'; '.join(told) or 'idle'}"
    if runway.pattern:
        yield f"  {pattern_text(runway.pattern)}"


def _changes(plan: Plan, changes: Changes) -> Iterator[str]:
    def place(slot: Slot) -> str:
        return f"{slot.runway} at {plan.clock.short(slot.time_s)}"

    yield (
        f"Against the previous plan: {changes.frozen:,} frozen, {len(changes.moved):,} moved, "
        f"{len(changes.new):,} new, {len(changes.gone):,} gone"
    )
    yield (
        f"  Of the flights in both plans, {changes.moved_far:,} moved by over a minute and "
        f"{changes.reordered:,} changed place; their delay went from "
        f"{duration(changes.delay_before_s)} to {duration(changes.delay_after_s)}"
    )
    for flight, before, after in changes.moved[:MAX_LISTED]:
        yield f"  Moved: {flight.label} from {place(before)} to {place(after)}"
    if len(changes.moved) > MAX_LISTED:
        yield f"  Moved: {len(changes.moved) - MAX_LISTED:,} more; --json lists them all"
    for title, flights in (("New", changes.new), ("Gone", changes.gone)):
        if flights:
            yield f"  {title}: {listed([flight.label for flight in flights], MAX_LISTED)}"


def _is_weighted(plan: Plan) -> bool:
    """Whether the value is a cost that differs from the plain seconds of delay."""
    return plan.objective == "delay" and plan.value != figures(plan.landings).total_delay_s


def _value(plan: Plan) -> str:
    title, unit = ("Delay cost", "") if _is_weighted(plan) else (_OBJECTIVES[plan.objective], " s")
    line = f"{title}: {number(plan.value)}{unit}"
    if plan.scenario.method == "fcfs":
        return line
    if (saving := saving_percent(plan)) is None:
        return f"{line}; first come, first served does not keep these rules"
    if plan.value == plan.baseline:
        return f"{line}, the same as first come, first served"
    change = f"{abs(saving):.1f} % {'below' if saving > 0 else 'above'}"
    return f"{line}, {change} first come, first served ({number(plan.baseline)}{unit})"


def _status(plan: Plan) -> str:
    if plan.status == "optimal":
        return f"Status: {verdict(plan)}"
    line = f"Status: {plan.status}; {verdict(plan)}"
    if plan.bound:
        line += f" (no plan is below {number(plan.bound)})"
    if plan.guarantee:
        line += f"; the method guarantees a factor of {plan.guarantee:.3g} for this batch"
    return line
