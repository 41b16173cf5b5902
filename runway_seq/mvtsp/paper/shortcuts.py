"""Procedure 1: take shortcuts in a tour without writing it out."""

from collections.abc import Mapping, Sequence

from runway_seq.mvtsp.cycles import Bunch, euler_walk, visits_of


def shortcut(bunches: Sequence[Bunch], wanted: Mapping[int, int]) -> list[Bunch]:
    """Skip visits of connected bunches until each vertex has `wanted` of them.

    The first bunch returned is a closed walk that meets every other. Visits leave the repeated
    cycles before they leave the walk, which is what keeps the tour in one piece.
    """
    walk = euler_walk(bunches, bunches[0].cycle[0])
    spare = {vertex: visits - wanted[vertex] for vertex, visits in visits_of(bunches).items()}
    rest = []
    # Any surplus visits may go. After doubling, the best to lose are half of each cycle's copies.
    for cycle, copies in bunches:
        dropped = min(copies // 2, *(spare[vertex] for vertex in cycle))
        spare |= {vertex: spare[vertex] - dropped for vertex in cycle}
        if copies - dropped > 1:
            rest.append(Bunch(cycle, copies - dropped - 1))
    for vertex in spare:
        rest, surplus = _skip_in_copies(rest, vertex, spare[vertex])
        places = [place for place, other in enumerate(walk) if other == vertex]
        for place in places[::-1][:surplus]:
            del walk[place]
    return [Bunch(tuple(walk), 1), *rest]


def _skip_in_copies(bunches: list[Bunch], vertex: int, surplus: int) -> tuple[list[Bunch], int]:
    """Take the vertex out of up to `surplus` copies, and say how many are still to go."""
    result = []
    for cycle, copies in bunches:
        skipped = min(copies, surplus) if vertex in cycle else 0
        surplus -= skipped
        if copies > skipped:
            result.append(Bunch(cycle, copies - skipped))
        if skipped and len(cycle) > 1:
            result.append(Bunch(tuple(v for v in cycle if v != vertex), skipped))
    return result, surplus
