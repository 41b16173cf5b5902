"""One agent's visits in order, in a size that does not depend on how many there are."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from runway_seq.mvtsp.cycles import OUTSIDE, Arc, RepeatedCycle, euler_walk, rotated
from runway_seq.mvtsp.instance import Matrix


class Run(NamedTuple):
    vertices: tuple[int, ...]
    repeat: int


@dataclass(frozen=True)
class Tour:
    """Runs of `(vertices, repeat)`, one after another. A closed tour then returns to its start.

    Iterating writes the visits out lazily. An idle agent's tour has no runs.
    """

    runs: tuple[Run, ...] = ()
    closed: bool = True

    def __iter__(self) -> Iterator[int]:
        for vertices, repeat in self.runs:
            for _ in range(repeat):
                yield from vertices

    def visits(self) -> Counter[int]:
        """How often each vertex is visited."""
        visits: Counter[int] = Counter()
        for vertices, repeat in self.runs:
            for vertex in vertices:
                visits[vertex] += repeat
        return visits

    def edges(self) -> Counter[Arc]:
        """How often each `(from, to)` is travelled."""
        edges: Counter[Arc] = Counter()
        for vertices, repeat in self.runs:
            for arc in pairwise(vertices):
                edges[arc] += repeat
            edges[vertices[-1], vertices[0]] += repeat - 1
        for before, after in pairwise(self.runs + self.runs[: self.closed]):
            edges[before.vertices[-1], after.vertices[0]] += 1
        return +edges

    def cost(self, cost: Matrix) -> int:
        return sum(cost[u][v] * count for (u, v), count in self.edges().items())


def tour_of(runs: Iterable[Run], closed: bool) -> Tour:
    """The same visits, tidied: neighbouring runs are joined where that reads shorter."""
    merged: list[Run] = []
    for vertices, repeat in runs:
        parts = [Run((v,), 1) for v in vertices] if repeat == 1 else [Run(vertices, repeat)]
        for part in parts if vertices and repeat else []:
            if merged and merged[-1].vertices == part.vertices:
                part = Run(part.vertices, part.repeat + merged.pop().repeat)
            merged.append(part)
    tidy: list[Run] = []
    for once, group in groupby(merged, key=lambda run: run.repeat == 1):
        parts = list(group)
        tidy += [Run(tuple(run.vertices[0] for run in parts), 1)] if once else parts
    return Tour(tuple(tidy), closed)


def along(walk: Sequence[int], cycles: Iterable[RepeatedCycle], closed: bool = True) -> Tour:
    """Follow the walk, and go round each cycle where the walk first meets it."""
    waiting, runs = list(cycles), []
    for vertex in walk:
        runs += [Run(rotated(c, vertex), copies) for c, copies in waiting if vertex in c]
        waiting = [cycle for cycle in waiting if vertex not in cycle.vertices]
        runs.append(Run((vertex,), 1))
    return tour_of(runs, closed)


def through(cycles: Sequence[RepeatedCycle], start: int | None = None) -> Tour:
    """The tour along connected cycles. From `OUTSIDE` it is an open path."""
    closed = start != OUTSIDE
    if not cycles:
        return Tour((), closed)
    walk = euler_walk(cycles, cycles[0].vertices[0] if start is None else start)
    rest = [RepeatedCycle(cycle, copies - 1) for cycle, copies in cycles if copies > 1]
    return along(walk if closed else walk[1:], rest, closed)


def renamed(tour: Tour, names: Sequence[int] | Mapping[int, int]) -> Tour:
    runs = (Run(tuple(names[v] for v in vertices), repeat) for vertices, repeat in tour.runs)
    return Tour(tuple(runs), tour.closed)
