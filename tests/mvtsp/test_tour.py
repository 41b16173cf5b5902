"""Compact tours and their cutting, against the same thing done written out."""

import random
from collections import Counter
from itertools import combinations, islice, pairwise

from runway_seq.mvtsp.cutting import cut_evenly, opened, split
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from tests.mvtsp.brute import length, random_cost


def random_runs(rng):
    lengths = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
    return [Run(tuple(rng.choices(range(4), k=k)), rng.randint(1, 3)) for k in lengths]


def test_a_tour_is_written_out_lazily():
    tour = Tour((Run((7,), 1), Run((1, 2), 10**30)))
    assert list(islice(tour, 4)) == [7, 1, 2, 1]
    assert tour.edges() == {(7, 1): 1, (1, 2): 10**30, (2, 1): 10**30 - 1, (2, 7): 1}


def test_tidying_splitting_and_opening_keep_the_visits():
    rng = random.Random(0)
    for _ in range(200):
        runs, cost = random_runs(rng), random_cost(rng, 4, "any")
        visits = [v for vertices, repeat in runs for v in vertices * repeat]
        tour, place = tour_of(runs, closed=True), rng.randint(0, len(visits))
        arcs = list(pairwise(visits + visits[:1]))
        assert list(tour) == visits
        assert tour.edges() == Counter(arcs)
        assert list(map(list, split(tour, place))) == [visits[:place], visits[place:]]
        assert opened(tour, cost).cost(cost) == tour.cost(cost) - max(cost[u][v] for u, v in arcs)


def test_an_even_cut_is_the_best_cut():
    rng = random.Random(1)
    for _ in range(150):
        path, cost = tour_of(random_runs(rng), closed=False), random_cost(rng, 4, "any")
        visits = list(path)
        parts = rng.randint(1, min(3, len(visits)))
        pieces = cut_evenly(path, cost, parts)
        assert [v for piece in pieces for v in piece] == visits
        assert [bool(piece.runs) for piece in pieces] == [True] * parts
        assert max(piece.cost(cost) for piece in pieces) == min(
            max(length(cost, visits[a:b]) for a, b in pairwise([0, *cuts, len(visits)]))
            for cuts in combinations(range(1, len(visits)), parts - 1)
        )
