"""What the sequencer is asked, and what it answers. Plain integers throughout."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

# Later than any time, and more than any cost, with room left to add them up in 64 bits.
NEVER = 1 << 44
NO_PLAN = 1 << 61
# No plan may cost more than this, so that bounds can be scaled.
MAX_COST = 1 << 56


class Period(NamedTuple):
    """The rules for movements on one runway from `start_s` until just before `end_s`."""

    start_s: int
    end_s: int
    # [leader's runway, leader's class, follower's class], behind every earlier movement.
    gap_s: Ints
    ready_s: Ints  # [class]: no movement before this; NEVER if the class is barred


@dataclass(frozen=True)
class Instance:
    """Flights in queue order, runways and classes by number, times in seconds near zero."""

    target_s: Ints
    earliest_s: Ints
    latest_s: Ints  # NEVER if there is no limit
    early_cost: Ints
    late_cost: Ints
    wake_class: Ints
    runways: Ints  # bit r is set if the flight may use runway r
    gap_s: Ints  # [leader's runway, leader's class, follower's runway, follower's class]
    ready_s: Ints  # [runway, class]: no landing before this
    closures_s: tuple[tuple[tuple[int, int], ...], ...]  # for each runway, in order and apart
    # The places open to each flight within its own queue, both rising along it. None: any.
    # Flights are placed by time, and those of one second in the order given here.
    places: tuple[Ints, Ints] | None = None
    # Each flight's queue: 0 for arrivals, 1 for departures. None: all in one. No class is in both.
    queue: Ints | None = None
    # Nothing, or for each runway its periods: none, or all of time from -NEVER to NEVER in order.
    # `gap_s` and `ready_s` then hold the least over the periods that admit the follower.
    periods: tuple[tuple[Period, ...], ...] = ()

    def __len__(self) -> int:
        return len(self.target_s)

    def select(self, flights: Ints | slice) -> "Instance":
        """Some of the flights, in the given order, free to take any place."""
        columns = ("target_s", "earliest_s", "latest_s", "early_cost", "late_cost")
        chosen = {
            name: getattr(self, name)[flights] for name in (*columns, "wake_class", "runways")
        }
        queue = None if self.queue is None else self.queue[flights]
        return replace(self, places=None, queue=queue, **chosen)

    def part(self, start: int, end: int) -> "Instance":
        """A stretch of the queue. Any plan for the whole, less the other flights, is one for it."""
        part = self.select(slice(start, end))
        if self.places is None:
            return part
        passed: Ints | int = start
        if self.queue is not None:
            departed = int(self.queue[:start].sum())
            passed = np.where(self.queue[start:end], departed, start - departed)
        first, last = (places[start:end] - passed for places in self.places)
        return replace(part, places=(first, last))

    def within(self, cost: int) -> "Instance":
        """The same, without the times at which one flight alone would cost more than this."""
        if cost >= NO_PLAN:
            return self
        early_s, late_s = (
            np.where(rate > 0, np.minimum(cost // np.maximum(rate, 1), NEVER), NEVER)
            for rate in (self.early_cost, self.late_cost)
        )
        earliest_s = np.maximum(self.earliest_s, self.target_s - early_s)
        return replace(
            self, earliest_s=earliest_s, latest_s=np.minimum(self.latest_s, self.target_s + late_s)
        )

    def costless(self) -> "Instance":
        """The question whether there is any plan. Only their windows then tell flights apart."""
        free = np.zeros(len(self), np.int64)
        return replace(self, target_s=self.earliest_s, early_cost=free, late_cost=free)

    def horizon_s(self) -> int:
        """A time by which some optimal plan has landed everyone, if there is any plan."""
        start_s = int(max(self.target_s.max(), self.earliest_s.max(), self.ready_s.max()))
        horizon_s = start_s + len(self) * int(self.gap_s.max())
        for shut_s, reopened_s in sorted(p for periods in self.closures_s for p in periods):
            if shut_s <= horizon_s:
                horizon_s += max(0, reopened_s - max(shut_s, start_s))
        return horizon_s

    def costs(self, time_s: Ints) -> Ints:
        delay_s = time_s - self.target_s
        return np.where(delay_s > 0, delay_s * self.late_cost, -delay_s * self.early_cost)


class Landings(NamedTuple):
    """A runway and a time for each flight."""

    runway: Ints
    time_s: Ints


class Outcome(NamedTuple):
    """The best plan found, and a value that no plan beats. NO_PLAN stands for infinity."""

    landings: Landings | None
    value: int
    bound: int

    @property
    def settled(self) -> bool:
        """Proved optimal, or proved infeasible."""
        return self.bound >= self.value


class Pruning(NamedTuple):
    """The rules that cut the search down. None changes the optimum; tests turn each one off."""

    precedence: bool = True
    idle_time: bool = True
    dominance: bool = True
    symmetry: bool = True
    multipliers: bool = True
    blocks: bool = True
    branching: bool = True
