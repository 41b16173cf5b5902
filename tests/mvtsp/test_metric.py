"""The closure and the asymmetry, against every walk."""

import random
from fractions import Fraction
from itertools import permutations

from runway_seq.mvtsp.metric import asymmetry, closure
from tests.mvtsp.brute import length


def test_asymmetry_is_the_worst_ratio_of_any_cycle():
    rng = random.Random(4)
    for _ in range(60):
        unit = rng.choice([1, 10**9])
        cost = [[rng.randint(1, 20) * unit for _ in range(4)] for _ in range(4)]
        rounds = [[*c, c[0]] for size in range(1, 5) for c in permutations(range(4), size)]
        assert asymmetry(cost) == max(
            Fraction(length(cost, c) + length(cost, c[::-1]), 2 * length(cost, c)) for c in rounds
        )


def test_the_closure_keeps_free_arcs_dear_arcs_and_loops():
    rng = random.Random(7)
    for _ in range(40):
        size = rng.randint(1, 4)
        cost = [rng.choices([0, 1, 5, 10**12 - 1, 10**12], k=size) for _ in range(size)]
        ways = [way for stops in range(size) for way in permutations(range(size), stops)]
        assert closure(cost) == [
            [min(length(cost, [u, *way, v]) for way in ways) for v in range(size)]
            for u in range(size)
        ]
