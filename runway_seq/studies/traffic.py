"""Traffic that might be: grown, or with its ETAs a little off. Both are seeded."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, islice
from random import Random

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.rules.problem import prepared

GROWTH_SCATTER_S = 900


def as_studied(arrivals: Arrivals, scenario: Scenario) -> Arrivals:
    """The movements that the scenario would plan."""
    return arrivals if isinstance(arrivals, Batch) else prepared(arrivals, scenario)


def grown(arrivals: Arrivals, percent: float) -> Arrivals:
    """More traffic of the same mix and rhythm, or less.

    A new flight is a copy of a random one, up to a quarter of an hour away. The draws do not
    depend on `percent`, so the traffic at 20 % holds all of that at 10 %.
    """
    if not percent:
        return arrivals
    factor = 1 + Fraction(str(percent)) / 100
    if isinstance(arrivals, Batch):
        rows = (r._replace(aircraft=max(1, round(r.aircraft * factor))) for r in arrivals.rows)
        return replace(arrivals, rows=tuple(rows))
    flights, random = arrivals.flights, Random(0)
    wanted = max(1, round(len(flights) * factor))
    if wanted > MAX_FLIGHTS:
        raise InputError(f"{wanted:,} flights are over the limit of {MAX_FLIGHTS:,}; grow less")
    drawn = sorted(flights, key=lambda _: random.random())
    if wanted <= len(flights):
        kept = {flight.row for flight in drawn[:wanted]}
        return replace(arrivals, flights=tuple(f for f in flights if f.row in kept))
    first_row = max(flight.row for flight in flights) + 1
    copies = []
    for row, model in enumerate(islice(cycle(drawn), wanted - len(flights)), first_row):
        by_s = round(random.uniform(-GROWTH_SCATTER_S, GROWTH_SCATTER_S))
        ctot_s = None if model.ctot_s is None else model.ctot_s + by_s
        copy = _moved(model, by_s)._replace(ctot_s=ctot_s)
        copies.append(
            copy._replace(row=row, name=f"copy of {model.label}", fixed_s=None, frozen=None)
        )
    return replace(arrivals, flights=(*flights, *copies))


def perturbed(
    arrivals: FlightList, sigma_s: float, seed: int, run: int, fixed_rows: Collection[int] = ()
) -> FlightList:
    """Each ETA off by its own normal error. The errors depend on `seed` and `run` alone."""
    random = Random(f"{seed}/{run}")
    flights = []
    for flight in arrivals.flights:
        error_s = round(random.gauss(0, sigma_s))
        flights.append(flight if flight.row in fixed_rows else _moved(flight, error_s))
    return replace(arrivals, flights=tuple(flights))


def _moved(flight: Flight, by_s: int) -> Flight:
    """The flight's own window goes with its ETA. A CTOT is the network's, and stays."""
    return flight._replace(
        eta_s=flight.eta_s + by_s,
        earliest_s=None if flight.earliest_s is None else flight.earliest_s + by_s,
        latest_s=None if flight.latest_s is None else flight.latest_s + by_s,
    )
