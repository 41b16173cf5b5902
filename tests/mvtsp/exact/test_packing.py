"""Bin packing, against every way to pack."""

import random
from collections import Counter
from itertools import product

from runway_seq.mvtsp.exact.packing import Effort, Stock, Sums, pack
from runway_seq.mvtsp.watch import Watch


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
