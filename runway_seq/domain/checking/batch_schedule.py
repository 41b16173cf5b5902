"""A batch too large to list, as its export gives it back: patterns, and when each runway ends."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from runway_seq.domain.checking.checker import Violation
from runway_seq.domain.checking.patterns import Pattern, PatternAudit
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.wording import printable


@dataclass(frozen=True)
class BatchSchedule:
    arrivals: Batch
    patterns: Mapping[str, Pattern]  # by runway
    last_landings_s: Mapping[str, int]  # by runway, as the export states them
    last_takeoffs_s: Mapping[str, int] = field(default_factory=dict)


def audit_batch(
    schedule: BatchSchedule, scenario: Scenario
) -> tuple[list[Violation], tuple[str, ...]]:
    """The violations, and the warnings about how the schedule was understood."""
    wake = classify(schedule.arrivals, scenario)
    departs = any(row.operation == "departure" for row in schedule.arrivals.rows)
    airport = build_airport(scenario, wake, Clock(), (0, DAY_S), has_departures=departs)
    _refuse_timed_rules(airport, scenario)
    audit = PatternAudit(schedule.arrivals, wake.classes, airport, scenario)
    violations = list(_violations(schedule, audit, scenario.runway_names))
    return violations, schedule.arrivals.source.warnings + wake.warnings


def _refuse_timed_rules(airport: Airport, scenario: Scenario) -> None:
    closed = any(end_s > 0 for runway in airport.runways for _, end_s in runway.closures)
    linked = any(link.binds for link in airport.dependencies)
    if (
        closed
        or linked
        or scenario.period
        or scenario.max_shift is not None
        or scenario.max_delay_s is not None
    ):
        raise InputError(
            "a pattern gives no time for each landing, so it cannot be checked against closures, "
            "dependencies, periods, or limits on shift or delay; leave those out"
        )


def _violations(
    schedule: BatchSchedule, audit: PatternAudit, runways: tuple[str, ...]
) -> Iterator[Violation]:
    if strangers := [name for name in schedule.patterns if name not in runways]:
        for name in strangers:
            yield Violation("runway", (), f"there is no runway {printable(name)}")
        return
    patterns = [schedule.patterns.get(name, ()) for name in runways]
    for fault in audit.faults(patterns):
        yield Violation("pattern", (), fault)
    for (name, operation), needed_s in sorted(audit.ends_s(patterns).items()):
        lands = operation == "arrival"
        stated_s = (schedule.last_landings_s if lands else schedule.last_takeoffs_s).get(name)
        if stated_s is not None and stated_s < needed_s:
            what = f"runway {name} ends" if lands else f"the take-offs on runway {name} end"
            told = f"{what} at {stated_s:,} s, but its pattern needs {needed_s:,} s"
            yield Violation("separation", (), told)
