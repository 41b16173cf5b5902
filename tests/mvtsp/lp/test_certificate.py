"""What HiGHS says is proved again in integers, so that its mistakes cannot become proofs."""

import random

import numpy as np
import pytest

from runway_seq.mvtsp import Instance, solve
from runway_seq.mvtsp.lp.certificate import UNBOUNDED
from runway_seq.mvtsp.lp.refinement import RefinedProgram
from runway_seq.mvtsp.lp.simplex import Simplex, row
from runway_seq.mvtsp.watch import Watch


def thirds(total):
    """Minimise x + y with 3x + y and x + 3y both at least `total`: half of it, at best."""
    most = np.array([UNBOUNDED] * 2, dtype=object)
    program = RefinedProgram(np.array([1, 1]), most, total, Watch())
    program.add([row(total, None, (weights, [0, 1])) for weights in ([3, 1], [1, 3])])
    return program


@pytest.mark.parametrize("total", [10, 11, 10**30, 10**30 + 1])
def test_bounds_and_refutations_are_exact_at_any_size(total):
    program = thirds(total)
    assert program.solve({}, known=0).bound == (total + 1) // 2
    too_few = (0, (total - 1) // 4)
    assert program.solve({0: too_few, 1: too_few}, known=0) == "infeasible"


def test_a_false_infeasible_is_not_believed(monkeypatch):
    monkeypatch.setattr(Simplex, "solve", lambda self: "infeasible")
    assert thirds(10).solve({}, known=0) == "failed"


@pytest.mark.parametrize("seed", range(5))
def test_a_false_optimum_gives_no_false_bound(monkeypatch, seed):
    """HiGHS is handed other costs than the real ones, and calls their optimum optimal."""
    rng = random.Random(seed)
    cost = [[rng.randint(1, 99) for _ in range(6)] for _ in range(6)]
    instance = Instance(cost, [rng.randint(1, 3) for _ in cost], agents=2)
    best, honest = solve(instance, "P2"), Simplex.__init__
    monkeypatch.setattr(
        Simplex, "__init__", lambda self, cost, watch: honest(self, cost.max() - cost, watch)
    )
    assert best.status == "optimal"
    assert solve(instance, "P2", time_limit_s=0.2).bound <= best.value


def test_the_dearest_costs_are_proved_too():
    rng = random.Random(0)
    cost = [[rng.randint(0, 10**12) for _ in range(6)] for _ in range(6)]
    assert solve(Instance(cost, [3] * 6, agents=3), "P2").status == "optimal"
