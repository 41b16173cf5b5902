"""Cutting a plan into blocks, and putting the blocks' own plans back together."""

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, entry_point, inline
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.model.arrays import (
    STRAIGHT_LANES,
    Model,
    copy,
    land,
    may_use,
    runway_of,
    soonest,
    trade_lanes,
)


@entry_point
def land_in_order(model: Model, plan: Records, ready: Ints) -> None:
    """Land the flights as they are numbered, each as soon as it can from its target on."""
    copy(model.ready, ready)
    for index in range(len(plan)):
        flight, landing = model.flights[index], plan[index]
        landing.flight, landing.runway, landing.time = index, 0, NEVER
        _take_soonest(model, ready, landing, flight.target)
        land(model, ready, landing.runway * model.classes + flight.wake_class, landing.time, ready)


@inline
def _take_soonest(model: Model, ready: Ints, landing: Record, not_before: int) -> None:
    """Move the landing to any runway that can take it sooner."""
    for runway in range(model.runways):
        time = soonest(model, ready, model.flights[landing.flight], runway, not_before)
        if time < landing.time:
            landing.runway, landing.time = runway, time


@entry_point
def find_cuts(model: Model, plan: Records, ready: Ints, is_cut: Ints) -> None:
    """Mark each place where all earlier flights have landed and hold up none of the later ones."""
    copy(model.ready, ready)
    highest = -1
    for place in range(len(plan)):
        is_cut[place] = highest == place - 1 and _is_unhindered(model, plan[place:], ready)
        landing = plan[place]
        highest = max(highest, landing.flight)
        column = landing.runway * model.classes + model.flights[landing.flight].wake_class
        land(model, ready, column, landing.time, ready)


@inline
def _is_unhindered(model: Model, rest: Records, ready: Ints) -> bool:
    for place in range(len(rest)):
        landing = rest[place]
        if landing.time > rest[0].time + model.longest_gap:
            break
        flight = model.flights[landing.flight]
        for runway in range(model.runways):
            # A flight off its target may have been kept from another runway too.
            matters = runway == landing.runway or (
                landing.time != flight.target and may_use(flight, runway)
            )
            free_from = ready[runway * model.classes + flight.wake_class]
            is_barred = free_from > rest[0].time + model.longest_gap
            if matters and not is_barred and free_from >= min(landing.time, flight.target):
                return False
    return True


@entry_point
def join(
    model: Model, parts: Records, starts: Ints, ready: Ints, whole: Records, clashes: Ints
) -> None:
    """Land each block's plan behind the blocks before it, later where it must be.

    `starts` ends with the number of flights. A block that had to move is marked in `clashes`.
    """
    copy(model.ready, ready)
    for block in range(len(starts) - 1):
        lanes = _match_runways(model, parts[starts[block] : starts[block + 1]], ready)
        clashes[block] = 0
        for place in range(starts[block], starts[block + 1]):
            wanted, landing = parts[place], whole[place]
            flight = model.flights[wanted.flight]
            landing.flight, landing.runway = wanted.flight, runway_of(lanes, wanted.runway)
            landing.time = soonest(model, ready, flight, landing.runway, wanted.time)
            clashes[block] |= landing.time != wanted.time
            if landing.time > wanted.time + model.longest_gap:
                _take_soonest(model, ready, landing, wanted.time)
            land(
                model,
                ready,
                landing.runway * model.classes + flight.wake_class,
                landing.time,
                ready,
            )


def pushed_apart(model: Model, wanted: Records) -> Records:
    """The landings in their order, each later where it must be."""
    plan, edges = wanted.copy(), np.array([0, len(wanted)], np.int64)
    join(model, wanted, edges, model.ready.copy(), plan, edges.copy())
    return plan


@inline
def _match_runways(model: Model, part: Records, ready: Ints) -> int:
    """Trade twin runways while that lets the block fit better."""
    lanes = STRAIGHT_LANES
    misfit = _misfit(model, part, ready, lanes)
    improved = True
    while misfit and improved:
        improved = False
        for one in range(model.runways):
            for other in range(one):
                if model.layout_twin[one] == model.layout_twin[other]:
                    traded = trade_lanes(lanes, one, other)
                    remaining = _misfit(model, part, ready, traded)
                    if remaining < misfit:
                        lanes, misfit, improved = traded, remaining, True
    return lanes


@inline
def _misfit(model: Model, part: Records, ready: Ints, lanes: int) -> float:
    """Squared, so that a trade which only evens out the waits is still a step forward."""
    misfit = 0.0
    for place in range(len(part)):
        landing = part[place]
        runway = runway_of(lanes, landing.runway)
        wait = (
            soonest(model, ready, model.flights[landing.flight], runway, landing.time)
            - landing.time
        )
        misfit += float(wait) * wait
    return misfit
