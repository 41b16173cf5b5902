"""Sets up a tree: in which order it takes its decisions, and what it knows beforehand."""

import numpy as np

from runway_seq.sequencer.branching.nodes import NODE, SearchTree, Share
from runway_seq.sequencer.branching.timing import LAG
from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.model.arrays import Model

_ALIKE = 0.75


def plant(model: Model, order: Ints, share: Share) -> SearchTree:
    count = len(model.flights)
    depth = count * (2 * count + 2 + len(model.closures)) + 2
    lags = depth + count * (count + 5)
    return SearchTree(
        nodes=np.zeros(depth, NODE),
        share=share,
        place=order,
        no_later=np.ascontiguousarray(_no_later(model)[np.ix_(order, order)]),
        defers_runways=_runways_can_wait(model),
        gap=_gaps_with_any_runway(model),
        column=np.zeros(count, np.int64),
        earliest=np.zeros(count, np.int64),
        lags=np.zeros(lags, LAG),
        time=np.zeros((depth, count + 1), np.int64),
        pressure=np.zeros((depth, lags), np.int64),
        via=np.zeros(count + 1, np.int64),
        runway=np.zeros(count, np.int64),
        optimum_from=np.zeros(count + 1, np.int64),
    )


def dearest_first(model: Model) -> Ints:
    """By the room that a flight takes and the cost of moving it. Those added last matter least."""
    flights = model.flights
    rate = np.sqrt((flights["early_cost"] + 0.5) * (flights["late_cost"] + 0.5))
    by_runway = model.gap.reshape(model.runways, model.classes, model.runways, -1)
    gap = np.einsum("rkrc->kc", by_runway)[np.ix_(*[flights["wake_class"]] * 2)]
    return np.argsort(-rate * (gap + gap.T).sum(axis=0), kind="stable")


def _gaps_with_any_runway(model: Model) -> Ints:
    """`Model.gap` with one more runway, which stands for whichever needs the least."""
    gap = model.gap.reshape(model.runways, model.classes, model.runways, model.classes)
    for axis in (0, 2):
        gap = np.concatenate([gap, gap.min(axis=axis, keepdims=True)], axis=axis)
    return gap.reshape(len(model.gap) + model.classes, -1)


def _runways_can_wait(model: Model) -> bool:
    """Whether all runways hinder each other so alike that the times hardly depend on them."""
    gap = model.gap.reshape(model.runways, model.classes, model.runways, -1).mean(axis=(1, 3))
    across = gap[~np.eye(model.runways, dtype=bool)]
    return len(across) > 0 and bool(across.min() > _ALIKE * across.mean())


def _no_later(model: Model) -> Ints:
    """[flight, other]: 1 if some optimal plan lands the flight no later, for all such pairs."""
    flights, count = model.flights, len(model.flights)
    is_ahead = np.zeros((count, count), bool)
    for index, backs in enumerate(flights["ahead"]):
        is_ahead[index - backs[(backs > 0) & (backs <= index)], index] = True
    if model.limits_places:
        queue = flights["queue"]
        turn = np.where(queue, np.cumsum(queue), np.cumsum(1 - queue))
        is_clear = (turn + flights["may_lose"])[:, None] <= turn - flights["may_gain"]
        is_ahead |= np.triu(is_clear & (queue[:, None] == queue), 1)
    for middle in range(count):
        is_ahead |= is_ahead[:, [middle]] & is_ahead[[middle]]
    return is_ahead.astype(np.int64)
