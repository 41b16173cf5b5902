"""Takes the departures of a flight list into the plan, or leaves them out."""

from collections.abc import Iterator
from dataclasses import replace

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Skipped
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Message, Remedy
from runway_seq.domain.wording import counted, listed, printable


def as_planned(traffic: FlightList, scenario: Scenario) -> FlightList:
    """Each departure due at the runway and not at its stand, or else among the skipped rows."""
    leaving = [flight for flight in traffic.flights if flight.departs]
    if not leaving:
        return traffic
    if scenario.departures:
        flights = (_at_the_runway(f, scenario) if f.is_off_block else f for f in traffic.flights)
        return replace(traffic, flights=tuple(flights))
    if len(leaving) == len(traffic.flights):
        told = f"{traffic.source.name} has only departures; to plan them, give "
        raise InputError(Message(told, Remedy("departures", True)))
    skipped = (*traffic.source.skipped, *(Skipped(flight.row, "departure") for flight in leaving))
    return replace(
        traffic,
        flights=tuple(flight for flight in traffic.flights if not flight.departs),
        source=replace(traffic.source, skipped=tuple(sorted(skipped))),
    )


def taxi_s(flight: Flight, scenario: Scenario) -> int:
    return scenario.taxi_out_s if flight.taxi_s is None else flight.taxi_s


def _at_the_runway(flight: Flight, scenario: Scenario) -> Flight:
    return flight._replace(eta_s=flight.eta_s + taxi_s(flight, scenario), is_off_block=False)


def routes_left_out(traffic: FlightList, scenario: Scenario) -> Iterator[str]:
    routes = [flight.route.upper() for flight in traffic.flights if flight.departs]
    if routes and not any(routes):
        yield "the departures have no routes, so intervals between routes were not considered"
    elif blank := routes.count(""):
        yield f"routes were not considered for {counted(blank, 'departure')} with none"
    if table := scenario.route_separation:
        known = {"", *(name.upper() for name in table.classes)}
        if others := sorted(set(routes) - known):
            yield (
                f"the table of routes lacks {listed(map(printable, others))}, so those keep an "
                "interval only behind their own route"
            )
