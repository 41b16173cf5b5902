"""The transportation problem, and the kernel that it gives: an instance with small requests."""

from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.mvtsp.cycles import Bunch, decompose, visits_of
from runway_seq.mvtsp.instance import Matrix


def transport_cycles(cost: Matrix, requests: Sequence[int]) -> list[Bunch]:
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


class Kernel(NamedTuple):
    requests: tuple[int, ...]  # what is left: from 1 to `keep` times n² for each city
    bulk: list[Bunch]


def kernel(cost: Matrix, requests: Sequence[int], keep: int) -> Kernel:
    """Set aside all but `keep` copies of each cycle of an optimal transport.

    An optimum is a connecting skeleton plus an optimal transport of the other visits. If at
    most `keep` arcs of the skeleton leave cities, that transport is within `keep` of this one
    on every arc. So some optimum contains the bulk, whatever the costs are.
    """
    if max(requests) <= keep:
        return Kernel(tuple(requests), [])
    bunches = transport_cycles(cost, requests)
    bulk = [Bunch(cycle, copies - keep) for cycle, copies in bunches if copies > keep]
    gone = visits_of(bulk)
    return Kernel(tuple(request - gone[v] for v, request in enumerate(requests)), bulk)
