"""The Lagrangian relaxation: pay each flight a price, and let each runway land whom it likes.

A *stream* is a runway, or several closely dependent runways seen as one. Its best path through
time minimises cost less price. Between neighbours a path keeps the gap, and the order of a chain,
but it may skip flights or land them again. Every real plan, less the flights that cost more than
their price, is such a path; so the prices plus each stream's best path are a lower bound.

A stagger allows one landing in each window of its length. Every landing pays a *toll* for each
window that it falls in, and the bound takes back one toll a window: the *refund*.

Values here are costs times PRICE_SCALE, in exact integers. This module holds the tables;
`paths` fills them.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, inline, step
from runway_seq.sequencer.model import Model

PRICE_SCALE = 16
CLOSED = 1 << 46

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
    streams: Ints  # [stream, its kind or its runways as bits]
    staggers: Ints  # the runways of each, as bits
    gap: Ints  # [kind, leader's class, follower's class]
    start: int  # the first time in the tables by time
    toll: Ints  # [kind, time]
    refund: Ints  # [stagger, time]: for the windows that end then or later
    paths: Ints  # [kind, cell]: the best path from a flight, or a later one of its chain, at a time
    paths_on: Ints  # [kind, flight]: the best path from that flight or any later one, at any time


def whole_cost(scaled: int) -> int:
    """A scaled bound as a cost. Costs are whole and never negative, so it rounds up."""
    return max(0, (scaled + PRICE_SCALE - 1) // PRICE_SCALE)


@inline
def price_of(relaxed: Relaxation, index: int) -> int:
    """0 in a search without prices."""
    return int(relaxed.offers[index].price) if len(relaxed.offers) else 0


@inline
def next_in_chain(model: Model, index: int) -> int:
    """The next flight of the chain, or -1."""
    following = index + model.flights[index].chain_on
    return int(following) if index < following < len(model.flights) else -1


@inline
def path_from(model: Model, relaxed: Relaxation, kind: int, index: int, time: int) -> int:
    """The best path from `time` on that starts with this flight or a later one of its chain."""
    while index >= 0:
        offer = relaxed.offers[index]
        if time <= offer.stored_until:
            return int(relaxed.paths[kind, offer.offset + max(time, offer.stored_from)])
        index = next_in_chain(model, index)
    return 0


@inline
def stream_ready(model: Model, ready: Ints, runways: int, wake_class: int) -> int:
    """When a class can first land on any of some runways."""
    time = CLOSED
    for runway in range(model.runways):
        if runways >> runway & 1:
            time = min(time, ready[runway * model.classes + wake_class])
    return time


@inline
def refund_due(model: Model, relaxed: Relaxation, ready: Ints) -> int:
    """For the windows that a landing can still fall in."""
    total = 0
    for stagger in range(len(relaxed.staggers)):
        time = CLOSED
        for wake_class in range(model.classes):
            time = min(time, stream_ready(model, ready, relaxed.staggers[stagger], wake_class))
        total += relaxed.refund[
            stagger, min(max(time - relaxed.start, 0), relaxed.refund.shape[1] - 1)
        ]
    return total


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
