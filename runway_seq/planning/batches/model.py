"""A batch under a scenario, as a routing problem: classes are cities, runways are agents."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch, Flight, FlightList, SeparationClass, Skipped
from runway_seq.domain.inputs.scenario import Objective, Scenario
from runway_seq.domain.limits import MAX_CLASSES
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.airport import Airport, RunwayRules, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.departures import routes_left_out
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wording import counted
from runway_seq.mvtsp.exact.routing import Agent, Routing
from runway_seq.mvtsp.tour import Tour
from runway_seq.planning.spacing import GapTables

# An order of movements for each runway. Its vertices are places in `Batch.rows`.
Orders = Sequence[Tour]
Gaps = NDArray[np.int64]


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
    def spaced_as(self) -> list[SeparationClass]:
        """For each row."""
        return list(map(SeparationClass.of, self.batch.rows, self.classes))

    @cached_property
    def cities(self) -> list[SeparationClass]:
        """The classes that occur: landings first, each in the matrix's order."""
        index = self.airport.separation.index
        return sorted(set(self.spaced_as), key=lambda c: (c.operation, index[c.category], c.route))

    @cached_property
    def city_of(self) -> list[int]:
        """For each row."""
        index = {name: city for city, name in enumerate(self.cities)}
        return [index[name] for name in self.spaced_as]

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
        """Without closures and dependencies, and with the least gaps of any period."""
        lots = tuple(tuple(self.batch.rows[r].aircraft for r in rows) for rows in self.rows_of)
        return Routing(
            requests=tuple(map(sum, lots)),
            agents=tuple(map(self._agent, self.airport.runways)),
            closed=self.objective == "cycle",
            use_all=self.scenario.use_all_runways,
            minmax=self.objective == "makespan",
            lots=lots if self.scenario.segregate else None,
        )

    def least_gaps_s(self, here: str, there: str) -> Gaps:
        """Between the cities, for a leader on one runway and a follower on another or the same."""
        regimes = self.airport.runway[there].regimes
        return np.asarray(np.min([self._gaps.table_s(here, there, r) for r in regimes], axis=0))

    @cached_property
    def _gaps(self) -> GapTables:
        return GapTables(self.airport, self.cities, self.cities)

    def _agent(self, runway: RunwayRules) -> Agent:
        here = runway.name
        agent = replace(
            Agent.free(tuple(map(tuple, self.least_gaps_s(here, here).tolist()))),
            cities=frozenset(v for v, name in enumerate(self.cities) if runway.takes(name)),
        )
        if last := runway.last_landed:
            leader = SeparationClass(last.wake_class)
            gaps_s = (
                min(self.airport.gap(leader, here, v, here, r).seconds for r in runway.regimes)
                for v in self.cities
            )
            return replace(agent, start=tuple(max(0, last.time_s + gap_s) for gap_s in gaps_s))
        return agent

    @cached_property
    def problem(self) -> Problem:
        """The batch written out in file order, as flights that are all due at 0."""
        flights: list[Flight] = []
        classes: list[SeparationClass] = []
        for row, name, flight in zip(
            self.batch.rows, self.spaced_as, _flights(self.batch), strict=True
        ):
            flights += [flight] * row.aircraft
            classes += [name] * row.aircraft
        arrivals = FlightList(tuple(flights), source=self.batch.source)
        scenario = self.scenario.replace(max_advance_s=0)
        return Problem(arrivals, scenario, arrivals.flights, tuple(classes), self.airport)


def _flights(batch: Batch) -> tuple[Flight, ...]:
    """One of each row."""
    return tuple(
        Flight(row.row, "", row.type, row.category, 0, operation=row.operation, route=row.route)
        for row in batch.rows
    )


def build_model(batch: Batch, scenario: Scenario) -> BatchModel:
    batch = batch if scenario.departures else _without_departures(batch)
    departs = any(row.operation == "departure" for row in batch.rows)
    wake = classify(batch, scenario)
    airport = build_airport(scenario, wake, Clock(), (0, 0), has_departures=departs)
    warnings = batch.source.warnings + wake.warnings
    warnings += (*cautions.opposite_ends(scenario), *cautions.short_gaps(scenario))
    warnings += tuple(cautions.about_periods(scenario, airport, (0, 0)))
    if departs:
        warnings += tuple(routes_left_out(FlightList(_flights(batch)), scenario))
    if scenario.max_advance_s:
        warnings += (
            Message(
                Mention("max_advance_s", by_key=True),
                " has no effect on a batch: every runway starts at 0",
            ),
        )
    model = BatchModel(batch, scenario, wake.classes, airport, warnings)
    if departs and len(model.cities) > MAX_CLASSES:
        raise InputError(
            f"{batch.source.name}: its categories, operations and routes make "
            f"{len(model.cities):,} classes, and the limit is {MAX_CLASSES}; group the routes"
        )
    return model


def _without_departures(batch: Batch) -> Batch:
    leaving = [row for row in batch.rows if row.operation == "departure"]
    if not leaving:
        return batch
    source, remedy = batch.source, Remedy("departures", True)
    if len(leaving) == len(batch.rows):
        raise InputError(Message(f"{source.name} has only departures; to plan them, give ", remedy))
    left_out = counted(sum(row.aircraft for row in leaving), "departure")
    source = replace(
        source,
        skipped=tuple(sorted([*source.skipped, *(Skipped(r.row, "departure") for r in leaving)])),
        warnings=(*source.warnings, Message(f"{left_out} left out; to plan all, give ", remedy)),
    )
    return Batch(tuple(row for row in batch.rows if row.operation == "arrival"), source)
