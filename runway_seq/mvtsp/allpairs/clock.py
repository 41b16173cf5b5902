"""Times a tour over all pairs of its visits, exactly, however often its runs repeat.

An agent keeps, for every city, the wait that all visits so far demand. Those waits are bounded,
so in a repeated run they soon recur, and the remaining laps are a multiplication.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import count

import numpy as np

from runway_seq.mvtsp.exact.routing import Agent, Routing
from runway_seq.mvtsp.tour import Tour


class AgentClock:
    def __init__(self, agent: Agent) -> None:
        self._gaps = list(np.array(agent.cost, dtype=np.int64))
        self._waits = np.array(agent.start, dtype=np.int64)  # from now, for each city
        self.now = 0  # the last visit; too large for NumPy

    def free_at(self, city: int) -> int:
        return self.now + int(self._waits[city])

    def visit(self, city: int, not_before: int = 0) -> int:
        passed = max(int(self._waits[city]), not_before - self.now)
        self.now += passed
        self._waits = np.maximum(self._waits - passed, self._gaps[city])
        return self.now

    def repeat(self, cities: Sequence[int], laps: int) -> None:
        seen: dict[bytes, tuple[int, int]] = {}
        while laps:
            if (waits := self._waits.tobytes()) in seen:
                laps_then, then = seen[waits]
                periods, laps = divmod(laps, laps_then - laps)
                self.now += periods * (self.now - then)
                seen.clear()
                continue
            seen[waits] = (laps, self.now)
            for city in cities:
                self.visit(city)
            laps -= 1

    def follow(self, tour: Tour) -> int:
        for cities, laps in tour.runs:
            self.repeat(cities, laps)
        return self.now

    def period(self, tour: Tour) -> int:
        """The least whole time in which the tour can repeat for ever."""
        seen: dict[bytes, tuple[int, int]] = {}
        for lap in count():
            lap_then, then = seen.setdefault(self._waits.tobytes(), (lap, self.now))
            if lap_then < lap:
                break
            self.follow(tour)
        return -((then - self.now) // (lap - lap_then))


@dataclass(frozen=True)
class SpacedRouting(Routing):
    """Costs are least gaps between any two visits of an agent. Ends cost nothing."""

    @classmethod
    def of(cls, routing: Routing) -> "SpacedRouting":
        return cls(*(getattr(routing, field.name) for field in fields(routing)))

    def by_neighbours(self) -> Routing:
        return Routing(*(getattr(self, field.name) for field in fields(self)))

    def load(self, agent: Agent, tour: Tour) -> int:
        clock = AgentClock(agent)
        return clock.period(tour) if self.closed else clock.follow(tour)


def neighbours_suffice(agent: Agent) -> bool:
    """Whether no gap reaches past a visit: the triangle inequality, from the start too."""
    cities = sorted(agent.cities)
    gaps = np.array(agent.cost, dtype=np.int64)[np.ix_(cities, cities)]
    leaders = [*gaps, np.array(agent.start, dtype=np.int64)[cities]]
    return all((waits[:, None] + gaps >= waits).all() for waits in leaders)
