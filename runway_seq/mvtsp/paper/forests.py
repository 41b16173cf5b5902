"""The constrained spanning forests of Algorithms 1 to 4. Costs are symmetric."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from runway_seq.mvtsp.cycles import Arc
from runway_seq.mvtsp.instance import Matrix


class Tree(NamedTuple):
    root: int
    edges: list[Arc]

    def cost(self, cost: Matrix) -> int:
        return sum(cost[u][v] for u, v in self.edges)

    def doubled_and_shortcut(self) -> list[int]:
        """Walk round the tree and skip repeated vertices: a cycle of at most twice its cost."""
        neighbours = defaultdict(list)
        for u, v in self.edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        seen: dict[int, None] = {}
        stack = [self.root]
        while stack:
            vertex = stack.pop()
            seen[vertex] = None
            stack += [other for other in reversed(neighbours[vertex]) if other not in seen]
        return list(seen)


def _kruskal(cost: Matrix) -> Iterator[Arc]:
    """The edges of a minimum spanning tree, cheapest first.

    Building a graph for networkx's own Kruskal takes three times as long as all of this.
    """
    from networkx.utils import UnionFind

    parts: UnionFind[int] = UnionFind()
    for u, v in sorted(combinations(range(len(cost)), 2), key=lambda e: cost[e[0]][e[1]]):
        if parts[u] != parts[v]:
            parts.union(u, v)
            yield u, v


def minimum_forest(cost: Matrix, components: int) -> list[Tree]:
    """The cheapest spanning forest with exactly that many components."""
    edges = list(islice(_kruskal(cost), len(cost) - components))
    trees, unreached = [], set(range(len(cost)))
    while unreached:
        root = min(unreached)
        members = set(Tree(root, edges).doubled_and_shortcut())
        trees.append(Tree(root, [edge for edge in edges if edge[0] in members]))
        unreached -= members
    return trees


def cerdeira_forest(cost: Matrix, copies: Sequence[int]) -> list[Tree]:
    """The cheapest forest in which every tree has one depot and at least one city.

    The cities come first in `cost`, and the depots after them. City v stands for `copies[v]`
    vertices at no distance from each other, so that many trees may hold it.
    """
    cities, depots = range(len(copies)), range(len(copies), len(cost))
    first = _first_cities(cost, copies)
    trees = {depot: Tree(depot, [(depot, first[depot])]) for depot in depots}
    # Prim's algorithm, with the depots and their first cities contracted. A library's tree
    # would not say which of the contracted vertices each edge leaves.
    home = {depot: depot for depot in depots} | {city: depot for depot, city in first.items()}
    nearest = {v: min((cost[u][v], u) for u in home) for v in cities if v not in home}
    while nearest:
        city = min(nearest, key=nearest.__getitem__)
        _, parent = nearest.pop(city)
        home[city] = home[parent]
        trees[home[city]].edges.append((parent, city))
        nearest = {v: min(link, (cost[city][v], city)) for v, link in nearest.items()}
    return list(trees.values())


def _first_cities(cost: Matrix, copies: Sequence[int]) -> dict[int, int]:
    """Choose a city for each depot so that these edges and the rest of the forest cost least.

    Run Kruskal with the depots contracted to a root. A cluster lives from the weight at which
    it forms to the weight at which it merges, and the spanning tree pays the life of every
    root-free cluster that holds no chosen city. One min-cost flow up the clusters collects each
    life at most once.
    """
    import networkx as nx

    root = len(copies)
    cities, depots = range(root), range(root, len(cost))
    to_root = [min(cost[depot][v] for depot in depots) for v in cities]
    contracted = [[*cost[v][:root], to_root[v]] for v in cities] + [[*to_root, 0]]
    network: nx.MultiDiGraph[object] = nx.MultiDiGraph()
    network.add_node("sink", demand=len(depots))
    for depot in depots:
        network.add_node(depot, demand=-1)
        network.add_weighted_edges_from((depot, v, cost[depot][v]) for v in cities)
    cluster = {v: frozenset([v]) for v in [*cities, root]}
    formed_at = dict.fromkeys(cluster.values(), 0)
    for v in cities:
        network.add_edge(v, cluster[v], capacity=min(copies[v], len(depots)))
    for u, v in _kruskal(contracted):
        merged = cluster[u] | cluster[v]
        formed_at[merged] = contracted[u][v]
        parent = "sink" if root in merged else merged
        for part in (cluster[u], cluster[v]):
            if root not in part:
                network.add_edge(
                    part, parent, capacity=1, weight=formed_at[part] - contracted[u][v]
                )
                network.add_edge(part, parent)
        cluster |= dict.fromkeys(merged, merged)
    _, flow = nx.network_simplex(network)
    return {depot: v for depot in depots for v in cities if flow[depot][v][0]}
