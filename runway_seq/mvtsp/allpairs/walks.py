"""From arc counts over states back to tours over cities."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from runway_seq.mvtsp.allpairs.flows import FRACTIONAL, Fleet, Flows
from runway_seq.mvtsp.allpairs.network import Network
from runway_seq.mvtsp.cutting import split
from runway_seq.mvtsp.cycles import (
    OUTSIDE,
    Arc,
    Arcs,
    RepeatedCycle,
    around,
    decompose,
    join_touching,
    split_into,
    visits_of,
)
from runway_seq.mvtsp.exact.packing import Effort, GaveUpError, Stock, pack
from runway_seq.mvtsp.exact.routing import Routing
from runway_seq.mvtsp.lp.certificate import BigInts
from runway_seq.mvtsp.lp.refinement import Point
from runway_seq.mvtsp.tour import Run, Tour, renamed, through, tour_of
from runway_seq.mvtsp.watch import Watch

Group = list[RepeatedCycle]  # the cycles of one tour

_PACKING_STEPS = 600


def arcs_of_fleets(flows: Flows, counts: BigInts, fleets: Sequence[int]) -> Counter[Arc]:
    """The arcs of fleets that are alike, added up. A closed walk needs no way in or out."""
    arcs: Counter[Arc] = Counter()
    for arc in np.flatnonzero(counts[:-1].astype(bool) & ~flows.marks).tolist():
        if flows.fleet[arc] in fleets:
            u, v = int(flows.own_tail[arc]), int(flows.own_head[arc])
            arcs[u or OUTSIDE, v or OUTSIDE] += counts[arc]
    return arcs


def tours_of(flows: Flows, counts: BigInts) -> list[Tour] | None:
    """The tours of a whole solution; None if it has more pieces than there are agents."""
    routing, tours = flows.routing, {}
    for place, fleet in enumerate(flows.fleets):
        groups = _groups(routing, fleet, decompose(arcs_of_fleets(flows, counts, [place])))
        if groups is None:
            return None
        for agent, group in zip(fleet.agents, groups, strict=False):
            tours[agent] = tour_along(fleet.network, group)
    return [tours.get(agent, Tour((), routing.closed)) for agent in range(len(routing.agents))]


def _groups(routing: Routing, fleet: Fleet, cycles: Group) -> list[Group] | None:
    paths, rest = _paths_and_rest(cycles)
    apart: Group = []
    for piece in join_touching(rest):
        met = [path for path in paths if visits_of(path).keys() & visits_of(piece).keys()]
        (met[0] if met else apart).extend(piece)
    if apart and (not routing.closed or max(visits_of(apart)) >= fleet.network.plain):
        return None
    groups = paths + split_into(apart, (len(fleet.agents) - len(paths)) * routing.use_all)
    return groups if len(groups) <= len(fleet.agents) else None


def _paths_and_rest(cycles: Group) -> tuple[list[Group], Group]:
    paths = [[RepeatedCycle(c, 1)] for c, copies in cycles if OUTSIDE in c for _ in range(copies)]
    return paths, [cycle for cycle in cycles if OUTSIDE not in cycle.vertices]


def tour_along(network: Network, group: Group) -> Tour:
    is_path = OUTSIDE in group[0].vertices  # whose first state is no visit
    walk = split(through(group, OUTSIDE), 1)[1] if is_path else through(group)
    return tour_of(renamed(walk, network.city.tolist()).runs, closed=False)


def in_laps(flows: Flows, point: Point) -> list[Tour]:
    """Rough tours from any solution: whole laps of its cycles, and then the visits left over."""
    routing = flows.routing
    floors = point.rounded - (point.fraction < -FRACTIONAL)
    runs: list[list[Run]] = [[] for _ in routing.agents]
    left = Counter(dict(enumerate(routing.requests)))
    for place, (network, agents) in enumerate(flows.fleets):
        takers = agents if routing.minmax or routing.use_all else agents[:1]
        for nodes, copies in _whole_cycles(arcs_of_fleets(flows, floors, [place])):
            cities = tuple(network.city[list(nodes)].tolist())
            left.subtract({city: copies * n for city, n in Counter(cities).items()})
            for turn, agent in enumerate(takers):
                runs[agent].append(Run(cities, (copies + turn) // len(takers)))
    for city, visits in (+left).items():
        able = [k for k, agent in enumerate(routing.agents) if city in agent.cities]
        for turn, agent in enumerate(able[city % len(able) :] + able[: city % len(able)]):
            runs[agent].append(Run((city,), (visits + turn) // len(able)))
    return [tour_of(each, closed=False) for each in runs]


def _whole_cycles(arcs: Arcs) -> Iterator[RepeatedCycle]:
    """Cycles within these arcs, which need not balance."""
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_weighted_edges_from((u, v, n) for (u, v), n in arcs.items() if min(u, v, n) > 0)
    with suppress(nx.NetworkXNoCycle):
        while cycle := nx.find_cycle(graph):
            copies = min(graph.edges[arc]["weight"] for arc in cycle)
            yield RepeatedCycle(tuple(u for u, _ in cycle), copies)
            for u, v in cycle:
                graph[u][v]["weight"] -= copies
                if not graph[u][v]["weight"]:
                    graph.remove_edge(u, v)


def balanced(
    fleet: Fleet, arcs: Arcs, least: int, below: int, rng: random.Random, watch: Watch
) -> Iterator[list[Tour]]:
    """Ever more even tours with these very arcs, none of which costs `below` or more.

    Take the arcs apart at random into a path for each agent, and cycles. A cycle can go to any
    agent that passes one of its states, which leaves bin packing.
    """
    network = fleet.network
    paths, cycles = _skeletons(arcs, rng)
    if len(paths) != len(fleet.agents) or cycles is None:
        return
    used = np.flatnonzero(np.isin(network.tail, [u for u, _ in arcs]))
    ends = zip(network.tail[used].tolist(), network.head[used].tolist(), strict=True)
    cost = dict(zip(ends, network.cost[used].tolist(), strict=True))

    def weight(vertices: Sequence[int]) -> int:
        return sum(cost.get(arc, 0) for arc in around(vertices))

    loads = [sum(weight(vertices) for vertices, _ in path) for path in paths]
    stocks = [Stock(weight(c) or 1, n, sum(1 << k for k in _meeting(paths, c))) for c, n in cycles]
    least, limit = max(least, *loads), below - 1
    while least <= limit and stocks:
        shares = None
        with suppress(GaveUpError):
            shares = pack(stocks, [limit - load for load in loads], Effort(_PACKING_STEPS, watch))
        if shares is None:
            least = limit + 1
        else:
            below = limit
            pairs = list(zip(cycles, shares, strict=True))
            extra = [[c._replace(copies=n[k]) for c, n in pairs if n[k]] for k in range(len(paths))]
            yield [tour_along(network, a + b) for a, b in zip(paths, extra, strict=True)]
        limit = (least + below - 1) // 2 if least < below else -1


def _meeting(paths: list[Group], vertices: Sequence[int]) -> list[int]:
    return [k for k, path in enumerate(paths) if any(set(c) & set(vertices) for c, _ in path)]


def _skeletons(arcs: Arcs, rng: random.Random) -> tuple[list[Group], Group | None]:
    """Paths, grown by single cycles until they meet all the cycles that are left."""
    nodes = sorted({u for u, _ in arcs})
    order = rng.sample(nodes, len(nodes))
    place = {node: place for place, node in enumerate(order)}
    cycles = decompose({(place[u], place[v]): count for (u, v), count in arcs.items()})
    paths, rest = _paths_and_rest([RepeatedCycle(tuple(order[v] for v in c), n) for c, n in cycles])
    for _ in range(len(rest) * len(paths) + 1):
        rng.shuffle(rest)
        before = list(rest)
        for at, (vertices, copies) in enumerate(before):
            if copies and (met := _meeting(paths, vertices)):
                paths[rng.choice(met)].append(RepeatedCycle(vertices, 1))
                rest[at] = RepeatedCycle(vertices, copies - 1)
        rest = [cycle for cycle in rest if cycle.copies]
        if all(_meeting(paths, vertices) for vertices, _ in rest) and rng.random() < 0.5:
            break
    return paths, rest if all(_meeting(paths, vertices) for vertices, _ in rest) else None
