"""An agent's tours as paths from node 0 back to it, through a graph of its states."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.allpairs.states import (
    Ints,
    States,
    alternating_pairs,
    pair_successors,
    strong_components,
)
from runway_seq.mvtsp.watch import Watch

Mask = NDArray[np.bool_]

_MAX_ALTERNATING = 2_000


@dataclass(frozen=True)
class Network:
    """An arc between two states is a visit to its head's city. Arcs at node 0 visit nothing.

    A closed tour ends with the `label` that it began with.
    """

    city: Ints  # for each node
    plain: int  # through the nodes below this, a closed tour is a closed walk
    tail: Ints
    head: Ints
    cost: Ints  # of a closed tour: twice the time, as a pair of states times two laps at once
    label: Ints

    def only(self, arcs: Mask) -> "Network":
        """With no more than these arcs, and none that is of no use without the others."""
        group = strong_components(len(self.city), self.tail[arcs], self.head[arcs])
        kept = arcs & (group[self.tail] == group[0]) & (group[self.head] == group[0])
        return replace(
            self,
            tail=self.tail[kept],
            head=self.head[kept],
            cost=self.cost[kept],
            label=self.label[kept],
        )


def open_network(states: States, may_idle: bool) -> Network:
    every = np.arange(len(states.last))
    ends = every[0 if may_idle else 1 :]
    return _network(
        states.last,
        len(every),
        [
            (every[:, None], states.successor, states.wait, 0),
            (-1, np.zeros(1, dtype=np.int64), 0, 0),
            (ends, -1, 0, 0),
        ],
    )


def closed_network(states: States, watch: Watch) -> Network:
    size = len(states.last)
    every = np.arange(1, size)
    pairs = alternating_pairs(states, watch)
    if pairs is None or len(pairs) > _MAX_ALTERNATING:
        # A relaxation that covers them all: the quickest lap, from any state to any other.
        pairs, labels, plain = np.zeros(0, dtype=np.int64), 0 * every, 0
    else:
        labels, plain = every, size
    first, second = np.divmod(pairs, size)
    nodes, onward = size + np.arange(len(pairs)), pair_successors(states, pairs)
    inside = np.isin(onward, pairs)
    tails = np.broadcast_to(nodes[:, None], onward.shape)[inside]
    two_laps = (states.wait[first] + states.wait[second])[inside]
    return _network(
        np.concatenate([states.last, states.last[first]]),
        plain,
        [
            (every[:, None], states.successor[1:], 2 * states.wait[1:], 0),
            (-1, every, 0, labels),
            (every, -1, 0, labels),
            # The earlier lap ends where the later one began.
            (tails, size + np.searchsorted(pairs, onward[inside]), two_laps, 0),
            (-1, nodes, 0, size + second),
            (nodes, -1, 0, size + first),
        ],
    )


def _network(city: Ints, plain: int, blocks: list[tuple[Ints | int, ...]]) -> Network:
    """From blocks of tails, heads, costs and labels, in which -1 is outside."""
    arcs = [np.reshape(np.broadcast_arrays(*block), (4, -1)) for block in blocks]
    tail, head, cost, label = np.concatenate(arcs, axis=1)
    return Network(np.append(-1, city), plain + 1, tail + 1, head + 1, cost, label)
