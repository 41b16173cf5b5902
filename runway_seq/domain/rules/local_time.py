"""Puts arrivals on the clock of a scenario's time zone."""

from dataclasses import replace
from datetime import tzinfo

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule, Slot
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.times.zones import instants, zone_named

_INSTANTS = ("eta_s", "earliest_s", "latest_s", "fixed_s", "ctot_s")


def in_zone(arrivals: FlightList, timezone: str | None) -> FlightList:
    """Times with a zone stay the instants that they are. Times with none are taken to be in it."""
    clock = arrivals.clock
    if timezone is None or clock.kind == "seconds" or (clock.kind == "clock" and clock.zone):
        return arrivals
    zone = zone_named(timezone)
    if clock.kind == "dated" and clock.zone is None:
        arrivals = replace(
            arrivals,
            flights=tuple(_flight_in(zone, flight) for flight in arrivals.flights),
            freeze_s=None if arrivals.freeze_s is None else _instant(zone, arrivals.freeze_s),
            gone=tuple(gone._replace(slot=_slot_in(zone, gone.slot)) for gone in arrivals.gone),
        )
    return replace(arrivals, clock=Clock(clock.kind, zone))


def schedule_in_zone(schedule: Schedule, timezone: str | None) -> Schedule:
    arrivals, slots = in_zone(schedule.arrivals, timezone), schedule.slots
    zone, before = arrivals.clock.zone, schedule.arrivals.clock
    if zone and before.kind == "dated" and before.zone is None:
        slots = tuple(_slot_in(zone, slot) for slot in slots)
    return Schedule(arrivals, slots)


def _slot_in(zone: tzinfo, slot: Slot) -> Slot:
    return Slot(slot.runway, _instant(zone, slot.time_s))


def _flight_in(zone: tzinfo, flight: Flight) -> Flight:
    given = flight._asdict()
    given |= {k: _instant(zone, s) for k, s in given.items() if k in _INSTANTS and s is not None}
    return Flight(**given)._replace(frozen=flight.frozen and _slot_in(zone, flight.frozen))


def _instant(zone: tzinfo, wall_s: int) -> int:
    if len(options := instants(wall_s, zone)) != 1:
        raise InputError(
            f"the clocks of {zone} {'repeat' if options else 'skip'} {Clock('dated').text(wall_s)}"
            "; read the file with that time zone, or write its times with their offsets"
        )
    return options[0]
