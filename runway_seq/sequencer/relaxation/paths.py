"""Finds each stream's best path under given multipliers, by a backward recursion over time."""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, inline, subroutine
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model.arrays import Model, fill, lower
from runway_seq.sequencer.relaxation.ranks import (
    best_behind_rank,
    fill_behind_ranks,
    is_ranked,
)
from runway_seq.sequencer.relaxation.tables import (
    CLOSED,
    COST_SCALE,
    Relaxation,
    gap_behind,
    lay_out,
    lower_to_paths,
    next_in_chain,
    open_window_sum,
    own_until,
    path_from,
    stream_ready,
)

# An entry of `Starts` packs a path's value and the chain that it starts in into one integer.
CHAIN_BITS = 13
NO_CHAIN = (1 << CHAIN_BITS) - 1
_SEVERAL_CHAINS = NO_CHAIN - 1
_MAX_STRETCH = 256


class Starts(NamedTuple):
    """The best paths by the class of their first flight, for the kind of stream in hand."""

    best: Ints  # [class, time]
    second: Ints  # the best that starts in another chain
    onward: Ints  # [class, time in a stretch]: the best behind that class, from another class
    gap: Ints  # [leader's class, follower's class], for leaders in the stretch
    scratch: Ints  # [time in a stretch]


def allocate_starts(relaxed: Relaxation) -> Starts:
    classes, stretch = relaxed.gap.shape[1], min(int(relaxed.gap.min()), _MAX_STRETCH)
    best, second = np.zeros((2, classes, relaxed.penalty.shape[1]), np.int64)
    onward, gap = (np.zeros((classes, size), np.int64) for size in (stretch, classes))
    return Starts(best, second, onward, gap, np.zeros(stretch, np.int64))


@subroutine
def fill_tables(
    model: Model, relaxed: Relaxation, starts: Starts, landed: Ints, busy: Ints
) -> tuple[int, int]:
    """Fill the tables for the terms' multipliers, and add the best paths' landings to the counts.

    Returns the scaled bound, or -NO_PLAN if the tables have no room, and the cells used.
    """
    cells = lay_out(model, relaxed)
    if cells > relaxed.paths.shape[1]:
        return -NO_PLAN, cells
    total = -open_window_sum(model, relaxed, model.ready)
    for index in range(len(relaxed.terms)):
        total += relaxed.terms[index].multiplier
    for kind in range(len(relaxed.paths)):
        is_filled = False
        for stream in range(len(relaxed.streams)):
            if relaxed.streams[stream, 0] == kind:
                if not is_filled:
                    _fill_paths(model, relaxed, starts, kind, relaxed.streams[stream, 1])
                    is_filled = True
                total += _follow_best_path(model, relaxed, starts, stream, landed, busy)
    return total, cells


@subroutine
def _fill_paths(model: Model, relaxed: Relaxation, starts: Starts, kind: int, runways: int) -> None:
    """Work backwards through time, in stretches shorter than any gap.

    Within a stretch no landing depends on another, so its loops run on whole vectors.
    """
    flights, terms = model.flights, relaxed.terms
    end = _end(relaxed)
    for wake_class in range(model.classes):
        cell = end - relaxed.start
        fill(starts.best[wake_class, cell : cell + model.longest_gap + 1], NO_CHAIN)
        fill(starts.second[wake_class, cell : cell + model.longest_gap + 1], NO_CHAIN)
        if relaxed.strays.shape[1]:
            fill(relaxed.strays[kind, wake_class, cell:], 0)
    last, epoch = len(flights) - 1, relaxed.epochs_from[kind + 1] - 1
    while end > relaxed.start:
        while relaxed.epochs[epoch, 0] >= end:
            epoch -= 1
        steady = _note_gaps(relaxed, starts, epoch, end - 1)
        begin = max(end - starts.onward.shape[1], relaxed.start, steady)
        for leader in range(model.classes):
            _open_stretch(starts, leader, begin - relaxed.start, end - relaxed.start)
            if relaxed.strays.shape[1]:
                _fill_strays(model, relaxed, starts, kind, epoch, leader, begin, end)
            if is_ranked(model, relaxed, leader):
                gap, scratch = starts.gap[leader, leader], starts.scratch[: end - begin]
                fill_behind_ranks(model, relaxed, kind, leader, begin, gap, scratch)
        while last > 0 and terms[last].stored_from_on >= end:
            last -= 1
        index = last
        while index >= 0 and terms[index].stored_until_so_far >= begin:
            low, high = (
                max(begin, terms[index].stored_from),
                min(end, terms[index].stored_until + 1),
            )
            if low < high:
                if flights[index].runways & runways:
                    _fill_flight(model, relaxed, starts, kind, epoch, index, begin, low, high)
                    _enter_in_class(model, relaxed, starts, kind, index, begin, low, high)
                else:
                    offset = terms[index].offset
                    fill(relaxed.paths[kind, offset + low : offset + high], 0)
            index -= 1
        end = begin
    relaxed.paths_on[kind, len(flights)] = 0
    for index in range(len(flights) - 1, -1, -1):
        own = path_from(model, relaxed, kind, index, relaxed.start)
        relaxed.paths_on[kind, index] = min(own, relaxed.paths_on[kind, index + 1])


@inline
def _note_gaps(relaxed: Relaxation, starts: Starts, epoch: int, time: int) -> int:
    """Set the gaps behind a leader at this time. Returns since when they have all been the same."""
    since, edge = relaxed.epochs[epoch, 0], relaxed.epochs[epoch, 1]
    for leader in range(len(starts.gap)):
        for follower in range(len(starts.gap)):
            gap = starts.gap[leader, follower] = gap_behind(relaxed, epoch, leader, time, follower)
            usual = relaxed.gap[epoch, leader, follower]
            if time + usual < edge:
                continue
            is_next = time + gap < relaxed.epochs[epoch + 1, 1]
            if not is_next or gap != relaxed.gap[epoch + 1, leader, follower]:
                since = time
            elif gap != usual:
                since = max(since, edge - min(gap, usual))
    return int(since)


@inline
def _end(relaxed: Relaxation) -> int:
    """No path starts at this time or later."""
    end = relaxed.terms[len(relaxed.terms) - 1].stored_until_so_far
    for index in range(len(relaxed.terms)):
        end = max(end, relaxed.terms[index].worth_until)
    return int(end + 1)


@inline
def _open_stretch(starts: Starts, leader: int, begin: int, end: int) -> None:
    fill(starts.best[leader, begin:end], starts.best[leader, end])
    fill(starts.second[leader, begin:end], starts.second[leader, end])
    onward = starts.onward[leader, : end - begin]
    fill(onward, NO_CHAIN)
    for follower in range(len(starts.best)):
        if follower != leader:
            lower(onward, starts.best[follower, begin + starts.gap[leader, follower] :])


@inline
def _fill_strays(
    model: Model,
    relaxed: Relaxation,
    starts: Starts,
    kind: int,
    epoch: int,
    wake_class: int,
    begin: int,
    end: int,
) -> None:
    """Any stray costs at least what the best does at the stretch's start, plus the least rate."""
    least, rate, chain = 0, CLOSED, NO_CHAIN
    edges = relaxed.class_from[wake_class:]
    for index in relaxed.by_class[edges[0] : edges[1]]:
        flight, term = model.flights[index], relaxed.terms[index]
        if term.band_until < end - 1 and term.worth_until >= max(begin, term.band_until + 1):
            late = flight.late_cost * COST_SCALE
            least = min(least, (begin - flight.target) * late - term.multiplier)
            rate = min(rate, late)
            chain = term.chain if chain in (NO_CHAIN, term.chain) else _SEVERAL_CHAINS
    first = begin - relaxed.start
    cells = relaxed.strays[kind, wake_class, first : end + 1 - relaxed.start]
    behind = starts.best[wake_class, first + starts.gap[wake_class, wake_class] :]
    best, second = starts.best[wake_class, first:], starts.second[wake_class, first:]
    penalty = relaxed.penalty[relaxed.penalty_row[kind, wake_class], first:]
    for cell in range(end - begin - 1, -1, -1):
        value = cells[cell + 1]
        if least < 0 and relaxed.admits[epoch, wake_class]:
            onward = min(starts.onward[wake_class, cell], behind[cell]) >> CHAIN_BITS
            value = min(value, least + rate * cell + penalty[cell] + onward)
        cells[cell] = value
        _enter(best, second, cell, value, chain)


@inline
def _fill_flight(
    model: Model,
    relaxed: Relaxation,
    starts: Starts,
    kind: int,
    epoch: int,
    index: int,
    begin: int,
    low: int,
    high: int,
) -> None:
    flight, term = model.flights[index], relaxed.terms[index]
    following = next_in_chain(model, index)
    gap = starts.gap[flight.wake_class, flight.wake_class]
    cells = relaxed.paths[kind, term.offset + low : term.offset + high]
    is_admitted = relaxed.admits[epoch, flight.wake_class]
    own = cells[: max(0, own_until(term) + 1 - low) * is_admitted]
    fill(cells[len(own) :], 0)
    if term.worth_until > term.band_until:
        stray = max(low, term.band_until + 1)
        lower(
            cells[stray - low :], relaxed.strays[kind, flight.wake_class, stray - relaxed.start :]
        )
    if len(own):
        onward = starts.onward[flight.wake_class, low - begin :]
        best = starts.best[flight.wake_class, low + gap - relaxed.start :]
        second = starts.second[flight.wake_class, low + gap - relaxed.start :]
        chain = term.chain
        if is_ranked(model, relaxed, flight.wake_class):
            for cell in range(len(own)):
                own[cell] = min(own[cell], onward[cell] >> CHAIN_BITS)
        else:
            for cell in range(len(own)):
                one, other = best[cell], second[cell]
                behind = other if one & NO_CHAIN == chain else one
                own[cell] = min(onward[cell], behind) >> CHAIN_BITS
        if following >= 0:
            lower_to_paths(relaxed, kind, following, low + gap, own)
        row = relaxed.penalty_row[kind, flight.wake_class]
        penalty = relaxed.penalty[row, low - relaxed.start :]
        late, early = flight.late_cost * COST_SCALE, flight.early_cost * COST_SCALE
        delay, multiplier = low - flight.target, term.multiplier
        for cell in range(len(own)):
            own[cell] += (
                max((delay + cell) * late, -(delay + cell) * early) - multiplier + penalty[cell]
            )
    if following >= 0:
        lower_to_paths(relaxed, kind, following, low, cells)
    # Waiting is allowed. It only pays before the target, to avoid a penalty, or to be admitted.
    later = relaxed.paths[kind, term.offset + high] if high <= term.stored_until else 0
    if low < flight.target or len(model.closures) or len(relaxed.staggers) or not is_admitted:
        for cell in range(len(cells) - 1, -1, -1):
            later = cells[cell] = min(cells[cell], later)


@inline
def _enter_in_class(
    model: Model,
    relaxed: Relaxation,
    starts: Starts,
    kind: int,
    index: int,
    begin: int,
    low: int,
    high: int,
) -> None:
    """Enter the flight's paths in its class's table, where no earlier flight of its chain will."""
    flight, term = model.flights[index], relaxed.terms[index]
    since = begin
    if 0 < flight.chain_back <= index:
        since = max(begin, relaxed.terms[index - flight.chain_back].stored_until + 1)
    if since >= high:
        return
    best = starts.best[flight.wake_class, since - relaxed.start : high - relaxed.start]
    second = starts.second[flight.wake_class, since - relaxed.start : high - relaxed.start]
    low = max(low, since)
    cells, chain, waiting = (
        relaxed.paths[kind, term.offset + low : term.offset + high],
        term.chain,
        low - since,
    )
    for cell in range(waiting):
        _enter(best, second, cell, cells[0], chain)
    best, second = best[waiting:], second[waiting:]
    for cell in range(len(cells)):
        _enter(best, second, cell, cells[cell], chain)


@inline
def _enter(best: Ints, second: Ints, cell: int, value: int, chain: int) -> None:
    entry, one, other = value << CHAIN_BITS | chain, best[cell], second[cell]
    second[cell] = other if one & NO_CHAIN == chain else min(other, max(one, entry))
    best[cell] = min(one, entry)


@subroutine
def _follow_best_path(
    model: Model, relaxed: Relaxation, starts: Starts, stream: int, landed: Ints, busy: Ints
) -> int:
    """A stream's best path: its value. Counts its flights in `landed`, their times in `busy`.

    With strays nothing is counted: no method that reads the counts sets bands.
    """
    kind, runways = relaxed.streams[stream, 0], relaxed.streams[stream, 1]
    end = _end(relaxed)
    total, leader, time, epoch = 0, -1, 0, relaxed.epochs_from[kind]
    while True:
        value, index, not_before = 0, -1, 0
        for wake_class in range(model.classes):
            if leader < 0:
                ready = stream_ready(model, model.ready, runways, wake_class)
            else:
                ahead = model.flights[leader].wake_class
                ready = time + gap_behind(relaxed, epoch, ahead, time, wake_class)
            cell = min(max(ready, relaxed.start), end) - relaxed.start
            entry = starts.best[wake_class, cell]
            if leader >= 0 and model.flights[leader].wake_class == wake_class:
                following = next_in_chain(model, leader)
                in_chain = path_from(model, relaxed, kind, following, ready)
                if in_chain < value:
                    value, index, not_before = in_chain, following, ready
                if is_ranked(model, relaxed, wake_class):
                    behind, follower = best_behind_rank(model, relaxed, kind, leader, time, ready)
                    entry = behind << CHAIN_BITS | follower
                elif entry & NO_CHAIN == relaxed.terms[leader].chain:
                    entry = starts.second[wake_class, cell]
            if entry >> CHAIN_BITS < value:
                value, index, not_before = entry >> CHAIN_BITS, entry & NO_CHAIN, ready
        if leader < 0:
            total = value
        if index < 0 or relaxed.strays.shape[1]:
            return total
        leader, time = _first_landing(model, relaxed, kind, index, not_before, value)
        while relaxed.epochs[epoch, 1] <= time:
            epoch += 1
        landed[leader] += 1
        row = relaxed.penalty_row[kind, model.flights[leader].wake_class]
        busy[row, time - relaxed.start] += 1


@inline
def _first_landing(
    model: Model, relaxed: Relaxation, kind: int, index: int, time: int, value: int
) -> tuple[int, int]:
    """Which flight of the chain starts the path that has this value, and when."""
    while relaxed.terms[index].stored_until < time:
        index = next_in_chain(model, index)
    while True:
        time = max(time, relaxed.terms[index].stored_from)
        following = next_in_chain(model, index)
        if path_from(model, relaxed, kind, following, time) == value:
            index = following
        elif path_from(model, relaxed, kind, index, time + 1) == value:
            time += 1
        else:
            return index, time
