"""A lower bound on every plan that starts with a given label."""

from runway_seq.sequencer.compiled import Ints, inline
from runway_seq.sequencer.instance import NEVER, NO_PLAN
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import Model, cost_at, may_use
from runway_seq.sequencer.relaxation.tables import (
    COST_SCALE,
    Relaxation,
    multiplier_of,
    next_in_chain,
    open_window_sum,
    path_from,
    stray_from,
    stream_ready,
)


@inline
def cost_to_come(
    model: Model,
    relaxed: Relaxation,
    work: Workspace,
    waiting_multipliers: int,
    landed: int,
    ready: Ints,
) -> int:
    """The least that the waiting flights cost, times COST_SCALE, once `landed` has landed.

    It never falls when the table gets later, which the search relies on to skip times.
    """
    state = work.state[0]
    total = waiting_multipliers - open_window_sum(model, relaxed, ready)
    for entry in range(state.overdue):
        index = work.overdue[entry]
        if index != landed:
            excess = _excess(model, relaxed, index, ready)
            if excess == NO_PLAN:
                return NO_PLAN
            total += excess
    for stream in range(len(relaxed.streams)):
        total += _best_path(model, relaxed, work, stream, landed, ready)
    return total


@inline
def note_other_streams(model: Model, relaxed: Relaxation, work: Workspace, label: int) -> None:
    """For each stream, the label's bound without that stream's path."""
    parent, ready, rest = work.parents.labels[label], work.parents.ready[label], work.per_stream
    total = parent.cost + work.parents.groups[parent.group].waiting_multipliers
    total -= open_window_sum(model, relaxed, ready)
    streams = len(relaxed.streams)
    for stream in range(streams):
        rest[stream] = _best_path(model, relaxed, work, stream, -1, ready) if streams > 1 else 0
        total += rest[stream]
    for stream in range(streams):
        rest[stream] = total - rest[stream]


@inline
def is_hopeless(
    model: Model, relaxed: Relaxation, work: Workspace, index: int, row: int, time: int
) -> bool:
    """Whether the flight's own table rules out landing it next, from `time` up to its target.

    One look there spares most children the work of a ready table and a bound.
    """
    if not len(relaxed.terms):
        return False
    term = relaxed.terms[index]
    if (
        time > term.band_until
        or cost_at(model.flights[index], time) * COST_SCALE >= term.multiplier
    ):
        return False
    least = NO_PLAN
    for stream in range(len(relaxed.streams)):
        if relaxed.streams[stream, 1] >> row & 1:
            path = relaxed.paths[relaxed.streams[stream, 0], term.offset + time]
            least = min(least, work.per_stream[stream] + path)
    return bool(work.state[0].limit <= least < NO_PLAN)


@inline
def _excess(model: Model, relaxed: Relaxation, index: int, ready: Ints) -> int:
    """What a waiting flight is bound to cost beyond its multiplier."""
    flight, time = model.flights[index], NEVER
    for runway in range(model.runways):
        if may_use(flight, runway):
            time = min(time, ready[runway * model.classes + flight.wake_class])
    if time > flight.latest:
        return NO_PLAN
    cost = cost_at(flight, max(time, flight.target)) * COST_SCALE
    if len(relaxed.tolls):
        cell = min(max(time - relaxed.start, 0), relaxed.tolls.shape[1] - 1)
        cost += relaxed.tolls[flight.wake_class, cell]
    return int(max(0, cost - multiplier_of(relaxed, index)))


@inline
def _best_path(
    model: Model, relaxed: Relaxation, work: Workspace, stream: int, landed: int, ready: Ints
) -> int:
    """A stream's best path that starts with a flight that is still waiting."""
    state, kind = work.state[0], relaxed.streams[stream, 0]
    best = relaxed.paths_on[kind, state.unseen]
    for entry in range(state.heads):
        index = work.heads[entry]
        wake_class = model.flights[index].wake_class
        time = stream_ready(model, ready, relaxed.streams[stream, 1], wake_class)
        first = next_in_chain(model, index) if index == landed else index
        best = min(best, path_from(model, relaxed, kind, first, time))
        if relaxed.strays.shape[1] and first >= 0 and time > relaxed.terms[first].stored_until:
            best = min(best, stray_from(relaxed, kind, wake_class, time))
    return int(best)
