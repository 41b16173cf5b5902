"""A scenario's runways, with their rules in the seconds and classes of one set of traffic."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from runway_seq.domain.errors import located
from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.domain.inputs.scenario import Dependency, Runway, Scenario
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.rules.regimes import InForce, Regime, Regimes
from runway_seq.domain.rules.tables import departure_wake
from runway_seq.domain.times.clock import DAWN_S, DAY_S, FOREVER_S, Clock
from runway_seq.domain.times.spans import Span, resolve
from runway_seq.domain.wake.separation import Separation


class Landed(NamedTuple):
    wake_class: str
    time_s: int


class Gap(NamedTuple):
    seconds: int
    rule: str  # as it goes on to the leader's name: "wake of", "stagger behind"


_NO_GAP = Gap(0, "")


@dataclass(frozen=True)
class RunwayRules:
    name: str
    classes: frozenset[str]  # the wake classes that it takes
    usual: Regime
    closures: tuple[Span, ...]  # in order, and none touches another
    last_landed: Landed | None
    periods: tuple[InForce, ...] = ()  # in order and apart

    def at(self, time_s: int | None) -> Regime:
        """What is in force then; with no time, outside all periods."""
        if self.periods and time_s is not None:
            begun = bisect_right(self.periods, time_s, key=lambda period: period.start_s)
            if begun and time_s < self.periods[begun - 1].end_s:
                return self.periods[begun - 1].regime
        return self.usual

    def timeline(self) -> Iterator[InForce]:
        """The periods and the stretches between them, from the dawn of time for ever."""
        last_s = DAWN_S
        for period in self.periods:
            if last_s < period.start_s:
                yield InForce(last_s, period.start_s, self.usual)
            yield period
            last_s = period.end_s
        if last_s < FOREVER_S:
            yield InForce(last_s, FOREVER_S, self.usual)

    @cached_property
    def regimes(self) -> tuple[Regime, ...]:
        return tuple(dict.fromkeys(stretch.regime for stretch in self.timeline()))

    @cached_property
    def shuts_at_s(self) -> frozenset[int]:
        return frozenset(start_s for start_s, _ in self.closures)

    @cached_property
    def reopens_at_s(self) -> frozenset[int]:
        return frozenset(end_s for _, end_s in self.closures)

    def takes(self, movement: SeparationClass) -> bool:
        """At some time or other."""
        is_allowed = any(regime.allows(movement.operation) for regime in self.regimes)
        return is_allowed and movement.category in self.classes


@dataclass(frozen=True)
class Airport:
    wake: Wake
    runways: tuple[RunwayRules, ...]
    dependencies: tuple[Dependency, ...]
    departure_separation: Separation | None = None  # None if nobody departs
    route_separation: Separation | None = None  # its routes in capitals
    period_spans: tuple[tuple[Span, ...], ...] = ()  # for each of the scenario's periods
    calendar: Span = (DAWN_S, FOREVER_S)  # within which whatever recurs daily is listed

    @property
    def separation(self) -> Separation:
        """Between landings, outside all periods."""
        return self.wake.separation

    @cached_property
    def runway(self) -> dict[str, RunwayRules]:
        return {runway.name: runway for runway in self.runways}

    @cached_property
    def longest_gap_s(self) -> int:
        regimes = {regime for runway in self.runways for regime in runway.regimes}
        tables = {self.departure_separation, self.route_separation}
        tables |= {regime.separation for regime in regimes}
        rules = [vars(each) for each in (*regimes, *self.dependencies)]
        return max(
            *(max(row) for table in tables if table for row in table.seconds),
            *(int(value) for each in rules for key, value in each.items() if key.endswith("_s")),
        )

    def links(self, here: str, there: str) -> list[Dependency]:
        """The dependencies that bind a follower on `there` behind a leader on `here`."""
        return [
            link
            for link in self.dependencies
            if link.runways == (here, there) or (link.runways == (there, here) and not link.one_way)
        ]

    def gap_s(
        self,
        leader: SeparationClass,
        here: str,
        follower: SeparationClass,
        there: str,
        time_s: int | None = None,
    ) -> int:
        """Seconds that `follower`, on `there` at `time_s`, keeps behind `leader` on `here`."""
        return self.gap(leader, here, follower, there, self.runway[there].at(time_s)).seconds

    def gap(
        self,
        leader: SeparationClass,
        here: str,
        follower: SeparationClass,
        there: str,
        regime: Regime,
    ) -> Gap:
        """Under the follower's regime, with the rule that sets it."""
        by_class, gaps = self.runway_gaps(leader.operation, here, follower.operation, there, regime)
        if by_class:
            rule = self._landings if leader.operation == "arrival" else self.takeoff_gaps
            gaps = rule(leader, follower, regime) + gaps
        return max(gaps, key=lambda gap: gap.seconds, default=_NO_GAP)

    def runway_gaps(
        self, leading: str, here: str, following: str, there: str, regime: Regime
    ) -> tuple[bool, list[Gap]]:
        """Between two operations: whether their classes matter, and the gaps that hold for all."""
        if leading != following:
            key = f"{leading}_{following}_s"
            rules = [regime] if here == there else self.links(here, there)
            rule = "the landing of" if leading == "arrival" else "the take-off of"
            return False, [Gap(max((getattr(each, key) for each in rules), default=0), rule)]
        are_landings = leading == "arrival"
        if here == there:
            return True, [Gap(regime.min_spacing_s * are_landings, "minimum spacing behind")]
        links = self.links(here, there)
        staggers_s = (one.stagger_s if are_landings else one.departure_stagger_s for one in links)
        return any(link.wake for link in links), [Gap(s, "stagger behind") for s in staggers_s]

    def _landings(
        self, leader: SeparationClass, follower: SeparationClass, regime: Regime
    ) -> list[Gap]:
        pair = leader.category, follower.category
        rule = "radar minimum behind" if pair in regime.radar_pairs else "wake of"
        return [Gap(regime.separation.gap_s(*pair), rule)]

    def takeoff_gaps(
        self, leader: SeparationClass, follower: SeparationClass, regime: Regime
    ) -> list[Gap]:
        assert self.departure_separation, "the airport was built for landings alone"
        routes, pair = self.route_separation, (leader.route, follower.route)
        if routes and pair[0] in routes.index and pair[1] in routes.index:
            route_s = routes.gap_s(*pair)
        else:
            route_s = regime.same_route_s * (pair[0] == pair[1] != "")
        return [
            Gap(self.departure_separation.gap_s(leader.category, follower.category), "wake of"),
            Gap(regime.departure_interval_s, "departure interval behind"),
            Gap(route_s, "route interval behind"),
        ]


def build_airport(
    scenario: Scenario,
    wake: Wake,
    clock: Clock,
    span_s: Span,
    first_eta_s: int = 0,
    *,
    has_departures: bool = False,
) -> Airport:
    """Resolve the runways for traffic that may start to move anywhere within `span_s`."""
    calendar = span_s[0] - DAY_S, span_s[1] + (CALENDAR_DAYS + 1) * DAY_S
    regimes, runways = Regimes(scenario, wake, clock, calendar), []
    for runway in scenario.runway:
        with located(f"runway {runway.name}"):
            landed = None
            if last := runway.last_landed:
                with located("last_landed"):
                    landed_s = clock.seconds(last.time, first_eta_s)
                landed = Landed(wake.category_named(last.category), landed_s)
            with located("closed"):
                closures = tuple(resolve(runway.closed, clock, calendar))
            usual, periods = regimes.usual(runway), tuple(regimes.by_time(runway))
            runways.append(
                RunwayRules(runway.name, _classes(runway, wake), usual, closures, landed, periods)
            )
    routes = scenario.route_separation
    return Airport(
        wake,
        tuple(runways),
        scenario.dependency,
        departure_wake(scenario, wake) if has_departures else None,
        routes and type(routes)(tuple(name.upper() for name in routes.classes), routes.seconds),
        tuple(map(tuple, regimes.spans)),
        calendar,
    )


def _classes(runway: Runway, wake: Wake) -> frozenset[str]:
    if runway.categories is None:
        return frozenset(wake.separation.classes)
    taken = {wake.category_named(text) for text in runway.categories}
    # An aircraft that may be of several categories needs a runway that takes them all.
    return frozenset(name for name in wake.separation.classes if wake.members[name] <= taken)
