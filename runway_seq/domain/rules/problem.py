"""A flight list under a scenario: what the solvers plan and the checker audits."""

from dataclasses import dataclass, replace
from functools import cached_property

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Source
from runway_seq.domain.inputs.scenario import Pin, Scenario
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.seats import weigh_by_seats


@dataclass(frozen=True)
class Problem:
    arrivals: FlightList
    scenario: Scenario
    flights: tuple[Flight, ...]  # the arrivals, with the scenario's pins and priorities applied
    classes: tuple[str, ...]  # each flight's wake class
    airport: Airport
    warnings: tuple[str, ...] = ()

    @cached_property
    def queue(self) -> list[int]:
        """The flights' indices in order of ETA, ties in file order."""
        etas_s = [flight.eta_s for flight in self.flights]
        return sorted(range(len(etas_s)), key=etas_s.__getitem__)

    def only(self, indices: list[int]) -> "Problem":
        """The same airport with just these flights."""
        flights = tuple(self.flights[index] for index in indices)
        return replace(self, flights=flights, classes=tuple(self.classes[i] for i in indices))


def build_problem(arrivals: FlightList, scenario: Scenario) -> Problem:
    wake = classify(arrivals, scenario)
    flights, warnings = list(arrivals.flights), wake.warnings
    if scenario.priority == "seats":
        flights, notes = weigh_by_seats(flights, wake)
        warnings += notes
    for pin in scenario.pin:
        index = _pinned_index(pin, flights, arrivals.source)
        if pin.runway is not None:
            flights[index] = flights[index]._replace(runways=(pin.runway,))
        if pin.time is not None:
            fixed_s = arrivals.clock.seconds(pin.time, flights[index].eta_s)
            flights[index] = flights[index]._replace(fixed_s=fixed_s)
    flights = [
        _with_known_runways(f, arrivals.source, scenario) if f.runways else f for f in flights
    ]
    times_s = [flight.eta_s for flight in flights]
    times_s += [t for f in flights for t in (f.earliest_s, f.fixed_s) if t is not None]
    airport = build_airport(scenario, wake, arrivals.clock, (min(times_s), max(times_s)))
    return Problem(arrivals, scenario, tuple(flights), wake.classes, airport, warnings)


def _pinned_index(pin: Pin, flights: list[Flight], source: Source) -> int:
    found = [
        index
        for index, flight in enumerate(flights)
        if pin.flight in (None, flight.name)
        and pin.row in (None, source.input_rows.get(flight.row, flight.row))
    ]
    if len(found) == 1:
        return found[0]
    who = " in ".join(filter(None, [pin.flight, "" if pin.row is None else f"row {pin.row}"]))
    if not found:
        raise InputError(f"the pin on {who} matches no flight; correct it or remove it")
    rows = ", ".join(str(flights[index].row) for index in found[:5])
    raise InputError(f"the pin on {who} matches several flights (rows {rows}); give it a row")


def _with_known_runways(flight: Flight, source: Source, scenario: Scenario) -> Flight:
    names = []
    for text in flight.runways:
        if (name := scenario.runway_named(text)) is None:
            raise InputError(
                f"{source.locate(flight.row, 'runways')}: unknown runway {text!r}; "
                f"the runways are {', '.join(scenario.runway_names)} (name them with --runway)"
            )
        names.append(name)
    return flight._replace(runways=tuple(names))
