"""What matters of an agent's past: its last city, and the wait still owed to each city.

Few such states can be reached. Between them only neighbours count, so all pairs are spaced by an
ordinary walk, whose visits are counted by groups of states.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.exact.routing import Agent
from runway_seq.mvtsp.watch import Watch

Ints = NDArray[np.int64]

_MAX_PAIRS = 400_000
_WORD_LENGTHS = 3


class States(NamedTuple):
    """State 0 is the start. Columns are the agent's `cities`."""

    cities: Ints
    last: Ints  # the city just visited; -1 at the start
    wait: Ints
    successor: Ints
    complete: bool  # if not, some waits are forgotten, and a walk may cost less than in truth


def explore(agent: Agent, most: int, watch: Watch) -> States:
    """The states nearest to the start: at most so many, and one for each city."""
    cities = np.array(sorted(agent.cities), dtype=np.int64)
    gaps = np.array(agent.cost, dtype=np.int64)[np.ix_(cities, cities)]
    waits = [np.array(agent.start, dtype=np.int64)[cities], *gaps]
    last = [-1, *range(len(cities))]
    number = {(city, row.tobytes()): 1 + city for city, row in enumerate(gaps)}
    successor = []
    for now in waits:
        watch.check()
        for city, then in enumerate(np.maximum(now - now[:, None], gaps)):
            key = city, then.tobytes()
            if key not in number and len(waits) < most:
                number[key] = len(waits)
                waits.append(then)
                last.append(city)
            successor.append(number.get(key, -1))
    wait, lasts = np.array(waits), np.array(last)
    table = np.array(successor, dtype=np.int64).reshape(wait.shape)
    complete = bool((table >= 0).all())
    _forget(table, wait, lasts, gaps, watch)
    return States(cities, np.append(cities, -1)[lasts], wait, table, complete)


def _forget(successor: Ints, wait: Ints, last: Ints, gaps: Ints, watch: Watch) -> None:
    """Let the strictest known state that owes no more stand in for each missing one."""
    for city in np.flatnonzero((successor < 0).any(axis=0)):
        known = np.flatnonzero(last == city)
        known = known[np.argsort(-wait[known].sum(axis=1), kind="stable")]
        known_waits = wait[known]
        for state in np.flatnonzero(successor[:, city] < 0):
            watch.check()
            owed = np.maximum(wait[state] - wait[state, city], gaps[city])
            successor[state, city] = known[(known_waits <= owed).all(axis=1).argmax()]


def alternating_pairs(states: States, watch: Watch) -> Ints | None:
    """The states that two successive laps of one closed tour can be in at the same place, for ever.

    Most tours are timed alike on every lap, and are closed walks over the states. The others
    take turns between two or more timings. Pairs are `first * states + second`; None if there
    are too many to tell.
    """
    size = len(states.last)
    pairs = _pairs_after_the_same_visits(states, watch)
    if pairs is None:
        return None
    onward = pair_successors(states, pairs)
    tails, columns = np.nonzero(np.isin(onward, pairs))
    group = strong_components(len(pairs), tails, np.searchsorted(pairs, onward[tails, columns]))
    recurs = np.bincount(group)[group] > 1  # a pair that stands alone takes no turns
    pairs, group = pairs[recurs], group[recurs]
    # Lap after lap the pairs are (a, b), (b, c) ... (z, a): a cycle, and all of one group.
    ends = np.concatenate([group * size + pairs // size, group * size + pairs % size])
    firsts, seconds = np.unique(ends, return_inverse=True)[1].reshape(2, -1)
    chain = strong_components(len(ends), firsts, seconds)
    on_a_cycle: Ints = pairs[chain[firsts] == chain[seconds]]
    return on_a_cycle


def pair_successors(states: States, pairs: Ints) -> Ints:
    first, second = np.divmod(pairs, len(states.last))
    onward: Ints = states.successor[first] * len(states.last) + states.successor[second]
    return onward


def _pairs_after_the_same_visits(states: States, watch: Watch) -> Ints | None:
    size = len(states.last)
    groups = [np.arange(size)]
    for _ in range(_WORD_LENGTHS):
        images = {}
        for group in groups:
            watch.check()
            for column in states.successor[group].T:
                if len(image := np.unique(column)) > 1:
                    images[image.tobytes()] = image
        groups = list(images.values())
        if sum(len(group) ** 2 for group in groups) <= _MAX_PAIRS:
            every = [(group[:, None] * size + group).ravel() for group in groups]
            pairs = np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *every]))
            return np.asarray(pairs[pairs // size != pairs % size])
    return None


def strong_components(size: int, tails: Ints, heads: Ints) -> Ints:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not size:
        return np.zeros(0, dtype=np.int64)
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.int64)
