"""A flight list under a scenario: what the solvers plan and the checker audits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Gone, Slot, Source
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.local_time import in_zone
from runway_seq.domain.rules.pins import with_pins
from runway_seq.domain.rules.seats import weigh_by_seats


class Wakemaker(NamedTuple):
    """A landing that is not planned, but that the planned ones must keep clear of."""

    label: str
    classes: frozenset[str]  # it is spaced as the worst of these
    slot: Slot


@dataclass(frozen=True)
class Problem:
    arrivals: FlightList
    scenario: Scenario
    flights: tuple[Flight, ...]  # the arrivals, with the scenario's pins and priorities applied
    classes: tuple[str, ...]  # each flight's wake class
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

    def only(self, indices: list[int]) -> "Problem":
        """The same airport with just these flights."""
        flights = tuple(self.flights[index] for index in indices)
        return replace(self, flights=flights, classes=tuple(self.classes[i] for i in indices))

    def under(self, **changes: object) -> "Problem":
        """With other limits. Rules that shape the flights or the airport need a new problem."""
        return replace(self, scenario=self.scenario.replace(**changes))


def build_problem(arrivals: FlightList, scenario: Scenario) -> Problem:
    arrivals = in_zone(arrivals, scenario.timezone)
    wake, clock = classify(arrivals, scenario), arrivals.clock
    flights = [_with_known_runways(f, arrivals.source, scenario) for f in arrivals.flights]
    warnings = [*wake.warnings, *cautions.opposite_ends(scenario)]
    warnings += cautions.zones_unknown(cautions.moments_of(scenario), clock)
    if clock.kind != "seconds" and not arrivals.separation:
        warnings += cautions.short_gaps(scenario)
    if scenario.priority == "seats":
        flights, notes = weigh_by_seats(flights, wake)
        warnings += notes
    flights, overruled = with_pins(flights, arrivals, scenario)
    etas_s = [flight.eta_s for flight in flights]
    times_s = [min(etas_s) - scenario.max_advance_s, max(etas_s)]
    times_s += [t for f in flights for t in (f.earliest_s, f.fixed_s) if t is not None]
    times_s += [] if arrivals.freeze_s is None else [arrivals.freeze_s]
    airport = build_airport(scenario, wake, clock, (min(times_s), max(times_s)), min(etas_s))
    gone = tuple(_wakemaker(each, arrivals, scenario, airport) for each in arrivals.gone)
    told = (*warnings, *overruled)
    return Problem(arrivals, scenario, tuple(flights), wake.classes, airport, told, gone)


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


def _wakemaker(gone: Gone, arrivals: FlightList, scenario: Scenario, airport: Airport) -> Wakemaker:
    alone = (Flight(0, gone.label, gone.type, gone.category, gone.slot.time_s),)
    try:
        wake = classify(replace(arrivals, flights=alone), scenario)
        classes = wake.members[wake.classes[0]]
    except InputError:
        classes = frozenset(airport.separation.classes)
    return Wakemaker(gone.label, classes, on_known_runway(gone.slot, scenario))
