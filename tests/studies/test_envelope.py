from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock
from runway_seq.studies import capacity
from runway_seq.studies.rates import sequences

COURSE = {"arrival_departure_s": 55, "departure_arrival_s": 65, "departure_interval_s": 80}
SEGREGATED = [{"name": "A", "mode": "arrivals"}, {"name": "D", "mode": "departures"}]


def rate(landing_s=120, etas_s=(0, 0), routes=("",), **rules):
    """Arrivals and departures by turns."""
    flights = tuple(
        Flight(row, "", "", "X", eta_s, operation=("arrival", "departure")[row % 2])._replace(
            route=routes[row // 2 % len(routes)]
        )
        for row, eta_s in enumerate(etas_s)
    )
    tables = {"separation": {"X": {"X": landing_s}}, "departure_separation": {"X": {"X": 0}}}
    scenario = Scenario(**{"departures": True} | tables | COURSE | rules)
    return capacity(FlightList(flights, Clock("clock")), scenario)


def test_one_take_off_fits_between_two_landings():
    result = rate()
    assert result.envelope.corners == ((30, 0), (30, 30), (0, 45))
    assert result.as_json()["envelope"][1] == {"arrivals_per_hour": 30, "departures_per_hour": 30}
    assert result.best_order_per_hour == 30


def test_a_landings_gap_reaches_past_the_take_offs_in_it():
    """200 s hold two take-offs and 20 s to spare. Three need 240 s."""
    envelope = rate(200, departure_interval_s=60).envelope
    assert envelope.corners == ((18, 0), (18, 36), (15, 45), (0, 60))
    assert (envelope.is_exact, envelope.in_proportion) == (True, (18, 18))


def test_a_routes_interval_reaches_past_the_other_routes():
    envelope = rate(etas_s=[0] * 4, routes="NS", departure_interval_s=60, same_route_s=180).envelope
    assert envelope.corners[-1] == (0, 40)


def test_segregated_runways_do_not_trade_unless_they_are_linked():
    assert rate(runway=SEGREGATED).envelope.corners == ((30, 0), (30, 45), (0, 45))
    link = {"runways": ["A", "D"], "arrival_departure_s": 55, "departure_arrival_s": 65}
    assert rate(runway=SEGREGATED, dependency=[link]).envelope.corners == rate().envelope.corners


def test_runways_add_up():
    assert rate(runways=3).envelope.corners == ((90, 0), (90, 90), (0, 135))


def test_runways_that_are_never_open_together_do_not_add_up():
    runways = [
        {"name": "27", "closed": [["12:00", "23:00"]]},
        {"name": "09", "closed": [["00:00", "12:00"]]},
    ]
    result = rate(etas_s=(0, 0, 50_000), runway=runways)
    assert (result.best_order_per_hour, result.envelope.corners) == (30, rate().envelope.corners)
    assert "left out: runway 09" in result.warnings[0]


def test_the_hours_of_the_traffic_stand_against_it():
    document = rate(etas_s=[3599] * 60 + [3600] * 62).as_json()
    assert document["hours"] == [
        {"start": "00:00:00", "arrivals": 30, "departures": 30, "is_within": True},
        {"start": "01:00:00", "arrivals": 31, "departures": 31, "is_within": False},
    ]


def test_a_runway_for_take_offs_lands_none_and_skipped_departures_are_not_in_the_mix():
    assert rate(runway=SEGREGATED[:1]).envelope.corners == ((30, 0), (0, 0))
    result = rate(runway=SEGREGATED, departures=False)
    assert (result.best_order_per_hour, result.mix, result.envelope) == (30, {"X": 1}, None)


def test_each_period_is_rated_apart():
    fog = {"start": "00:00", "end": "01:00", "name": "Fog", "min_spacing_s": 180}
    both = {"start": "02:00", "end": "03:00", "mode": "arrivals"}
    result = rate(etas_s=(0, 0, 9000), runway=SEGREGATED, period=[fog, both])
    assert result.best_order_per_hour == 30
    assert result.periods == (("Fog", 20, 20), ("Landings only", 60, 60))


def test_take_offs_with_no_gap_have_no_rate():
    with pytest.raises(InputError, match="raise --departure-interval"):
        rate(departure_interval_s=0)


def test_with_too_many_states_it_is_still_a_bound_and_says_so(monkeypatch):
    monkeypatch.setattr(sequences, "MAX_STEPS", 1)
    result = rate(200, departure_interval_s=60)
    assert result.envelope.corners == ((18, 0), (18, 42), (0, 60))
    assert any("the envelope is a bound" in warning for warning in result.warnings)


@settings(max_examples=15)
@given(st.integers(60, 240), st.integers(50, 90), st.integers(50, 90), st.integers(60, 240))
def test_it_is_the_hull_of_all_short_cycles(aa, ad, da, dd):
    gaps_s, points = ((aa, ad), (da, dd)), []
    for cycle in (c for n in range(1, 8) for c in product((0, 1), repeat=n)):
        ready_s, times_s = [0, 0], []
        for kind in cycle * 24:
            times_s.append(time_s := ready_s[kind])
            ready_s = [max(s, time_s + g) for s, g in zip(ready_s, gaps_s[kind], strict=True)]
        hours = (times_s[-1] - times_s[-1 - 12 * len(cycle)]) / 12 / 3600
        points.append((cycle.count(0) / hours, cycle.count(1) / hours))
    rules = {"arrival_departure_s": ad, "departure_arrival_s": da, "departure_interval_s": dd}
    corners = rate(aa, **rules).envelope.corners
    weights = np.array([np.linspace(0, 1, 21), np.linspace(1, 0, 21)])
    ours, flown = (np.max(np.array(each) @ weights, axis=0) for each in (corners, points))
    assert np.all(ours >= flown - 0.01)
    # A take-off and a landing keep so far apart that no corner needs a long cycle.
    assert np.all(ours <= flown + 0.01)
