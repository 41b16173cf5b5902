"""Batches under the rules that tours express."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from runway_seq.domain.errors import InternalError
from runway_seq.domain.inputs.arrivals import Batch, BatchRow
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.mvtsp.allpairs import search
from runway_seq.mvtsp.tour import Tour
from runway_seq.planning.batches import plan_batch, planner, timing
from tests.planning.batches.exhaustive import (
    WAKE,
    batch_of,
    combined,
    load_s,
    optimum,
    times_s,
    written_out,
)

ROUNDS = 40
DAY = {"A": 14, "B": 191, "C": 15, "D": 409, "E": 20, "F": 3}


def random_case(rng, objective, matrix):
    def runway(name):
        rules = {
            "categories": rng.sample("HML", rng.randint(1, 3)),
            "min_spacing_s": rng.choice([75, 110]),
        }
        if objective != "cycle":
            rules["last_landed"] = {"category": rng.choice("HML"), "time": rng.randint(-150, 50)}
        return {"name": name} | {key: rule for key, rule in rules.items() if rng.random() < 0.3}

    rows = [(rng.choice("HML"), rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
    scenario = Scenario(
        separation=matrix,
        objective=objective,
        runway=[runway(str(name)) for name in range(rng.randint(1, 3))],
        use_all_runways=rng.random() < 0.4,
        segregate=rng.random() < 0.4,
    )
    return batch_of(rows), scenario


def assert_true_to_its_patterns(plan, matrix):
    orders = [written_out(runway.pattern) for runway in plan.runways]
    pairs = list(zip(orders, plan.scenario.runway, strict=True))
    assert plan.value == combined(
        [load_s(o, matrix, r, plan.objective) for o, r in pairs], plan.objective
    )
    for order, runway in pairs:
        listed = [(x.category, x.time_s) for x in plan.landings if x.runway == runway.name]
        assert listed == list(zip(order, times_s(order, matrix, runway), strict=True))
    assert Counter(x.flight.row for x in plan.landings) == {
        r.row: r.aircraft for r in plan.arrivals.rows
    }


@pytest.mark.parametrize("objective", ["makespan", "total", "cycle"])
def test_every_method_against_brute_force(objective):
    rng = random.Random(objective)
    for _ in range(ROUNDS):
        batch, scenario = random_case(rng, objective, WAKE)
        best, plan = optimum(batch, WAKE, scenario), plan_batch(batch, scenario)
        assert (plan.status, plan.value) == ("infeasible" if best is None else "optimal", best)
        takes_all = all(runway.categories is None for runway in scenario.runway)
        for method in ["optimal", "fcfs"] + ["approx"] * takes_all:
            other = plan_batch(batch, scenario.replace(method=method))
            assert (other.status == "infeasible") == (best is None)
            if other.value is not None:
                assert_true_to_its_patterns(other, WAKE)
                assert other.bound <= best <= other.value
                assert other.guarantee is None or other.value <= other.guarantee * best
            assert method != "fcfs" or other.value == plan.baseline


@pytest.mark.parametrize("objective", ["makespan", "total", "cycle"])
def test_wakes_that_reach_past_a_neighbour(objective):
    rng = random.Random(f"far {objective}")
    for _ in range(ROUNDS):
        matrix = {a: {b: rng.choice([10, 20, 25, 90]) for b in "HML"} for a in "HML"}
        batch, scenario = random_case(rng, objective, matrix)
        best, plan = optimum(batch, matrix, scenario), plan_batch(batch, scenario)
        assert (plan.status, plan.value) == ("infeasible" if best is None else "optimal", best)
        if best is not None:
            assert_true_to_its_patterns(plan, matrix)


def test_too_many_states_are_said_to_be_the_cause(monkeypatch):
    monkeypatch.setattr(search, "_GRAPH_SIZES", (1,))
    matrix = {"X": {"X": 90, "Y": 10}, "Y": {"X": 10, "Y": 90}}
    plan = plan_batch(batch_of({"X": 9, "Y": 9}), Scenario(separation=matrix))
    assert plan.bound < 90 * 8 + 10 <= plan.value
    assert "too many ways" in plan.warnings[-1]


def test_a_huge_batch_is_timed_over_all_pairs():
    """Neighbours alone would land one every 10 s, but each type needs 90 s behind its own."""
    matrix = {"X": {"X": 90, "Y": 10}, "Y": {"X": 10, "Y": 90}}
    plan = plan_batch(batch_of({"X": 10**30, "Y": 10**30}), Scenario(separation=matrix))
    assert (plan.status, plan.value) == ("optimal", 90 * (10**30 - 1) + 10)
    assert plan.landings == ()


def test_first_come_keeps_the_wake_past_a_neighbour():
    """Under faa-cwt, C to G to I adds up to 275 s, but I needs 298 s behind C."""
    scenario = Scenario(scheme="faa-cwt", method="fcfs")
    assert plan_batch(batch_of({"C": 1, "G": 1, "I": 1}), scenario).value == 298
    huge = plan_batch(batch_of({"C": 10**20, "G": 1, "I": 10**20}), scenario)
    assert huge.value == 298 + (78 + 120) * (10**20 - 1)


def test_a_cycle_puts_two_aircraft_into_a_long_wake():
    """With one G between C and I the cycle would be 23 s longer than its bound."""
    counts = {"C": 10**9, "G": 10**9, "I": 10**9}
    assert (
        plan_batch(batch_of(counts), Scenario(scheme="faa-cwt", objective="cycle")).status
        == "optimal"
    )


def test_first_come_takes_rows_in_order_to_the_runway_free_first():
    plan = plan_batch(
        batch_of({"H": 3, "L": 2}), Scenario(separation=WAKE, runways=2, method="fcfs")
    )
    assert [written_out(runway.pattern) for runway in plan.runways] == [["H", "H"], ["H", "L", "L"]]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_day_of_any_mix_is_proved(scheme):
    rng = random.Random(scheme)
    names = separation_of(Scenario(scheme=scheme)).classes
    for runways in (1, 2, 3):
        mix = Counter(rng.choices(names, [rng.random() ** 4 for _ in names], k=650))
        counts = {name: mix[name] or 1 for name in names}
        plan = plan_batch(batch_of(counts), Scenario(scheme=scheme, runways=runways))
        assert plan.status == "optimal"


@pytest.mark.parametrize(
    ("scheme", "counts"),
    [
        ("recat-eu", {"A": 1, "B": 624, "C": 13, "D": 10, "E": 3, "F": 1}),
        ("icao-wtg", {"A": 127, "B": 115, "C": 198, "D": 3, "E": 59, "F": 145, "G": 1}),
    ],
)
def test_mixes_that_are_hard_to_balance(scheme, counts):
    """One class dominates in the first. In the second, one class has to stay on one runway."""
    assert plan_batch(batch_of(counts), Scenario(scheme=scheme, runways=3)).status == "optimal"


def test_a_trillion_on_four_runways_is_proved():
    counts = {name: count * 10**10 + 7 for name, count in DAY.items()}
    plan = plan_batch(batch_of(counts), Scenario(scheme="recat-eu", runways=4))
    assert plan.status == "optimal"
    assert plan.value < plan.baseline
    assert sum(runway.landings for runway in plan.runways) == sum(counts.values())


@pytest.mark.parametrize("method", ["optimal", "approx", "fcfs"])
@pytest.mark.parametrize("segregate", [False, True])
def test_real_types_come_back(method, segregate):
    counts = {"A320": 9, "B738": 7, "A319": 5, "B77W": 4}
    scenario = Scenario(runways=2, method=method, segregate=segregate)
    plan = plan_batch(batch_of(counts, "type"), scenario)
    shares = [Counter(written_out(runway.pattern)) for runway in plan.runways]
    assert shares[0] + shares[1] == counts == Counter(x.flight.type for x in plan.landings)
    assert not segregate or shares[0].keys().isdisjoint(shares[1])
    assert len(plan.baseline_landings) == 25


def test_segregation_keeps_rows_apart_not_classes():
    plan = plan_batch(batch_of({"A320": 5, "B738": 5}, "type"), Scenario(runways=2, segregate=True))
    assert [runway.landings for runway in plan.runways] == [5, 5]


def test_one_name_for_two_classes_is_told_apart():
    batch = Batch((BatchRow(2, "X1", "H", 1), BatchRow(3, "X1", "L", 1)))
    plan = plan_batch(batch, Scenario(separation=WAKE))
    assert written_out(plan.runways[0].pattern) == ["X1 (L)", "X1 (H)"]


def test_progress_is_reported_and_stops_the_search():
    reports = []

    def stop(progress):
        reports.append(progress)
        return True

    plan = plan_batch(batch_of(DAY), Scenario(scheme="recat-eu", runways=3), on_progress=stop)
    assert plan.status == "feasible"
    assert [(r.value, r.bound, r.time_limit_s) for r in reports] == [(plan.value, plan.bound, 20)]


@pytest.mark.parametrize("fault", ["value", "aircraft"])
def test_a_wrong_answer_is_withheld(fault, monkeypatch):
    if fault == "value":
        monkeypatch.setattr(timing, "value_s", lambda *_: 10**15)
    else:
        honest = planner.first_come
        monkeypatch.setattr(planner, "first_come", lambda model: [*honest(model)[:1], Tour()])
    with pytest.raises(InternalError, match="failed its check"):
        # Too many to list, so that the check of single landings cannot step in.
        plan_batch(batch_of({"H": 10**9}), Scenario(runways=2, method="fcfs"))


def test_the_readers_warnings_are_kept():
    batch = batch_of({"H": 2})
    batch = replace(batch, source=replace(batch.source, warnings=("odd",)))
    warnings = plan_batch(batch, Scenario(max_advance_s=60)).warnings
    assert warnings[0] == "odd"
    assert "max_advance_s has no effect" in warnings[1]
