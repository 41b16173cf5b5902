"""The late rounds, which only long queues reach, and the rounds of a crowd."""

import pytest

from runway_seq.sequencer.blocks import attempt, pricing
from runway_seq.sequencer.instance import NO_PLAN, Pruning
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.instances import total_cost, traffic


@pytest.mark.parametrize(
    "instance",
    [traffic(30, 60), traffic(14, 60, advance_s=30), traffic(20, 30, 2, stagger_s=40)],
    ids=["one runway", "early", "staggered"],
)
def test_they_prove_the_same_optimum_and_plan_on_any_number_of_threads(monkeypatch, instance):
    best = solve(instance, Options(60)).outcome
    monkeypatch.setattr(attempt, "LATE_EFFORT", 2)
    monkeypatch.setattr(pricing, "_COOLING_FROM", (1, 1, 1))
    monkeypatch.setattr(pricing, "_FEWEST_TO_COOL", 1)
    prove, long_rounds = attempt.Attempt.prove, []
    monkeypatch.setattr(
        attempt.Attempt, "prove", lambda a: (long_rounds.append(a.is_long), prove(a))
    )
    one, two = (solve(instance, Options(60, threads)).outcome for threads in (1, 2))
    assert any(long_rounds)
    assert one.bound == one.value == total_cost(instance, one.landings) == best.value < NO_PLAN
    assert (one.landings.time_s == two.landings.time_s).all()


@pytest.mark.parametrize("flights", [7, 8, 9])
def test_the_shares_of_a_crowd_prove_what_the_label_search_does(monkeypatch, flights):
    instance = traffic(flights, 15, 3, advance_s=6, stagger_s=25)
    best = solve(instance, Options(60, pruning=Pruning(branching=False))).outcome
    monkeypatch.setattr(attempt.Attempt, "widen", lambda _: None)
    monkeypatch.setattr(attempt.Attempt, "prove", lambda _: None)
    branch, searched = attempt.Attempt.branch, set()
    monkeypatch.setattr(attempt.Attempt, "branch", lambda a, n: (searched.add(n), branch(a, n)))
    one, two = (solve(instance, Options(60, threads)).outcome for threads in (1, 2))
    assert searched == {0, 1}
    assert one.bound == one.value == total_cost(instance, one.landings) == best.bound
    assert (one.landings.time_s == two.landings.time_s).all()
