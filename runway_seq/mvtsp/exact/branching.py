"""Branch and cut: exact for every routing problem, given the time."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from runway_seq.mvtsp.exact.formulation import Formulation, Indices, can_formulate
from runway_seq.mvtsp.exact.routing import Best, Owners
from runway_seq.mvtsp.lp.refinement import Limits, Point
from runway_seq.mvtsp.lp.simplex import TOLERANCE
from runway_seq.mvtsp.watch import Watch


class _Node(NamedTuple):
    bound: int
    limits: Limits
    owners: Owners  # of each city's first lots
    branched_on: tuple[int, int, float] | None = None  # column, direction, parent's excess


def branch_and_cut(best: Best, watch: Watch) -> Iterator[None]:
    """Improve `best` and its bound until they meet. Yields after each node."""
    if can_formulate(best.routing):
        yield from _Search(best, watch).run()


class _Search:
    def __init__(self, best: Best, watch: Watch) -> None:
        self.best, self.routing = best, best.routing
        self.model = Formulation(best.routing, watch)
        self.columns = columns = self.model.columns
        # How much each column has raised the bound, and how often it was tried: down, and up.
        self.gains = np.zeros((2, columns.longest))
        self.tries = np.zeros((2, columns.longest))

    def run(self) -> Iterator[None]:
        """Dive from the node with the lowest bound, again and again."""
        best = self.best
        order = count(0, -1)
        root = _Node(best.bound, {}, ((),) * len(self.routing.lots or ()))
        queue = [(root.bound, next(order), root)]
        open_bound = best.value  # the lowest bound of a node that rounding errors left open
        while queue and queue[0][0] < best.value:
            node = heapq.heappop(queue)[2]
            while node.bound < best.value:
                best.prove(min(node.bound, open_bound, *(entry[0] for entry in queue[:1])))
                bound, children = self._explore(node)
                yield
                if not children:
                    open_bound = min(open_bound, bound)
                    break
                node = children[0]
                for child in children[1:]:
                    heapq.heappush(queue, (child.bound, next(order), child))
        best.prove(open_bound)

    def _explore(self, node: _Node) -> tuple[int, list[_Node]]:
        """The node's bound, and its children with the likeliest first."""
        model, best = self.model, self.best
        while True:
            point = model.program.solve(node.limits, node.bound - model.bulk_cost)
            if isinstance(point, str):
                return (best.value if point == "infeasible" else node.bound), []
            bound = point.bound + model.bulk_cost
            if bound >= best.value or not (cuts := model.cuts(point.values)):
                break
            if not node.limits:
                best.prove(bound)  # the root's cuts can take long
            model.program.add(cuts)
        if node.branched_on:
            column, direction, before = node.branched_on
            rise = min(bound, best.value) - node.bound + point.excess - before
            self.gains[direction, column] += max(rise, 0)
            self.tries[direction, column] += 1
        node = _Node(bound, node.limits, node.owners)
        if node.bound >= best.value:
            return node.bound, []
        if children := self._split_lot(node, point) or self._split_column(node, point):
            return node.bound, children
        best.offer(model.tours(point.rounded), self._owners(node, point))
        return node.bound, []

    def _split_column(self, node: _Node, point: Point) -> list[_Node]:
        columns = self.columns
        fractionality = np.abs(point.fraction[: columns.longest])
        if self.routing.closed:
            fractionality[columns.starts] = 0  # the cuts alone settle a whole solution's starts
        if self.model.shares_cycles:
            # Cycles slip from one fleet to another for free, so settle what they add up to first.
            groups = [[columns.starts, columns.ends, columns.totals], [columns.arcs]]
        else:
            absence = 1 - point.values[columns.present]
            there = point.values[columns.visits] > TOLERANCE
            fractionality[columns.present] = np.minimum(absence, 0.5) * there
            outline = [columns.present, columns.starts, columns.ends, columns.sizes]
            groups = [outline, [columns.visits], [columns.arcs]]
        for group in groups:
            options = np.concatenate([block.ravel() for block in group])
            options = options[fractionality[options] > TOLERANCE]
            if len(options):
                return self._children(
                    node, point, self._by_pseudocost(options, fractionality[options])
                )
        return []

    def _by_pseudocost(self, options: Indices, fractionality: np.ndarray) -> int:
        """The column that has raised the bound most on both sides. Untried ones count as usual."""
        usual = (self.gains.sum() + 1) / (self.tries.sum() + 1)
        expected = (self.gains[:, options] + usual) / (self.tries[:, options] + 1)
        return int(options[np.argmax(expected.prod(axis=0) * np.sqrt(fractionality))])

    def _children(self, node: _Node, point: Point, column: int) -> list[_Node]:
        if place := np.argwhere(self.columns.present == column).tolist():
            agent, city = place[0]
            # If this agent stays away, so can its twins: else swap them, and it is there.
            down = {c: (0, 0) for twin in self._twins(node, agent) for c in self._at(twin, city)}
            up, up_first = {column: (1, 1)}, True
        else:
            least, most = self.model.program.range_of(column, node.limits)
            up_first = point.fraction[column] < 0
            floor = point.rounded[column] - int(up_first)
            down, up = {column: (least, floor)}, {column: (floor + 1, most)}
        children = [
            _Node(node.bound, {**node.limits, **side}, node.owners, (column, way, point.excess))
            for way, side in enumerate([down, up])
        ]
        return children[::-1] if up_first else children

    def _at(self, agent: int, city: int) -> tuple[int, int]:
        return int(self.columns.visits[agent, city]), int(self.columns.present[agent, city])

    def _twins(self, node: _Node, agent: int) -> list[int]:
        """The agents that nothing at this node tells from this one."""

        def signature(other: int) -> tuple[int, list[tuple[int, int] | None]]:
            return self.routing.kinds[other], list(map(node.limits.get, self.columns.of(other)))

        own = signature(agent)
        return [other for other in range(len(self.routing.agents)) if signature(other) == own]

    def _owned(self, node: _Node, city: int) -> Counter[int]:
        visits: Counter[int] = Counter()
        for agent, size in zip(node.owners[city], self._lots(city), strict=False):
            visits[agent] += size
        return visits

    def _lots(self, city: int) -> tuple[int, ...]:
        return self.routing.lots[city] if self.routing.lots else ()

    def _takers(self, node: _Node, point: Point, city: int) -> list[int]:
        """The agents that share the city's lots without an owner, the main one first."""
        owned, visits = self._owned(node, city), self.columns.visits[:, city]
        extra = [point.rounded[c] - owned[k] + point.fraction[c] for k, c in enumerate(visits)]
        takers = [agent for agent, amount in enumerate(extra) if amount > TOLERANCE]
        return sorted(takers, key=lambda agent: -extra[agent])

    def _split_lot(self, node: _Node, point: Point) -> list[_Node]:
        """Give the largest lot that is shared here to each agent in turn."""
        shared = [
            (self._lots(city)[len(owners)], city, takers)
            for city, owners in enumerate(node.owners)
            if len(takers := self._takers(node, point, city)) > 1
        ]
        if not shared:
            return []
        _, city, takers = max(shared)
        able = [k for k, agent in enumerate(self.routing.agents) if city in agent.cities]
        children: list[_Node] = []
        covered: set[int] = set()
        for agent in takers + able:
            if agent not in covered:
                covered.update(self._twins(node, agent))
                children.append(self._with_owner(node, city, agent))
        return children

    def _with_owner(self, node: _Node, city: int, owner: int) -> _Node:
        owners = (*node.owners[:city], (*node.owners[city], owner), *node.owners[city + 1 :])
        limits = dict(node.limits)
        child = _Node(node.bound, limits, owners)
        owned = self._owned(child, city)
        unowned = self.routing.requests[city] - owned.total()
        for agent in range(len(self.routing.agents)):
            visits, present = self._at(agent, city)
            for column, (least, most) in [
                (visits, (owned[agent], owned[agent] + unowned)),
                (present, (min(owned[agent], 1), min(owned[agent] + unowned, 1))),
            ]:
                low, high = self.model.program.range_of(column, limits)
                limits[column] = (max(low, least), min(high, most))
        return child

    def _owners(self, node: _Node, point: Point) -> Owners:
        return tuple(
            (*owners, *self._takers(node, point, city) * (len(self._lots(city)) - len(owners)))
            for city, owners in enumerate(node.owners)
        )
