"""Replanning without churn: send flights back to their former slots wherever that costs nothing."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import Instance, Landings
from runway_seq.sequencer.total_cost import least_cost

# Flights this many longest gaps from a move may be rearranged to undo it.
_NEIGHBOURHOOD_GAPS = 8
_EFFORT = 2


def move_back(
    instance: Instance, plan: Landings, former: Landings, control: Control
) -> tuple[Landings, bool]:
    """The plan, with no flight left that could return for free without displacing one that stayed.

    A flight with no former slot has runway -1 there. Also returns whether all were tried.
    """
    plan = Landings(plan.runway.copy(), plan.time_s.copy())
    may_return = (former.runway >= 0) & (instance.runways >> np.maximum(former.runway, 0) & 1 > 0)
    may_return &= (instance.earliest_s <= former.time_s) & (former.time_s <= instance.latest_s)
    candidates = np.flatnonzero(may_return)
    for flight in candidates[np.argsort(former.time_s[candidates], kind="stable")]:
        if control.stopped:
            return plan, False
        is_elsewhere = plan.runway[flight] != former.runway[flight]
        if is_elsewhere or plan.time_s[flight] != former.time_s[flight]:
            _try_return(instance, plan, former, int(flight), control)
    return plan, True


def _try_return(
    instance: Instance, plan: Landings, former: Landings, flight: int, control: Control
) -> None:
    longest_gap_s = max(1, instance.longest_gap_s())
    times_s = plan.time_s[flight], former.time_s[flight]
    start_s = min(times_s) - _NEIGHBOURHOOD_GAPS * longest_gap_s
    end_s = max(times_s) + _NEIGHBOURHOOD_GAPS * longest_gap_s
    is_before = plan.time_s < start_s - longest_gap_s
    near = np.flatnonzero(~is_before & (plan.time_s <= end_s + longest_gap_s))
    runway, time_s = plan.runway[near], plan.time_s[near]
    local = instance.select(near)
    cost = int(local.costs(time_s).sum())
    stays = (runway == former.runway[near]) & (time_s == former.time_s[near])
    # The flights around the edge stay too, and so shield all the others.
    is_held = stays | (time_s < start_s) | (time_s > end_s) | (near == flight)
    runway[near == flight], time_s[near == flight] = former.runway[flight], former.time_s[flight]
    local = replace(
        local,
        earliest_s=np.where(is_held, time_s, np.maximum(local.earliest_s, start_s)),
        latest_s=np.where(is_held, time_s, np.minimum(local.latest_s, end_s)),
        runways=np.where(is_held, 1 << runway, local.runways),
        places=_local_places(instance, near, is_before),
    )
    landings, value, _ = least_cost(local, None, control, _EFFORT)
    if landings is not None and value <= cost:
        plan.runway[near], plan.time_s[near] = landings


def _local_places(instance: Instance, near: Ints, is_before: Ints) -> tuple[Ints, Ints] | None:
    if instance.places is None:
        return None
    before = np.empty(len(instance), np.int64)
    for queue in instance.queues():
        before[queue] = is_before[queue].sum()
    first, last = (places[near] - before[near] for places in instance.places)
    return first, last
