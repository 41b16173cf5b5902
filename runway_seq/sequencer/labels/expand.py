"""From a group of labels to their children: every useful choice of flight, runway and time."""

from runway_seq.sequencer.compiled import Ints, Record, inline, subroutine
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.labels.bound import cost_to_come, is_hopeless, note_other_streams
from runway_seq.sequencer.labels.layers import group_after, mask_for, same, slot_of
from runway_seq.sequencer.labels.survey import last_useful_time, next_tie, note_fillers, survey
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import (
    Model,
    cost_at,
    land,
    same_ready_row,
    soonest,
)
from runway_seq.sequencer.relaxation.tables import COST_SCALE, Relaxation, multiplier_of


@subroutine
def expand_layer(model: Model, relaxed: Relaxation, work: Workspace, stop: Ints) -> bool:
    """Make the children of every parent. False if that was cut short, by `stop` or for room."""
    work.children.size[0].labels = work.children.size[0].groups = 0
    for group in range(work.parents.size[0].groups):
        survey(model, relaxed, work, group)
        work.state[0].first_child = work.children.size[0].labels
        for label in range(work.parents.groups[group].begin, work.parents.groups[group].end):
            if stop[0] or not _expand_label(model, relaxed, work, label):
                return False
    return True


@inline
def _repeats_a_runway(model: Model, ready: Ints, row: int) -> bool:
    repeats = False
    for other in range(row):
        repeats |= same_ready_row(model, ready, other, row)
    return repeats


@inline
def _expand_label(model: Model, relaxed: Relaxation, work: Workspace, label: int) -> bool:
    ready = work.parents.ready[label]
    note_fillers(model, work, label)
    note_other_streams(model, relaxed, work, label)
    for row in range(model.runways):
        if _repeats_a_runway(model, ready, row):
            continue
        for entry in range(work.state[0].candidates):
            index = work.candidates[entry]
            flight = model.flights[index]
            first = soonest(model, ready, flight, row, flight.earliest)
            column = row * model.classes + flight.wake_class
            if first > work.last_turn[entry]:
                continue
            if not model.tie_wait[column] and is_hopeless(model, relaxed, work, index, row, first):
                continue
            last = min(work.last_turn[entry], last_useful_time(model, work, column))
            if first <= last and not _try_times(
                model, relaxed, work, label, entry, row, (first, last)
            ):
                return False
    return True


@inline
def _try_times(
    model: Model,
    relaxed: Relaxation,
    work: Workspace,
    label: int,
    entry: int,
    row: int,
    span: tuple[int, int],
) -> bool:
    """Land a candidate at each time of the span up to its target.

    Any later only costs more, unless it is to share a second with a movement that it would delay.
    A search for the bound alone lets a time stand for its whole stride, at the stride's least cost.
    """
    state, parent, index = work.state[0], work.parents.labels[label], work.candidates[entry]
    flight, children = model.flights[index], work.children
    time, last = span
    column = row * model.classes + flight.wake_class
    waiting_multipliers = work.parents.groups[parent.group].waiting_multipliers - multiplier_of(
        relaxed, index
    )
    while time <= last:
        if children.size[0].labels == len(children.labels) - 1:
            return False
        ready = children.ready[children.size[0].labels]
        land(model, work.parents.ready[label], column, time, ready)
        until = _stride_end(flight, time, state.stride)
        cost = parent.cost + cost_at(flight, until if state.only_bounds else time) * COST_SCALE
        bound = cost + cost_to_come(model, relaxed, work, waiting_multipliers, index, ready)
        excess = max(bound - state.limit, cost - state.cutoff)
        if excess < 0 and not _add_child(
            model, work, label, entry, row, time, cost, bound, waiting_multipliers
        ):
            break
        if time >= flight.target or flight.early_cost == 0:
            last = min(last, time + model.tie_wait[column] - 1)
            if time >= last:
                break
            time = next_tie(model, work, label, time)
        else:
            # A later time saves no more than its early cost, so hopeless ones can be skipped.
            hopeless = max(0, excess) // (flight.early_cost * COST_SCALE)
            time = max(until, time + hopeless * (not model.timetable.spaced))
            if time >= flight.target:
                break
            if state.stride > 1 and not state.only_bounds:
                time, state.lost = _stride_end(flight, time, state.stride), -NO_PLAN
            time += 1
        time = soonest(model, work.parents.ready[label], flight, row, time)
    return True


@inline
def _stride_end(flight: Record, time: int, stride: int) -> int:
    """The last second before the next early time that is tried. The target is always tried."""
    if stride == 1 or time >= flight.target:
        return time
    return int(time + (flight.target - time - 1) % stride)


@inline
def _add_child(
    model: Model,
    work: Workspace,
    label: int,
    entry: int,
    row: int,
    time: int,
    cost: int,
    bound: int,
    waiting_multipliers: int,
) -> bool:
    """Keep the child whose ready table is in the first free row, unless a twin is as cheap.

    Only the last child in a slot is remembered; a twin that is missed here is dominated later.
    False if the twin made the very same landing: its parent then also covers all later times,
    if ready tables have no holes.
    """
    children, parent, index = work.children, work.parents.labels[label], work.candidates[entry]
    if work.child_group[entry] < 0:
        source, landed = work.parents.groups[parent.group], work.parents.landed[parent.group]
        slots = work.group_slots
        near = mask_for(slots, work.parents.size[0].groups)
        work.child_group[entry] = group_after(children, slots, near, source, landed, index)
        children.groups[work.child_group[entry]].waiting_multipliers = waiting_multipliers
        departed = source.departed + model.flights[index].queue
        children.groups[work.child_group[entry]].departed = departed
    group, new = work.child_group[entry], children.size[0].labels
    if model.uses_dominance:
        first = work.state[0].first_child
        slot = slot_of(group, children.ready[new], mask_for(work.label_slots, new - first))
        other = work.label_slots[slot]
        is_sibling = first <= other < new and children.labels[other].group == group
        if is_sibling and same(children.ready[other], children.ready[new]):
            new, twin = other, children.labels[other]
            if twin.cost <= cost:
                is_same = twin.flight == index and twin.time == time and twin.row == row
                return model.is_layered or not is_same
        work.label_slots[slot] = new
    child = children.labels[new]
    child.cost, child.bound, child.group = cost, bound, group
    child.flight, child.row, child.time = index, row, time
    child.lanes, child.trail = parent.lanes, parent.trail
    children.size[0].labels = max(children.size[0].labels, new + 1)
    return True
