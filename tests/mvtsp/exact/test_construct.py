"""Sharing visits out, against the same thing done one by one."""

import random
from collections import Counter

from runway_seq.mvtsp.exact.construct import apportion


def test_apportioning_takes_the_lowest_terms():
    rng = random.Random(5)
    for _ in range(100):
        firsts, steps = rng.choices(range(20), k=3), rng.choices(range(1, 6), k=3)
        count = rng.randint(0, 15)
        terms = sorted((firsts[k] + i * steps[k], k) for k in range(3) for i in range(count))
        taken = Counter(k for _, k in terms[:count])
        assert apportion(firsts, steps, count) == [taken[k] for k in range(3)]
