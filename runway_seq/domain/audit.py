"""Puts a schedule that was read back, and perhaps edited, before the checker."""

from collections.abc import Sequence

from runway_seq.domain.arrivals import FlightList, Schedule, Slot
from runway_seq.domain.checker import Violation, check
from runway_seq.domain.plan import Landing
from runway_seq.domain.problem import build_problem
from runway_seq.domain.scenario import Scenario


def audit(schedule: Schedule, scenario: Scenario) -> tuple[list[Violation], tuple[str, ...]]:
    """The violations, and the warnings about how the schedule was understood."""
    problem = build_problem(schedule.arrivals, scenario)
    return check(problem, schedule.slots), schedule.arrivals.source.warnings + problem.warnings


def slots_of(arrivals: FlightList, landings: Sequence[Landing]) -> tuple[Slot, ...]:
    """A plan's landings in the order of its flights."""
    by_row = {landing.flight.row: Slot(landing.runway, landing.time_s) for landing in landings}
    return tuple(by_row[flight.row] for flight in arrivals.flights)
