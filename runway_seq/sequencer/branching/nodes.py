"""The state of the branching search: the path from the root to the node in hand."""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records, inline
from runway_seq.sequencer.model.arrays import Model

# What a node branches on, or why it does not.
FLIGHT, RUNWAY, ORDER, PLACE, CLOSURE, SOLVED, DEAD = range(7)
NODE = np.dtype(
    [
        *((name, np.int64) for name in ("choice", "flight", "other", "tried", "lags", "cost")),
        ("added", np.int64),  # the flights before this one have times
        ("assigned", np.int64),  # ... and these have runways
    ],
    align=True,
)


class Share(NamedTuple):
    """One of some parts of the tree, which can be searched side by side."""

    number: int = 0
    of: int = 1


class SearchTree(NamedTuple):
    """The path to the current node. Flight j is node j + 1 of the timing."""

    nodes: Records
    share: Share
    place: Ints  # [flight]: in the queue
    no_later: Ints  # [flight, other]
    defers_runways: bool  # until every flight has a time
    gap: Ints  # as in the model, with a last runway for flights that have none yet
    column: Ints  # [flight]: there
    earliest: Ints  # [flight], on its runway
    lags: Records
    time: Ints  # [depth, node]
    pressure: Ints  # [depth, lag]
    via: Ints
    runway: Ints
    optimum_from: Ints  # of this flight and the later ones alone


@inline
def gap_between(tree: SearchTree, leader: int, follower: int) -> int:
    return int(tree.gap[tree.column[leader], tree.column[follower]])


@inline
def share_a_queue(model: Model, one: int, other: int) -> bool:
    return bool(model.limits_places and model.flights[one].queue == model.flights[other].queue)
