"""Share items among bins of given room, or prove that they do not fit. Exact at any size."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from runway_seq.mvtsp.watch import Watch

# Subset sums are tabulated up to this total. Past it, only their remainders are.
_MAX_TABLE = 1 << 18


class Stock(NamedTuple):
    """Items that are all alike."""

    weight: int
    items: int
    bins: int  # those that they may go in, as bits


class GaveUpError(Exception):
    """The search took all the steps that it was given, and proved nothing."""


class Effort:
    """A number of search steps. Counting steps, not seconds, makes results repeatable."""

    def __init__(self, steps: int, watch: Watch) -> None:
        self.left, self.watch = steps, watch

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise GaveUpError
        if steps > 1 or not self.left % 256:
            self.watch.check()

    @contextmanager
    def share(self, steps: int) -> Iterator["Effort"]:
        """An effort of its own for one part of the search. What it takes counts here too."""
        part = Effort(steps, self.watch)
        try:
            yield part
        finally:
            self.left -= steps - part.left


class Sums:
    """The weights that some items can add up to."""

    def __init__(self, stocks: Sequence[tuple[int, int]]) -> None:
        self._total = sum(weight * items for weight, items in stocks)
        self._modulus = 0
        if self._total > _MAX_TABLE:
            most_common = max(stocks, key=lambda stock: stock[1])[0]
            self._modulus = most_common if most_common <= _MAX_TABLE else 1
        modulus, reached = self._modulus, 1
        for weight, items in stocks:
            for batch in _doublings(min(items, modulus or items)):
                if modulus:
                    reached |= reached << (batch * weight % modulus)
                    reached = (reached | reached >> modulus) & ((1 << modulus) - 1)
                else:
                    reached |= reached << (batch * weight)
        self._reached = bin(reached)[:1:-1]

    def within(self, room: int) -> int:
        """The most that fits in this room, or for large totals an upper limit on it."""
        if room >= self._total:
            return self._total
        place = room % self._modulus if self._modulus else room
        return room - place + self._reached.rfind("1", 0, place + 1)


def _doublings(total: int) -> Iterator[int]:
    """Batches that add up to any number from 0 to the total."""
    batch = 1
    while total:
        yield (batch := min(batch, total))
        total -= batch
        batch *= 2


sums_of = lru_cache(maxsize=512)(Sums)


def pack(stocks: Sequence[Stock], room: Sequence[int], effort: Effort) -> list[list[int]] | None:
    """How many of each stock go in each bin, or None if they cannot all fit."""
    # Items with one bin first, then scarce ones: the plentiful ones are what evens the bins out.
    ranks = [(s.bins.bit_count() > 1, s.items // 4, -s.weight) for s in stocks]
    order = sorted(range(len(stocks)), key=ranks.__getitem__)
    packer = _Packer([stocks[i] for i in order], list(room), effort)
    if not packer.has_room() or not packer.fill(0):
        return None
    return [shares for _, shares in sorted(zip(order, packer.shares, strict=True))]


class _Packer:
    """Depth-first search, one stock and one bin at a time.

    Three tests prune it. Every group of bins needs room for the items that can go nowhere else.
    The bins must take all the weight, though each wastes what no items add up to. And they must
    take the right number of items.
    """

    def __init__(self, stocks: list[Stock], room: list[int], effort: Effort) -> None:
        self.stocks, self.room, self.effort = stocks, room, effort
        self.bins = range(len(room))
        self.shares = [[0] * len(room) for _ in stocks]
        self.failed: set[tuple[int, ...]] = set()
        self._sums: dict[int, list[Sums]] = {}
        self._groups: dict[tuple[int, int], list[tuple[int, list[int], int]]] = {}
        self.weight_from = [0] * (len(stocks) + 1)
        for place in reversed(range(len(stocks))):
            stock = stocks[place]
            self.weight_from[place] = self.weight_from[place + 1] + stock.weight * stock.items

    def has_room(self) -> bool:
        return all(
            confined <= sum(self.room[b] for b in bins) for _, bins, confined in self.groups(0, 0)
        )

    def groups(self, first: int, also: int) -> list[tuple[int, list[int], int]]:
        """The groups of bins that matter, with the weight confined to each from this stock on."""
        if (first, also) not in self._groups:
            later = self.stocks[first:]
            unions = {0}
            for bins in {also, *(stock.bins for stock in later)}:
                unions |= {union | bins for union in unions}
            self._groups[first, also] = [
                (
                    union,
                    [b for b in self.bins if union >> b & 1],
                    sum(s.weight * s.items for s in later if not s.bins & ~union),
                )
                for union in unions
            ]
        return self._groups[first, also]

    def sums(self, first: int) -> list[Sums]:
        if first not in self._sums:
            later = self.stocks[first:]
            self._sums[first] = [
                sums_of(tuple((s.weight, s.items) for s in later if s.bins >> b & 1))
                for b in self.bins
            ]
        return self._sums[first]

    def fill(self, place: int) -> bool:
        """Pack the stocks from this one on."""
        if place == len(self.stocks):
            return True
        state = (place, *self.room)
        if state not in self.failed and self._weight_fits(place) and self._count_fits(place):
            if self._give(place, self.stocks[place].items, self.stocks[place].bins):
                return True
            self.failed.add(state)
        return False

    def _weight_fits(self, place: int) -> bool:
        usable = (sums.within(r) for sums, r in zip(self.sums(place), self.room, strict=True))
        return sum(usable) >= self.weight_from[place]

    def _count_fits(self, place: int) -> bool:
        """Count each item as some units of the commonest weight.

        A bin can hold more units than its room only by what lighter items fall short of theirs.
        """
        unit = self.stocks[-1].weight
        units = shortfall = 0
        for weight, items, _ in self.stocks[place:]:
            each = (2 * weight + unit) // (2 * unit)
            units += each * items
            shortfall += max(0, each * unit - weight) * items
        extra = max(0, units - sum(room // unit for room in self.room))
        missing = sorted(unit - room % unit for room in self.room)
        return sum(missing[:extra]) + max(0, extra - len(missing)) * unit <= shortfall

    def _give(self, place: int, items: int, bins: int) -> bool:
        """Put so many items of one stock in these bins, and go on to the next stock."""
        if not items:
            return self.fill(place + 1)
        weight, room = self.stocks[place].weight, self.room
        here, others = (bins & -bins).bit_length() - 1, bins & (bins - 1)
        now, later = self.sums(place), self.sums(place + 1)
        elsewhere = sum(
            (now if others >> b & 1 else later)[b].within(room[b]) for b in self.bins if b != here
        )
        needed = self.weight_from[place + 1] + items * weight - elsewhere
        for share in self._shares(place, items, here, others):
            self.effort.spend()
            load = share * weight
            if load + later[here].within(room[here] - load) >= needed:
                room[here] -= load
                self.shares[place][here] = share
                if self._give(place, items - share, others):
                    return True
                room[here] += load
                self.shares[place][here] = 0
        return False

    def _shares(self, place: int, items: int, here: int, others: int) -> Iterator[int]:
        """The shares for one bin that leave every group its room, from an even share outwards."""
        weight, room = self.stocks[place].weight, self.room
        least, most = 0, min(items, room[here] // weight)
        for union, bins, confined in self.groups(place + 1, others):
            spare = (sum(room[b] for b in bins) - confined) // weight
            holds_here, holds_others = union >> here & 1, not others & ~union
            if holds_here and not holds_others:
                most = min(most, spare)
            elif holds_others and not holds_here:
                least = max(least, items - spare)
        if least > most:
            return
        all_room = room[here] + sum(room[b] for b in self.bins if others >> b & 1)
        even = (2 * items * room[here] + all_room) // (2 * all_room)
        # Where the range is wide, keep off its ends: no room to adjust is left there.
        margin = min((most - least) // 4, 4 * math.isqrt(most - least))
        even = min(max(even, least + margin), most - margin)
        for step in count():
            if even + step > most and even - step - 1 < least:
                return
            yield from (share for share in (even + step, even - step - 1) if least <= share <= most)
