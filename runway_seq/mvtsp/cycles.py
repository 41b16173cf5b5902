"""Directed multigraphs as arc counts, and their decomposition into cycles."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from runway_seq.mvtsp.instance import Matrix

Arc = tuple[int, int]
Arcs = Mapping[Arc, int]

# An open path is handled as a cycle through this extra vertex.
OUTSIDE = -1


class Bunch(NamedTuple):
    """Copies of one simple cycle. A cycle of one vertex is a loop."""

    cycle: tuple[int, ...]
    copies: int

    def cost(self, cost: Matrix) -> int:
        return self.copies * sum(cost[u][v] for u, v in around(self.cycle))


def around(cycle: Sequence[int]) -> Iterator[Arc]:
    return zip(cycle, [*cycle[1:], *cycle[:1]], strict=True)


def rotated(cycle: Sequence[int], first: int) -> tuple[int, ...]:
    place = cycle.index(first)
    return (*cycle[place:], *cycle[:place])


def arcs_of(bunches: Iterable[Bunch]) -> Counter[Arc]:
    arcs: Counter[Arc] = Counter()
    for cycle, copies in bunches:
        for arc in around(cycle):
            arcs[arc] += copies
    return arcs


def visits_of(bunches: Iterable[Bunch]) -> Counter[int]:
    visits: Counter[int] = Counter()
    for cycle, copies in bunches:
        for vertex in cycle:
            visits[vertex] += copies
    return visits


def decompose(arcs: Arcs) -> list[Bunch]:
    """Split a circulation into bunches. Each uses up an arc, so counts do not affect the time."""
    leaving: dict[int, dict[int, int]] = defaultdict(dict)
    for (u, v), count in sorted(arcs.items()):
        if count:
            leaving[u][v] = count
    bunches = []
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
            bunches.append(Bunch(cycle, copies))
    return bunches


def euler_walk(bunches: Sequence[Bunch], start: int) -> list[int]:
    """A closed walk from `start` along one copy of each cycle. They must hang together."""
    leaving: dict[int, list[int]] = defaultdict(list)
    for cycle, _ in bunches:
        for u, v in around(cycle):
            leaving[u].append(v)
    stack, walk = [start], []
    while stack:
        if leaving[stack[-1]]:
            stack.append(leaving[stack[-1]].pop())
        else:
            walk.append(stack.pop())
    return walk[:0:-1]


def join_touching(bunches: Iterable[Bunch], at_least: int = 0) -> list[list[Bunch]]:
    """Join bunches that share a vertex into components, but leave `at_least` groups."""
    groups = {place: [bunch] for place, bunch in enumerate(bunches)}
    joined_to = list(groups)
    holder: dict[int, int] = {}

    def group_of(place: int) -> int:
        while joined_to[place] != place:
            place = joined_to[place]
        return place

    for place, cycle in [(place, group[0].cycle) for place, group in groups.items()]:
        for vertex in cycle:
            old, new = group_of(holder.setdefault(vertex, place)), group_of(place)
            if old != new and len(groups) > at_least:
                groups[old] += groups.pop(new)
                joined_to[new] = old
    return list(groups.values())


def split_into(bunches: Iterable[Bunch], parts: int) -> list[list[Bunch]]:
    """Connected groups, as near to `parts` in number as the bunches allow."""
    pieces = []
    spare = parts
    for cycle, copies in bunches:
        singles = min(copies - 1, spare)
        spare -= singles
        pieces += [Bunch(cycle, copies - singles), *[Bunch(cycle, 1)] * singles]
    return join_touching(pieces, parts)


def attach(groups: Sequence[list[Bunch]], loose: Iterable[Bunch]) -> None:
    """Add each component of the loose bunches to the first group that it touches."""
    reached = [set(visits_of(group)) for group in groups]
    for component in join_touching(loose):
        touches = [not vertices.isdisjoint(visits_of(component)) for vertices in reached]
        groups[touches.index(True)].extend(component)
