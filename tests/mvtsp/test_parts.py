"""The compact operations, against the same thing done written out."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice, pairwise, permutations, product

from runway_seq.mvtsp.cutting import cut_evenly, opened, split
from runway_seq.mvtsp.cycles import RepeatedCycle, arcs_of, decompose, visits_of
from runway_seq.mvtsp.exact.construct import apportion
from runway_seq.mvtsp.exact.packing import Effort, Stock, Sums, pack
from runway_seq.mvtsp.metric import asymmetry
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from runway_seq.mvtsp.transport import transport_cycles
from runway_seq.mvtsp.watch import Watch
from tests.mvtsp.brute import random_cost


def random_runs(rng):
    lengths = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
    return [Run(tuple(rng.choices(range(4), k=k)), rng.randint(1, 3)) for k in lengths]


def length(cost, visits):
    return sum(cost[u][v] for u, v in pairwise(visits))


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


def test_cycles_add_up_to_their_circulation():
    rng = random.Random(2)
    for _ in range(50):
        cycles = [tuple(rng.sample(range(6), rng.randint(1, 6))) for _ in range(5)]
        arcs = arcs_of(RepeatedCycle(cycle, rng.randint(1, 10**30)) for cycle in cycles)
        cycles = decompose(arcs)
        assert arcs_of(cycles) == arcs
        assert len(cycles) <= len(arcs)


def test_the_transport_is_the_best_assignment_at_any_scale():
    rng = random.Random(3)
    for _ in range(30):
        cost, requests = random_cost(rng, 3, "any"), [rng.randint(0, 2) for _ in range(3)]
        visits = [v for v, request in enumerate(requests) for _ in range(request)]
        cheapest = min(
            sum(cost[u][v] for u, v in zip(visits, nexts, strict=True))
            for nexts in permutations(visits)
        )
        scale = 10**29 + 1
        cycles = transport_cycles(cost, [request * scale for request in requests])
        assert sum(cycle.cost(cost) for cycle in cycles) == cheapest * scale
        assert visits_of(cycles) == Counter({v: r * scale for v, r in enumerate(requests)})


def test_asymmetry_is_the_worst_ratio_of_any_cycle():
    rng = random.Random(4)
    for _ in range(60):
        unit = rng.choice([1, 10**9])
        cost = [[rng.randint(1, 20) * unit for _ in range(4)] for _ in range(4)]
        rounds = [[*c, c[0]] for size in range(1, 5) for c in permutations(range(4), size)]
        assert asymmetry(cost) == max(
            Fraction(length(cost, c) + length(cost, c[::-1]), 2 * length(cost, c)) for c in rounds
        )


def test_apportioning_takes_the_lowest_terms():
    rng = random.Random(5)
    for _ in range(100):
        firsts, steps = rng.choices(range(20), k=3), rng.choices(range(1, 6), k=3)
        count = rng.randint(0, 15)
        terms = sorted((firsts[k] + i * steps[k], k) for k in range(3) for i in range(count))
        taken = Counter(k for _, k in terms[:count])
        assert apportion(firsts, steps, count) == [taken[k] for k in range(3)]


def test_large_subset_sums_keep_their_remainders():
    sums = Sums([(80, 10**20), (7, 2)])
    assert [sums.within(8 * 10**15 + extra) % 80 for extra in (6, 7, 79)] == [0, 7, 14]


def test_packing_finds_a_way_exactly_when_there_is_one():
    rng = random.Random(6)
    outcomes = Counter()
    for _ in range(300):
        stocks = [
            Stock(rng.randint(4, 13), rng.randint(1, 5), rng.choice([7, 7, 3, 5, 6, 1]))
            for _ in range(3)
        ]
        total = sum(stock.weight * stock.items for stock in stocks)
        room = [total // 3 + rng.randint(-2, 5) for _ in range(3)]
        loads = {(0, 0, 0)}
        for stock in stocks:
            for _ in range(stock.items):
                loads = {
                    (*load[:b], load[b] + stock.weight, *load[b + 1 :])
                    for load, b in product(loads, range(3))
                    if stock.bins >> b & 1 and load[b] + stock.weight <= room[b]
                }
        packed = pack(stocks, room, Effort(10**6, Watch()))
        outcomes[bool(loads)] += 1
        assert (packed is not None) == bool(loads)
        if packed:
            assert list(map(sum, packed)) == [stock.items for stock in stocks]
            pairs = list(zip(stocks, packed, strict=True))
            assert (
                tuple(sum(s.weight * shares[b] for s, shares in pairs) for b in range(3)) in loads
            )
    assert min(outcomes[True], outcomes[False]) > 50
