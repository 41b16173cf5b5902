"""What a node branches on: a rule that its times break, or else the next flight or runway."""

from runway_seq.sequencer.branching.nodes import (
    CLOSURE,
    DEAD,
    FLIGHT,
    ORDER,
    PLACE,
    RUNWAY,
    SOLVED,
    SearchTree,
    gap_between,
    share_a_queue,
)
from runway_seq.sequencer.compiled import Ints, Record, inline
from runway_seq.sequencer.model.arrays import Model, next_open


@inline
def choose(model: Model, tree: SearchTree, first: int, node: Record, time: Ints) -> None:
    """The worst overlap comes first, then a closure, then the shift limit."""
    worst = 0
    for one in range(first, node.added):
        for other in range(first, one):
            apart = time[one] - time[other]
            ahead, behind = (
                gap_between(tree, other, one) - apart,
                gap_between(tree, one, other) + apart,
            )
            overlap = min(ahead, behind)
            overlap = ahead if tree.no_later[other, one] & (apart < 0) else overlap
            overlap = behind if tree.no_later[one, other] & (apart > 0) else overlap
            if overlap > worst:
                # The order that is nearer to holding is tried first.
                node.flight, node.other = (other, one) if ahead <= behind else (one, other)
                worst, node.choice = overlap, ORDER
    if worst > 0:
        return
    for index in range(first, node.assigned):
        reopened = next_open(model, tree.runway[index], time[index])
        if reopened > time[index]:
            node.choice, node.flight, node.other = (
                CLOSURE,
                index,
                model.closures_from[tree.runway[index]],
            )
            while model.closures[node.other, 1] != reopened:
                node.other += 1
            return
    for index in range(first, node.added if model.limits_places else first):
        shift = 0
        for other in range(first, node.added):
            if share_a_queue(model, index, other):
                is_ahead = tree.place[other] < tree.place[index]
                shift += int(time[other] < time[index] + is_ahead) - int(is_ahead)
        if not -model.flights[index].may_gain <= shift <= model.flights[index].may_lose:
            _choose_rival(model, tree, first, node, time, index)
            return
    if tree.defers_runways and node.added < len(time):
        node.choice, node.flight = FLIGHT, node.added
    else:
        node.choice, node.flight = RUNWAY if node.assigned < len(time) else SOLVED, node.assigned


@inline
def _choose_rival(
    model: Model, tree: SearchTree, first: int, node: Record, time: Ints, index: int
) -> None:
    """A flight whose order with this misplaced one is still open; best, one that is out of turn."""
    node.choice = DEAD
    for other in range(first, node.added):
        is_ahead = tree.place[other] < tree.place[index]
        ahead, behind = (other, index) if is_ahead else (index, other)
        is_open = other != index and share_a_queue(model, index, other)
        for lag in tree.lags[: node.lags]:
            stays_ahead = lag.first == ahead + 1 and lag.second == behind + 1
            is_overtaken = lag.first == behind + 1 and lag.second == ahead + 1 and lag.seconds > 0
            is_open &= not (stays_ahead or is_overtaken)
        if is_open:
            node.choice, node.flight, node.other = PLACE, ahead, behind
            if time[behind] < time[ahead]:
                return
