"""Tours over states as an integer program over arc counts. Connectivity is added as cuts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from runway_seq.mvtsp.allpairs.network import Mask, Network
from runway_seq.mvtsp.allpairs.states import Ints
from runway_seq.mvtsp.exact.routing import Routing
from runway_seq.mvtsp.lp.certificate import UNBOUNDED
from runway_seq.mvtsp.lp.mincut import cut_below
from runway_seq.mvtsp.lp.refinement import Limits, Point, RefinedProgram
from runway_seq.mvtsp.lp.simplex import TOLERANCE, Floats, Row, row
from runway_seq.mvtsp.watch import Watch

FRACTIONAL = 1e-4
_REACHED = 0.95
_UNIT = 10**8  # of flow, in the integers that scipy's maximum flow takes


class Fleet(NamedTuple):
    """Agents that are alike, and whose arcs are counted together."""

    network: Network
    agents: tuple[int, ...]


class Flows:
    """All fleets in one graph. They share node 0, and the last column is the dearest load."""

    def __init__(self, routing: Routing, fleets: Sequence[Fleet], watch: Watch) -> None:
        self.routing, self.fleets = routing, fleets
        self.scale = 2 if routing.closed else 1  # of costs over times
        networks = [fleet.network for fleet in fleets]
        self.firsts = np.cumsum([0, *(len(network.city) for network in networks)])
        self.fleet = np.repeat(np.arange(len(fleets)), [len(n.tail) for n in networks])
        self.own_tail = np.concatenate([network.tail for network in networks])
        self.own_head = np.concatenate([network.head for network in networks])
        self.tail = np.where(self.own_tail, self.own_tail + self.firsts[self.fleet], 0)
        self.head = np.where(self.own_head, self.own_head + self.firsts[self.fleet], 0)
        self.cost = np.concatenate([network.cost for network in networks])
        self.node_city = np.concatenate([network.city for network in networks])
        self.node_fleet = np.repeat(np.arange(len(fleets)), np.diff(self.firsts))
        self.city = np.where(self.tail, self.node_city[self.head], -1)
        self.kind = np.array([routing.kinds[fleet.agents[0]] for fleet in fleets])
        plain = np.array([network.plain for network in networks])[self.fleet]
        # A closed walk is the same wherever it begins, so these arcs need not be whole.
        self.marks = routing.closed & (self.city < 0) & (self.own_tail + self.own_head < plain)
        # A closed tour begins at its rarest city.
        self.rank = np.append(np.argsort(np.argsort(np.array(routing.requests, dtype=object))), -1)
        self._forms: dict[bytes, int] = {}
        self.program = self._program(watch)
        self.program.add(list(self._rows()))

    def _program(self, watch: Watch) -> RefinedProgram:
        routing = self.routing
        size = sum(routing.requests) + len(routing.agents)
        cost = np.append(self.cost, 0)
        if routing.minmax:
            size *= int(self.cost.max(initial=0)) + 1
            cost = np.append(0 * self.cost, 1)
        return RefinedProgram(cost, np.full(len(cost), UNBOUNDED, dtype=object), size, watch)

    def _rows(self) -> Iterator[Row]:
        routing = self.routing
        for city, request in enumerate(routing.requests):
            yield row(request, request, (1, np.flatnonzero(self.city == city)))
        moves = np.flatnonzero(self.tail != self.head)
        yield from _balances(self.head[moves], moves, self.tail[moves], moves)
        for place, (network, agents) in enumerate(self.fleets):
            own = np.flatnonzero(self.fleet == place)
            starts, ends = network.tail == 0, network.head == 0
            yield row(len(agents) * routing.use_all, len(agents), (1, own[starts]))
            yield from _balances(network.label[starts], own[starts], network.label[ends], own[ends])
            if routing.closed and routing.use_all:
                yield row(len(agents), None, (1, own[self.city[own] >= 0]))
            if routing.minmax:
                yield row(None, 0, (network.cost, own), (-len(agents) * self.scale, len(self.cost)))

    def form(self, weights: Ints | Mask) -> int:
        """The key for limits on this sum of arcs, which a row holds from now on."""
        arcs = np.flatnonzero(weights)
        used = weights[arcs].astype(np.int64)
        if len(arcs) == 1 and used[0] == 1:
            return int(arcs[0])
        key = arcs.tobytes() + used.tobytes()
        if key not in self._forms:
            self._forms[key] = ~self.program.add([row(None, None, (used, arcs))])
        return self._forms[key]

    def within(self, limits: Limits, weights: Ints | Mask, least: int, most: int) -> Limits:
        key = self.form(weights)
        low, high = self.program.range_of(key, limits)
        return {**limits, key: (max(low, least), min(high, most))}

    def is_whole(self, point: Point) -> bool:
        return bool((np.abs(point.fraction[:-1][~self.marks]) < FRACTIONAL).all())

    def inflow(self, values: Floats) -> Floats:
        """The visits to each node."""
        visits = values[:-1] * (self.city >= 0)
        return np.asarray(np.bincount(self.head, visits, len(self.node_city)), dtype=float)

    def unreached(self, values: Floats, targets: Iterable[Mask]) -> Iterator[Mask]:
        """The sets of nodes into which no whole tour flows."""
        used = np.flatnonzero((values[:-1] > TOLERANCE) & (self.head > 0))
        nodes, ends = np.unique([0, *self.tail[used], *self.head[used]], return_inverse=True)
        support: list[dict[int, float]] = [{} for _ in range(len(nodes) + 1)]
        for u, v, flow in zip(
            *ends[1:].reshape(2, -1).tolist(), values[used].tolist(), strict=True
        ):
            support[u][v] = flow
        starts, ranks = support[0], self.rank[self.node_city[nodes]].tolist()
        for target in targets:
            commonest = self.rank[self.node_city[target]].max(initial=-1)
            network = list(support)
            network[0] = {v: flow for v, flow in starts.items() if ranks[v] <= commonest}
            for node in np.flatnonzero(target[nodes]).tolist():
                network[node] = {len(nodes): 1}
            if cut_below(network, 0, len(nodes), _REACHED):
                yield target

    def _usable(self, target: Mask, arcs: Ints) -> Mask:
        """No tour to the target begins at a commoner city than all of the target's."""
        commonest = self.rank[self.node_city[target]].max(initial=-1)
        usable: Mask = self.rank[self.node_city[self.head[arcs]]] <= commonest
        return usable | (self.tail[arcs] > 0)

    def cut(self, values: Floats, reduced_costs: Floats, target: Mask) -> Mask:
        """Arcs of which every way to the target takes one, and which now carry little.

        Cheap arcs count as carrying a trickle, so that the cut is dear to get round.
        """
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        sink, source = len(target), len(target) + 1
        arcs = np.flatnonzero((self.head > 0) & ~target[self.tail] & (self.head != self.tail))
        arcs = arcs[self._usable(target, arcs)]
        trickle = 1 + 200 / (1 + np.abs(reduced_costs[arcs])) ** 2
        room = np.clip(values[arcs], 0, 1) * _UNIT + trickle
        inside = np.flatnonzero(target)
        tails = np.concatenate([self.tail[arcs], inside, [source]]).astype(np.int32)
        heads = np.concatenate([self.head[arcs], np.full(len(inside), sink), [0]]).astype(np.int32)
        rooms = np.append(room, np.full(len(inside) + 1, 2 * _UNIT)).astype(np.int32)
        graph = csr_array((rooms, (tails, heads)), shape=(source + 1, source + 1))
        left = (graph - maximum_flow(graph, source, sink).flow) > 0
        beyond = np.zeros(source + 1, dtype=bool)
        beyond[breadth_first_order(left.T, sink, return_predecessors=False)] = True
        beyond[inside], beyond[0] = True, False
        crossing = np.zeros(len(self.cost), dtype=bool)
        crossing[arcs] = ~beyond[self.tail[arcs]] & beyond[self.head[arcs]]
        return crossing


def _balances(gaining: Ints, gains: Ints, losing: Ints, losses: Ints) -> Iterator[Row]:
    """For each key but 0, a row that sets the columns that it gains against those that it loses."""
    keys = np.concatenate([gaining, losing])
    order = np.argsort(keys, kind="stable")
    order = order[keys[order] > 0]
    columns = np.concatenate([gains, losses]).astype(np.int32)[order]
    weights = np.where(order < len(gains), 1, -1)
    cuts = np.flatnonzero(np.diff(keys[order])) + 1
    for part in zip(np.split(columns, cuts), np.split(weights, cuts), strict=True):
        yield Row(*part, 0, 0)
