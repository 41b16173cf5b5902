"""Puts a schedule that was read back, and perhaps edited, before the checker."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runway_seq.domain.checking.batch_schedule import BatchSchedule, audit_batch
from runway_seq.domain.checking.checker import Violation, check
from runway_seq.domain.inputs.arrivals import FlightList, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.results.plan import Landing
from runway_seq.domain.rules.local_time import schedule_in_zone
from runway_seq.domain.rules.problem import build_problem, on_known_runway


class Findings(NamedTuple):
    landings: int
    violations: list[Violation]
    warnings: tuple[str, ...]  # about how the schedule was understood


def audit(schedule: Schedule | BatchSchedule, scenario: Scenario) -> Findings:
    if isinstance(schedule, BatchSchedule):
        aircraft = sum(row.aircraft for row in schedule.arrivals.rows)
        return Findings(aircraft, *audit_batch(schedule, scenario))
    schedule = schedule_in_zone(schedule, scenario.timezone)
    arrivals = schedule.arrivals
    if any(flight.departs for flight in arrivals.flights):  # a check must see every movement
        scenario = scenario.replace(departures=True)
    problem = build_problem(arrivals, scenario)
    slots = [on_known_runway(slot, scenario) for slot in schedule.slots]
    violations, warnings = check(problem, slots), arrivals.source.warnings + problem.warnings
    if arrivals.clock.kind == "seconds" and not any(flight.eta_s for flight in arrivals.flights):
        violations += _batch_violations(arrivals, slots, scenario)
    elif scenario.use_all_runways or scenario.segregate:
        rules = Mention("use_all_runways"), " and ", Mention("segregate")
        warnings += (Message(*rules, " are for batches, and were not checked"),)
    return Findings(len(slots), violations, warnings)


def slots_of(arrivals: FlightList, landings: Sequence[Landing]) -> tuple[Slot, ...]:
    """A plan's landings in the order of its flights."""
    by_row = {landing.flight.row: Slot(landing.runway, landing.time_s) for landing in landings}
    return tuple(by_row[flight.row] for flight in arrivals.flights)


def _batch_violations(
    batch: FlightList, slots: Sequence[Slot], scenario: Scenario
) -> Iterator[Violation]:
    """A batch reads back as flights that are all due at 0, and has two rules of its own."""
    if scenario.use_all_runways:
        used = {slot.runway for slot in slots}
        for name in scenario.runway_names:
            if name not in used:
                yield Violation("use-all-runways", (), f"runway {name} is idle")
    if scenario.segregate:
        first_rows: dict[tuple[str, int | None], dict[str, int]] = {}
        for flight, slot in zip(batch.flights, slots, strict=True):
            batch_row = (flight.type or flight.category, batch.source.input_rows.get(flight.row))
            first_rows.setdefault(batch_row, {}).setdefault(slot.runway, flight.row)
        for (label, _), rows in first_rows.items():
            if len(rows) > 1:
                where = " and ".join(f"{name} (row {row})" for name, row in rows.items())
                message = f"{label} lands on {where}, but must stay on one runway"
                yield Violation("segregate", tuple(rows.values()), message)
