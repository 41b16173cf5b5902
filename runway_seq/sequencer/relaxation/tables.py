"""The tables of the Lagrangian relaxation, which `paths` fills.

The rule that each flight lands once is dropped, and each flight gets a *multiplier*. A *stream* is
a runway, or several closely dependent runways seen as one. Its best path through time minimises
cost less multipliers. Between neighbours a path keeps the gap, and the order of a chain, but it may
skip flights or land them again. Every real plan, less the flights that cost more than their
multiplier, is such a path; so the multipliers plus each stream's best path are a lower bound.

Within a stream no gap is zero, so a runway with such gaps is several streams, each for some of the
classes. An *epoch* is a time in which a stream keeps its gaps and the classes that it admits.

A stagger allows one landing in each window of its length. That rule is dropped too, and each window
gets a multiplier. A landing's *penalty* is the sum over the windows that it falls in, and the bound
subtracts each window's multiplier once.

In a long queue a flight is worth its multiplier for hours after any good plan has landed it. Its
table may then end with its *band*. Later it is a *stray*: a path may land the best stray of a class
as often as it likes, and anything behind it, so the bound stays true however narrow the bands are.
A flight within its band is still followed only by those behind it in its chain.

Values here are costs times COST_SCALE, in exact integers.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, inline, subroutine
from runway_seq.sequencer.model.arrays import Model, lower

COST_SCALE = 16
CLOSED = 1 << 46

# A flight's term in the Lagrangian, and where its paths are stored.
TERM = np.dtype(
    [
        ("multiplier", np.int64),
        ("worth_until", np.int64),  # the last time at which it costs less than its multiplier
        ("band_until", np.int64),  # a gap after its target, or later
        ("stored_from", np.int64),
        ("stored_until", np.int64),
        ("offset", np.int64),  # its value at time t is in cell `offset + t`
        ("chain", np.int64),  # the first flight of its chain
        ("stored_from_on", np.int64),  # the earliest over this flight and those after it
        ("stored_until_so_far", np.int64),  # the latest over this flight and those before it
    ],
    align=True,
)


class Relaxation(NamedTuple):
    """Streams with the same rules are of one *kind*, and share their tables."""

    terms: Records
    streams: Ints  # [stream, its kind or its runways as bits]
    staggers: Ints  # [stagger, class]: the runways on which it binds the class, as bits
    epochs: Ints  # [epoch, start or end], by kind and then by time
    epochs_from: Ints  # where each kind's epochs start, and where the last one's end
    gap: Ints  # [epoch, leader's class, follower's class]
    admits: Ints  # [epoch, class]
    longest_own_gap: Ints  # [class]: the most that `gap_behind` gives for a class and its like
    start: int  # the first time in the tables by time
    penalty: Ints  # [row, time]
    penalty_row: Ints  # [kind, class]: classes under the same staggers share a row
    window_sums: Ints  # [stagger, time]: the multipliers of windows that end then or later
    paths: Ints  # [kind, cell]: the best path from a flight, or a later one of its chain, at a time
    paths_on: Ints  # [kind, flight]: the best path from that flight or any later one, at any time
    strays: Ints  # [kind, class, time]: the best path from a stray; no classes without bands
    tolls: Ints  # [class, time]: see `tolls`. With any, a search's bound is only an estimate.
    by_class: Ints  # the flights by class; within it, those without a rank and then the highest
    class_from: Ints  # where each class starts there, and where the last one ends


def whole_cost(scaled: int) -> int:
    """A scaled bound as a cost. Costs are whole and never negative, so it rounds up."""
    return max(0, (scaled + COST_SCALE - 1) // COST_SCALE)


@inline
def multiplier_of(relaxed: Relaxation, index: int) -> int:
    """0 in a search without multipliers."""
    return int(relaxed.terms[index].multiplier) if len(relaxed.terms) else 0


@inline
def next_in_chain(model: Model, index: int) -> int:
    """The next flight of the chain, or -1."""
    following = index + model.flights[index].chain_on
    return int(following) if index < following < len(model.flights) else -1


@inline
def path_from(model: Model, relaxed: Relaxation, kind: int, index: int, time: int) -> int:
    """The best path from `time` on that starts with this flight or a later one of its chain."""
    while index >= 0:
        term = relaxed.terms[index]
        if time <= term.stored_until:
            return int(relaxed.paths[kind, term.offset + max(time, term.stored_from)])
        index = next_in_chain(model, index)
    return 0


@inline
def lower_to_paths(relaxed: Relaxation, kind: int, index: int, time: int, values: Ints) -> None:
    """Lower values[i] to the best path from flight `index` at `time + i`, which is stored."""
    earliest, offset = relaxed.terms[index].stored_from, relaxed.terms[index].offset
    waiting = values[: max(0, earliest - time)]
    if len(waiting):
        first = relaxed.paths[kind, offset + earliest]
        for cell in range(len(waiting)):
            waiting[cell] = min(waiting[cell], first)
    lower(values[len(waiting) :], relaxed.paths[kind, offset + time + len(waiting) :])


@inline
def stray_from(relaxed: Relaxation, kind: int, wake_class: int, time: int) -> int:
    cell = min(max(time - relaxed.start, 0), relaxed.strays.shape[2] - 1)
    return int(relaxed.strays[kind, wake_class, cell])


@inline
def own_until(term: Record) -> int:
    """The last time at which the flight's table lands the flight itself."""
    return int(min(term.worth_until, term.band_until))


@inline
def gap_behind(relaxed: Relaxation, epoch: int, leader: int, time: int, follower: int) -> int:
    """How soon one class can follow another that lands at this time, in this epoch."""
    while True:
        gap = max(relaxed.gap[epoch, leader, follower], relaxed.epochs[epoch, 0] - time)
        if time + gap < relaxed.epochs[epoch, 1]:
            return int(gap)
        epoch += 1


@inline
def stream_ready(model: Model, ready: Ints, runways: int, wake_class: int) -> int:
    """When a class can first land on any of some runways."""
    time = CLOSED
    for runway in range(model.runways):
        if runways >> runway & 1:
            time = min(time, ready[runway * model.classes + wake_class])
    return time


@inline
def open_window_sum(model: Model, relaxed: Relaxation, ready: Ints) -> int:
    """The sum of the multipliers of the windows that a landing can still fall in."""
    total = 0
    for stagger in range(len(relaxed.staggers)):
        time = CLOSED
        for wake_class in range(model.classes):
            runways = relaxed.staggers[stagger, wake_class]
            time = min(time, stream_ready(model, ready, runways, wake_class))
        total += relaxed.window_sums[
            stagger, min(max(time - relaxed.start, 0), relaxed.window_sums.shape[1] - 1)
        ]
    return total


@subroutine
def lay_out(model: Model, relaxed: Relaxation) -> int:
    """Give each flight cells for the times when it costs less than its multiplier. Counts them."""
    first = CLOSED
    for index in range(len(model.flights) - 1, -1, -1):
        term = relaxed.terms[index]
        term.stored_from, term.worth_until = _worthwhile(model.flights[index], term.multiplier)
        following = next_in_chain(model, index)
        if following >= 0:
            term.stored_from = min(term.stored_from, relaxed.terms[following].stored_from)
        first = term.stored_from_on = min(first, term.stored_from)
    cells, last = 0, relaxed.start
    for index in range(len(model.flights)):
        flight, term = model.flights[index], relaxed.terms[index]
        first_stray = min(term.worth_until, term.band_until + 1)
        term.stored_until, term.chain = max(first_stray, term.stored_from), index
        if 0 < flight.chain_back <= index:
            # The flight before it in the chain reads these cells, one gap on from its own.
            before = relaxed.terms[index - flight.chain_back]
            behind = own_until(before) + relaxed.longest_own_gap[flight.wake_class]
            term.stored_until = max(term.stored_until, before.stored_until, behind)
            term.chain = before.chain
        term.offset = cells - term.stored_from
        cells += term.stored_until - term.stored_from + 1
        last = term.stored_until_so_far = max(last, term.stored_until)
    return cells


@inline
def _worthwhile(flight: Record, multiplier: int) -> tuple[int, int]:
    """The first and last times at which the flight costs less than its multiplier."""
    if multiplier == 0:
        return flight.target, flight.earliest - 1
    first, last = flight.earliest, flight.latest
    if flight.early_cost > 0:
        first = max(first, flight.target - (multiplier - 1) // (flight.early_cost * COST_SCALE))
    if flight.late_cost > 0:
        last = min(last, flight.target + (multiplier - 1) // (flight.late_cost * COST_SCALE))
    return first, last
