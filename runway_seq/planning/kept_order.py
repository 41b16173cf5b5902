"""Holding on to a previous plan's order: wherever that is free, or at any cost."""

from collections.abc import Iterator, Mapping

import numpy as np

from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.planning.encoding import Encoding
from runway_seq.planning.retime import land_in_order, on_time_s
from runway_seq.sequencer.instance import Instance, Landings

# Flights that are further apart in the new order than this are not tried in each other's slots.
_NEIGHBOURS = 8


def restore_order(encoding: Encoding, slots: list[Slot], former: Mapping[int, Slot]) -> list[Slot]:
    """Flights of one class that have passed each other trade slots again, if that is no worse."""
    instance, before = encoding.instance, encoding.landings(former)
    plan = encoding.landings(dict(enumerate(slots)))
    moved = (before.runway >= 0) & ((plan.runway != before.runway) | (plan.time_s != before.time_s))
    by_time = np.argsort(plan.time_s, kind="stable")
    worst_s = int((plan.time_s - instance.target_s).max())
    queue = np.zeros(len(instance), np.int64) if instance.queue is None else instance.queue
    for order in (by_time[queue[by_time] == number].tolist() for number in (0, 1)):
        for place in (place for place, flight in enumerate(order) if moved[flight]):
            for ahead in range(max(0, place - _NEIGHBOURS), place):
                first, second = order[ahead], order[place]
                has_passed = moved[first] and before.time_s[second] < before.time_s[first]
                if has_passed and _may_trade(instance, plan, order, (ahead, place), worst_s):
                    for column in plan:
                        column[[first, second]] = column[[second, first]]
                    order[ahead], order[place] = second, first
    return encoding.slots(plan)


def _may_trade(
    instance: Instance, plan: Landings, order: list[int], places: tuple[int, int], worst_s: int
) -> bool:
    pair = np.array([order[place] for place in places])
    if instance.wake_class[pair[0]] != instance.wake_class[pair[1]]:
        return False
    two, now_s = instance.select(pair), plan.time_s[pair]
    runway, time_s = plan.runway[pair][::-1], now_s[::-1]
    allowed = (
        (two.earliest_s <= time_s) & (time_s <= two.latest_s) & (two.runways >> runway & 1 > 0)
    )
    allowed &= time_s - two.target_s <= worst_s
    if instance.places is not None:
        # In a tie the queue decides the places, and a trade could upset those of others.
        for which, place in enumerate(places[::-1]):
            is_tied = (plan.time_s[order[max(0, place - 1) : place + 2]] == time_s[which]).sum() > 1
            first, last = (limits[pair[which]] for limits in instance.places)
            allowed[which] &= first <= place <= last and not is_tied
    return bool(allowed.all() and two.costs(time_s).sum() <= two.costs(now_s).sum())


def in_former_order(encoding: Encoding, former: Mapping[int, Slot]) -> Iterator[list[Slot]]:
    """Timings of the former order, the most natural first. `former` is in landing order.

    Each flight lands as soon as it can from its ETA on, or as early as it was planned to. A new
    flight takes the place of its turn in the queue.
    """
    instance, before = encoding.instance, encoding.landings(former)
    numbers = {index: flight for flight, index in enumerate(encoding.flights)}
    order = [numbers[index] for index in former if index in numbers]
    due_s = on_time_s(instance)
    was_early = np.zeros(len(instance), bool)
    was_early[order] = ((instance.earliest_s <= before.time_s) & (before.time_s < due_s))[order]
    for flight in sorted(set(range(len(instance))) - set(order)):
        order.insert(flight, flight)
    for from_s in (np.where(was_early, before.time_s, due_s), instance.earliest_s):
        for pins_first in (True, False):
            yield encoding.slots(land_in_order(instance, order, from_s, before, pins_first))
