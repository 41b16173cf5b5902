"""Branch and cut over states."""

import heapq
import random
from collections.abc import Callable
from itertools import count, islice

import numpy as np

from runway_seq.mvtsp.allpairs.flows import FRACTIONAL, Flows
from runway_seq.mvtsp.allpairs.rounding import rounded
from runway_seq.mvtsp.allpairs.splits import Node, Splitter
from runway_seq.mvtsp.allpairs.walks import arcs_of_fleets, balanced, in_laps, tours_of
from runway_seq.mvtsp.exact.routing import Best
from runway_seq.mvtsp.lp.certificate import UNBOUNDED, BigInts
from runway_seq.mvtsp.lp.refinement import Point
from runway_seq.mvtsp.watch import Watch

_SHUFFLES = 12  # tries at balancing one solution
_CUTS_A_ROUND = 4
_IDLE_ROUNDS = 3  # of cuts that do not raise the bound


class FlowSearch:
    """Looks for solutions below `cutoff`, and offers their tours to `best`."""

    def __init__(self, flows: Flows, best: Best, cutoff: int, watch: Watch) -> None:
        self.flows, self.best, self.watch = flows, best, watch
        self._cutoff = cutoff
        self._scale = 1 if flows.routing.minmax else flows.scale
        self._splitter = Splitter(flows)
        self._rng = random.Random(0)
        self._shuffled: set[frozenset[object]] = set()
        self._nodes = 0
        cities = np.argsort(flows.rank[:-1])
        self.root = Node(best.bound, {}, tuple(flows.node_city == city for city in cities))

    @property
    def cutoff(self) -> int:
        return min(self._cutoff, self.best.value)

    def give_up(self, bound: int) -> None:
        """Nothing above this can be proved any more."""
        self._cutoff = min(self._cutoff, bound)

    def run(self, root: Node, explore: Callable[[Node], list[Node]] | None = None) -> None:
        """Dive from the node with the lowest bound, again and again."""
        order = count()
        queue = [(root.bound, next(order), root)]
        while queue and queue[0][0] < self.cutoff:
            children = [heapq.heappop(queue)[2]]
            while children and children[0].bound < self.cutoff:
                node = children[0]
                self.best.prove(min(node.bound, self.cutoff, *(entry[0] for entry in queue[:1])))
                children = (explore or self._explore)(node)
                for child in children[1:]:
                    heapq.heappush(queue, (child.bound, next(order), child))
        self.best.prove(self.cutoff)

    def relax(self, node: Node) -> tuple[Node, Point | None]:
        """The node with its bound and its cuts, and its solution if that is still of interest."""
        flows, idle, excess = self.flows, 0, -np.inf
        known = (node.bound - 1) * self._scale + 1
        while True:
            point = flows.program.solve(node.limits, known)
            if isinstance(point, str):
                if point == "failed":
                    self.give_up(node.bound)
                return node._replace(bound=self.cutoff), None
            idle += point.bound - known + point.excess < excess + FRACTIONAL
            known, excess = point.bound, point.excess
            node = node._replace(bound=-(-point.bound // self._scale))
            if node.bound >= self.cutoff:
                return node, None
            if idle >= _IDLE_ROUNDS and not flows.is_whole(point):
                return node, point
            limits = node.limits
            for target in islice(flows.unreached(point.values, node.targets), _CUTS_A_ROUND):
                cut = flows.cut(point.values, flows.program.reduced_costs(), target)
                if point.values[:-1][cut].sum() < 1 - FRACTIONAL:
                    limits = flows.within(limits, cut, 1, UNBOUNDED)
            if limits == node.limits:
                return node, point
            node = node._replace(limits=limits)

    def bounds_if_used(self) -> list[BigInts]:
        """Just after relaxing the root: the least value of a solution, for each fleet's arcs."""
        floors = -(-self.flows.program.bounds_if_used()[:-1] // self._scale)
        return [floors[self.flows.fleet == place] for place in range(len(self.flows.fleets))]

    def round(self, node: Node) -> None:
        """Try for good tours near the node's solution."""
        known = node.bound * self._scale
        if point := self.flows.program.estimate(node.limits, known):
            self.best.offer(in_laps(self.flows, point))
        below = (self.best.value - 1) * self._scale - known + FRACTIONAL
        if point := rounded(self.flows, node.limits, known, below):
            self._offer(point)

    def _explore(self, node: Node) -> list[Node]:
        node, point = self.relax(node)
        if point is None:
            return []
        self._offer(point)
        if node.bound >= self.cutoff:
            return []
        room = (self.cutoff - 1) * self._scale - point.bound - point.excess + FRACTIONAL
        children = self._splitter.children(node, point, room)
        if not children:
            self.give_up(node.bound)
        self._nodes += 1
        if self._nodes.bit_count() == 1 or not self._nodes % 32:
            self.round(node)
        return children

    def _offer(self, point: Point) -> None:
        flows = self.flows
        if flows.is_whole(point) and (tours := tours_of(flows, point.rounded)):
            self.best.offer(tours)
        routing = flows.routing
        if routing.minmax and len(routing.agents) > 1 and not any(routing.kinds):
            self._balance(point)

    def _balance(self, point: Point) -> None:
        """If the agents' arcs add up to whole numbers, share them out evenly."""
        flows, best = self.flows, self.best
        fleets = range(len(flows.fleets))
        fractions = point.fraction[:-1].reshape(len(fleets), -1).sum(axis=0)
        if np.abs(fractions - np.rint(fractions)).max() > FRACTIONAL:
            return
        counts = point.rounded.copy()
        counts[: len(fractions)] += np.rint(fractions).astype(np.int64).astype(object)
        arcs = +arcs_of_fleets(flows, counts, fleets)
        if (key := frozenset(arcs.items())) in self._shuffled:
            return
        self._shuffled.add(key)
        fleet = flows.fleets[0]._replace(agents=tuple(range(len(flows.routing.agents))))
        for _ in range(_SHUFFLES if len(self._shuffled) < _SHUFFLES else 2):
            for tours in balanced(fleet, arcs, best.bound, best.value, self._rng, self.watch):
                best.offer(tours)
