"""Procedure 1: take shortcuts in a tour without writing it out."""

from collections.abc import Mapping, Sequence

from runway_seq.mvtsp.cycles import RepeatedCycle, euler_walk, visits_of


def shortcut(cycles: Sequence[RepeatedCycle], wanted: Mapping[int, int]) -> list[RepeatedCycle]:
    """Skip visits of connected cycles until each vertex has `wanted` of them.

    The first cycle returned is a closed walk that meets every other. Visits leave the repeated
    cycles before they leave the walk, which is what keeps the tour in one piece.
    """
    walk = euler_walk(cycles, cycles[0].vertices[0])
    spare = {vertex: visits - wanted[vertex] for vertex, visits in visits_of(cycles).items()}
    rest = []
    # Any surplus visits may go. After doubling, the best to lose are half of each cycle's copies.
    for cycle, copies in cycles:
        dropped = min(copies // 2, *(spare[vertex] for vertex in cycle))
        spare |= {vertex: spare[vertex] - dropped for vertex in cycle}
        if copies - dropped > 1:
            rest.append(RepeatedCycle(cycle, copies - dropped - 1))
    for vertex in spare:
        rest, surplus = _skip_in_copies(rest, vertex, spare[vertex])
        places = [place for place, other in enumerate(walk) if other == vertex]
        for place in places[::-1][:surplus]:
            del walk[place]
    return [RepeatedCycle(tuple(walk), 1), *rest]


def _skip_in_copies(
    cycles: list[RepeatedCycle], vertex: int, surplus: int
) -> tuple[list[RepeatedCycle], int]:
    """Take the vertex out of up to `surplus` copies, and say how many are still to go."""
    result = []
    for cycle, copies in cycles:
        skipped = min(copies, surplus) if vertex in cycle else 0
        surplus -= skipped
        if copies > skipped:
            result.append(RepeatedCycle(cycle, copies - skipped))
        if skipped and len(cycle) > 1:
            result.append(RepeatedCycle(tuple(v for v in cycle if v != vertex), skipped))
    return result, surplus
