"""From any costs to the symmetric metric that the paper needs, and the price of that step."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.cycles import around
from runway_seq.mvtsp.instance import Matrix


def closure(cost: Matrix) -> list[list[int]]:
    """The cheapest walk of one or more arcs between any two vertices, and back to the same one."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import floyd_warshall

    # Every arc is stored, or a free one would count as missing. Floats hold these sums exactly.
    arcs, size = np.array(cost, dtype=float), len(cost)
    places = np.arange(size * size + 1, dtype=np.int32)
    shortest = floyd_warshall(csr_array((arcs.ravel(), places[:-1] % size, places[::size])))
    np.fill_diagonal(shortest, (shortest + arcs.T).min(axis=1))
    return [list(row) for row in shortest.astype(np.int64).tolist()]


def both_ways(cost: Matrix) -> list[list[int]]:
    """Twice the mean of the two directions, which keeps it whole."""
    return [[cost[u][v] + cost[v][u] for v in range(len(cost))] for u in range(len(cost))]


def asymmetry(cost: Matrix) -> Fraction | None:
    """The most by which averaging both directions can raise the cost of a cycle: λ.

    None if that has no limit, because a free cycle costs something the other way round.
    """
    wide = 4 * (len(cost) * max(map(max, cost))) ** 2 >= 2**63
    forward = np.array(cost, dtype=object if wide else np.int64)
    worst = Fraction(1)  # of backward over forward cost
    while cycle := negative_cycle(worst.numerator * forward - worst.denominator * forward.T):
        there = sum(cost[u][v] for u, v in around(cycle))
        if not there:
            return None
        worst = Fraction(sum(cost[v][u] for u, v in around(cycle)), there)
    return (1 + worst) / 2


def negative_cycle(weight: NDArray[Any]) -> list[int]:
    """Some cycle of negative weight, or an empty list. Bellman-Ford, in integers.

    The weights of `asymmetry` pass 2^53, where scipy's floats would lose the sign of a cycle.
    """
    distance = np.zeros(len(weight), dtype=weight.dtype)
    parent: dict[int, int] = {}
    while True:
        offers = distance[:, None] + weight
        best = offers.min(axis=0)
        improved = np.flatnonzero(best < distance).tolist()
        if not improved:
            return []
        distance[improved] = best[improved]
        parent.update(zip(improved, offers.argmin(axis=0)[improved].tolist(), strict=True))
        met_from: dict[int, int] = {}
        for start in improved:
            trail, vertex = [], start
            while vertex in parent and vertex not in met_from:
                met_from[vertex] = start
                trail.append(vertex)
                vertex = parent[vertex]
            if vertex in trail:
                return trail[trail.index(vertex) :][::-1]
