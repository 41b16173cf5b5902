"""A flight list under a scenario: what the solvers plan and the checker audits."""

from dataclasses import dataclass
from functools import cached_property

from runway_seq.domain.airport import Airport, build_airport
from runway_seq.domain.arrivals import Flight, FlightList
from runway_seq.domain.errors import InputError
from runway_seq.domain.scenario import Pin, Scenario
from runway_seq.domain.seats import weigh_by_seats
from runway_seq.domain.wake import classify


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


def build_problem(arrivals: FlightList, scenario: Scenario) -> Problem:
    wake = classify(arrivals, scenario)
    flights, warnings = list(arrivals.flights), wake.warnings
    if scenario.priority == "seats":
        flights, notes = weigh_by_seats(flights, wake)
        warnings += notes
    for pin in scenario.pin:
        index = _pinned_index(pin, flights)
        if pin.runway is not None:
            flights[index] = flights[index]._replace(runways=(pin.runway,))
        if pin.time is not None:
            fixed_s = arrivals.clock.seconds(pin.time, flights[index].eta_s)
            flights[index] = flights[index]._replace(fixed_s=fixed_s)
    _check_runway_names(flights, arrivals, scenario)
    times_s = [flight.eta_s for flight in flights]
    times_s += [t for f in flights for t in (f.earliest_s, f.fixed_s) if t is not None]
    airport = build_airport(scenario, wake, arrivals.clock, (min(times_s), max(times_s)))
    return Problem(arrivals, scenario, tuple(flights), wake.classes, airport, warnings)


def _pinned_index(pin: Pin, flights: list[Flight]) -> int:
    found = [
        index
        for index, flight in enumerate(flights)
        if pin.flight in (None, flight.name) and pin.row in (None, flight.row)
    ]
    if len(found) == 1:
        return found[0]
    who = " in ".join(filter(None, [pin.flight, pin.row is not None and f"row {pin.row}"]))
    if not found:
        raise InputError(f"the pin on {who} matches no flight; correct it or remove it")
    rows = ", ".join(str(flights[index].row) for index in found[:5])
    raise InputError(f"the pin on {who} matches several flights (rows {rows}); give it a row")


def _check_runway_names(flights: list[Flight], arrivals: FlightList, scenario: Scenario) -> None:
    names = scenario.runway_names
    for flight in flights:
        for name in flight.runways:
            if name not in names:
                raise InputError(
                    f"{arrivals.source.locate(flight.row, 'runways')}: unknown runway {name!r}; "
                    f"the runways are {', '.join(names)} (name them with --runway)"
                )
