"""Which waiting flights matter to a group of labels, and how late it is worth landing them.

The *idle-time rule*: no flight lands so late that another could have landed in the time before
it, at that other's lowest cost and hindering nobody. Moving the other there would lose nothing.
"""

from runway_seq.sequencer.compiled import Ints, Record, inline
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.labels.layers import has_landed
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import MAX_AHEAD, Model, fill, soonest
from runway_seq.sequencer.relaxation.tables import Relaxation


@inline
def survey(model: Model, relaxed: Relaxation, work: Workspace, group: int) -> None:
    """List the waiting flights that matter to a group's children."""
    state, landed = work.state[0], work.parents.landed[group]
    state.candidates = state.heads = state.overdue = 0
    reach, has_multipliers = _reach(model, work, group), len(relaxed.terms) > 0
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
            if has_multipliers and (not 0 < back <= index or has_landed(landed, index - back)):
                work.heads[state.heads] = index
                state.heads += 1
            worth_until = relaxed.terms[index].worth_until if has_multipliers else flight.target
            if worth_until < horizon:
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
        turn = first_turn(model, work.parents.labels[label], members.first_waiting)
        not_before = max(flight.target, turn)
        for runway in range(model.runways):
            time = min(time, soonest(model, work.parents.ready[label], flight, runway, not_before))
        reach = max(reach, min(time, flight.latest) + model.longest_gap)
    return reach


@inline
def first_turn(model: Model, label: Record, index: int) -> int:
    """Landings at one moment count in queue order, so one that is ahead of the last comes later."""
    return int(label.time + (model.limits_places and index < label.flight))


@inline
def note_fillers(model: Model, work: Workspace, label: int) -> None:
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
        not_before = max(flight.target, first_turn(model, parent, index))
        for runway in range(model.runways):
            time = soonest(model, work.parents.ready[label], flight, runway, not_before)
            column = runway * model.classes + flight.wake_class
            if time <= flight.latest:
                fillers[column] = min(fillers[column], time)


@inline
def last_useful_time(model: Model, work: Workspace, column: int) -> int:
    """Any later, and another flight could land in the idle time before, hindering nobody."""
    time = NEVER
    for filler in range(len(model.gap)):
        time = min(time, work.per_column[0, filler] + model.harmless_lead[filler, column] - 1)
    return time
