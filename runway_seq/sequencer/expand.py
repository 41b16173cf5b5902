"""From a group of labels to their children: every useful choice of flight, runway and time."""

from runway_seq.sequencer.bound import cost_to_come
from runway_seq.sequencer.compiled import Ints, Record, inline, step
from runway_seq.sequencer.instance import NEVER, NO_PLAN
from runway_seq.sequencer.labels import group_after, has_landed, is_taken, same, slot_of_twin
from runway_seq.sequencer.model import MAX_AHEAD, Model, cost_at, fill, land, next_open, soonest
from runway_seq.sequencer.relaxation import PRICE_SCALE, Relaxation
from runway_seq.sequencer.workspace import Workspace


@step
def expand_layer(model: Model, relaxed: Relaxation, work: Workspace, stop: Ints) -> bool:
    """Make the children of every parent. False if that was cut short, by `stop` or for room."""
    work.children.size[0].labels = work.children.size[0].groups = 0
    for group in range(work.parents.size[0].groups):
        _survey(model, relaxed, work, group)
        for label in range(work.parents.groups[group].begin, work.parents.groups[group].end):
            if stop[0] or not _expand_label(model, relaxed, work, label):
                return False
    return True


@inline
def _survey(model: Model, relaxed: Relaxation, work: Workspace, group: int) -> None:
    """List the waiting flights that matter to a group's children."""
    state, landed = work.state[0], work.parents.landed[group]
    state.candidates = state.heads = state.overdue = 0
    reach = _reach(model, work, group)
    horizon = reach + model.longest_gap
    index = first = work.parents.groups[group].first_waiting
    is_due = first + model.flights[first].may_lose <= state.depth
    while index < len(model.flights) and model.flights[index].earliest_on < horizon:
        flight = model.flights[index]
        if not has_landed(landed, index):
            has_place = index - flight.may_gain <= state.depth and (index == first or not is_due)
            if has_place and flight.earliest < reach and _is_free(flight, index, landed):
                work.candidates[state.candidates], work.child_group[state.candidates] = index, -1
                state.candidates += 1
            back = flight.chain_back
            if len(relaxed.offers) and (not 0 < back <= index or has_landed(landed, index - back)):
                work.heads[state.heads] = index
                state.heads += 1
            if (relaxed.offers[index].worth_until if len(relaxed.offers) else flight.target) < horizon:
                work.overdue[state.overdue] = index
                state.overdue += 1
        index += 1
    # A landed flight beyond the horizon only makes `paths_on` lower.
    state.unseen = index


@inline
def _is_free(flight: Record, index: int, landed: Ints) -> bool:
    for slot in range(MAX_AHEAD):
        back = flight.ahead[slot]
        if back == 0 or back > index:
            break
        if not has_landed(landed, index - back):
            return False
    return True


@inline
def _reach(model: Model, work: Workspace, group: int) -> int:
    """No child lands this late: the first waiting flight could have landed well before it."""
    if not model.skips_idle_time:
        return NEVER
    members, reach = work.parents.groups[group], -NEVER
    flight = model.flights[members.first_waiting]
    for label in range(members.begin, members.end):
        time = NEVER
        not_before = max(flight.target, _first_turn(model, work.parents.labels[label], members.first_waiting))
        for runway in range(model.runways):
            time = min(time, soonest(model, work.parents.ready[label], flight, runway, not_before))
        reach = max(reach, min(time, flight.latest) + model.longest_gap)
    return reach


@inline
def _first_turn(model: Model, label: Record, index: int) -> int:
    """Landings at one moment count in queue order, so one that is ahead of the last comes later."""
    return int(label.time + (model.limits_places and index < label.flight))


@inline
def _note_fillers(model: Model, work: Workspace, label: int) -> None:
    """For each column, the soonest that some candidate can land there at its lowest cost."""
    fillers = work.per_column[0]
    fill(fillers, NEVER)
    if not model.skips_idle_time:
        return
    parent = work.parents.labels[label]
    for entry in range(work.state[0].candidates):
        index = work.candidates[entry]
        # Under a shift limit, only the head of the queue can safely be brought forward.
        if model.limits_places and index != work.parents.groups[parent.group].first_waiting:
            break
        flight = model.flights[index]
        not_before = max(flight.target, _first_turn(model, parent, index))
        for runway in range(model.runways):
            time = soonest(model, work.parents.ready[label], flight, runway, not_before)
            column = runway * model.classes + flight.wake_class
            if time <= flight.latest:
                fillers[column] = min(fillers[column], time)


@inline
def _last_useful_time(model: Model, work: Workspace, column: int) -> int:
    """Any later, and another flight could land in the idle time before, hindering nobody."""
    time = NEVER
    for filler in range(len(model.gap)):
        time = min(time, work.per_column[0, filler] + model.shadow[filler, column] - 1)
    return time


@inline
def _repeats_a_runway(model: Model, ready: Ints, row: int) -> bool:
    """Twin runways in the same state have the same children."""
    for other in range(row):
        if model.twin[other] == model.twin[row]:
            one, two = other * model.classes, row * model.classes
            if same(ready[one : one + model.classes], ready[two : two + model.classes]):
                return True
    return False


@inline
def _expand_label(model: Model, relaxed: Relaxation, work: Workspace, label: int) -> bool:
    parent, ready = work.parents.labels[label], work.parents.ready[label]
    _note_fillers(model, work, label)
    for row in range(model.runways):
        if _repeats_a_runway(model, ready, row):
            continue
        for entry in range(work.state[0].candidates):
            index = work.candidates[entry]
            flight = model.flights[index]
            first = soonest(model, ready, flight, row, max(flight.earliest, _first_turn(model, parent, index)))
            last = min(flight.latest, _last_useful_time(model, work, row * model.classes + flight.wake_class))
            if first <= last and not _try_times(model, relaxed, work, label, entry, row, first, last):
                return False
    return True


@inline
def _try_times(
    model: Model, relaxed: Relaxation, work: Workspace, label: int, entry: int, row: int, time: int, last: int
) -> bool:
    """Land a candidate at each time from `time` to its target: any later only costs more."""
    state, parent, index = work.state[0], work.parents.labels[label], work.candidates[entry]
    flight, children = model.flights[index], work.children
    price = relaxed.offers[index].price if len(relaxed.offers) else 0
    unpaid = work.parents.groups[parent.group].unpaid - price
    while time <= last:
        if children.size[0].labels == len(children.labels) - 1:
            return False
        state.work += 1
        ready = children.ready[children.size[0].labels]
        land(model, work.parents.ready[label], row * model.classes + flight.wake_class, time, ready)
        cost = parent.cost + cost_at(flight, time) * PRICE_SCALE
        bound = cost + cost_to_come(model, relaxed, work, unpaid, index, ready)
        excess = max(bound - state.limit, cost - state.cutoff)
        if excess < 0 and not _add_child(model, work, label, entry, row, time, cost, bound, unpaid):
            break
        if time >= flight.target or flight.early_cost == 0:
            break
        # A later time saves no more than its early cost, so hopeless ones can be skipped.
        hopeless = max(0, excess) // (flight.early_cost * PRICE_SCALE)
        if time + hopeless >= flight.target:
            break
        time += hopeless + 1
        if state.stride > 1:
            time += (flight.target - time) % state.stride
            state.lost = -NO_PLAN
        time = next_open(model, row, time)
    return True


@inline
def _add_child(
    model: Model, work: Workspace, label: int, entry: int, row: int, time: int, cost: int, bound: int, unpaid: int
) -> bool:
    """Keep the child whose ready table is in the first free row, unless a twin is as cheap.

    False if the twin made the very same landing: its parent then also covers all later times.
    """
    children, parent, index = work.children, work.parents.labels[label], work.candidates[entry]
    if work.child_group[entry] < 0:
        source, landed = work.parents.groups[parent.group], work.parents.landed[parent.group]
        work.child_group[entry] = group_after(children, work.group_slots, source, landed, index)
        children.groups[work.child_group[entry]].unpaid = unpaid
    group, new = work.child_group[entry], children.size[0].labels
    slot = -1
    if model.uses_dominance:
        slot = slot_of_twin(children, work.label_slots, group, children.ready[new])
        if is_taken(children, work.label_slots, slot):
            twin = children.labels[work.label_slots[slot]]
            same_landing = twin.flight == index and twin.time == time and twin.row == row
            if model.limits_places and model.runways > 1 and not same_landing:
                slot = -1
            elif twin.cost <= cost:
                return not same_landing
            else:
                new = work.label_slots[slot]
        if slot >= 0:
            work.label_slots[slot] = new
    child = children.labels[new]
    child.cost, child.bound, child.time, child.lanes = cost, bound, time, parent.lanes
    child.group, child.flight, child.row, child.trail, child.slot = group, index, row, parent.trail, slot
    children.size[0].labels = max(children.size[0].labels, new + 1)
    return True
