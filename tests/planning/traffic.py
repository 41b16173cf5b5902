"""Small flight lists for tests, in clock times from 10:00:00."""

from runway_seq.domain.checking.audit import slots_of
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule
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


def planned(*flights, **settings):
    run = ("previous", "freeze_until", "keep_order", "release", "on_progress")
    options = {key: settings.pop(key) for key in run if key in settings}
    return plan(
        flight_list(*flights),
        Scenario(**{"separation": MATRIX, "scheme": "recat-eu"} | settings),
        **options,
    )


def times(result):
    return {landing.flight.name: landing.time_s - TEN for landing in result.landings}


def schedule_of(result):
    return Schedule(result.arrivals, slots_of(result.arrivals, result.landings))
