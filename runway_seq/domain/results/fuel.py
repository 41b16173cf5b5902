"""The fuel and CO2 of a plan's delay. Both are indicative."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.fuel import burn_kg_min

CO2_PER_KG = 3.15
FUEL_NOTE = (
    "Fuel and CO2 are indicative: the delay times a typical burn for the size of aircraft, "
    "in the air before a landing and taxiing before a take-off."
)


class Fuel(NamedTuple):
    fuel_kg: float
    co2_kg: float


def fuel_figures(plan: Plan) -> tuple[Fuel, Fuel | None] | None:
    """The plan's own, and that of first come, first served if it keeps the rules."""
    ours = fuel_of(plan, plan.landings)
    return ours and (ours, fuel_of(plan, plan.baseline_landings))


def fuel_of(plan: Plan, landings: Sequence[Landing]) -> Fuel | None:
    """For the plan's `landings` or `baseline_landings`. Being early saves nothing.

    None if there are none, or if the input has no real delay: a batch or an OR-Library file.
    """
    if not (landings and isinstance(plan.arrivals, FlightList)) or plan.arrivals.separation:
        return None
    delays_s = defaultdict[tuple[str, ...], int](int)
    examples: dict[tuple[str, ...], tuple[Flight, str]] = {}
    for flight, category, _, time_s, *_ in landings:
        if time_s > flight.eta_s:
            kind = flight.type, category, flight.operation
            delays_s[kind] += time_s - flight.eta_s
            examples[kind] = flight, category
    wake, scheme = plan.airport.wake, plan.scenario.scheme
    fuel_kg = sum(burn_kg_min(*examples[k], wake, scheme) * s for k, s in delays_s.items()) / 60
    return Fuel(float(fuel_kg), float(fuel_kg) * CO2_PER_KG)


def mass(kg: float) -> str:
    """`840 kg` or `12.4 t`."""
    return f"{kg:,.0f} kg" if round(kg) < 1000 else f"{kg / 1000:,.1f} t"
