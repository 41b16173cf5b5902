"""What a flight burns while it waits: in the air for a landing, on the ground for a take-off."""

import csv
from fractions import Fraction
from functools import cache, lru_cache
from statistics import median_low

from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.wake.aircraft import AircraftType, aircraft_types, types_named
from runway_seq.domain.wake.schemes import SCHEMES, TABLES

_WIDE_BODY_KG = 136_000  # where ICAO's Heavy starts
_NARROW_BODY_KG = 53_000  # between the E195 and the Boeing 717
_REGIONAL_SEATS = 19


def burn_kg_min(flight: Flight, wake_class: str, wake: Wake, scheme: str) -> Fraction:
    """By its type; or else as is typical of its category, or of all scheduled flights."""
    categories = wake.members.get(wake_class, frozenset())
    is_scheme = set(wake.categories) == set(SCHEMES[scheme].categories)
    if len(categories) == len(wake.categories) or not is_scheme:
        categories = frozenset()
    return _burns_kg_min()[_segment_of(flight.type, categories, scheme)][flight.operation]


def weigh_by_fuel(flights: list[Flight], wake: Wake, scheme: str) -> list[Flight]:
    """The flights with their costs times the kilograms that they burn in a second."""
    pairs = zip(flights, wake.classes, strict=True)
    return [f.weighed(burn_kg_min(f, wake_class, wake, scheme) / 60) for f, wake_class in pairs]


@cache
def _burns_kg_min() -> dict[str, dict[str, Fraction]]:
    """By segment of the fleet, and operation."""
    rows = csv.DictReader((TABLES / "fuel_burn.csv").read_text("utf-8").splitlines())
    return {
        row["segment"]: {name: Fraction(row[f"{name}_kg_min"]) for name in ("arrival", "departure")}
        for row in rows
    }


@lru_cache(maxsize=4096)
def _segment_of(type_text: str, categories: frozenset[str], scheme: str) -> str:
    """That of the middle aircraft, by mass, of those that the flight may be."""
    known = [each for each in types_named(type_text) if each.mass_kg] or [
        each
        for each in aircraft_types().values()
        if each.mass_kg and each.seats and each.categories.get(scheme) in categories
    ]
    return median_low((each.mass_kg, _segment(each)) for each in known)[1] if known else "scheduled"


def _segment(aircraft: AircraftType) -> str:
    if (mass_kg := aircraft.mass_kg or 0) >= _NARROW_BODY_KG:
        return "wide-body" if mass_kg >= _WIDE_BODY_KG else "narrow-body"
    return "regional" if (aircraft.seats or 0) >= _REGIONAL_SEATS else "business"
