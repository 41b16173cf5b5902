"""The Lagrangian relaxation: pay each flight a price, and let each runway land whom it likes.

A *stream* is a runway, or several dependent runways seen as one. Its best path through time
minimises cost less price. A path keeps the gap between neighbours and the order of a chain between
neighbours, but may skip flights or land them again. Every real plan, less the flights that cost
more than their price, is such a path; so the prices plus each stream's best path are a lower bound.

Values here are costs times PRICE_SCALE, in exact integers.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, inline, kernel, step
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model import Model, fill

PRICE_SCALE = 16
CLOSED = 1 << 46
# A class table packs a value and the chain that it starts in into one integer.
CHAIN_BITS = 13
NO_CHAIN = (1 << CHAIN_BITS) - 1

OFFER = np.dtype(
    [
        ("price", np.int64),
        ("worth_until", np.int64),  # the last time at which the flight costs less than its price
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

    offers: Records
    stream_runways: Ints  # [stream]: one bit a runway
    stream_kind: Ints  # [stream]
    gap: Ints  # [kind, leader's class, follower's class]
    start: int  # the time of cell 0 in `toll`, `best` and `second`
    toll: Ints  # [kind, time]: CLOSED or 0
    paths: Ints  # [kind, cell]: the best path from a flight, or a later one of its chain, at a time
    paths_on: Ints  # [kind, flight]: the best path from that flight or any later one, at any time
    best: Ints  # [class, time]: the best path from that class, for the kind in hand
    second: Ints  # ... and the best that starts in another chain
    onward: Ints  # [class, time in a stretch]: the best path behind that class, from another one


@inline
def whole_cost(scaled: int) -> int:
    """A scaled bound as a cost. Costs are whole and never negative, so it rounds up."""
    return max(0, (scaled + PRICE_SCALE - 1) // PRICE_SCALE)


@inline
def next_in_chain(model: Model, index: int) -> int:
    """The next flight of the chain, or -1."""
    following = index + model.flights[index].chain_on
    return int(following) if index < following < len(model.flights) else -1


@inline
def path_from(model: Model, relaxed: Relaxation, kind: int, index: int, time: int) -> int:
    """The best path that starts at `time` or later, with this flight or a later one of its chain."""
    while index >= 0:
        offer = relaxed.offers[index]
        if time <= offer.stored_until:
            return int(relaxed.paths[kind, offer.offset + max(time, offer.stored_from)])
        index = next_in_chain(model, index)
    return 0


@kernel
def evaluate(model: Model, relaxed: Relaxation, prices: Ints, landed: Ints) -> tuple[int, int]:
    """Fill the tables for these prices, and count in `landed` how often each flight lands.

    Returns the scaled bound, or -NO_PLAN if the tables have no room, and the cells used.
    """
    total = 0
    for index in range(len(prices)):
        relaxed.offers[index].price = prices[index]
        total += prices[index]
    fill(landed, 0)
    cells = lay_out(model, relaxed)
    if cells > relaxed.paths.shape[1]:
        return -NO_PLAN, cells
    for kind in range(len(relaxed.gap)):
        is_filled = False
        for stream in range(len(relaxed.stream_kind)):
            if relaxed.stream_kind[stream] == kind:
                if not is_filled:
                    fill_paths(model, relaxed, kind, relaxed.stream_runways[stream])
                    is_filled = True
                total += follow_best_path(model, relaxed, stream, landed)
    return total, cells


@step
def lay_out(model: Model, relaxed: Relaxation) -> int:
    """Give each flight cells for the times at which it is worth its price. Returns their number."""
    first = CLOSED
    for index in range(len(model.flights) - 1, -1, -1):
        offer = relaxed.offers[index]
        offer.stored_from, offer.worth_until = _worthwhile(model.flights[index], offer.price)
        following = next_in_chain(model, index)
        if following >= 0:
            offer.stored_from = min(offer.stored_from, relaxed.offers[following].stored_from)
        first = offer.stored_from_on = min(first, offer.stored_from)
    cells, last = 0, relaxed.start
    for index in range(len(model.flights)):
        flight, offer = model.flights[index], relaxed.offers[index]
        offer.stored_until, offer.chain = max(offer.worth_until, offer.stored_from), index
        if 0 < flight.chain_back <= index:
            # The flight before it in the chain reads these cells, one gap on from its own.
            before = relaxed.offers[index - flight.chain_back]
            behind = before.worth_until + _longest_own_gap(relaxed, flight.wake_class)
            offer.stored_until = max(offer.stored_until, before.stored_until, behind)
            offer.chain = before.chain
        offer.offset = cells - offer.stored_from
        cells += offer.stored_until - offer.stored_from + 1
        last = offer.stored_until_so_far = max(last, offer.stored_until)
    return cells


@inline
def _worthwhile(flight: Record, price: int) -> tuple[int, int]:
    """The first and last times at which the flight costs less than its price."""
    if price == 0:
        return flight.target, flight.earliest - 1
    first, last = flight.earliest, flight.latest
    if flight.early_cost > 0:
        first = max(first, flight.target - (price - 1) // (flight.early_cost * PRICE_SCALE))
    if flight.late_cost > 0:
        last = min(last, flight.target + (price - 1) // (flight.late_cost * PRICE_SCALE))
    return first, last


@inline
def _longest_own_gap(relaxed: Relaxation, wake_class: int) -> int:
    longest = 0
    for kind in range(len(relaxed.gap)):
        longest = max(longest, relaxed.gap[kind, wake_class, wake_class])
    return longest


@step
def fill_paths(model: Model, relaxed: Relaxation, kind: int, runways: int) -> None:
    """Work backwards through time, in stretches shorter than any gap.

    Within a stretch no landing depends on another, so its loops run on whole vectors.
    """
    flights, offers = model.flights, relaxed.offers
    end = offers[len(flights) - 1].stored_until_so_far + 1
    for wake_class in range(model.classes):
        cell = end - relaxed.start
        fill(relaxed.best[wake_class, cell : cell + model.longest_gap + 1], NO_CHAIN)
        fill(relaxed.second[wake_class, cell : cell + model.longest_gap + 1], NO_CHAIN)
    last = len(flights) - 1
    while end > relaxed.start:
        begin = max(end - relaxed.onward.shape[1], relaxed.start)
        for wake_class in range(model.classes):
            _open_stretch(relaxed, kind, wake_class, begin - relaxed.start, end - relaxed.start)
        while last > 0 and offers[last].stored_from_on >= end:
            last -= 1
        index = last
        while index >= 0 and offers[index].stored_until_so_far >= begin:
            low, high = max(begin, offers[index].stored_from), min(end, offers[index].stored_until + 1)
            if low < high:
                if flights[index].runways & runways:
                    _fill_flight(model, relaxed, kind, index, begin, low, high)
                    _offer_to_class(model, relaxed, kind, index, begin, low, high)
                else:
                    offset = offers[index].offset
                    fill(relaxed.paths[kind, offset + low : offset + high], 0)
            index -= 1
        end = begin
    relaxed.paths_on[kind, len(flights)] = 0
    for index in range(len(flights) - 1, -1, -1):
        own = path_from(model, relaxed, kind, index, relaxed.start)
        relaxed.paths_on[kind, index] = min(own, relaxed.paths_on[kind, index + 1])


@inline
def _lower(values: Ints, others: Ints) -> None:
    for cell in range(len(values)):
        values[cell] = min(values[cell], others[cell])


@inline
def _open_stretch(relaxed: Relaxation, kind: int, leader: int, begin: int, end: int) -> None:
    fill(relaxed.best[leader, begin:end], relaxed.best[leader, end])
    fill(relaxed.second[leader, begin:end], relaxed.second[leader, end])
    onward = relaxed.onward[leader, : end - begin]
    fill(onward, NO_CHAIN)
    for follower in range(len(relaxed.best)):
        if follower != leader:
            _lower(onward, relaxed.best[follower, begin + relaxed.gap[kind, leader, follower] :])


@inline
def _fill_flight(
    model: Model, relaxed: Relaxation, kind: int, index: int, begin: int, low: int, high: int
) -> None:
    flight, offer = model.flights[index], relaxed.offers[index]
    following = next_in_chain(model, index)
    gap = relaxed.gap[kind, flight.wake_class, flight.wake_class]
    cells = relaxed.paths[kind, offer.offset + low : offer.offset + high]
    own = cells[: max(0, offer.worth_until + 1 - low)]
    fill(cells[len(own) :], 0)
    if len(own):
        onward = relaxed.onward[flight.wake_class, low - begin :]
        best = relaxed.best[flight.wake_class, low + gap - relaxed.start :]
        second = relaxed.second[flight.wake_class, low + gap - relaxed.start :]
        chain = offer.chain
        for cell in range(len(own)):
            one, other = best[cell], second[cell]
            own[cell] = min(onward[cell], other if one & NO_CHAIN == chain else one) >> CHAIN_BITS
        _lower_to_chain(model, relaxed, kind, following, low + gap, own)
        toll = relaxed.toll[kind, low - relaxed.start :]
        late, early = flight.late_cost * PRICE_SCALE, flight.early_cost * PRICE_SCALE
        delay, price = low - flight.target, offer.price
        for cell in range(len(own)):
            own[cell] += max((delay + cell) * late, -(delay + cell) * early) - price + toll[cell]
    _lower_to_chain(model, relaxed, kind, following, low, cells)
    # Waiting is allowed. It only pays before the target, or on a closed runway.
    later = relaxed.paths[kind, offer.offset + high] if high <= offer.stored_until else 0
    if low < flight.target or len(model.closures):
        for cell in range(len(cells) - 1, -1, -1):
            later = cells[cell] = min(cells[cell], later)


@inline
def _lower_to_chain(
    model: Model, relaxed: Relaxation, kind: int, index: int, time: int, values: Ints
) -> None:
    """Lower values[i] to the best path from flight `index` at `time + i`."""
    if index < 0:
        return
    earliest, offset = relaxed.offers[index].stored_from, relaxed.offers[index].offset
    waiting = values[: max(0, earliest - time)]
    if len(waiting):
        first = relaxed.paths[kind, offset + earliest]
        for cell in range(len(waiting)):
            waiting[cell] = min(waiting[cell], first)
    _lower(values[len(waiting) :], relaxed.paths[kind, offset + time + len(waiting) :])


@inline
def _offer_to_class(
    model: Model, relaxed: Relaxation, kind: int, index: int, begin: int, low: int, high: int
) -> None:
    """Enter the flight's paths in its class's table, where no earlier flight of its chain will."""
    flight, offer = model.flights[index], relaxed.offers[index]
    since = begin
    if 0 < flight.chain_back <= index:
        since = max(begin, relaxed.offers[index - flight.chain_back].stored_until + 1)
    if since >= high:
        return
    best = relaxed.best[flight.wake_class, since - relaxed.start : high - relaxed.start]
    second = relaxed.second[flight.wake_class, since - relaxed.start : high - relaxed.start]
    low = max(low, since)
    cells, chain, waiting = relaxed.paths[kind, offer.offset + low : offer.offset + high], offer.chain, low - since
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


@inline
def stream_ready(model: Model, ready: Ints, runways: int, wake_class: int) -> int:
    """When a class can first land on any of some runways."""
    time = CLOSED
    for runway in range(model.runways):
        if runways >> runway & 1:
            time = min(time, ready[runway * model.classes + wake_class])
    return time


@step
def follow_best_path(model: Model, relaxed: Relaxation, stream: int, landed: Ints) -> int:
    """The value of a stream's best path. Counts its flights in `landed`.

    Call it straight after `fill_paths` for the stream's kind.
    """
    kind, runways = relaxed.stream_kind[stream], relaxed.stream_runways[stream]
    end = relaxed.offers[len(model.flights) - 1].stored_until_so_far + 1
    total, leader, time = 0, -1, 0
    while True:
        value, index, not_before = 0, -1, 0
        for wake_class in range(model.classes):
            if leader < 0:
                ready = stream_ready(model, model.ready, runways, wake_class)
            else:
                ready = time + relaxed.gap[kind, model.flights[leader].wake_class, wake_class]
            cell = min(max(ready, relaxed.start), end) - relaxed.start
            entry = relaxed.best[wake_class, cell]
            if leader >= 0 and model.flights[leader].wake_class == wake_class:
                following = next_in_chain(model, leader)
                in_chain = path_from(model, relaxed, kind, following, ready)
                if in_chain < value:
                    value, index, not_before = in_chain, following, ready
                if entry & NO_CHAIN == relaxed.offers[leader].chain:
                    entry = relaxed.second[wake_class, cell]
            if entry >> CHAIN_BITS < value:
                value, index, not_before = entry >> CHAIN_BITS, entry & NO_CHAIN, ready
        if index < 0:
            return total
        if leader < 0:
            total = value
        leader, time = _first_landing(model, relaxed, kind, index, not_before, value)
        landed[leader] += 1


@inline
def _first_landing(
    model: Model, relaxed: Relaxation, kind: int, index: int, time: int, value: int
) -> tuple[int, int]:
    """Which flight of the chain starts the path that has this value, and when."""
    while relaxed.offers[index].stored_until < time:
        index = next_in_chain(model, index)
    while True:
        time = max(time, relaxed.offers[index].stored_from)
        following = next_in_chain(model, index)
        if path_from(model, relaxed, kind, following, time) == value:
            index = following
        elif path_from(model, relaxed, kind, index, time + 1) == value:
            time += 1
        else:
            return index, time
