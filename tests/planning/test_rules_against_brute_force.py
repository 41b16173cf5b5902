"""Scenarios with every rule at once. The oracle tries each slot and asks only the checker."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import pytest

from runway_seq.domain.checking.checker import check, value_of
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem
from runway_seq.planning import plan
from tests.planning.traffic import schedule_of

TIMES_S = range(-4, 26)


def random_case(seed):
    chance = random.Random(seed)
    names, classes = ["09", "27L", "27R"][: chance.randint(1, 3)], ["P", "Q"]

    def some(share, **options):
        return {key: value for key, value in options.items() if chance.random() < share}

    def runway(name):
        shut_s, last = (
            chance.randint(0, 6),
            {"category": chance.choice(classes), "time": chance.randint(-3, 1)},
        )
        closed = [[shut_s, shut_s + chance.randint(1, 5)]]
        return (
            {"name": name}
            | some(0.25, closed=closed, min_spacing_s=3, last_landed=last)
            | some(0.1, categories=["P"])
        )

    def flight(row):
        eta_s, rate = chance.randint(0, 5), chance.choice([0, 3, Fraction(1, 2), Fraction(7, 3)])
        rules = some(
            0.2,
            earliest_s=eta_s + chance.randint(-3, 1),
            latest_s=eta_s + chance.randint(1, 6),
            late_cost=rate,
            early_cost=2,
        )
        rules |= some(0.12, fixed_s=chance.randint(0, 8), runways=(chance.choice(names),))
        return Flight(row, f"F{row}", "", chance.choice(classes), eta_s, **rules)

    links = [
        {"runways": pair} | chance.choice([{"wake": True}, {"stagger_s": 2}])
        for pair in combinations(names, 2)
    ]
    scenario = Scenario(
        separation={
            leader: {follower: chance.randint(1, 4) for follower in classes} for leader in classes
        },
        objective=chance.choice(["delay", "delay", "makespan", "max-delay"]),
        runway=[runway(name) for name in names],
        dependency=[link for link in links if chance.random() < 0.4],
        **some(
            0.35, max_shift=chance.randint(0, 1), max_delay_s=chance.randint(1, 6), max_advance_s=2
        ),
        requeue_pins=seed % 2 == 0,
    )
    return FlightList(tuple(flight(row) for row in range(2, 6 if len(names) == 1 else 5))), scenario


def best_value(problem):
    """(Objective, delay) of the best plan, or None."""
    free = replace(problem, scenario=problem.scenario.replace(max_shift=None))
    count, objective = len(problem.flights), problem.scenario.objective
    first_s = min(flight.eta_s for flight in problem.flights)
    slots = [Slot(name, time_s) for time_s, name in product(TIMES_S, free.scenario.runway_names)]

    def options(index):
        alone = free.only([index])
        for slot in slots:
            if not check(alone, [slot]):
                own = (
                    slot.time_s - first_s
                    if objective == "makespan"
                    else value_of(alone, [slot], objective)
                )
                yield slot, own, value_of(alone, [slot], "delay")

    @cache
    def fit(one, other, here, there, apart_s):
        violations = check(free.only([one, other]), [Slot(here, 0), Slot(there, apart_s)])
        return all(len(violation.rows) < 2 for violation in violations)

    combine, best = sum if objective == "delay" else max, None

    def extend(chosen, left):
        nonlocal best
        if not all(left):
            return
        choices = [[option] for option in chosen] + left
        least = [[min(option[part] for option in own) for own in choices] for part in (1, 2)]
        value = (combine(least[0]), sum(least[1]))
        if best is not None and value >= best:
            return
        if not left and not check(problem, [option[0] for option in chosen]):
            best = value
        for option in left[0] if left else ():
            here, time_s = option[0]
            rest = [
                [o for o in own if fit(len(chosen), other, here, o[0].runway, o[0].time_s - time_s)]
                for other, own in enumerate(left[1:], len(chosen) + 1)
            ]
            extend([*chosen, option], rest)

    extend([], [list(options(index)) for index in range(count)])
    return best


def assert_is_best(result, problem, best):
    if best is None:
        assert (result.status, result.landings) == ("infeasible", ())
        assert "F" in result.reason, "the reason names a flight"
        return
    by_row = sorted(result.landings, key=lambda landing: landing.flight.row)
    slots = [Slot(landing.runway, landing.time_s) for landing in by_row]
    assert (result.status, result.value, result.bound) == (
        "optimal",
        float(best[0]),
        float(best[0]),
    )
    assert value_of(problem, slots, "delay") == best[1]
    assert result.baseline is None or result.value <= result.baseline


@pytest.mark.parametrize("seed", range(150))
def test_plan(seed):
    arrivals, scenario = random_case(seed)
    problem = build_problem(arrivals, scenario)
    assert_is_best(plan(arrivals, scenario), problem, best_value(problem))


@pytest.mark.parametrize("seed", range(200, 280))
def test_replan_with_new_etas_and_a_freeze(seed):
    arrivals, scenario = random_case(seed)
    before = plan(arrivals, scenario.replace(max_delay_s=None, max_shift=None))
    if not before.landings:
        assert before.status == "infeasible"
        return
    chance, freeze_s = random.Random(seed), seed % 6
    flights = [f._replace(eta_s=f.eta_s + chance.randint(-1, 1)) for f in arrivals.flights]
    arrivals = FlightList(tuple(flights))
    frozen = {
        x.flight.row - 2: Slot(x.runway, x.time_s) for x in before.landings if x.time_s < freeze_s
    }
    for index, slot in frozen.items():
        own = flights[index]
        first_s = own.eta_s - scenario.max_advance_s if own.earliest_s is None else own.earliest_s
        if (first_s if own.fixed_s is None else own.fixed_s) < freeze_s:
            flights[index] = own._replace(frozen=slot)
    problem = build_problem(FlightList(tuple(flights), freeze_s=freeze_s), scenario)
    replan = plan(arrivals, scenario, previous=schedule_of(before), freeze_until=freeze_s)
    assert_is_best(replan, problem, best_value(problem))
