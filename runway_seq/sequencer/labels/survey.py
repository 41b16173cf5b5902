"""Which waiting flights matter to a group of labels, and how late it is worth landing them.

The *idle-time rule*: no flight lands so late that another could have landed in the time before
it, at that other's lowest cost and hindering nobody. Moving the other there would lose nothing.
"""

from runway_seq.sequencer.compiled import Ints, Record, inline, subroutine
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.labels.layers import has_landed, next_waiting
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import MAX_AHEAD, Model, fill, soonest
from runway_seq.sequencer.model.timetable import next_change
from runway_seq.sequencer.relaxation.tables import Relaxation


@inline
def survey(model: Model, relaxed: Relaxation, work: Workspace, group: int) -> None:
    """List the waiting flights that matter to a group's children."""
    state, landed = work.state[0], work.parents.landed[group]
    state.candidates = state.heads = state.overdue = 0
    state.first_in_queue[0] = state.first_in_queue[1] = -1
    reach, has_multipliers = _reach(model, work, group), len(relaxed.terms) > 0
    horizon = reach + model.longest_gap
    index = work.parents.groups[group].first_waiting
    seen = due = 0  # one bit a queue: it has a waiting flight so far; that one must land next
    while index < len(model.flights) and model.flights[index].earliest_on < horizon:
        flight = model.flights[index]
        has_place, bit = True, 1 << flight.queue
        if model.limits_places:
            gain = _places_gained(model, work, group, index)
            has_place = gain <= flight.may_gain and not due & bit
            if not seen & bit:
                state.first_in_queue[flight.queue] = index
                seen, due = seen | bit, due | bit * (-gain >= flight.may_lose)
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
        index = next_waiting(landed, index + 1)
    # A landed flight beyond the horizon only makes `paths_on` lower.
    state.unseen = index
    _note_last_turns(model, work)


@inline
def _note_last_turns(model: Model, work: Workspace) -> None:
    candidates = work.candidates[: work.state[0].candidates]
    for entry in range(len(candidates)):
        flight = model.flights[candidates[entry]]
        work.last_turn[entry] = flight.latest
        for other in range(len(candidates) if flight.rank else 0):
            rival = model.flights[candidates[other]]
            if rival.wake_class == flight.wake_class and rival.rank > flight.rank:
                work.last_turn[entry] = min(flight.latest, rival.target - 1)
                break


@inline
def _places_gained(model: Model, work: Workspace, group: int, index: int) -> int:
    """In its own queue, if the flight is the next of that queue to land."""
    flight = model.flights[index]
    departures = flight.departures_before - model.flights[0].departures_before
    gain = departures - work.parents.groups[group].departed
    return int(gain if flight.queue else index - work.state[0].depth - gain)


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
        for runway in range(model.runways):
            ready = work.parents.ready[label]
            time = min(time, soonest(model, ready, flight, runway, flight.target))
        reach = max(reach, min(time, flight.latest) + model.longest_gap)
    return reach


@inline
def note_fillers(model: Model, work: Workspace, label: int) -> None:
    """For each column, the soonest that some candidate can land there at its lowest cost."""
    fillers = work.per_column[0]
    fill(fillers, NEVER)
    if not model.skips_idle_time:
        return
    for entry in range(work.state[0].candidates):
        index = work.candidates[entry]
        flight = model.flights[index]
        # Under a shift limit, only the head of a queue can safely be brought forward.
        if model.limits_places and index != work.state[0].first_in_queue[flight.queue]:
            continue
        for runway in range(model.runways):
            time = soonest(model, work.parents.ready[label], flight, runway, flight.target)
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


@subroutine
def next_tie(model: Model, work: Workspace, label: int, time: int) -> int:
    """No second between `time` and this one is worth waiting for in order to share it.

    The movements of any such second could all land one sooner: none would be early or too soon,
    and no rule would change.
    """
    parent, found = work.parents.labels[label], NEVER
    for runway in range(model.runways):
        found = min(found, next_change(model.timetable, runway, time))
    for closure in range(len(model.closures)):
        if model.closures[closure, 1] > time:
            found = min(found, model.closures[closure, 1])
    index = work.parents.groups[parent.group].first_waiting
    while index < len(model.flights) and model.flights[index].earliest_on < found:
        flight = model.flights[index]
        for runway in range(model.runways):
            now = max(time, flight.earliest)
            first = soonest(model, work.parents.ready[label], flight, runway, now)
            if first == time:
                first = soonest(model, work.parents.ready[label], flight, runway, time + 1)
                if first == time + 1 and first > flight.target:
                    continue
            found = min(found, first)
        index = next_waiting(work.parents.landed[parent.group], index + 1)
    return found
