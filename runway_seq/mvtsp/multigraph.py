"""The minimum bounded-degree m-component multigraph, by iterative rounding of a linear program."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from runway_seq.mvtsp.cycles import Arc, arcs_of
from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.mincut import cut_below, network_of
from runway_seq.mvtsp.simplex import TOLERANCE, Floats, Row, Simplex, row
from runway_seq.mvtsp.transport import kernel
from runway_seq.mvtsp.watch import Watch


def bounded_degree_multigraph(
    cost: Matrix, requests: Sequence[int], components: int, watch: Watch
) -> Counter[Arc]:
    """Edges, as many as the requests add up to, that cost no more than the best tours.

    They form at most `components` components, and vertex v has degree `2 * requests[v] - 1` or
    more. Costs are symmetric, and the direction of an edge means nothing.
    """
    small, bulk = kernel(cost, requests, keep=len(cost))
    program = _Relaxation(cost, small, min(components, len(cost)), watch)
    return program.round() + arcs_of(bulk)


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
        weights = np.array(cost, dtype=float)[self.ends[0], self.ends[1]]
        # Ties make the cutting planes wander. This noise adds up to less than one unit of cost.
        weights += self.in_forest * np.random.default_rng(0).random(len(weights)) / (2 * size)
        self.simplex = Simplex(weights, watch)
        links = size - components
        spare = sum(requests) - links
        self.simplex.add(
            [self._degree_row(vertex) for vertex in range(size)]
            + [
                row(links, links, (1, np.flatnonzero(self.in_forest))),
                row(spare, spare, (1, np.flatnonzero(~self.in_forest))),
            ]
        )
        self._bound(np.zeros(len(weights)), np.where(self.in_forest, 1, np.inf))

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
            self._bound(least, most)
            secured = sum(np.bincount(ends, least, self.size) for ends in self.ends)
            done = np.flatnonzero(active & (secured >= self.degree - 1))
            active[done] = False
            self.simplex.bound_rows(done, np.zeros(len(done)), np.full(len(done), np.inf))
            still_open = active.sum() + (least < most).sum()
            if still_open >= open_before:
                raise ArithmeticError("the rounding of the degree-bounded multigraph has stalled")
            open_before = still_open

    def _bound(self, least: Floats, most: Floats) -> None:
        self.simplex.bound_columns(np.arange(len(least)), least, most)

    def _degree_row(self, vertex: int) -> Row:
        touches = (self.ends == vertex).sum(axis=0)
        columns = np.flatnonzero(touches)
        return row(int(self.degree[vertex]), None, (touches[columns], columns))

    def _solve(self) -> Floats:
        while self.simplex.solve() == "solved":
            values = self.simplex.values()
            cuts = [self._forest_row(crowd) for crowd in set(self._crowded_sets(values))]
            if not cuts:
                return values
            self.simplex.add(cuts)
        raise ArithmeticError("HiGHS could not solve the degree-bounded multigraph's program")

    def _forest_row(self, vertices: frozenset[int]) -> Row:
        inside = self.in_forest & np.isin(self.ends, list(vertices)).all(axis=0)
        return row(None, len(vertices) - 1, (1, np.flatnonzero(inside)))

    def _crowded_sets(self, values: Floats) -> Iterator[frozenset[int]]:
        """Sets with more forest edges than a tree has: the worst one for each highest vertex."""
        forest = np.zeros((self.size, self.size))
        forest[tuple(self.ends[:, self.in_forest])] = values[self.in_forest]
        forest += forest.T
        for top in range(2, self.size):
            sink = top + 1
            capacity = np.zeros((sink + 1, sink + 1))
            capacity[:sink, :sink] = forest[:sink, :sink]
            excess = capacity[:top].sum(axis=1) - 2
            capacity[:top, sink] = np.maximum(-excess, 0)
            capacity[top, :top] += np.maximum(excess, 0)
            # The top vertex alone is exactly a tree, so a smaller cut than its own is crowded.
            limit = capacity[top].sum() - 10 * TOLERANCE
            if crowd := cut_below(network_of(capacity), top, sink, limit):
                yield frozenset(crowd)
