"""Batches with take-offs, runway modes and periods."""

import random
from itertools import permutations, product

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch, BatchRow
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.labels import row_behind
from runway_seq.planning.batches import plan_batch
from tests.planning.batches.exhaustive import WAKE, batch_of, written_out

TAKEOFF_WAKE = {a: {b: 100 * (a == "H" != b) for b in WAKE} for a in WAKE}
RULES = {"separation": WAKE, "departure_separation": TAKEOFF_WAKE, "departures": True}


def mixed(*rows):
    """Each row is a category, a count and, for take-offs, a route."""
    return Batch(
        tuple(
            BatchRow(number, "", category, count, *(("departure", *route) if route else ()))
            for number, (category, count, *route) in enumerate(rows, 2)
        )
    )


def gap_s(leader, follower, scenario):
    if leader.operation != follower.operation:
        return getattr(scenario, f"{leader.operation}_{follower.operation}_s")
    if leader.operation == "arrival":
        return WAKE[leader.category][follower.category]
    route_s = scenario.same_route_s * (leader.route == follower.route != "")
    wake_s = TAKEOFF_WAKE[leader.category][follower.category]
    return max(wake_s, scenario.departure_interval_s, route_s)


def least_makespan_s(batch, scenario):
    def makespan_s(order, runways):
        moved = []
        for row, runway in zip(order, runways, strict=True):
            if runway.mode not in ("mixed", f"{row.operation}s"):
                return 10**9
            waits_s = [at + gap_s(ahead, row, scenario) for ahead, on, at in moved if on is runway]
            moved.append((row, runway, max(waits_s, default=0)))
        return max(at for *_, at in moved)

    rows = [row for row in batch.rows for _ in range(row.aircraft)]
    choices = product(set(permutations(rows)), product(scenario.runway, repeat=len(rows)))
    return min(makespan_s(*choice) for choice in choices)


def test_against_brute_force():
    rng = random.Random(0)
    for _ in range(20):
        batch = mixed(
            (rng.choice("HML"), rng.randint(1, 2)),
            (rng.choice("HML"), rng.randint(1, 2), rng.choice(["", "N"])),
            (rng.choice("HML"), 1, rng.choice(["N", "S"])),
        )
        modes = rng.choice([["mixed"], ["mixed", "arrivals"], ["departures", "arrivals"]])
        scenario = Scenario(
            **RULES,
            runway=[{"name": str(k), "mode": mode} for k, mode in enumerate(modes)],
            arrival_departure_s=rng.choice([0, 30, 60]),
            departure_arrival_s=rng.choice([0, 20, 70]),
            departure_interval_s=rng.choice([0, 60]),
        )
        plan = plan_batch(batch, scenario)
        assert (plan.status, plan.value) == ("optimal", least_makespan_s(batch, scenario))
        assert plan.value <= plan_batch(batch, scenario.replace(method="fcfs")).value


def test_a_huge_batch_gives_its_last_landing_and_its_last_takeoff():
    scenario = Scenario(**RULES, arrival_departure_s=30, departure_arrival_s=40)
    plan = plan_batch(mixed(("H", 10**12), ("M", 10**12 - 1, "")), scenario)
    (load,) = plan.runways
    assert (plan.status, load.landings, load.takeoffs) == ("optimal", 10**12, 10**12 - 1)
    assert plan.value == load.last_landing_s == 96 * (10**12 - 1)
    assert load.last_takeoff_s < load.last_landing_s


def test_patterns_tell_takeoffs_and_their_routes_apart():
    batch = mixed(("M", 1), ("M", 1, ""), ("M", 1, "BPK"))
    labels = written_out(plan_batch(batch, Scenario(**RULES)).runways[0].pattern)
    assert sorted(labels) == ["M", "M/dep", "M/dep/BPK"]
    assert [row_behind(label, batch.rows) for label in sorted(labels)] == list(batch.rows)
    assert row_behind("737 (M)/dep/BPK", ()) == BatchRow(0, "737", "M", 0, "departure", "BPK")


@pytest.mark.parametrize("objective", ["makespan", "total", "cycle"])
def test_the_papers_algorithms_keep_their_factor(objective):
    batch = mixed(("H", 5), ("M", 9), ("H", 4, ""), ("M", 9, ""))
    scenario = Scenario(**RULES, objective=objective, departure_arrival_s=20)
    best, quick = plan_batch(batch, scenario), plan_batch(batch, scenario.replace(method="approx"))
    assert quick.bound <= best.value <= quick.value <= quick.guarantee * best.value


def test_departures_are_left_out_unless_asked_for():
    plan = plan_batch(mixed(("H", 2), ("M", 7, "")), Scenario(separation=WAKE))
    assert (plan.value, plan.arrivals.source.skipped) == (96, ((3, "departure"),))
    assert "7 departures left out" in plan.warnings[0]
    with pytest.raises(InputError, match="only departures"):
        plan_batch(mixed(("M", 7, "")), Scenario(separation=WAKE))


def test_a_mode_that_leaves_no_runway():
    scenario = Scenario(**RULES, runway=[{"name": "1", "mode": "arrivals"}])
    plan = plan_batch(mixed(("H", 2), ("M", 7, "")), scenario)
    assert (plan.status, plan.reason) == (
        "infeasible",
        "no runway takes departures of category M (row 3)",
    )


def test_a_period_is_kept_or_refused():
    scenario = Scenario(separation=WAKE, period=[{"start": 100, "end": 300, "min_spacing_s": 150}])
    plan = plan_batch(batch_of({"H": 4}), scenario)
    assert (plan.status, [x.time_s for x in plan.landings]) == ("optimal", [0, 96, 246, 342])
    with pytest.raises(InputError, match="periods of runway 1"):
        plan_batch(batch_of({"H": 4}), scenario.replace(objective="cycle"))


def test_a_period_that_shortens_gaps_lowers_the_bound_too():
    period = {"start": 0, "end": 150, "departure_interval_s": 20}
    plan = plan_batch(mixed(("M", 4, "")), Scenario(**RULES, period=[period]))
    assert (plan.status, plan.value) == ("optimal", 60)
