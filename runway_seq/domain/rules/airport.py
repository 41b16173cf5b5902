"""A scenario's runways, with their rules in the seconds and wake classes of one set of arrivals."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from runway_seq.domain.errors import located
from runway_seq.domain.inputs.scenario import Dependency, Runway, Scenario
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.spans import Span, resolve
from runway_seq.domain.wake.separation import Separation


class Landed(NamedTuple):
    wake_class: str
    time_s: int


@dataclass(frozen=True)
class RunwayRules:
    name: str
    classes: frozenset[str]  # the wake classes that it takes
    min_spacing_s: int
    closures: tuple[Span, ...]  # in order, and none touches another
    last_landed: Landed | None


@dataclass(frozen=True)
class Airport:
    separation: Separation
    runways: tuple[RunwayRules, ...]
    dependencies: tuple[Dependency, ...]

    @cached_property
    def runway(self) -> dict[str, RunwayRules]:
        return {runway.name: runway for runway in self.runways}

    @cached_property
    def longest_gap_s(self) -> int:
        return max(
            *(max(row) for row in self.separation.seconds),
            *(runway.min_spacing_s for runway in self.runways),
            *(link.stagger_s for link in self.dependencies),
        )

    def gap_s(self, leader: str, here: str, follower: str, there: str) -> int:
        """Seconds that class `follower` on runway `there` keeps behind `leader` on `here`."""
        wake_s = self.separation.gap_s(leader, follower)
        if here == there:
            return max(wake_s, self.runway[here].min_spacing_s)
        links = [link for link in self.dependencies if {here, there} == set(link.runways)]
        return max((max(link.stagger_s, wake_s * link.wake) for link in links), default=0)


def build_airport(
    scenario: Scenario, wake: Wake, clock: Clock, span_s: Span, first_eta_s: int = 0
) -> Airport:
    """Resolve the runways for traffic that may start to land anywhere within `span_s`."""
    calendar = span_s[0] - DAY_S, span_s[1] + (CALENDAR_DAYS + 1) * DAY_S
    runways = []
    for runway in scenario.runway:
        with located(f"runway {runway.name}"):
            runways.append(_resolve(runway, wake, clock, calendar, first_eta_s))
    return Airport(wake.separation, tuple(runways), scenario.dependency)


def _resolve(
    runway: Runway, wake: Wake, clock: Clock, calendar: Span, first_eta_s: int
) -> RunwayRules:
    classes = frozenset(wake.separation.classes)
    if runway.categories is not None:
        taken = {wake.category_named(text) for text in runway.categories}
        # An aircraft that may be of several categories needs a runway that takes them all.
        classes = frozenset(name for name in classes if wake.members[name] <= taken)
    landed = None
    if last := runway.last_landed:
        with located("last_landed"):
            landed_s = clock.seconds(last.time, first_eta_s)
        landed = Landed(wake.category_named(last.category), landed_s)
    with located("closed"):
        closures = tuple(resolve(runway.closed, clock, calendar))
    return RunwayRules(runway.name, classes, runway.min_spacing_s, closures, landed)
