import numba
import numpy as np
import pytest

from runway_seq.sequencer.machine_code.vectors import (
    WIDTH,
    any_less,
    if_less,
    load,
    places,
    prefetch,
    store,
    total,
)


def reckon(values, into, limit):
    prefetch(values, 0)
    one, other = load(values, 1), load(into, 2)
    mixed = if_less(places(), 5, 2 * one - other, 0.5 + one * other)
    store(into, 3, mixed)
    return total(mixed), any_less(limit, mixed), float(if_less(limit, 0, 1, 2.5))


compiled = numba.njit(reckon)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("limit", [-1.0, 99.0])
def test_machine_code_gives_what_numpy_does(kind, limit):
    values, into = np.random.default_rng(1).normal(size=(2, WIDTH + 4))
    ours, theirs = into.astype(kind), into.astype(kind)
    assert compiled(values, ours, limit) == reckon(values, theirs, limit)
    assert ours.tolist() == theirs.tolist() != into.astype(kind).tolist()
