"""From a solution of the linear program to one that is whole and hangs together, without proof."""

import numpy as np

from runway_seq.mvtsp.allpairs.flows import FRACTIONAL, Flows
from runway_seq.mvtsp.allpairs.network import Mask
from runway_seq.mvtsp.lp.certificate import UNBOUNDED
from runway_seq.mvtsp.lp.refinement import Limits, Point

_ROUNDS = 40
_ROUNDINGS = 12
_STEP = 0.01  # what an arc costs beyond its reduced cost, so that ways are short


def rounded(flows: Flows, limits: Limits, known: int, below: float) -> Point | None:
    """Pin the cheapest way to each piece that is adrift, and round arcs up, one at a time.

    Gives up once the cost is `below` or more above `known`.
    """
    pinned = np.zeros(len(flows.cost), dtype=bool)
    point = flows.program.estimate(limits, known)
    roundings = 0
    for _ in range(_ROUNDS):
        if point is None or point.excess >= below or roundings > _ROUNDINGS:
            return None
        if way := _way_to_a_piece(flows, point, pinned):
            pinned[way] = True
            for arc in way:
                least, most = flows.program.range_of(arc, limits)
                limits = {**limits, arc: (max(least, 1), most)}
            point = flows.program.estimate(limits, known)
        elif flows.is_whole(point):
            return point
        else:
            roundings += 1
            limits, point = _round_one(flows, limits, point)
    return None


def _round_one(flows: Flows, limits: Limits, point: Point) -> tuple[Limits, Point | None]:
    above = np.where(np.abs(point.fraction[:-1]) < FRACTIONAL, 0, point.fraction[:-1] % 1)
    arc = int((above * ~flows.marks).argmax())
    floor = point.rounded[arc] - int(point.fraction[arc] < 0)
    least, most = flows.program.range_of(arc, limits)
    tries = []
    for side in [(floor + 1, most), (least, floor)]:
        tighter = {**limits, arc: side}
        after = flows.program.estimate(tighter, point.bound)
        if after and after.excess < point.excess + FRACTIONAL:
            return tighter, after
        tries.append((after.excess if after else UNBOUNDED, tighter))
    limits = min(tries, key=lambda each: each[0])[1]
    return limits, flows.program.estimate(limits, point.bound)


def _way_to_a_piece(flows: Flows, point: Point, pinned: Mask) -> list[int]:
    """The arcs from node 0 to the nearest visited state of the rarest city that is adrift."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    size = len(flows.node_city)
    firm = (point.values[:-1] > 1 - FRACTIONAL) & (pinned | ~flows.marks)
    arcs = np.flatnonzero((firm | _spare(flows, pinned)) & (flows.head > 0))
    extra = np.abs(flows.program.reduced_costs()[arcs]) + _STEP * (
        2 - point.values[arcs].clip(0, 1)
    )
    lengths = np.where(firm[arcs], _STEP / size / 2, extra)
    ends = flows.tail[arcs].astype(np.int32), flows.head[arcs].astype(np.int32)
    graph = csr_array((lengths, ends), shape=(size, size))
    distance, before = dijkstra(graph, indices=0, return_predecessors=True)
    visited = flows.inflow(point.values) > 1 - FRACTIONAL
    adrift = np.flatnonzero(visited & (distance >= _STEP) & np.isfinite(distance))
    if not len(adrift):
        return []
    rank = flows.rank[flows.node_city[adrift]] * flows.routing.closed
    node, way = adrift[np.lexsort([distance[adrift], rank])[0]], []
    while node:
        way.append(int(arcs[(ends[0] == before[node]) & (ends[1] == node)][0]))
        node = before[node]
    return way


def _spare(flows: Flows, pinned: Mask) -> Mask:
    """The arcs whose city, or whose fleet's starts, the pinned ones do not use up."""
    visits = np.bincount(flows.city[pinned & (flows.city >= 0)], minlength=len(flows.rank))
    starts = np.bincount(flows.fleet[pinned & (flows.tail == 0)], minlength=len(flows.fleets))
    cities = [used < r for used, r in zip(visits.tolist(), flows.routing.requests, strict=False)]
    idle = starts < [len(fleet.agents) for fleet in flows.fleets]
    return np.where(flows.tail == 0, idle[flows.fleet], np.array(cities)[flows.city])
