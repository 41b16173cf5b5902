"""Procedure 1: take shortcuts in a tour without writing it out."""

from collections.abc import Mapping, Sequence

from runway_seq.mvtsp.cycles import Bunch, euler_walk, visits_of


def shortcut(bunches: Sequence[Bunch], wanted: Mapping[int, int]) -> list[Bunch]:
    """Skip visits of connected bunches until each vertex has `wanted` of them.

    The first bunch returned is a closed walk that meets every other. Visits leave the repeated
    cycles before they leave the walk, which is what keeps the tour in one piece.
    """
    walk = euler_walk(bunches, bunches[0].cycle[0])
    rest = [Bunch(cycle, copies - 1) for cycle, copies in bunches if copies > 1]
    for vertex, visits in visits_of(bunches).items():
        rest, surplus = _skip_in_copies(rest, vertex, visits - wanted[vertex])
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
