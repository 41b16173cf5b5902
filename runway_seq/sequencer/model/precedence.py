"""Pairs of flights whose order is known without searching, and the chains that they form.

Where the flights of a class differ in cost, *ranks* say more than chains can: no flight lands
while one of higher rank is past its target and still waits. The two could trade slots at no loss.
"""

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, entry_point, inline
from runway_seq.sequencer.instance import Instance
from runway_seq.sequencer.model.arrays import MAX_AHEAD

# Any subset of the pairs is sound, so a short look back loses speed at worst.
_LOOK_BACK = 48


def ranks(instance: Instance, wake_class: Ints, horizon_s: int) -> Ints:
    """By late cost, then by queue order, for flights that can take each other's later slots."""
    rank = np.zeros(len(instance), np.int64)
    if instance.places is not None or not (
        np.ptp(instance.late_cost) or np.ptp(instance.early_cost)
    ):
        return rank
    is_open_ended = instance.latest_s >= horizon_s
    if is_open_ended.sum() < 2:
        return rank
    lands_early = instance.earliest_s < instance.target_s
    for own in range(int(wake_class.max()) + 1):
        members = np.flatnonzero(wake_class == own)
        if len(members) < 2:
            continue
        runways = instance.runways[members]
        alike = members[is_open_ended[members] & (runways == runways.max())]
        early_cost = instance.early_cost[alike[lands_early[alike]]]
        late_cost = instance.late_cost[alike]
        is_one_chain = (late_cost[1:] <= late_cost[:-1]).all()
        is_one_chain &= (early_cost[1:] >= early_cost[:-1]).all()
        if 2 * len(alike) > len(members) and not is_one_chain:
            by_rank = alike[np.argsort(-late_cost, kind="stable")]
            rank[by_rank] = np.arange(len(alike), 0, -1)
    return rank


@inline
def goes_first(first: Record, second: Record) -> bool:
    """If `second` lands before `first`, the two can trade slots at no cost.

    Both are of one class, and `first` is ahead in the queue, so the trade also keeps a shift limit.
    """
    both_early = second.earliest < first.target
    both_late = second.target < first.latest
    return bool(
        first.runways == second.runways
        and (first.rank == second.rank or first.rank > second.rank > 0)
        and first.earliest <= second.earliest
        and first.target <= second.target
        and first.latest <= second.latest
        and (not both_late or first.late_cost >= second.late_cost)
        and (not both_early or first.early_cost <= second.early_cost)
    )


@inline
def _is_implied(flights: Records, earlier: int, index: int, found: int) -> bool:
    for slot in range(found):
        if goes_first(flights[earlier], flights[index - flights[index].ahead[slot]]):
            return True
    return False


@entry_point
def link_flights(flights: Records, previous_of_class: Ints, is_ranked: Ints) -> None:
    """Fill in `ahead`, and put each flight at the end of a chain, unless its class has ranks."""
    for index in range(len(flights)):
        flight = flights[index]
        earlier, found = previous_of_class[index], 0
        for _ in range(_LOOK_BACK):
            if earlier < 0 or found == MAX_AHEAD:
                break
            if goes_first(flights[earlier], flight):
                is_linked = flight.chain_back or flights[earlier].chain_on
                extends_chain = not (is_linked or is_ranked[flight.wake_class])
                if extends_chain:
                    flight.chain_back = flights[earlier].chain_on = index - earlier
                if extends_chain or not _is_implied(flights, earlier, index, found):
                    flight.ahead[found] = index - earlier
                    found += 1
            earlier = previous_of_class[earlier]
