"""What the solver promises besides the optimum: stopping, repeatability and bounded memory."""

from dataclasses import replace

import numpy as np
import pytest

from runway_seq.planning.retime import first_come_first_served
from runway_seq.sequencer import attempt, compiled, day, workspace, worst_case
from runway_seq.sequencer.instance import MAX_COST, NEVER, NO_PLAN, Instance, Landings, Pruning
from runway_seq.sequencer.model import LANDING
from runway_seq.sequencer.prepare import build_model
from runway_seq.sequencer.search import search
from runway_seq.sequencer.solver import Options, solve
from runway_seq.sequencer.streams import NO_RELAXATION
from runway_seq.sequencer.workload import least_cost_of_queue, least_overrun_of_queue
from tests.sequencer.brute_force import is_valid, optimum, random_instance

WAKE_S = np.array([[96, 157, 196], [60, 69, 131], [60, 69, 82]])


def traffic(flights, every_s, runways=1, advance_s=0, stagger_s=0):
    random = np.random.default_rng(flights)
    target_s, cost = (
        np.sort(random.integers(0, flights * every_s, flights)),
        random.integers(1, 9, flights),
    )
    gap_s = np.full((runways, 3, runways, 3), stagger_s)
    for runway in range(runways):
        gap_s[runway, :, runway] = WAKE_S
    return Instance(
        target_s=target_s,
        earliest_s=target_s - advance_s,
        latest_s=np.full(flights, NEVER),
        early_cost=cost,
        late_cost=cost,
        wake_class=random.integers(0, 3, flights),
        runways=np.full(flights, 2**runways - 1),
        gap_s=gap_s,
        ready_s=np.full((runways, 3), -NEVER),
        closures_s=((),) * runways,
    )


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


def test_a_queue_longer_than_any_block_gets_a_valid_plan_and_a_true_bound(monkeypatch):
    instance = traffic(16, 40)
    best = solve(instance, Options(60)).outcome
    monkeypatch.setattr(day, "MAX_BLOCK", 8)
    outcome = solve(instance, Options(60)).outcome
    assert is_valid(instance, outcome.landings)
    assert outcome.bound < best.bound == best.value <= outcome.value


def test_a_search_that_runs_short_of_history_still_traces_its_plan(monkeypatch):
    instance = traffic(100, 100)
    best = solve(instance, Options(60)).outcome.value
    monkeypatch.setattr(workspace, "_MAX_TRAIL", 600)
    model, plan = build_model(instance, Pruning()), np.zeros(100, LANDING)
    work = workspace.allocate(100, 3, 64)
    cost, bound = search(model, NO_RELAXATION, work, 64, 1, MAX_COST, np.zeros(1, np.int64), plan)
    plan = plan[np.argsort(plan["flight"])]
    assert is_valid(instance, Landings(plan["runway"], plan["time"]))
    assert bound <= best <= cost == instance.costs(plan["time"]).sum() < 1.1 * best


def test_a_width_limit_forfeits_the_proof(monkeypatch):
    instance = traffic(30, 60, advance_s=60)
    best = solve(instance, Options(60)).outcome.value
    monkeypatch.setattr(attempt, "max_width", lambda model: 4)
    outcome = solve(
        instance, Options(60, 1, lambda report: report.value < NO_PLAN, Pruning(prices=False))
    ).outcome
    assert outcome.bound < best <= outcome.value


def test_the_bounds_that_take_no_search_are_true_and_exact_for_a_uniform_queue():
    for seed in range(100):
        instance = random_instance(np.random.default_rng(seed), 4)
        assert least_cost_of_queue(instance) <= optimum(instance)[1], seed
        assert (
            least_overrun_of_queue(instance, instance.target_s)
            <= optimum(instance, instance.target_s)[0]
        ), seed
    zero, one = np.zeros(4, int), np.ones(4, int)
    heavies = replace(
        traffic(4, 1, runways=2), target_s=zero, earliest_s=zero, wake_class=zero, late_cost=one
    )
    assert (least_cost_of_queue(heavies), least_overrun_of_queue(heavies, zero)) == (2 * 96, 96)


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


def test_a_read_only_install_caches_in_the_users_folder(monkeypatch, tmp_path):
    (tmp_path / "__pycache__").write_text("a file, so nothing can be written below it")
    (tmp_path / "kernel.py").write_text("one version")
    monkeypatch.setattr(compiled, "_PACKAGE", tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    first = compiled.cache_folder.__wrapped__()
    assert first.parent == tmp_path / "cache" / "runway-seq"
    (tmp_path / "kernel.py").write_text("the next version")
    assert compiled.cache_folder.__wrapped__() != first
