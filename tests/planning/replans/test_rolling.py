from random import Random

import pytest

from runway_seq import planning
from runway_seq.domain.checking.checker import check, value_of
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem
from runway_seq.planning.replans.rolling import live_day

RULES = Scenario(separation={"H": {"H": 100, "L": 200}, "L": {"H": 60, "L": 80}})


def day(seed, count=24, departing=0.0, mean_s=95):
    random, flights = Random(seed), []
    for row in range(2, count + 2):
        eta_s = random.randrange(count * mean_s)
        operation = "departure" if random.random() < departing else "arrival"
        flights.append(Flight(row, f"F{row}", "", random.choice("HML"), eta_s, operation=operation))
    return FlightList(tuple(flights))


@pytest.mark.parametrize(("look_ahead_s", "times_s"), [(309, [0, 200]), (310, [70, 10])])
def test_a_light_goes_first_only_if_it_is_seen_before_the_heavy_is_frozen(look_ahead_s, times_s):
    two = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 10)))
    slots, _ = live_day(build_problem(two, RULES), look_ahead_s, 300)
    assert [slot.time_s for slot in slots] == times_s


def test_seeing_the_whole_day_gives_its_optimum():
    problem = build_problem(day(1, 14), Scenario(max_shift=2))
    slots, unproved = live_day(problem, 86_400, 300)
    best = planning.plan(problem.arrivals, problem.scenario)
    assert (value_of(problem, slots, "delay"), unproved) == (best.value, 0)


def test_flights_that_are_not_yet_seen_change_nothing():
    whole, until_s = day(2, 30), 1800
    early = FlightList(tuple(f for f in whole.flights if f.eta_s <= until_s))
    past = []
    for traffic in whole, early:
        slots, _ = live_day(build_problem(traffic, Scenario(max_shift=3)), 600, 300)
        pairs = zip(traffic.flights, slots, strict=True)
        past.append({f.row: slot for f, slot in pairs if slot.time_s < until_s - 300})
    assert len(past[0]) > 5
    assert past[0] == past[1]


FOG = {"start": 600, "end": 1500, "radar_minimum_nm": 6}
TAKEOFFS_ONLY = {"start": 900, "end": 1300, "mode": "departures"}
STAGGERED = [{"runways": ["1", "2"], "stagger_s": 40}]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "rules",
    [
        {"max_shift": 0},
        {"max_shift": 1, "runways": 2, "dependency": STAGGERED},
        {"max_shift": 2, "max_advance_s": 120, "objective": "max-delay"},
        {
            "max_shift": 2,
            "objective": "makespan",
            "runway": [{"name": "1", "closed": [[500, 900]]}],
        },
        {"max_shift": 2, "period": [FOG]},
        {"max_shift": 1, "departures": True, "period": [FOG, TAKEOFFS_ONLY]},
        {"runways": 2, "pin": [{"flight": "F5", "time": 1000}, {"flight": "F9", "runway": "2"}]},
    ],
    ids=["no shift", "stagger", "advance", "closure", "fog", "mixed", "pins"],
)
def test_the_day_as_lived_keeps_every_rule(rules, seed):
    traffic = day(seed, 20, 0.4 * ("departures" in rules))
    problem = build_problem(traffic, Scenario(**rules))
    best = planning.plan(traffic, problem.scenario)
    for look_ahead_s in 0, 700:
        slots, _ = live_day(problem, look_ahead_s, 300)
        assert check(problem, slots) == []
        assert value_of(problem, slots, best.objective) >= best.bound


def test_a_deadline_that_is_seen_too_late_leaves_no_plan():
    two = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 10, latest_s=100)))
    assert live_day(build_problem(two, RULES), 0, 0).slots is None
    assert live_day(build_problem(two, RULES), 60, 0).slots is not None


def test_the_past_of_a_replan_stays():
    flights = (Flight(2, "A", "", "H", 0, frozen=Slot("1", 30)), Flight(3, "B", "", "L", 10))
    slots, _ = live_day(build_problem(FlightList(flights, freeze_s=40), RULES), 600, 0)
    assert [slot.time_s for slot in slots] == [30, 230]
