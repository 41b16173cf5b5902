"""Circulations: the cheapest one, and its cycles."""

import random
from collections import Counter
from itertools import permutations

from runway_seq.mvtsp.cycles import RepeatedCycle, arcs_of, decompose, visits_of
from runway_seq.mvtsp.transport import transport_cycles
from tests.mvtsp.brute import random_cost


def test_cycles_add_up_to_their_circulation():
    rng = random.Random(2)
    for _ in range(50):
        cycles = [tuple(rng.sample(range(6), rng.randint(1, 6))) for _ in range(5)]
        arcs = arcs_of(RepeatedCycle(cycle, rng.randint(1, 10**30)) for cycle in cycles)
        cycles = decompose(arcs)
        assert arcs_of(cycles) == arcs
        assert len(cycles) <= len(arcs)


def test_the_transport_is_the_best_assignment_at_any_scale():
    rng = random.Random(3)
    for _ in range(30):
        cost, requests = random_cost(rng, 3, "any"), [rng.randint(0, 2) for _ in range(3)]
        visits = [v for v, request in enumerate(requests) for _ in range(request)]
        cheapest = min(
            sum(cost[u][v] for u, v in zip(visits, nexts, strict=True))
            for nexts in permutations(visits)
        )
        scale = 10**29 + 1
        cycles = transport_cycles(cost, [request * scale for request in requests])
        assert sum(cycle.cost(cost) for cycle in cycles) == cheapest * scale
        assert visits_of(cycles) == Counter({v: r * scale for v, r in enumerate(requests)})
