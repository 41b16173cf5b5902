"""Which flights can affect each other, and which do in a given plan."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.instance import NEVER, Bools, Instance, Landings
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.model.timetable import RULES, START

# The two queues start as two parts if they have separate runways for this share of the flights.
_LEAST_SHARE_APART = 0.25


def connected(count: int, pairs: Iterable[Sequence[int]]) -> list[list[int]]:
    """The connected components of a graph. Loading networkx takes longer than most proofs."""
    groups = [[node] for node in range(count)]
    for one, other in pairs:
        if groups[one] is not groups[other]:
            smaller, larger = sorted((groups[one], groups[other]), key=len)
            larger += smaller
            for node in smaller:
                groups[node] = larger
    return [group for node, group in enumerate(groups) if group[0] == node]


def split(instance: Instance) -> list[Ints]:
    """Parts that share no runway, gap or shift limit, and queues that only do at times."""
    runways = len(instance.closures_s)
    if runways == 1:
        return [np.arange(len(instance))]
    may_use = instance.runways[:, None] >> np.arange(runways) & 1 > 0
    is_linked = _spaced(instance, may_use, may_use) | (may_use.T @ may_use)
    for queue in instance.queues() if instance.places is not None else ():
        is_used = may_use[queue].sum(axis=0) > 0
        is_linked |= np.outer(is_used, is_used)
    parts = []
    for group in connected(runways, np.argwhere(is_linked).tolist()):
        if len(flights := np.flatnonzero(may_use[:, group].any(axis=1))):
            parts += _by_queue(instance, flights, may_use)
    return parts


def _spaced(instance: Instance, leaders: Bools, followers: Bools) -> Bools:
    """[runway, runway]: whether a gap ever binds, given which flights may be on which runways."""
    of_class = instance.wake_class[:, None] == np.arange(instance.ready_s.shape[1])
    binds = instance.gap_s > 0
    for runway, own in enumerate(instance.rule_sets):
        if own is not None:
            binds[:, :, runway] = (own.gap_s > 0).any(axis=0)
    binds &= (leaders.T @ of_class)[:, :, None, None] & (followers.T @ of_class)
    return np.asarray(binds.any(axis=(1, 3)))


def _by_queue(instance: Instance, flights: Ints, may_use: Bools) -> list[Ints]:
    if instance.queue is None or not instance.periods:
        return [flights]
    queues = [flights[instance.queue[flights] == queue] for queue in (0, 1)]
    if not all(map(len, queues)):
        return [flights]
    sides = [may_use & np.isin(np.arange(len(instance)), queue)[:, None] for queue in queues]
    is_linked = _spaced(instance, *sides) | _spaced(instance, *sides[::-1]).T
    first, second = (_is_admitted(instance, queue, instance.target_s[flights]) for queue in queues)
    are_apart = ~((first @ is_linked) & second).any(axis=1)
    return queues if are_apart.mean() >= _LEAST_SHARE_APART else [flights]


def _is_admitted(instance: Instance, flights: Ints, time_s: Ints) -> Bools:
    """[time, runway]: whether the runway then admits the class of any of these flights."""
    classes = np.unique(instance.wake_class[flights])
    is_admitted = np.ones((len(time_s), len(instance.closures_s)), bool)
    for runway, own in enumerate(instance.rule_sets):
        if own is not None:
            rules = own.rules[np.searchsorted(own.start_s, time_s, "right") - 1]
            is_admitted[:, runway] = own.ready_s[:, classes].min(axis=1)[rules] < NEVER
    return is_admitted


def clashes(instance: Instance, model: Model, landings: Landings, owner: Ints) -> Ints:
    """Pairs of owners whose flights are too close, or out of their queue's order."""
    pairs = [np.zeros((0, 2), np.int64), *_too_close(model, landings, owner)]
    for queue in instance.queues() if instance.places is not None else ():
        # An owner holds a stretch of the queue, and must be merged with all that it passes.
        order = np.argsort(landings.time_s[queue], kind="stable")
        is_passed = np.maximum.accumulate(order)[:-1] > np.arange(len(queue) - 1)
        pairs.append(np.stack([owner[queue[:-1]], owner[queue[1:]]], axis=1)[is_passed])
    found = np.unique(np.concatenate(pairs), axis=0)
    apart: Ints = found[found[:, 0] != found[:, 1]]
    return apart


def groups_to_merge(instance: Instance, owner: Ints, pairs: Ints) -> list[list[int]]:
    """The owners that the pairs connect; under a shift limit, with all between them in a queue."""
    count, links = int(owner.max()) + 1, pairs.tolist()
    while True:
        groups, known = connected(count, links), len(links)
        number = {member: index for index, group in enumerate(groups) for member in group}
        for queue in instance.queues() if instance.places is not None else ():
            owners = list(dict.fromkeys(owner[queue].tolist()))
            last = {number[member]: place for place, member in enumerate(owners)}
            until = 0
            for place, (one, other) in enumerate(pairwise(owners)):
                until = max(until, last[number[one]])
                if place < until and number[one] != number[other]:
                    links.append([one, other])
        if len(links) == known:
            return groups


def _too_close(model: Model, landings: Landings, owner: Ints) -> Iterable[Ints]:
    table, order = model.timetable, np.argsort(landings.time_s, kind="stable")
    order = order[landings.time_s[order] < NEVER]
    runway, time, owner = landings.runway[order], landings.time_s[order], owner[order]
    wake_class = model.flights["wake_class"][order]
    column, rules = runway * model.classes + wake_class, np.empty_like(order)
    for number in range(model.runways):
        own, is_here = table.periods[slice(*table.periods_from[number:][:2])], runway == number
        rules[is_here] = own[np.searchsorted(own[:, START], time[is_here], "right") - 1, RULES]
    first = second = np.arange(len(order))
    while len(first):
        is_near = second + 1 < len(order)
        is_near[is_near] = time[second[is_near] + 1] - time[first[is_near]] < model.longest_gap
        first, second = first[is_near], second[is_near] + 1
        apart = time[second] - time[first]
        is_short = apart < table.gap[rules[second], column[first], wake_class[second]]
        is_short &= (apart > 0) | (table.gap[rules[first], column[second], wake_class[first]] > 0)
        yield np.stack([owner[first], owner[second]], axis=1)[is_short]
