"""The transportation problem, and how it reduces an instance to one with small requests."""

from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.mvtsp.cycles import RepeatedCycle, decompose, visits_of
from runway_seq.mvtsp.instance import Matrix


def transport_cycles(cost: Matrix, requests: Sequence[int]) -> list[RepeatedCycle]:
    """The cheapest cycles that give each vertex its visits, connected or not.

    No tours are cheaper. The network simplex runs on Python's integers, so it is exact.
    """
    import networkx as nx

    wanted = [vertex for vertex, request in enumerate(requests) if request]
    if not wanted:
        return []
    entry = len(requests)  # vertex v is left at node v and entered at node entry + v
    network: nx.DiGraph[int] = nx.DiGraph()
    for vertex in wanted:
        network.add_node(vertex, demand=-requests[vertex])
        network.add_node(entry + vertex, demand=requests[vertex])
    network.add_weighted_edges_from((u, entry + v, cost[u][v]) for u in wanted for v in wanted)
    _, flow = nx.network_simplex(network)
    return decompose({(u, v): flow[u][entry + v] for u in wanted for v in wanted})


class Reduction(NamedTuple):
    requests: tuple[int, ...]  # what is left: from 1 to `keep` times n² for each city
    bulk: list[RepeatedCycle]


def reduce_requests(cost: Matrix, requests: Sequence[int], keep: int) -> Reduction:
    """Set aside all but `keep` copies of each cycle of an optimal transport.

    An optimum is a connecting skeleton plus an optimal transport of the other visits. If at
    most `keep` arcs of the skeleton leave cities, that transport is within `keep` of this one
    on every arc. So some optimum contains the bulk, whatever the costs are.
    """
    if max(requests) <= keep:
        return Reduction(tuple(requests), [])
    cycles = transport_cycles(cost, requests)
    bulk = [RepeatedCycle(cycle, copies - keep) for cycle, copies in cycles if copies > keep]
    gone = visits_of(bulk)
    return Reduction(tuple(request - gone[v] for v, request in enumerate(requests)), bulk)
