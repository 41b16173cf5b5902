"""What the solver promises besides the optimum: stopping and repeatability."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.planning.retime import first_come_first_served
from runway_seq.sequencer import worst_case
from runway_seq.sequencer.instance import NEVER, NO_PLAN
from runway_seq.sequencer.solver import Options, solve
from tests.sequencer.brute_force import is_valid, optimum, random_instance
from tests.sequencer.instances import traffic


@pytest.mark.parametrize(
    "instance",
    [traffic(30, 60, advance_s=60), traffic(60, 65, 2, 60, 35), traffic(9, 12, 3, 120, 25)],
    ids=["one runway", "staggered pair", "three dependent runways"],
)
def test_a_proof_gives_the_same_plan_on_any_number_of_threads(instance):
    one, *others = (solve(instance, Options(60, threads)).outcome for threads in (1, 2, 3))
    assert one.settled
    assert is_valid(instance, one.landings)
    assert all(np.array_equal(one.landings, other.landings) for other in others)


@pytest.mark.parametrize("ctrl_c", [False, True])
def test_stopping_gives_the_best_plan_so_far(ctrl_c):
    instance, reports = traffic(300, 30), []

    def on_report(report):
        reports.append(report)
        if report.value < NO_PLAN and ctrl_c:
            raise KeyboardInterrupt
        return report.value < NO_PLAN

    solution = solve(instance, Options(60, 2, on_report))
    assert solution.interrupted
    assert is_valid(instance, solution.outcome.landings)
    assert reports[-1].bound <= solution.outcome.bound < solution.outcome.value <= reports[-1].value


def test_with_no_time_the_plan_is_still_no_worse_than_the_hint():
    instance = traffic(300, 30)
    hint = solve(instance, Options(60, 1, lambda report: report.value < NO_PLAN)).outcome
    outcome = solve(instance, Options(0), hint=hint.landings).outcome
    assert outcome.bound < outcome.value <= hint.value


def test_with_no_time_the_largest_delay_is_no_worse_than_the_hints(monkeypatch):
    """The search starts from a plan of little total delay, which parks the heavy aircraft."""
    instance = traffic(40, 30)
    hint = first_come_first_served(instance, pins_first=False)
    monkeypatch.setattr(worst_case, "least_overrun_of_queue", lambda *arguments: NO_PLAN)
    outcome = solve(instance, Options(0.2), instance.target_s, hint).outcome
    assert outcome.value <= (hint.time_s - instance.target_s).max()


def test_times_with_a_common_factor_lose_no_plan():
    for seed in range(60):
        small = random_instance(np.random.default_rng(seed), 4, longest_s=3)
        doubled = replace(
            small,
            **{name: 2 * getattr(small, name) for name in ("target_s", "earliest_s", "gap_s")},
            latest_s=np.minimum(2 * small.latest_s, NEVER),
            ready_s=np.maximum(2 * small.ready_s, -NEVER),
            closures_s=tuple(tuple((2 * a, 2 * b) for a, b in own) for own in small.closures_s),
        )
        outcome = solve(doubled, Options(60, 1)).outcome
        assert outcome.value == outcome.bound == optimum(doubled)[1], seed


def test_a_flight_lands_one_second_before_a_closure_though_all_times_are_round():
    instance = replace(
        traffic(1, 1),
        target_s=np.array([10]),
        earliest_s=np.array([0]),
        gap_s=np.full((1, 3, 1, 3), 10),
        closures_s=(((10, 40),),),
    )
    assert solve(instance, Options(60, 1)).outcome.landings.time_s.tolist() == [9]


def test_the_largest_delay_starts_from_a_plan_that_parks_nobody(monkeypatch):
    """With no trial at all, as when time is up."""
    instance = traffic(300, 60)
    in_turn = solve(replace(instance, places=(np.arange(300),) * 2), Options(60)).outcome
    monkeypatch.setattr(worst_case, "least_overrun_of_queue", lambda *_: NO_PLAN)
    control = Options(60).control()
    found = control.watch(
        lambda: worst_case.least_overrun(instance, instance.target_s, None, control)
    )
    assert found.value < 0.95 * worst_case.overrun_s(in_turn.landings, instance.target_s)
