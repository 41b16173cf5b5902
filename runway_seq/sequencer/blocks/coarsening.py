"""A block's *coarse copy*: classes that hardly differ in effect become one, with their least gaps.

Every plan for the block is one for the copy, so the copy's bound is a bound for the block. Within a
class the order is mostly known, so the copy has far fewer labels. Under a stagger, for example,
all the medium classes follow each other alike.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np

from runway_seq.sequencer.blocks.joining import land_in_order
from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.instance import Instance, Landings, Pruning, with_gaps
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model, in_landing_order

# The share of the gap that could be given away, were all the classes to become one.
_GIVEN_AWAY = 0.1
_MOST_TRIALS = 30
# With fewer of the flights in new classes, the copy is nearly as hard as the block.
_LEAST_MERGED = 0.1


def coarse_copy(instance: Instance, plan: Landings, gap: int) -> Instance | None:
    """None if no copy is worth solving. `gap` is how far the plan is from its bound.

    A merger is judged by what the plan would save through it, for each flight that changes class.
    """
    counts = np.bincount(instance.wake_class, minlength=instance.ready_s.shape[1])
    by_count = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist()
    kinds = _kinds(instance)
    pairs = [(one, other) for one, other in combinations(by_count, 2) if kinds[one] == kinds[other]]
    allowance = _GIVEN_AWAY * gap / max(1, len(instance) - counts.max())
    joins, cost = np.arange(len(counts)), _cost_in_order(instance, plan)
    for larger, smaller in sorted(pairs, key=lambda pair: -counts[pair[1]])[:_MOST_TRIALS]:
        if joins[larger] == larger and joins[smaller] == smaller:
            trial = np.where(joins == smaller, larger, joins)
            less = _cost_in_order(joined(instance, trial), plan)
            if cost - less <= allowance * counts[smaller]:
                joins, cost = trial, less
    is_merged = joins[instance.wake_class] != instance.wake_class
    return joined(instance, joins) if is_merged.mean() >= _LEAST_MERGED else None


def joined(instance: Instance, joins: Ints) -> Instance:
    """With each class in the one that `joins` names for it, which is of its kind."""

    def least(gap_s: Ints) -> Ints:
        """Of [runway, leader's class, ..., follower's class]."""
        gap_s = gap_s.copy()
        for own in np.flatnonzero(joins != np.arange(len(joins))):
            gap_s[:, joins[own]] = gap_s[:, [joins[own], own]].min(axis=1)
            gap_s[..., joins[own]] = gap_s[..., [joins[own], own]].min(axis=-1)
        return gap_s

    return replace(
        instance,
        wake_class=joins[instance.wake_class],
        gap_s=least(instance.gap_s),
        periods=with_gaps(instance.periods, least),
    )


def _kinds(instance: Instance) -> list[bytes]:
    """Classes of one kind are in one queue, and are admitted to each runway at the same times."""
    queue = np.zeros((1, instance.ready_s.shape[1]), np.int64)
    queue[0, instance.wake_class] = 0 if instance.queue is None else instance.queue
    tables = [instance.ready_s, *(own.ready_s for own in instance.rule_sets if own)]
    ready_s = np.concatenate(tables).clip(instance.earliest_s.min())
    return [column.tobytes() for column in np.concatenate([queue, ready_s]).T]


def _cost_in_order(instance: Instance, plan: Landings) -> int:
    """Of the plan's order under these gaps: on its own runways, or else each on the soonest."""
    model = build_model(instance, Pruning(precedence=False))
    order = in_landing_order(model, plan)["flight"]
    flights, costs = model.flights[order], []
    flights["target"] = np.minimum(flights["target"], plan.time_s[order])
    for runways in (flights["runways"].copy(), 1 << plan.runway[order]):
        flights["runways"], landings = runways, np.zeros(len(order), LANDING)
        land_in_order(model._replace(flights=flights), landings, model.ready.copy())
        time_s = landings["time"][np.argsort(order)].clip(max=model.flights["latest"])
        costs.append(int(instance.costs(time_s).sum()))
    return min(costs)
