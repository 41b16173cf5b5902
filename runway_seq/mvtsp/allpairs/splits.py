"""Ways to split a node of the search over states in two, and the choice among them.

Unlike a city, a state need not be visited. So a piece of the solution that no tour reaches is
branched on too: either none of its states is visited, or cuts make a tour reach one of them.
"""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from runway_seq.mvtsp.allpairs.flows import FRACTIONAL, Flows
from runway_seq.mvtsp.allpairs.network import Mask
from runway_seq.mvtsp.allpairs.states import Ints, strong_components
from runway_seq.mvtsp.lp.certificate import UNBOUNDED
from runway_seq.mvtsp.lp.refinement import Limits, Point
from runway_seq.mvtsp.lp.simplex import TOLERANCE, Floats

_SUMS_TRIED = 5
_PIECES_TRIED = 2
_DIRECTIONS_TRIED = 2
_LEAST_GAIN = 0.01
_CLOSED = 1  # what it gains on top of the room if a side needs no search


class Node(NamedTuple):
    bound: int
    limits: Limits
    targets: tuple[Mask, ...]  # sets of states, each of which a tour must reach
    owners: tuple[int, ...] = ()  # of the largest lots


class Splitter:
    def __init__(self, flows: Flows) -> None:
        self.flows = flows
        self.has_twins = len(set(flows.kind)) < len(flows.kind)
        own = np.arange(len(flows.node_city)) - flows.firsts[flows.node_fleet]
        self._state = flows.kind[flows.node_fleet] * len(own) + own  # alike in twin fleets
        self._groupings = list(self._ways_to_group())

    def children(self, node: Node, point: Point, room: float) -> list[Node]:
        """The split that raises the bound most, the lower side first. Gains count up to `room`."""
        flows, costs = self.flows, self.flows.program.reduced_costs()
        directions = flows.program.thin_directions(point, _DIRECTIONS_TRIED)

        by_price = self._sum_by_price(point)

        def options() -> Iterator[list[Node]]:
            for target in islice(self._adrift(node, point, costs), _PIECES_TRIED):
                way_in = flows.within(
                    node.limits, flows.cut(point.values, costs, target), 1, UNBOUNDED
                )
                yield [
                    Node(node.bound, way_in, (*node.targets, target)),
                    node._replace(limits=flows.within(node.limits, target[flows.head], 0, 0)),
                ]
            sums: list[Ints | Mask] = [
                *by_price,
                *islice(self._fractional_sums(point), _SUMS_TRIED),
            ]
            for weights in [*sums, *directions]:
                if sides := self._sides(node, point, weights):
                    yield sides

        best_score, best = 0.0, []
        for sides in options():
            gains = [self._gain(side, point, room) for side in sides]
            if gains[0] * gains[1] > best_score * 1.01:
                best_score, best = gains[0] * gains[1], sides[:: -1 if gains[1] < gains[0] else 1]
            if min(gains) > room + _CLOSED / 2:
                break
        return best

    def _gain(self, node: Node, parent: Point, room: float) -> float:
        point = self.flows.program.estimate(node.limits, parent.bound)
        if point is None or point.excess - parent.excess > room:
            return room + _CLOSED
        return _LEAST_GAIN + max(0, point.excess - parent.excess)

    def _sides(self, node: Node, point: Point, weights: Ints | Mask) -> list[Node]:
        used = np.flatnonzero(weights)
        whole = weights[used].astype(np.int64)
        fraction = float(whole @ point.fraction[used])
        if abs(fraction - round(fraction)) < FRACTIONAL:
            return []
        floor = whole.astype(object) @ point.rounded[used] + int(np.floor(fraction))
        sides = [(-UNBOUNDED, floor), (floor + 1, UNBOUNDED)][:: -1 if fraction % 1 >= 0.5 else 1]
        return [node._replace(limits=self.flows.within(node.limits, weights, *s)) for s in sides]

    def _adrift(self, node: Node, point: Point, costs: Floats) -> Iterator[Mask]:
        """Sets of states that are visited, but that no whole tour reaches. Wide ones come first."""
        flows = self.flows
        inflow = flows.inflow(point.values)
        visited = np.flatnonzero(inflow > TOLERANCE)
        singles = (np.arange(len(inflow)) == node for node in visited)
        if next(flows.unreached(point.values, singles), None) is None:
            return
        known = {target.tobytes() for target in node.targets}
        for groups in self._ways_to_group_states(point, costs):
            names, places = np.unique(groups[visited], return_inverse=True)
            visits = np.bincount(places, inflow[visited])
            sets = (groups == names[k] for k in np.argsort(-visits) if visits[k] > 1 - FRACTIONAL)
            new = (target for target in sets if target.tobytes() not in known)
            for target in islice(flows.unreached(point.values, new), 1):
                known.add(target.tobytes())
                yield target

    def _ways_to_group_states(self, point: Point, costs: Floats) -> Iterator[Ints]:
        flows = self.flows
        moves = (flows.tail > 0) & (flows.head > 0)
        used = moves & (point.values[:-1] > TOLERANCE)
        free = used | moves & (np.abs(costs[:-1]) < TOLERANCE)
        if len(flows.fleets) > 1:
            yield flows.node_fleet * len(flows.rank) + flows.node_city
        for arcs in (free, used):
            for names in [self._state] * self.has_twins + [np.arange(len(self._state))]:
                tails, heads = names[flows.tail[arcs]], names[flows.head[arcs]]
                yield strong_components(names.max() + 1, tails, heads)[names]
        yield np.arange(len(self._state))

    def _ways_to_group(self) -> Iterator[Ints]:
        """Of the arcs, from coarse to fine. Each group's count must be whole."""
        flows, size = self.flows, len(self.flows.node_city)
        leader, follower = flows.node_city[flows.tail] + 1, flows.node_city[flows.head] + 1
        visit = flows.city >= 0
        for keys in [
            visit,
            np.where(visit & (leader > 0), -1, leader * size + follower),
            flows.city,
            np.where(visit, flows.cost, -1),
            leader * size + follower,
            flows.own_tail * size + flows.own_head,
        ]:
            for owner in [flows.kind[flows.fleet]] * self.has_twins + [flows.fleet]:
                named = keys * len(flows.routing.agents) + owner
                yield np.unique(named, return_inverse=True)[1]

    def _fractional_sums(self, point: Point) -> Iterator[Mask]:
        for groups in self._groupings:
            fractions = np.bincount(groups, point.fraction[:-1])
            off = np.abs(fractions - np.rint(fractions))
            if off.max() > FRACTIONAL:
                yield groups == off.argmax()

    def _sum_by_price(self, point: Point) -> list[Mask]:
        """Cities that cost alike can stand in for each other, so count a fleet's dear ones as one.

        Of all ways to tell dear from cheap, the one with the widest step in price.
        """
        flows = self.flows
        prices = flows.program.duals()[: len(flows.routing.requests)]
        ranked, best_step, best = np.sort(prices), TOLERANCE, []
        for low, high in pairwise(ranked) if len(flows.fleets) > 1 else []:
            dear = np.append(prices >= high, False)[flows.city]
            fractions = np.bincount(flows.fleet, point.fraction[:-1] * dear)
            off = np.abs(fractions - np.rint(fractions))
            if (step := (high - low) * off.max()) > best_step and off.max() > FRACTIONAL:
                best_step, best = step, [dear & (flows.fleet == off.argmax())]
        return best
