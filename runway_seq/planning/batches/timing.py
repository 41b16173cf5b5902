"""Times a landing order over all pairs of aircraft, exactly, however often its runs repeat.

Tours see only neighbours. But a wake can reach past the aircraft behind, so each runway keeps,
for every class, the wait that all landings so far demand. Those waits are bounded, so in a
repeated run they soon recur, and the remaining laps are a multiplication.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np

from runway_seq.mvtsp.exact.routing import Agent
from runway_seq.mvtsp.tour import Tour, renamed
from runway_seq.planning.batches.model import BatchModel, Orders


class RunwayClock:
    def __init__(self, runway: Agent) -> None:
        self._gaps_s = list(np.array(runway.cost, dtype=np.int64))
        self._waits_s = np.array(runway.start, dtype=np.int64)  # from now, for each city
        self.now_s = 0  # the last landing; too large for NumPy

    def free_s(self, city: int) -> int:
        return self.now_s + int(self._waits_s[city])

    def land(self, city: int) -> int:
        passed_s = int(self._waits_s[city])
        self.now_s += passed_s
        self._waits_s = np.maximum(self._waits_s - passed_s, self._gaps_s[city])
        return self.now_s

    def repeat(self, cities: Sequence[int], laps: int) -> None:
        seen: dict[bytes, tuple[int, int]] = {}
        while laps:
            if (waits := self._waits_s.tobytes()) in seen:
                laps_then, then_s = seen[waits]
                periods, laps = divmod(laps, laps_then - laps)
                self.now_s += periods * (self.now_s - then_s)
                seen.clear()
                continue
            seen[waits] = (laps, self.now_s)
            for city in cities:
                self.land(city)
            laps -= 1

    def follow(self, tour: Tour) -> int:
        for cities, laps in tour.runs:
            self.repeat(cities, laps)
        return self.now_s

    def period_s(self, tour: Tour) -> int:
        """The fewest whole seconds in which the tour can repeat for ever."""
        seen: dict[bytes, tuple[int, int]] = {}
        for lap in count():
            lap_then, then_s = seen.setdefault(self._waits_s.tobytes(), (lap, self.now_s))
            if lap_then < lap:
                break
            self.follow(tour)
        return -((then_s - self.now_s) // (lap - lap_then))


def _clocks(model: BatchModel, orders: Orders) -> Iterable[tuple[RunwayClock, Tour]]:
    for runway, order in zip(model.routing.agents, orders, strict=True):
        yield RunwayClock(runway), renamed(order, model.city_of)


def last_landings_s(model: BatchModel, orders: Orders) -> list[int | None]:
    return [clock.follow(tour) if tour.runs else None for clock, tour in _clocks(model, orders)]


def landing_times_s(model: BatchModel, orders: Orders) -> list[Iterator[int]]:
    return [map(clock.land, tour) for clock, tour in _clocks(model, orders)]


def value_s(model: BatchModel, orders: Orders) -> int:
    if model.objective == "cycle":
        return sum(clock.period_s(tour) for clock, tour in _clocks(model, orders))
    ends_s = [end_s or 0 for end_s in last_landings_s(model, orders)]
    return max(ends_s) if model.objective == "makespan" else sum(ends_s)
