"""Directed multigraphs as arc counts, and their decomposition into cycles."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from runway_seq.mvtsp.instance import Matrix

Arc = tuple[int, int]
Arcs = Mapping[Arc, int]

# An open path is handled as a cycle through this extra vertex.
OUTSIDE = -1


class RepeatedCycle(NamedTuple):
    """Copies of one simple cycle. A cycle of one vertex is a loop."""

    vertices: tuple[int, ...]
    copies: int

    def cost(self, cost: Matrix) -> int:
        return self.copies * sum(cost[u][v] for u, v in around(self.vertices))


def around(cycle: Sequence[int]) -> Iterator[Arc]:
    return zip(cycle, [*cycle[1:], *cycle[:1]], strict=True)


def rotated(cycle: Sequence[int], first: int) -> tuple[int, ...]:
    place = cycle.index(first)
    return (*cycle[place:], *cycle[:place])


def arcs_of(cycles: Iterable[RepeatedCycle]) -> Counter[Arc]:
    arcs: Counter[Arc] = Counter()
    for cycle, copies in cycles:
        for arc in around(cycle):
            arcs[arc] += copies
    return arcs


def visits_of(cycles: Iterable[RepeatedCycle]) -> Counter[int]:
    visits: Counter[int] = Counter()
    for cycle, copies in cycles:
        for vertex in cycle:
            visits[vertex] += copies
    return visits


def decompose(arcs: Arcs) -> list[RepeatedCycle]:
    """Split a circulation into cycles. Each uses up an arc, so counts do not affect the time."""
    leaving: dict[int, dict[int, int]] = defaultdict(dict)
    for (u, v), count in sorted(arcs.items()):
        if count:
            leaving[u][v] = count
    cycles = []
    for start in list(leaving):
        while leaving[start]:
            trail: dict[int, int] = {}
            vertex = start
            while vertex not in trail:
                trail[vertex] = len(trail)
                vertex = next(iter(leaving[vertex]))
            cycle = tuple(trail)[trail[vertex] :]
            copies = min(leaving[u][v] for u, v in around(cycle))
            for u, v in around(cycle):
                leaving[u][v] -= copies
                if not leaving[u][v]:
                    del leaving[u][v]
            cycles.append(RepeatedCycle(cycle, copies))
    return cycles


def euler_walk(cycles: Sequence[RepeatedCycle], start: int) -> list[int]:
    """A closed walk from `start` along one copy of each cycle. They must hang together."""
    leaving: dict[int, list[int]] = defaultdict(list)
    for cycle, _ in cycles:
        for u, v in around(cycle):
            leaving[u].append(v)
    stack, walk = [start], []
    while stack:
        if leaving[stack[-1]]:
            stack.append(leaving[stack[-1]].pop())
        else:
            walk.append(stack.pop())
    return walk[:0:-1]


def join_touching(cycles: Iterable[RepeatedCycle], at_least: int = 0) -> list[list[RepeatedCycle]]:
    """Join cycles that share a vertex into components, but leave `at_least` groups."""
    from networkx.utils import UnionFind

    groups = {place: [cycle] for place, cycle in enumerate(cycles)}
    joined: UnionFind[int] = UnionFind()
    key_of = list(groups)  # for each root of `joined`
    holder: dict[int, int] = {}
    for place, vertices in [(place, group[0].vertices) for place, group in groups.items()]:
        for vertex in vertices:
            old, new = key_of[joined[holder.setdefault(vertex, place)]], key_of[joined[place]]
            if old != new and len(groups) > at_least:
                groups[old] += groups.pop(new)
                joined.union(old, new)
                key_of[joined[old]] = old
    return list(groups.values())


def split_into(cycles: Iterable[RepeatedCycle], parts: int) -> list[list[RepeatedCycle]]:
    """Connected groups, as near to `parts` in number as the cycles allow."""
    pieces = []
    spare = parts
    for cycle, copies in cycles:
        singles = min(copies - 1, spare)
        spare -= singles
        pieces += [RepeatedCycle(cycle, copies - singles), *[RepeatedCycle(cycle, 1)] * singles]
    return join_touching(pieces, parts)


def attach(groups: Sequence[list[RepeatedCycle]], unattached: Iterable[RepeatedCycle]) -> None:
    """Add each component of the unattached cycles to the first group that it touches."""
    reached = [set(visits_of(group)) for group in groups]
    for component in join_touching(unattached):
        touches = [not vertices.isdisjoint(visits_of(component)) for vertices in reached]
        groups[touches.index(True)].extend(component)
