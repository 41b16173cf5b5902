"""Finds the flights of a previous plan among new arrivals."""

from collections import defaultdict
from dataclasses import replace

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules.local_time import schedule_in_zone
from runway_seq.domain.rules.problem import on_known_runway
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.zones import changes_its_clocks, offset_at

# A name that comes back further away than this is another day's flight.
_SAME_FLIGHT_S = DAY_S // 2


def aligned(
    previous: Schedule, new: FlightList, scenario: Scenario
) -> tuple[Schedule, dict[int, int]]:
    """The previous plan on the arrivals' clock, and the flights that match.

    Clock times count from their own file's first midnight, and the two files' may differ.
    """
    previous = schedule_in_zone(previous, scenario.timezone)
    old = previous.arrivals
    if old.clock.kind != new.clock.kind:
        raise InputError(
            f"{old.source.name} and {new.source.name} write times differently, one with dates and "
            "one without; replan from an export of the same kind of file"
        )
    zones = new.clock.zone, old.clock.zone
    if old.clock.kind == "dated" and zones.count(None) == 1:
        told = f"only one of {old.source.name} and {new.source.name} has a time zone; "
        raise InputError(Message(told, "give the other's with ", Mention("timezone")))
    shifts_s = [0]
    if old.clock.kind == "clock":
        are_fixed = all(zones) and not any(map(changes_its_clocks, zones))
        apart_s = (offset_at(zones[0], 0) - offset_at(zones[1], 0)) * are_fixed
        shifts_s = [apart_s, apart_s - DAY_S, apart_s + DAY_S]
    options = [_shifted(previous, shift_s, scenario) for shift_s in shifts_s]
    matched = [(option, _match(new.flights, option.arrivals.flights)) for option in options]
    first_s = min(flight.eta_s for flight in new.flights)

    def merit(pair: tuple[Schedule, dict[int, int]]) -> tuple[int, int]:
        return len(pair[1]), -min(abs(slot.time_s - first_s) for slot in pair[0].slots)

    return max(matched, key=merit)


def _shifted(previous: Schedule, by_s: int, scenario: Scenario) -> Schedule:
    def moved(slot: Slot) -> Slot:
        return on_known_runway(Slot(slot.runway, slot.time_s + by_s), scenario)

    old = previous.arrivals
    arrivals = replace(
        old,
        flights=tuple(flight._replace(eta_s=flight.eta_s + by_s) for flight in old.flights),
        gone=tuple(gone._replace(slot=moved(gone.slot)) for gone in old.gone),
    )
    return Schedule(arrivals, tuple(map(moved, previous.slots)))


def _match(flights: tuple[Flight, ...], old_flights: tuple[Flight, ...]) -> dict[int, int]:
    """Index -> index in the previous plan.

    Namesakes pair up by nearest ETA, and flights with no name by type and exact ETA.
    """

    def key(flight: Flight) -> object:
        return flight.operation, flight.name.casefold() or (
            (flight.type or flight.category).casefold(),
            flight.eta_s,
        )

    namesakes: dict[object, list[int]] = defaultdict(list)
    for old, flight in enumerate(old_flights):
        namesakes[key(flight), flight.eta_s // _SAME_FLIGHT_S].append(old)
    pairs = sorted(
        (apart_s, index, old)
        for index, flight in enumerate(flights)
        for step in (-1, 0, 1)
        for old in namesakes.get((key(flight), flight.eta_s // _SAME_FLIGHT_S + step), ())
        if (apart_s := abs(old_flights[old].eta_s - flight.eta_s)) < _SAME_FLIGHT_S
    )
    matches: dict[int, int] = {}
    taken = set()
    for _, index, old in pairs:
        if index not in matches and old not in taken:
            matches[index] = old
            taken.add(old)
    return matches
