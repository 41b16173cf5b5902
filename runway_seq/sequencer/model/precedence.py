"""Pairs of flights whose order is known without searching, and the chains that they form."""

from runway_seq.sequencer.compiled import Ints, Record, Records, entry_point, inline
from runway_seq.sequencer.model.arrays import MAX_AHEAD

# Any subset of the pairs is sound, so a short look back loses speed at worst.
_LOOK_BACK = 48


@inline
def goes_first(first: Record, second: Record) -> bool:
    """If `second` lands before `first`, the two can trade slots at no cost.

    Both are of one class, and `first` is ahead in the queue, so the trade also keeps a shift limit.
    """
    both_early = second.earliest < first.target
    both_late = second.target < first.latest
    return bool(
        first.runways == second.runways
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
def link_flights(flights: Records, previous_of_class: Ints) -> None:
    """Fill in `ahead`, and put each flight at the end of a chain of flights that go first."""
    for index in range(len(flights)):
        flight = flights[index]
        earlier, found = previous_of_class[index], 0
        for _ in range(_LOOK_BACK):
            if earlier < 0 or found == MAX_AHEAD:
                break
            if goes_first(flights[earlier], flight):
                extends_chain = flight.chain_back == 0 and flights[earlier].chain_on == 0
                if extends_chain:
                    flight.chain_back = flights[earlier].chain_on = index - earlier
                if extends_chain or not _is_implied(flights, earlier, index, found):
                    flight.ahead[found] = index - earlier
                    found += 1
            earlier = previous_of_class[earlier]
