"""A second prover, for small blocks in which flights may land early on several runways.

There the label search must try every combination of early seconds. This one never lists times.
It adds the flights in queue order, branches on each one's runway and then on whatever rule the
cheapest times break, and lets `timing` find those times. It solves the last flight alone, then the
last two, and so on, so that the optimum of the flights not yet added bounds every node.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.branching.timing import LAG, RIGID, enforce, total_cost
from runway_seq.sequencer.compiled import Ints, Record, Records, entry_point, inline, subroutine
from runway_seq.sequencer.instance import Landings
from runway_seq.sequencer.model.arrays import (
    MAX_AHEAD,
    Model,
    copy,
    may_use,
    next_open,
    same_ready_row,
)
from runway_seq.sequencer.model.prepare import in_landing_order

# Past this, the label search always wins.
MAX_BRANCHING_FLIGHTS = 20

_RUNWAY, _ORDER, _CLOSURE, _SOLVED, _DEAD = range(5)
_NODE = np.dtype(
    [(name, np.int64) for name in ("choice", "flight", "other", "tried", "lags", "added")],
    align=True,
)


class SearchTree(NamedTuple):
    """The path to the current node. Flight j is node j + 1 of the timing."""

    nodes: Records
    lags: Records
    time: Ints  # [depth, node]
    pressure: Ints  # [depth, lag]
    via: Ints
    runway: Ints
    optimum_from: Ints  # of this flight and the later ones alone


def solve_by_branching(
    model: Model, cutoff: int, nodes: int, stop: Ints, plan: Records
) -> tuple[int, int]:
    """Look for a plan cheaper than `cutoff`, and write it to `plan` in landing order.

    Returns its cost, or `cutoff` if none was found, and a lower bound on every plan.
    Lags cannot say what a timetable does, so such a model is left to the label search.
    """
    if model.is_layered:
        return cutoff, 0
    tree, found = _plant(model), np.zeros((2, len(plan)), np.int64)
    for first in reversed(range(len(plan))):
        cost, nodes = branch(model, tree, first, cutoff, nodes, stop, found)
        if nodes:
            tree.optimum_from[first] = cost
        if not nodes or cost == cutoff:
            break
    if first == 0 and cost < cutoff:
        plan[:] = in_landing_order(model, Landings(*found))
        cutoff = cost
    return cutoff, int(tree.optimum_from.max())


def _plant(model: Model) -> SearchTree:
    count = len(model.flights)
    depth = count * (count + 1 + len(model.closures)) + 2
    lags = depth + count * (MAX_AHEAD + 4)
    return SearchTree(
        nodes=np.zeros(depth, _NODE),
        lags=np.zeros(lags, LAG),
        time=np.zeros((depth, count + 1), np.int64),
        pressure=np.zeros((depth, lags), np.int64),
        via=np.zeros(count + 1, np.int64),
        runway=np.zeros(count, np.int64),
        optimum_from=np.zeros(count + 1, np.int64),
    )


@entry_point
def branch(
    model: Model, tree: SearchTree, first: int, cutoff: int, budget: int, stop: Ints, found: Ints
) -> tuple[int, int]:
    """Look for a plan under `cutoff` for the flights from `first` on, in at most `budget` nodes.

    Writes runways and times to the rows of `found`. Returns its cost, or `cutoff`, and what is
    left of the budget: if anything is, there is no cheaper plan.
    """
    root = tree.nodes[0]
    root.choice, root.flight, root.added, root.tried, root.lags = _RUNWAY, first, first, 0, 0
    depth = 0
    while depth >= 0:
        node, child = tree.nodes[depth], tree.nodes[depth + 1]
        if node.tried == (model.runways if node.choice == _RUNWAY else 2):
            depth -= 1
            continue
        budget -= 1
        if budget <= 0 or stop[0]:
            return cutoff, 0
        node.tried += 1
        if not _descend(model, tree, first, depth):
            continue
        cost = total_cost(tree.lags[: child.lags], tree.time[depth + 1])
        if cost + tree.optimum_from[child.added] >= cutoff:
            continue
        _choose(model, tree, first, child, tree.time[depth + 1, 1:])
        if child.choice == _SOLVED:
            cutoff = cost
            copy(tree.runway, found[0])
            copy(tree.time[depth + 1, 1:], found[1])
        elif child.choice != _DEAD:
            depth += 1
    return cutoff, budget


@inline
def _descend(model: Model, tree: SearchTree, first: int, depth: int) -> bool:
    """Make the node's next child. False if it has no times, or is the mirror of a sibling."""
    node, child = tree.nodes[depth], tree.nodes[depth + 1]
    child.lags, child.added, child.tried = node.lags, node.added, 0
    copy(tree.time[depth], tree.time[depth + 1])
    copy(tree.pressure[depth], tree.pressure[depth + 1, : node.lags])
    if node.choice == _RUNWAY:
        child.added += 1
        return _add_flight(model, tree, first, depth + 1, node.flight, node.tried - 1)
    if node.choice == _ORDER:
        leader, follower = (
            (node.flight, node.other) if node.tried == 1 else (node.other, node.flight)
        )
        overtakes = leader > follower and _share_a_queue(model, leader, follower)
        seconds = max(_gap(model, tree, leader, follower), int(overtakes))
        return _require(tree, depth + 1, leader + 1, follower + 1, seconds, RIGID)
    shut, reopened = model.closures[node.other, 0], model.closures[node.other, 1]
    if node.tried == 1:
        return _require(tree, depth + 1, node.flight + 1, 0, 1 - shut, RIGID)
    return _require(tree, depth + 1, 0, node.flight + 1, reopened, RIGID)


@inline
def _add_flight(
    model: Model, tree: SearchTree, first: int, depth: int, index: int, runway: int
) -> bool:
    flight, node = model.flights[index], index + 1
    if not may_use(flight, runway) or _has_unused_twin(model, tree.runway[first:index], runway):
        return False
    tree.runway[index], tree.time[depth, node] = runway, flight.target
    _require(tree, depth, 0, node, flight.target, flight.early_cost)
    _require(tree, depth, node, 0, -flight.target, flight.late_cost)
    earliest = max(flight.earliest, model.ready[runway * model.classes + flight.wake_class])
    holds = _require(tree, depth, node, 0, -flight.latest, RIGID)
    holds = holds and _require(tree, depth, 0, node, earliest, RIGID)
    for slot in range(MAX_AHEAD):
        if 0 < flight.ahead[slot] <= index - first:
            holds = holds and _require(tree, depth, node - flight.ahead[slot], node, 0, RIGID)
    return holds


@inline
def _has_unused_twin(model: Model, used: Ints, runway: int) -> bool:
    in_use = 0
    for other in used:
        in_use |= 1 << other
    for other in range(runway):
        both_unused = not in_use & (1 << other | 1 << runway)
        if both_unused and same_ready_row(model, model.ready, other, runway):
            return True
    return False


@subroutine
def _require(
    tree: SearchTree, depth: int, first: int, second: int, seconds: int, rate: int
) -> bool:
    """Add a lag. One that is not rigid must hold already."""
    node = tree.nodes[depth]
    lag = tree.lags[node.lags]
    lag.first, lag.second, lag.seconds, lag.rate = first, second, seconds, rate
    node.lags += 1
    return enforce(tree.lags[: node.lags], tree.time[depth], tree.pressure[depth], tree.via)


@inline
def _share_a_queue(model: Model, one: int, other: int) -> bool:
    return bool(model.limits_places and model.flights[one].queue == model.flights[other].queue)


@inline
def _gap(model: Model, tree: SearchTree, leader: int, follower: int) -> int:
    column = tree.runway[leader] * model.classes + model.flights[leader].wake_class
    return int(
        model.gap[
            column, tree.runway[follower] * model.classes + model.flights[follower].wake_class
        ]
    )


@inline
def _choose(model: Model, tree: SearchTree, first: int, node: Record, time: Ints) -> None:
    """What to branch on: the worst overlap, a closure, the shift limit, or the next flight."""
    worst = 0
    for one in range(first, node.added):
        for other in range(first, one):
            apart = time[one] - time[other]
            overlap = min(
                _gap(model, tree, other, one) - apart, _gap(model, tree, one, other) + apart
            )
            if overlap > worst:
                worst, node.choice, node.flight, node.other = overlap, _ORDER, other, one
    if worst > 0:
        return
    for index in range(first, node.added):
        reopened = next_open(model, tree.runway[index], time[index])
        if reopened > time[index]:
            node.choice, node.flight, node.other = (
                _CLOSURE,
                index,
                model.closures_from[tree.runway[index]],
            )
            while model.closures[node.other, 1] != reopened:
                node.other += 1
            return
    for index in range(first, node.added if model.limits_places else first):
        shift = 0
        for other in range(first, node.added):
            if _share_a_queue(model, index, other):
                shift += int((time[other], other) < (time[index], index)) - int(other < index)
        if not -model.flights[index].may_gain <= shift <= model.flights[index].may_lose:
            _choose_rival(model, tree, first, node, time, index)
            return
    node.choice, node.flight = _RUNWAY if node.added < len(time) else _SOLVED, node.added


@inline
def _choose_rival(
    model: Model, tree: SearchTree, first: int, node: Record, time: Ints, index: int
) -> None:
    """A flight whose order with this misplaced one is still open; best, one that is out of turn."""
    node.choice = _DEAD
    for other in range(first, node.added):
        is_open = other != index and _share_a_queue(model, index, other)
        for entry in range(node.lags):
            lag = tree.lags[entry]
            is_open &= (min(lag.first, lag.second), max(lag.first, lag.second)) != (
                min(index, other) + 1,
                max(index, other) + 1,
            )
        if is_open:
            node.choice, node.flight, node.other = _ORDER, min(index, other), max(index, other)
            if time[node.other] < time[node.flight]:
                return
