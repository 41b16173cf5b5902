"""The minimum bounded-degree m-component multigraph, by iterative rounding of a linear program."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from runway_seq.mvtsp.cycles import Arc, arcs_of
from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.lp.certificate import Prover
from runway_seq.mvtsp.lp.mincut import cut_below, network_of
from runway_seq.mvtsp.lp.simplex import TOLERANCE, Floats, Row, Simplex, row
from runway_seq.mvtsp.transport import reduce_requests
from runway_seq.mvtsp.watch import Watch

_MIN_VIOLATION = 100 * TOLERANCE
_UNIT = 1 << 20  # of cost, in steps of noise


class Multigraph(NamedTuple):
    edges: Counter[Arc]
    bound: int  # proved in integers: no tours cost less


def bounded_degree_multigraph(
    cost: Matrix, requests: Sequence[int], components: int, watch: Watch
) -> Multigraph:
    """Edges, as many as the requests add up to, that cost no more than the best tours.

    They form at most `components` components, and vertex v has degree `2 * requests[v] - 1` or
    more. Costs are symmetric, and the direction of an edge means nothing.
    """
    small, bulk = reduce_requests(cost, requests, keep=len(cost))
    program = _Relaxation(cost, small, min(components, len(cost)), watch)
    bound = program.bound() + sum(cycle.cost(cost) for cycle in bulk)
    return Multigraph(program.round() + arcs_of(bulk), bound)


class _Relaxation:
    """Each edge has two columns: its part in a spanning forest, and its other copies."""

    def __init__(
        self, cost: Matrix, requests: Sequence[int], components: int, watch: Watch
    ) -> None:
        self.size = size = len(cost)
        forest, others = np.triu_indices(size, 1), np.triu_indices(size)
        self.ends = np.concatenate([forest, others], axis=1)
        self.in_forest = np.arange(self.ends.shape[1]) < len(forest[0])
        self.degree = 2 * np.array(requests)
        weights = np.array(cost, dtype=np.int64)[self.ends[0], self.ends[1]] * _UNIT
        # Ties make the cutting planes wander. This noise adds up to less than half a unit of cost.
        noise = np.random.default_rng(0).random(len(weights)) * _UNIT / (2 * size)
        weights += self.in_forest * noise.astype(np.int64)
        self.simplex = Simplex(weights / _UNIT, watch)
        self.prover = Prover(self.simplex, weights, sum(requests))
        links = size - components
        spare = sum(requests) - links
        self._add(
            [self._degree_row(vertex) for vertex in range(size)]
            + [
                row(links, links, (1, np.flatnonzero(self.in_forest))),
                row(spare, spare, (1, np.flatnonzero(~self.in_forest))),
            ]
        )
        self._limit(np.zeros(len(weights)), np.where(self.in_forest, 1, np.inf))

    def bound(self) -> int:
        """The optimum before any rounding, less the noise."""
        self._solve()
        most = np.where(self.in_forest, 1, self.degree.sum())
        ranges = np.stack([np.zeros_like(most), most], axis=1).astype(object)
        return -((_UNIT // 2 - self.prover.bound(ranges)) // _UNIT)

    def round(self) -> Counter[Arc]:
        """Each round fixes a column or lets go of a vertex that is within 1 of its degree."""
        active = np.ones(self.size, dtype=bool)
        open_before = np.inf
        while True:
            values = self._solve()
            least, most = np.floor(values + TOLERANCE), np.ceil(values - TOLERANCE)
            if (least == most).all():
                edges: Counter[Arc] = Counter()
                for column in np.flatnonzero(least):
                    u, v = self.ends[:, column].tolist()
                    edges[u, v] += int(least[column])
                return edges
            self._limit(least, most)
            secured = sum(np.bincount(ends, least, self.size) for ends in self.ends)
            done = np.flatnonzero(active & (secured >= self.degree - 1))
            active[done] = False
            self.simplex.bound_rows(done, np.zeros(len(done)), np.full(len(done), np.inf))
            still_open = active.sum() + (least < most).sum()
            if still_open >= open_before:
                raise ArithmeticError("the rounding of the degree-bounded multigraph has stalled")
            open_before = still_open

    def _add(self, rows: Sequence[Row]) -> None:
        self.simplex.add(rows)
        self.prover.add(rows)

    def _limit(self, least: Floats, most: Floats) -> None:
        self.simplex.bound_columns(np.arange(len(least)), least, most)

    def _degree_row(self, vertex: int) -> Row:
        touches = (self.ends == vertex).sum(axis=0)
        columns = np.flatnonzero(touches)
        return row(int(self.degree[vertex]), None, (touches[columns], columns))

    def _solve(self) -> Floats:
        while self.simplex.solve() == "solved":
            values = self.simplex.values()
            cuts = [self._forest_row(subset) for subset in _violated_sets(self._forest(values))]
            if not cuts:
                return values
            self._add(cuts)
        raise ArithmeticError("HiGHS could not solve the degree-bounded multigraph's program")

    def _forest_row(self, vertices: list[int]) -> Row:
        inside = self.in_forest & np.isin(self.ends, vertices).all(axis=0)
        return row(None, len(vertices) - 1, (1, np.flatnonzero(inside)))

    def _forest(self, values: Floats) -> Floats:
        forest = np.zeros((self.size, self.size))
        forest[tuple(self.ends[:, self.in_forest])] = values[self.in_forest]
        return forest + forest.T


def _violated_sets(forest: Floats) -> list[list[int]]:
    """Some sets with more edges than a tree has; none only if there are none.

    Two vertices joined by a whole edge may as well be one. Merging them finds most such sets,
    and leaves a small graph for the minimum cuts.
    """
    groups = {vertex: [vertex] for vertex in range(len(forest))}
    violated = []
    while forest.max() > 1 - TOLERANCE:
        u, v = divmod(int(forest.argmax()), len(forest))
        groups[u] = groups[u] + groups.pop(v)
        if forest[u, v] > 1 + _MIN_VIOLATION:
            violated.append(groups[u])
        forest[u] = forest[:, u] = forest[u] + forest[v]
        forest[v] = forest[:, v] = forest[u, u] = 0
    # A vertex with one edge or less adds nothing to a violation.
    core = [vertex for vertex in groups if forest[vertex].sum() > 1]
    for subset in _violated_by_cuts(forest[np.ix_(core, core)]):
        violated.append([vertex for place in subset for vertex in groups[core[place]]])
    return violated


def _violated_by_cuts(forest: Floats) -> Iterator[set[int]]:
    """The most violated set for each choice of its highest vertex."""
    for top in range(2, len(forest)):
        sink = top + 1
        capacity = np.zeros((sink + 1, sink + 1))
        capacity[:sink, :sink] = forest[:sink, :sink]
        excess = capacity[:top].sum(axis=1) - 2
        capacity[:top, sink] = np.maximum(-excess, 0)
        capacity[top, :top] += np.maximum(excess, 0)
        # The top vertex alone is exactly a tree, so a smaller cut than its own is a violation.
        if subset := cut_below(
            network_of(capacity), top, sink, capacity[top].sum() - _MIN_VIOLATION
        ):
            yield subset
