"""Turns delay into passenger delay, by weighing each flight with its typical seats."""

from collections import defaultdict
from statistics import median_low

from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.messages import Message
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.wake.aircraft import aircraft_types, types_named
from runway_seq.domain.wording import counted, listed, printable

# About what airliners weigh for each seat. It keeps a four-seater from counting as a commuter.
_KG_PER_SEAT = 400


def weigh_by_seats(flights: list[Flight], wake: Wake) -> tuple[list[Flight], tuple[str, ...]]:
    """The flights with their costs times their seats, and a warning about fallback figures."""
    typical = {text: _typical_seats(text) for text in {flight.type for flight in flights}}
    peers = defaultdict(list)
    for flight, wake_class in zip(flights, wake.classes, strict=True):
        if seats := typical[flight.type]:
            peers[wake_class].append(seats)
    of_class = {name: _class_seats(name, wake, peers[name]) for name in set(wake.classes)}

    weighed, guessed, rows = [], [], []
    for flight, wake_class in zip(flights, wake.classes, strict=True):
        seats = typical[flight.type]
        if seats is None:
            seats = _within_its_mass(of_class[wake_class], flight.type)
            guessed.append(f"{printable(flight.label)} ({seats})")
            rows.append(flight.row)
        weighed.append(flight.weighed(seats))
    if not guessed:
        return weighed, ()
    return weighed, (
        Message(
            f"no typical seats are known for {counted(len(guessed), 'flight')}; "
            f"fallback figures: {listed(guessed, 20)}",
            rows=rows,
        ),
    )


def _typical_seats(type_text: str) -> int | None:
    """For a family, the middle figure among its members."""
    figures = [aircraft.seats for aircraft in types_named(type_text) if aircraft.seats]
    return median_low(figures) if figures else None


def _class_seats(wake_class: str, wake: Wake, peers: list[int]) -> int:
    """The middle figure of the class: by the table, or with an own matrix, by these flights."""
    seated = [aircraft for aircraft in aircraft_types().values() if aircraft.seats]
    if wake.scheme:
        name, members = wake.scheme.name, wake.members[wake_class]
        peers = [each.seats or 0 for each in seated if each.categories.get(name) in members]
    return median_low(peers or [aircraft.seats or 0 for aircraft in seated])


def _within_its_mass(seats: int, type_text: str) -> int:
    masses_kg = [aircraft.mass_kg for aircraft in types_named(type_text) if aircraft.mass_kg]
    return min(seats, max(1, round(max(masses_kg) / _KG_PER_SEAT))) if masses_kg else seats
