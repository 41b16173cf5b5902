"""Minimum cuts in the small, sparse, fractional graphs that linear programs give."""

import numpy as np
from numpy.typing import NDArray

Network = list[dict[int, float]]  # the capacity of each arc, by tail and head

_EMPTY = 1e-9


def network_of(capacity: NDArray[np.float64]) -> Network:
    network: Network = [{} for _ in capacity]
    tails, heads = np.nonzero(capacity > _EMPTY)
    for u, v, room in zip(
        tails.tolist(), heads.tolist(), capacity[tails, heads].tolist(), strict=True
    ):
        if u != v:
            network[u][v] = room
    return network


def cut_below(network: Network, source: int, sink: int, limit: float) -> set[int] | None:
    """The smallest source side of a minimum cut, if that cut's capacity is below `limit`.

    A round of cutting planes asks this once for each vertex. Unlike a library's maximum flow,
    this takes fractional capacities as they are and stops at the limit.
    """
    room = [dict(arcs) for arcs in network]
    while limit > 0:
        came_from = {source: source}
        queue = [source]
        for u in queue:
            for v, left in room[u].items():
                if left > _EMPTY and v not in came_from:
                    came_from[v] = u
                    queue.append(v)
            if sink in came_from:
                break
        else:
            return set(came_from)
        path, v = [], sink
        while v != source:
            path.append((came_from[v], v))
            v = came_from[v]
        flow = min(room[u][v] for u, v in path)
        for u, v in path:
            room[u][v] -= flow
            room[v][u] = room[v].get(u, 0) + flow
        limit -= flow
    return None
