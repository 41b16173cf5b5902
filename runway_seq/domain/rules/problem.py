"""A flight list under a scenario: what the solvers plan and the checker audits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import (
    Flight,
    FlightList,
    Gone,
    SeparationClass,
    Slot,
    Source,
)
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import Wake, classify
from runway_seq.domain.rules.departures import as_planned, routes_left_out
from runway_seq.domain.rules.fuel import weigh_by_fuel
from runway_seq.domain.rules.local_time import in_zone
from runway_seq.domain.rules.pins import with_pins
from runway_seq.domain.rules.seats import weigh_by_seats
from runway_seq.domain.times.spans import Span


class Wakemaker(NamedTuple):
    """A movement that is not planned, but that the planned ones must keep clear of."""

    label: str
    classes: frozenset[SeparationClass]  # it is spaced as the worst of these
    slot: Slot


@dataclass(frozen=True)
class Problem:
    arrivals: FlightList
    scenario: Scenario
    flights: tuple[Flight, ...]  # the arrivals, with the scenario's pins and priorities applied
    classes: tuple[SeparationClass, ...]  # each flight's
    airport: Airport
    warnings: tuple[str, ...] = ()
    gone: tuple[Wakemaker, ...] = ()

    @cached_property
    def first_eta_s(self) -> int:
        return min(flight.eta_s for flight in self.flights)

    @cached_property
    def frozen(self) -> dict[int, Slot]:
        """By the flight's index."""
        return {index: f.frozen for index, f in enumerate(self.flights) if f.frozen}

    @cached_property
    def queue(self) -> list[int]:
        """The indices of the flights that are not frozen, in turn: by ETA, ties in file order."""
        turns_s = [flight.eta_s for flight in self.flights]
        if self.scenario.requeue_pins:
            turns_s = [f.eta_s if f.fixed_s is None else f.fixed_s for f in self.flights]
        waiting = (index for index in range(len(turns_s)) if index not in self.frozen)
        return sorted(waiting, key=turns_s.__getitem__)

    @cached_property
    def queues(self) -> list[list[int]]:
        """The queue of the arrivals and that of the departures, as far as there are any."""
        leaving = [index for index in self.queue if self.classes[index].operation == "departure"]
        landing = [index for index in self.queue if self.classes[index].operation == "arrival"]
        return [queue for queue in (landing, leaving) if queue]

    def only(self, indices: list[int]) -> "Problem":
        """The same airport with just these flights."""
        flights = tuple(self.flights[index] for index in indices)
        return replace(self, flights=flights, classes=tuple(self.classes[i] for i in indices))

    def under(self, **changes: object) -> "Problem":
        """With other limits. Rules that shape the flights or the airport need a new problem."""
        return replace(self, scenario=self.scenario.replace(**changes))


def prepared(arrivals: FlightList, scenario: Scenario) -> FlightList:
    """On the scenario's clock, with or without the departures. Doing it again changes nothing."""
    return as_planned(in_zone(arrivals, scenario.timezone), scenario)


def build_problem(arrivals: FlightList, scenario: Scenario) -> Problem:
    arrivals = prepared(arrivals, scenario)
    wake, clock = classify(arrivals, scenario), arrivals.clock
    flights = [
        _with_known_runways(f, arrivals.source, scenario) if f.runways or f.frozen else f
        for f in arrivals.flights
    ]
    warnings = [*wake.warnings, *cautions.opposite_ends(scenario)]
    warnings += cautions.zones_unknown(cautions.moments_of(scenario), clock)
    if clock.kind != "seconds" and not arrivals.separation:
        warnings += cautions.short_gaps(scenario)
    if scenario.priority == "seats":
        flights, notes = weigh_by_seats(flights, wake)
        warnings += notes
    elif scenario.priority == "fuel":
        flights = weigh_by_fuel(flights, wake, scenario.scheme)
    flights, overruled = with_pins(flights, arrivals, scenario)
    landing = {name: SeparationClass(name) for name in wake.members}
    classes = tuple(
        landing[name] if flight.operation == "arrival" else SeparationClass.of(flight, name)
        for flight, name in zip(flights, wake.classes, strict=True)
    )
    gone = tuple(_wakemaker(each, arrivals, scenario, wake) for each in arrivals.gone)
    present = set(classes).union(*(each.classes for each in gone))
    departs = any(each.operation == "departure" for each in present)
    first_eta_s, span_s = _times_s(flights, scenario, arrivals.freeze_s)
    airport = build_airport(scenario, wake, clock, span_s, first_eta_s, has_departures=departs)
    warnings += overruled
    warnings += routes_left_out(arrivals, scenario) if departs else ()
    warnings += cautions.about_periods(scenario, airport, span_s)
    return Problem(arrivals, scenario, tuple(flights), classes, airport, tuple(warnings), gone)


def _times_s(flights: list[Flight], scenario: Scenario, freeze_s: int | None) -> tuple[int, Span]:
    """The first ETA, and the span within which the flights can start to move."""
    etas_s = [flight.eta_s for flight in flights]
    times_s = [min(etas_s) - scenario.max_advance_s, max(etas_s)]
    times_s += [t for f in flights for t in (f.earliest_s, f.fixed_s, f.ctot_s) if t is not None]
    times_s += [flight.frozen.time_s for flight in flights if flight.frozen]
    times_s += [] if freeze_s is None else [freeze_s]
    return min(etas_s), (min(times_s), max(times_s))


def _with_known_runways(flight: Flight, source: Source, scenario: Scenario) -> Flight:
    if flight.frozen:
        flight = flight._replace(frozen=on_known_runway(flight.frozen, scenario))
    if not flight.runways:
        return flight
    names = []
    for text in flight.runways:
        if (name := scenario.runway_named(text)) is None:
            raise InputError(
                Message(
                    f"{source.locate(flight.row, 'runways')}: unknown runway {text!r}; "
                    f"the runways are {', '.join(scenario.runway_names)} (name them with ",
                    Mention("runway"),
                    ")",
                    rows=[flight.row],
                )
            )
        names.append(name)
    return flight._replace(runways=tuple(names))


def on_known_runway(slot: Slot, scenario: Scenario) -> Slot:
    """With the scenario's spelling of the runway, if it has one."""
    return Slot(scenario.runway_named(slot.runway) or slot.runway, slot.time_s)


def _wakemaker(gone: Gone, arrivals: FlightList, scenario: Scenario, wake: Wake) -> Wakemaker:
    alone = (Flight(0, gone.label, gone.type, gone.category, gone.slot.time_s),)
    try:
        own = classify(replace(arrivals, flights=alone), scenario)
        categories = own.members[own.classes[0]]
    except InputError:
        categories = frozenset(wake.categories)
    classes = frozenset(SeparationClass.of(gone, name) for name in categories)
    return Wakemaker(gone.label, classes, on_known_runway(gone.slot, scenario))
