"""Small flight lists for tests, in clock times from 10:00:00."""

from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock
from runway_seq.planning import plan

TEN = 10 * 3600
MATRIX = {"H": {"H": 90, "M": 120}, "M": {"H": 60, "M": 70}}


def flight(name, category, eta_s, **rules):
    times = {key: TEN + value for key, value in rules.items() if key.endswith("_s")}
    return Flight(0, name, "", category, TEN + eta_s, **rules | times)


def flight_list(*flights):
    return FlightList(
        tuple(f._replace(row=row) for row, f in enumerate(flights, 2)), Clock("clock")
    )


def planned(*flights, previous=None, freeze_until=None, on_progress=None, **settings):
    scenario = Scenario(**{"separation": MATRIX} | settings)
    return plan(
        flight_list(*flights),
        scenario,
        previous=previous,
        freeze_until=freeze_until,
        on_progress=on_progress,
    )


def times(result):
    return {landing.flight.name: landing.time_s - TEN for landing in result.landings}


def schedule_of(result):
    flights = tuple(landing.flight for landing in result.landings)
    slots = tuple(Slot(landing.runway, landing.time_s) for landing in result.landings)
    return Schedule(FlightList(flights, result.clock), slots)
