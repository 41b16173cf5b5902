"""A batch under a scenario, as a routing problem: wake classes are cities, runways are agents."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from runway_seq.domain.inputs.arrivals import Batch, Flight, FlightList, SeparationClass
from runway_seq.domain.inputs.scenario import Objective, Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.airport import Airport, RunwayRules, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.times.clock import Clock
from runway_seq.mvtsp.exact.routing import Agent, Routing
from runway_seq.mvtsp.tour import Tour

# A landing order for each runway. Its vertices are places in `Batch.rows`.
Orders = Sequence[Tour]


@dataclass(frozen=True)
class BatchModel:
    batch: Batch
    scenario: Scenario
    classes: tuple[str, ...]  # each row's wake class
    airport: Airport
    warnings: tuple[str, ...]

    @property
    def objective(self) -> Objective:
        return self.scenario.objective or "makespan"

    @cached_property
    def aircraft(self) -> int:
        return sum(row.aircraft for row in self.batch.rows)

    @cached_property
    def cities(self) -> list[str]:
        """The wake classes that occur, in the matrix's order."""
        return sorted(set(self.classes), key=self.airport.separation.index.__getitem__)

    @cached_property
    def city_of(self) -> list[int]:
        """For each row."""
        index = {name: city for city, name in enumerate(self.cities)}
        return [index[name] for name in self.classes]

    @cached_property
    def rows_of(self) -> list[list[int]]:
        """For each city. When segregating the largest comes first, which the searches prefer."""
        places = list(range(len(self.classes)))
        if self.scenario.segregate:
            places.sort(key=lambda place: -self.batch.rows[place].aircraft)
        rows: list[list[int]] = [[] for _ in self.cities]
        for place in places:
            rows[self.city_of[place]].append(place)
        return rows

    @cached_property
    def routing(self) -> Routing:
        lots = tuple(tuple(self.batch.rows[r].aircraft for r in rows) for rows in self.rows_of)
        return Routing(
            requests=tuple(map(sum, lots)),
            agents=tuple(map(self._agent, self.airport.runways)),
            closed=self.objective == "cycle",
            use_all=self.scenario.use_all_runways,
            minmax=self.objective == "makespan",
            lots=lots if self.scenario.segregate else None,
        )

    def _agent(self, runway: RunwayRules) -> Agent:
        def gaps_s(leader: str) -> tuple[int, ...]:
            here = runway.name
            return tuple(
                self.airport.gap_s(SeparationClass(leader), here, SeparationClass(name), here)
                for name in self.cities
            )

        agent = replace(
            Agent.free(tuple(map(gaps_s, self.cities))),
            cities=frozenset(v for v, name in enumerate(self.cities) if name in runway.classes),
        )
        if last := runway.last_landed:
            waits_s = tuple(max(0, last.time_s + gap_s) for gap_s in gaps_s(last.wake_class))
            return replace(agent, start=waits_s)
        return agent

    @cached_property
    def problem(self) -> Problem:
        """The batch written out in file order, as flights that are all due at 0."""
        flights: list[Flight] = []
        classes: list[str] = []
        for row, name in zip(self.batch.rows, self.classes, strict=True):
            flights += [Flight(row.row, "", row.type, row.category, eta_s=0)] * row.aircraft
            classes += [name] * row.aircraft
        arrivals = FlightList(tuple(flights), source=self.batch.source)
        scenario = self.scenario.replace(max_advance_s=0)
        return Problem(
            arrivals, scenario, arrivals.flights, tuple(map(SeparationClass, classes)), self.airport
        )


def build_model(batch: Batch, scenario: Scenario) -> BatchModel:
    wake = classify(batch, scenario)
    airport = build_airport(scenario, wake, Clock(), (0, 0))
    warnings = batch.source.warnings + wake.warnings
    warnings += (*cautions.opposite_ends(scenario), *cautions.short_gaps(scenario))
    if scenario.max_advance_s:
        warnings += (
            Message(
                Mention("max_advance_s", by_key=True),
                " has no effect on a batch: every runway starts at 0",
            ),
        )
    return BatchModel(batch, scenario, wake.classes, airport, warnings)
