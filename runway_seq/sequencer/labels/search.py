"""The label search: land one flight after another, keeping the best partial plans of each length.

It is the heuristic and the prover. Whatever it gives up for want of width is recorded in
`lost`, so the bound that it returns is always true.
"""

from runway_seq.sequencer.compiled import Ints, Records, entry_point, inline, subroutine
from runway_seq.sequencer.instance import NEVER, NO_PLAN
from runway_seq.sequencer.labels.dominance import drop_dominated
from runway_seq.sequencer.labels.expand import expand_layer
from runway_seq.sequencer.labels.layers import prune_trail
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import STRAIGHT_LANES, Model, copy, fill, runway_of
from runway_seq.sequencer.relaxation.tables import COST_SCALE, Relaxation, whole_cost

_whole_cost = inline(whole_cost)


@entry_point
def search(
    model: Model,
    relaxed: Relaxation,
    work: Workspace,
    width: int,
    stride: int,
    cutoff: int,
    stop: Ints,
    plan: Records,
) -> tuple[int, int]:
    """Look for a plan cheaper than `cutoff`, and write it to `plan` in landing order.

    Returns its cost, or `cutoff` if none was found, and a lower bound on every plan. A search
    for the bound alone with a stride above 1 understates that cost.
    """
    state = work.state[0]
    # Costs are whole, so a bound above the next cheaper one already rules a label out.
    state.cutoff = state.lost = (cutoff - 1) * COST_SCALE + 1
    state.width, state.stride = width, stride
    _start(model, relaxed, work)
    for depth in range(len(model.flights)):
        state.depth = depth
        if state.trail + width > len(work.trail):
            state.trail = prune_trail(work.trail, state.trail, work.parents, work.trail_moves)
        _make_children(model, relaxed, work, stop)
        drop_dominated(model, work, stop)
        if stop[0]:
            _give_up_parents(work)
            return cutoff, _whole_cost(state.lost)
        _keep_best(work)
        if work.parents.size[0].labels == 0:
            return cutoff, _whole_cost(state.lost)
    best = work.parents.labels[0]
    entry = best.trail
    for place in range(len(plan) - 1, -1, -1):
        past = work.trail[entry]
        plan[place].flight, plan[place].runway, plan[place].time = (
            past.flight,
            past.runway,
            past.time,
        )
        entry = past.parent
    return _whole_cost(best.cost), _whole_cost(min(best.cost, state.lost))


@inline
def _start(model: Model, relaxed: Relaxation, work: Workspace) -> None:
    parents = work.parents
    parents.size[0].labels = parents.size[0].groups = work.state[0].trail = 1
    label, group = parents.labels[0], parents.groups[0]
    label.cost = label.bound = label.group = label.flight = label.trail = 0
    label.time, label.lanes = -NEVER, STRAIGHT_LANES
    group.key = group.waiting_multipliers = group.first_waiting = group.departed = 0
    group.begin, group.end = 0, 1
    for index in range(len(relaxed.terms)):
        group.waiting_multipliers += relaxed.terms[index].multiplier
    copy(model.ready, parents.ready[0])
    fill(parents.landed[0], 0)


@inline
def _make_children(model: Model, relaxed: Relaxation, work: Workspace, stop: Ints) -> None:
    """When the children outgrow their room, start again and ask more of them."""
    state, children = work.state[0], work.children
    state.limit = state.lost if state.only_bounds else state.cutoff
    while not expand_layer(model, relaxed, work, stop) and not stop[0]:
        count = children.size[0].labels
        for label in range(count):
            work.order[label] = children.labels[label].bound
        stricter = _nth_least(work.order[:count], count // 3) + 1
        if stricter >= state.limit:
            _give_up_parents(work)
            return
        state.limit = stricter
        state.lost = min(state.lost, stricter)


@inline
def _give_up_parents(work: Workspace) -> None:
    for label in range(work.parents.size[0].labels):
        work.state[0].lost = min(work.state[0].lost, work.parents.labels[label].bound)


@subroutine
def _keep_best(work: Workspace) -> None:
    """The children with the least bounds become the parents; among equals, the earliest."""
    state, parents, children = work.state[0], work.parents, work.children
    room = min(state.width, (len(work.trail) - state.trail))
    worst_bound, worst_time, ties = _last_to_keep(work, room)
    kept = groups = 0
    for index in range(children.size[0].groups):
        begin = kept
        for member in work.order[children.groups[index].begin : children.groups[index].end]:
            label = children.labels[member]
            is_tie = label.bound == worst_bound and label.time == worst_time
            if (label.bound, label.time) < (worst_bound, worst_time) or (is_tie and ties > 0):
                ties -= is_tie
                _promote(work, member, kept, groups)
                kept += 1
            else:
                state.lost = min(state.lost, label.bound)
        if kept > begin:
            parents.groups[groups] = children.groups[index]
            parents.groups[groups].begin, parents.groups[groups].end = begin, kept
            copy(children.landed[index], parents.landed[groups])
            groups += 1
    parents.size[0].labels, parents.size[0].groups = kept, groups


@inline
def _promote(work: Workspace, child: int, place: int, group: int) -> None:
    state = work.state[0]
    work.parents.labels[place] = work.children.labels[child]
    copy(work.children.ready[child], work.parents.ready[place])
    label, past = work.parents.labels[place], work.trail[state.trail]
    past.parent, past.flight, past.time = label.trail, label.flight, label.time
    past.runway = runway_of(label.lanes, label.row)
    label.group, label.trail = group, state.trail
    state.trail += 1


@inline
def _last_to_keep(work: Workspace, room: int) -> tuple[int, int, int]:
    """The bound and time of the last child that has room, and how many just like it have."""
    values = work.label_slots  # free until the next layer, and never trusted unchecked
    count = _gather(work, NO_PLAN, values)
    if count <= room:
        return NO_PLAN, 0, 0
    if room == 0:
        return -1, 0, 0
    bound = _nth_least(values[:count], room - 1)
    for index in range(count):
        room -= values[index] < bound
    count = _gather(work, bound, values)
    time = _nth_least(values[:count], room - 1)
    for index in range(count):
        room -= values[index] < time
    return bound, time, room


@inline
def _gather(work: Workspace, bound: int, values: Ints) -> int:
    """The times of the children that have this bound; for NO_PLAN, every child's bound."""
    children, count = work.children, 0
    for index in range(children.size[0].groups):
        for member in work.order[children.groups[index].begin : children.groups[index].end]:
            label = children.labels[member]
            if bound == NO_PLAN or label.bound == bound:
                values[count] = label.bound if bound == NO_PLAN else label.time
                count += 1
    return count


@subroutine
def _nth_least(values: Ints, rank: int) -> int:
    """Quickselect, in place."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = values[(low + high) >> 1], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return int(values[rank])
