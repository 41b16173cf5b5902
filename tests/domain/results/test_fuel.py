import pytest

from runway_seq import planning
from runway_seq.domain.inputs.arrivals import Batch, BatchRow, Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.fuel import fuel_of, mass


def planned(*flights, **rules):
    return planning.plan(FlightList(flights), Scenario(**rules))


@pytest.mark.parametrize(
    ("aircraft", "category", "operation", "kg_min"),
    [
        ("B77W", "", "arrival", 85.2),
        ("B77W", "", "departure", 25.8),
        ("A320", "", "arrival", 35.2),
        ("B752", "", "departure", 11.7),
        ("AT76", "", "arrival", 19.9),
        ("GLEX", "", "arrival", 7.7),
        ("", "B", "arrival", 85.2),
        ("", "D", "arrival", 35.2),
        ("ZZZZ", "", "arrival", 38.6),
    ],
)
def test_a_minute_of_delay_burns_by_size_and_operation(aircraft, category, operation, kg_min):
    late = Flight(2, "A", aircraft, category, 0, earliest_s=60, operation=operation)
    early = Flight(3, "B", "A320", "", 5000, fixed_s=4000)
    plan = planned(late, early, method="fcfs", scheme="recat-eu", departures=True)
    assert fuel_of(plan, plan.landings) == pytest.approx((kg_min, 3.15 * kg_min))


def test_priority_fuel_lets_the_thirstier_go_first_and_its_value_is_the_fuel():
    flights = Flight(2, "A", "A320", "", 0), Flight(3, "B", "B77W", "", 0)
    by_delay, by_fuel = planned(*flights), planned(*flights, priority="fuel")
    assert [plan.landings[0].flight.name for plan in (by_delay, by_fuel)] == ["A", "B"]
    fuel_kg = fuel_of(by_fuel, by_fuel.landings).fuel_kg
    assert by_fuel.value == pytest.approx(fuel_kg)
    assert by_fuel.status == "optimal"
    assert fuel_kg < fuel_of(by_delay, by_delay.landings).fuel_kg


def test_a_batch_has_no_delay_to_burn_fuel_in():
    plan = planning.plan(Batch((BatchRow(2, "A320", "", 3),)), Scenario())
    assert fuel_of(plan, plan.landings) is None


def test_masses_are_spelt_in_kilograms_or_tonnes():
    assert [mass(kg) for kg in (0, 999.4, 999.6, 12_440)] == ["0 kg", "999 kg", "1.0 t", "12.4 t"]
