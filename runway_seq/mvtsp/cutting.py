"""Open a closed tour, and cut a path into pieces of even cost, all without writing them out."""

from collections.abc import Iterator
from itertools import pairwise

from runway_seq.mvtsp.cycles import RepeatedCycle
from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.tour import Run, Tour, tour_of


def split(tour: Tour, visits: int) -> tuple[Tour, Tour]:
    """The path of the first so many visits, and the path of the others."""
    for place, (vertices, repeat) in enumerate(tour.runs):
        whole, part = divmod(visits, len(vertices))
        if whole < repeat:
            head = [*tour.runs[:place], Run(vertices, whole), Run(vertices[:part], 1)]
            tail = [Run(vertices[part:], 1), Run(vertices, repeat - whole - 1)]
            return tour_of(head, False), tour_of([*tail, *tour.runs[place + 1 :]], False)
        visits -= repeat * len(vertices)
    return Tour(tour.runs, False), Tour((), False)


def opened(tour: Tour, cost: Matrix) -> Tour:
    """The path that is left when a closed tour drops its dearest arc."""
    _, place = max(_arcs_by_place(tour, cost), default=(0, 0))
    head, tail = split(tour, place)
    return tour_of(tail.runs + head.runs, False)


def cut_at_dearest(paths: list[Tour], cost: Matrix, parts: int) -> list[Tour]:
    """Drop the dearest arcs of the paths until there are `parts` of them, or no arcs."""
    paths = [path for path in paths if path.runs]
    while len(paths) < parts:
        arcs = [
            (price, place, which)
            for which, path in enumerate(paths)
            for price, place in _arcs_by_place(path, cost)
            if place
        ]
        if not arcs:
            break
        _, place, which = max(arcs)
        paths[which : which + 1] = split(paths[which], place)
    return paths + [Tour((), False)] * (parts - len(paths))


def _arcs_by_place(tour: Tour, cost: Matrix) -> Iterator[tuple[int, int]]:
    """The cost of each distinct arc, with the number of visits before one use of it."""
    done = 0
    for place, (vertices, repeat) in enumerate(tour.runs):
        ahead = tour.runs[place - 1].vertices[-1]
        for step, (u, v) in enumerate(pairwise([ahead, *vertices * min(repeat, 2)])):
            yield cost[u][v], done + step
        done += repeat * len(vertices)


def cut_evenly(path: Tour, cost: Matrix, parts: int) -> list[Tour]:
    """Cut a path into `parts` so that the dearest is cheapest: at most an even share.

    A part is empty only if there are more parts than visits.
    """
    most = path.cost(cost) // parts
    least = max(0, most - max(map(max, cost)))
    while least < most:
        limit = (least + most) // 2
        if len(_cut_at(path, cost, limit, parts + 1)) <= parts:
            most = limit
        else:
            least = limit + 1
    pieces = _cut_at(path, cost, most, parts)
    while len(pieces) < parts:
        sizes = [piece.visits().total() for piece in pieces]
        place = sizes.index(max(sizes))
        pieces[place : place + 1] = split(pieces[place], (sizes[place] + 1) // 2)
    return pieces


def _cut_at(path: Tour, cost: Matrix, limit: int, most_pieces: int) -> list[Tour]:
    pieces: list[Tour] = []
    while path.runs and len(pieces) < most_pieces:
        piece, path = split(path, _visits_within(path, cost, limit))
        pieces.append(piece)
    return pieces


def _visits_within(path: Tour, cost: Matrix, limit: int) -> int:
    """How many visits from the start of the path cost no more than `limit`."""
    visits, last = 0, None
    for vertices, repeat in path.runs:
        lap = RepeatedCycle(vertices, 1).cost(cost)
        while repeat:
            for vertex in vertices:
                limit -= 0 if last is None else cost[last][vertex]
                if limit < 0:
                    return visits
                visits, last = visits + 1, vertex
            laps = min(repeat - 1, limit // lap) if lap else repeat - 1
            limit -= laps * lap
            visits += laps * len(vertices)
            repeat -= laps + 1
    return visits
