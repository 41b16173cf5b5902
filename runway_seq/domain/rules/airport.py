"""A scenario's runways, with their rules in the seconds and wake classes of one set of arrivals."""

from dataclasses import dataclass
from datetime import time, timedelta
from functools import cached_property
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Dependency, Runway, Scenario
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.times.clock import Clock, seconds_of_day
from runway_seq.domain.wake.separation import Separation


class Landed(NamedTuple):
    wake_class: str
    time_s: int


@dataclass(frozen=True)
class RunwayRules:
    name: str
    classes: frozenset[str]  # the wake classes that it takes
    min_spacing_s: int
    closures: tuple[tuple[int, int], ...]  # start, end: in order, and none touches another
    last_landed: Landed | None


@dataclass(frozen=True)
class Airport:
    separation: Separation
    runways: tuple[RunwayRules, ...]
    dependencies: tuple[Dependency, ...]

    @cached_property
    def runway(self) -> dict[str, RunwayRules]:
        return {runway.name: runway for runway in self.runways}

    def gap_s(self, leader: str, here: str, follower: str, there: str) -> int:
        """Seconds that class `follower` on runway `there` keeps behind `leader` on `here`."""
        wake_s = self.separation.gap_s(leader, follower)
        if here == there:
            return max(wake_s, self.runway[here].min_spacing_s)
        links = [link for link in self.dependencies if {here, there} == set(link.runways)]
        return max((max(link.stagger_s, wake_s * link.wake) for link in links), default=0)


def build_airport(scenario: Scenario, wake: Wake, clock: Clock, span_s: tuple[int, int]) -> Airport:
    """Resolve the runways for traffic whose first and last times are `span_s`."""
    runways = []
    for runway in scenario.runway:
        try:
            runways.append(_resolve(runway, wake, clock, span_s))
        except InputError as fault:
            raise InputError(f"runway {runway.name}: {fault}") from None
    return Airport(wake.separation, tuple(runways), scenario.dependency)


def _resolve(runway: Runway, wake: Wake, clock: Clock, span_s: tuple[int, int]) -> RunwayRules:
    classes = frozenset(wake.separation.classes)
    if runway.categories is not None:
        taken = {wake.category_named(text) for text in runway.categories}
        # An aircraft that may be of several categories needs a runway that takes them all.
        classes = frozenset(name for name in classes if wake.members[name] <= taken)
    landed = None
    if last := runway.last_landed:
        landed = Landed(wake.category_named(last.category), clock.seconds(last.time, span_s[0]))
    closures = _closures(runway, clock, span_s)
    return RunwayRules(runway.name, classes, runway.min_spacing_s, closures, landed)


def _closures(runway: Runway, clock: Clock, span_s: tuple[int, int]) -> tuple[tuple[int, int], ...]:
    periods = []
    for start, end in runway.closed:
        if isinstance(start, time) and isinstance(end, time):
            periods += _every_day(start, end, clock, span_s)
        else:
            periods.append((clock.seconds(start, span_s[0]), clock.seconds(end, span_s[0])))
    merged: list[tuple[int, int]] = []
    for start_s, end_s in sorted(period for period in periods if period[0] < period[1]):
        if merged and start_s <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end_s, merged[-1][1]))
        else:
            merged.append((start_s, end_s))
    return tuple(merged)


def _every_day(
    start: time, end: time, clock: Clock, span_s: tuple[int, int]
) -> list[tuple[int, int]]:
    """A closure in clock times holds on each day of the traffic, and as long as plans may last."""
    first, last = (clock.local(time_s).date() for time_s in span_s)
    overnight = timedelta(days=seconds_of_day(end) <= seconds_of_day(start))
    days = (
        first + timedelta(days=step) for step in range(-1, (last - first).days + CALENDAR_DAYS + 2)
    )
    return [(clock.on_day(day, start), clock.on_day(day + overnight, end)) for day in days]
