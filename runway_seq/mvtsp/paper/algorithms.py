"""The six approximation algorithms of Bérczi, Mnich and Vincze, in the paper's order.

Costs are symmetric and metric. The cities come first in the matrix, one for each request, and
any further vertices are depots. The caller has checked that tours exist.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from runway_seq.mvtsp.cycles import (
    Arc,
    Arcs,
    RepeatedCycle,
    attach,
    decompose,
    join_touching,
    split_into,
    visits_of,
)
from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.paper.forests import Tree, cerdeira_forest, minimum_forest
from runway_seq.mvtsp.paper.multigraph import Multigraph, bounded_degree_multigraph
from runway_seq.mvtsp.paper.shortcuts import shortcut
from runway_seq.mvtsp.transport import transport_cycles
from runway_seq.mvtsp.watch import Watch


class Approximation(NamedTuple):
    tours: list[list[RepeatedCycle]]  # the connected cycles of each agent that is not idle
    bound: int  # no tours cost less
    factor: int | Fraction


def algorithm_1(cost: Matrix, requests: Sequence[int], agents: int) -> Approximation:
    """P1: a doubled forest of m trees, and loops. With more agents than cities, loops alone."""
    if agents > len(requests):
        loops = [RepeatedCycle((city,), request) for city, request in enumerate(requests)]
        return Approximation(split_into(loops, agents), 0, factor=4)
    return algorithm_3(cost, requests, agents)


def algorithm_2(cost: Matrix, requests: Sequence[int]) -> Approximation:
    """P5: Cerdeira's forest on copies of the cities, doubled, and a transport of the rest."""
    forest = cerdeira_forest(cost, copies=requests)
    tours = [[_hamiltonian(tree)] for tree in forest]
    visited = visits_of(tour[0] for tour in tours)
    rest = [request - visited[city] for city, request in enumerate(requests)]
    attach(tours, transport_cycles(cost, rest))
    return Approximation(tours, _depot_bound(cost, requests, forest), factor=2)


def algorithm_3(cost: Matrix, requests: Sequence[int], agents: int) -> Approximation:
    """P2: a doubled forest of m trees, and loops."""
    forest = minimum_forest(cost, agents)
    tours = [_with_loops(_hamiltonian(tree), requests) for tree in forest]
    return Approximation(tours, sum(tree.cost(cost) for tree in forest), factor=4)


def algorithm_4(cost: Matrix, requests: Sequence[int]) -> Approximation:
    """P6: Cerdeira's forest, doubled, and loops."""
    forest = cerdeira_forest(cost, copies=[1] * len(requests))
    tours = [_with_loops(_hamiltonian(tree), requests) for tree in forest]
    return Approximation(tours, _depot_bound(cost, requests, forest), factor=2)


def algorithm_5(cost: Matrix, requests: Sequence[int], agents: int, watch: Watch) -> Approximation:
    """P3 and P4: a degree-bounded multigraph of at most m components, doubled and shortcut."""
    edges, bound = bounded_degree_multigraph(cost, requests, agents, watch)
    tours = [shortcut(part, dict(enumerate(requests))) for part in _doubled(edges)]
    return _within_twice(cost, tours, bound)


def algorithm_6(cost: Matrix, requests: Sequence[int], watch: Watch) -> Approximation:
    """P7 and P8: Algorithm 5 with the depots as one, visited μ times. The best μ wins."""
    meta = len(requests)
    cities, depots = range(meta), range(meta, len(cost))
    nearest = [min(depots, key=cost[city].__getitem__) for city in cities]
    to_meta = [cost[city][nearest[city]] for city in cities]
    merged = [[*cost[city][:meta], to_meta[city]] for city in cities] + [[*to_meta, 0]]

    def multigraph(visits: int) -> Multigraph:
        return bounded_degree_multigraph(merged, [*requests, visits], 1, watch)

    def tours_of(edges: Arcs) -> list[list[RepeatedCycle]]:
        expanded: Counter[Arc] = Counter()
        for edge, count in edges.items():
            city, other = sorted(edge)
            if city != meta:
                expanded[city, nearest[city] if other == meta else other] += count
        return [shortcut(part, _one_depot(part, requests)) for part in _doubled(expanded)]

    # The meta-depot's loops are free, so the largest μ alone proves the bound and the factor.
    most = min(len(depots), meta)
    edges, bound = multigraph(most)
    options = [tours_of(edges)]
    with watch.share():
        for visits in range(1, most):
            options.append(tours_of(multigraph(visits).edges))
    best = min(options, key=lambda tours: _total(cost, tours))
    return _within_twice(cost, best, bound)


def _hamiltonian(tree: Tree) -> RepeatedCycle:
    return RepeatedCycle(tuple(tree.doubled_and_shortcut()), 1)


def _with_loops(cycle: RepeatedCycle, requests: Sequence[int]) -> list[RepeatedCycle]:
    cities = [v for v in cycle.vertices if v < len(requests) and requests[v] > 1]
    return [cycle, *(RepeatedCycle((city,), requests[city] - 1) for city in cities)]


def _depot_bound(cost: Matrix, requests: Sequence[int], forest: list[Tree]) -> int:
    """Any tours hold such a forest, and each further visit costs half a loop or more."""
    loops = sum((request - 1) * cost[city][city] for city, request in enumerate(requests))
    return sum(tree.cost(cost) for tree in forest) + loops // 2


def _within_twice(cost: Matrix, tours: list[list[RepeatedCycle]], bound: int) -> Approximation:
    """The factor is 2 unless floating point misled the rounding; the bound holds either way."""
    ratio = Fraction(_total(cost, tours), max(bound, 1))
    return Approximation(tours, bound, factor=max(Fraction(2), ratio))


def _total(cost: Matrix, tours: list[list[RepeatedCycle]]) -> int:
    return sum(cycle.cost(cost) for tour in tours for cycle in tour)


def _doubled(edges: Arcs) -> list[list[RepeatedCycle]]:
    """The cycles of each component, once every edge is there in both directions."""
    arcs = Counter(edges) + Counter({(v, u): count for (u, v), count in edges.items()})
    return join_touching(decompose(arcs))


def _one_depot(component: list[RepeatedCycle], requests: Sequence[int]) -> Counter[int]:
    """The visits to keep: the cities' requests, and one to one of the depots."""
    depot = min(vertex for vertex in visits_of(component) if vertex >= len(requests))
    return Counter({**dict(enumerate(requests)), depot: 1})
