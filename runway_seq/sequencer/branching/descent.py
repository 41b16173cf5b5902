"""From a node to its next child: one more decision, and the cheapest times that keep it."""

from runway_seq.sequencer.branching.nodes import (
    CLOSURE,
    ORDER,
    PLACE,
    RUNWAY,
    SearchTree,
    gap_between,
)
from runway_seq.sequencer.branching.timing import RIGID, enforce
from runway_seq.sequencer.compiled import Ints, inline, subroutine
from runway_seq.sequencer.model.arrays import Model, copy, may_use, same_ready_row

# The tree is shared out by the runways of so many first flights.
_SHARED_BY = 5


@inline
def descend(model: Model, tree: SearchTree, first: int, depth: int, cutoff: int) -> bool:
    """Make the node's next child. False if it cannot beat `cutoff`, or mirrors a sibling."""
    node, child = tree.nodes[depth], tree.nodes[depth + 1]
    child.lags, child.tried, child.cost = node.lags, 0, node.cost
    child.added = max(node.added, node.flight + 1)
    child.assigned = node.assigned + (node.choice == RUNWAY)
    limit = cutoff - tree.optimum_from[child.added]
    copy(tree.time[depth], tree.time[depth + 1])
    copy(tree.pressure[depth], tree.pressure[depth + 1, : node.lags])
    if child.added > node.added:
        _add_flight(model, tree, depth + 1, node.flight)
    if node.choice == RUNWAY:
        if not _assign(model, tree, first, node.flight, node.tried - 1):
            return False
    elif node.choice == ORDER:
        leader, follower = (
            (node.flight, node.other) if node.tried == 1 else (node.other, node.flight)
        )
        if not _put_in_order(tree, depth + 1, leader, follower, limit):
            return False
    elif node.choice == PLACE:
        if not _put_in_place(tree, depth + 1, node.flight, node.other, node.tried == 1, limit):
            return False
    elif node.choice == CLOSURE and node.tried == 1:
        _require(tree, depth + 1, node.flight + 1, 0, 1 - model.closures[node.other, 0], limit)
    elif node.choice == CLOSURE:
        _require(tree, depth + 1, 0, node.flight + 1, model.closures[node.other, 1], limit)
    _keep_windows(model, tree, first, depth + 1, limit)
    return bool(child.cost < limit)


@inline
def _add_flight(model: Model, tree: SearchTree, depth: int, index: int) -> None:
    flight, node = model.flights[index], index + 1
    tree.time[depth, node] = flight.target
    _add_lag(tree, depth, 0, node, flight.target, flight.early_cost)
    _add_lag(tree, depth, node, 0, -flight.target, flight.late_cost)
    leave_unassigned(model, tree, index)


@inline
def leave_unassigned(model: Model, tree: SearchTree, index: int) -> None:
    flight = model.flights[index]
    tree.column[index], tree.earliest[index] = len(model.gap) + flight.wake_class, flight.earliest


@inline
def _assign(model: Model, tree: SearchTree, first: int, index: int, runway: int) -> bool:
    flight = model.flights[index]
    if not may_use(flight, runway) or _has_unused_twin(model, tree.runway[first:index], runway):
        return False
    tree.runway[index], tree.column[index] = runway, runway * model.classes + flight.wake_class
    tree.earliest[index] = max(flight.earliest, model.ready[tree.column[index]])
    return first > 0 or index != _SHARED_BY - 1 or _is_in_share(tree)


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


@inline
def _is_in_share(tree: SearchTree) -> bool:
    total = 0
    for runway in tree.runway[:_SHARED_BY]:
        total += runway
    return total % tree.share.of == tree.share.number


@inline
def _put_in_order(tree: SearchTree, depth: int, leader: int, follower: int, limit: int) -> bool:
    seconds = gap_between(tree, leader, follower)
    if tree.no_later[follower, leader]:
        # They can only share a second, and need this order for that only if the other has a gap.
        if seconds or not gap_between(tree, follower, leader):
            return False
        _require(tree, depth, follower + 1, leader + 1, 0, limit)
    _require(tree, depth, leader + 1, follower + 1, seconds, limit)
    return True


@inline
def _put_in_place(
    tree: SearchTree, depth: int, ahead: int, behind: int, stays_ahead: bool, limit: int
) -> bool:
    """Two flights of a queue. In a shared second they keep their places, whichever leads."""
    gap, reverse_gap = gap_between(tree, ahead, behind), gap_between(tree, behind, ahead)
    if stays_ahead:
        _require(tree, depth, ahead + 1, behind + 1, gap if reverse_gap else 0, limit)
    elif tree.no_later[ahead, behind]:
        return False
    else:
        _require(tree, depth, behind + 1, ahead + 1, max(reverse_gap, 1), limit)
    return True


@inline
def _keep_windows(model: Model, tree: SearchTree, first: int, depth: int, limit: int) -> None:
    """A window's edge gets its lag only once it is crossed, since each lag slows the timing."""
    node, index = tree.nodes[depth], first
    while index < node.added and node.cost < limit:
        time, latest = tree.time[depth, index + 1], model.flights[index].latest
        if time < tree.earliest[index]:
            _require(tree, depth, 0, index + 1, tree.earliest[index], limit)
            index = first
        elif time > latest:
            _require(tree, depth, index + 1, 0, -latest, limit)
            index = first
        else:
            index += 1


@inline
def _add_lag(
    tree: SearchTree, depth: int, first: int, second: int, seconds: int, rate: int
) -> None:
    node = tree.nodes[depth]
    lag = tree.lags[node.lags]
    lag.first, lag.second, lag.seconds, lag.rate = first, second, seconds, rate
    tree.pressure[depth, node.lags] = 0
    node.lags += 1


@subroutine
def _require(
    tree: SearchTree, depth: int, first: int, second: int, seconds: int, limit: int
) -> None:
    """Add a rigid lag and its cost. A node whose cost reaches `limit` has no valid times."""
    _add_lag(tree, depth, first, second, seconds, RIGID)
    node = tree.nodes[depth]
    lags, budget = tree.lags[: node.lags], max(0, limit - node.cost)
    node.cost += enforce(lags, tree.time[depth], tree.pressure[depth], tree.via, budget)
