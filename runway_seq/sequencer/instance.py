"""What the sequencer is asked, and what it answers. Plain integers throughout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from heapq import merge
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Later than any time, and more than any cost, with room left to add them up in 64 bits.
NEVER = 1 << 44
NO_PLAN = 1 << 61
# No plan may cost more than this, so that bounds can be scaled.
MAX_COST = 1 << 56
_FEW_PLACES = 3


class Period(NamedTuple):
    """The rules for movements on one runway from `start_s` until just before `end_s`."""

    start_s: int
    end_s: int
    # [leader's runway, leader's class, follower's class], behind every earlier movement.
    gap_s: Ints
    ready_s: Ints  # [class]: no movement before this; NEVER if the class is barred


def with_gaps(
    periods: Sequence[tuple[Period, ...]], change: Callable[[Ints], Ints]
) -> tuple[tuple[Period, ...], ...]:
    """Each runway's periods with their gaps changed. Those that shared a table still do."""
    tables = {id(period.gap_s): period.gap_s for own in periods for period in own}
    tables = {key: change(gap_s) for key, gap_s in tables.items()}
    return tuple(
        tuple(period._replace(gap_s=tables[id(period.gap_s)]) for period in own) for own in periods
    )


class RuleSets(NamedTuple):
    """One runway's periods as arrays, with each set of rules once."""

    start_s: Ints  # [period]
    rules: Ints  # [period]
    gap_s: Ints  # [rules, leader's runway, leader's class, follower's class]
    ready_s: Ints  # [rules, class]

    @classmethod
    def of(cls, periods: tuple[Period, ...]) -> "RuleSets":
        keys = [(id(period.gap_s), id(period.ready_s)) for period in periods]
        examples = dict(zip(keys, periods, strict=True))
        numbers = {key: number for number, key in enumerate(examples)}
        return cls(
            np.array([period.start_s for period in periods], np.int64),
            np.array([numbers[key] for key in keys], np.int64),
            np.array([period.gap_s for period in examples.values()], np.int64),
            np.array([period.ready_s for period in examples.values()], np.int64),
        )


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
    # The periods that were last read, and their rule sets: a season's blocks all share them.
    _read: tuple[object, tuple[RuleSets | None, ...]] = field(default=((), ()), repr=False)

    def __post_init__(self) -> None:
        if self._read[0] is not self.periods:
            rule_sets = tuple(RuleSets.of(own) if own else None for own in self.periods)
            object.__setattr__(self, "_read", (self.periods, rule_sets))

    def __len__(self) -> int:
        return len(self.target_s)

    @property
    def rule_sets(self) -> tuple[RuleSets | None, ...]:
        """For each runway; None if it has no periods."""
        return self._read[1] or (None,) * len(self.ready_s)

    def longest_gap_s(self) -> int:
        tables = [self.gap_s, *(own.gap_s for own in self.rule_sets if own)]
        return max(int(gap_s.max()) for gap_s in tables)

    def queues(self) -> list[Ints]:
        """The flights of each queue that has any."""
        if self.queue is None:
            return [np.arange(len(self))]
        return [np.flatnonzero(self.queue == queue) for queue in np.unique(self.queue)]

    def turns(self) -> Ints:
        """Each flight's place in its own queue, if nobody overtakes."""
        turns = np.empty(len(self), np.int64)
        for queue in self.queues():
            turns[queue] = np.arange(len(queue))
        return turns

    def nearly_in_turn(self) -> "Instance":
        """With a small shift limit as well: far fewer plans, and none that parks a flight."""
        turns = self.turns()
        first, last = turns - _FEW_PLACES, turns + _FEW_PLACES
        if self.places is not None:
            first, last = np.maximum(first, self.places[0]), np.minimum(last, self.places[1])
        return replace(self, places=(first, last))

    def keeps_places(self, landings: "Landings") -> bool:
        if self.places is None:
            return True
        place = np.empty(len(self), np.int64)
        for queue in self.queues():
            place[queue[np.argsort(landings.time_s[queue], kind="stable")]] = np.arange(len(queue))
        return bool(((self.places[0] <= place) & (place <= self.places[1])).all())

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

    def stretches(self, flights: Ints) -> "Instance":
        """Like `part`, for flights in order that are one stretch of each queue."""
        part = self.select(flights)
        if self.places is None:
            return part
        passed = self.turns()[flights] - part.turns()
        first, last = (places[flights] - passed for places in self.places)
        return replace(part, places=(first, last))

    def on_runways(self, runways: Ints) -> "Instance":
        """The same with only these runways, numbered anew."""
        if len(runways) == len(self.closures_s):
            return self
        return replace(
            self,
            runways=(self.runways[:, None] >> runways & 1) @ (1 << np.arange(len(runways))),
            gap_s=self.gap_s[runways][:, :, runways],
            ready_s=self.ready_s[runways],
            closures_s=tuple(self.closures_s[runway] for runway in runways),
            periods=with_gaps(
                [self.periods[runway] for runway in runways] if self.periods else [],
                lambda gap_s: gap_s[runways],
            ),
        )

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
        times_s = [self.target_s, self.earliest_s, self.ready_s]
        for own in filter(None, self.rule_sets):
            times_s.append(own.ready_s)
            is_barred = own.ready_s[:, np.unique(self.wake_class)] >= NEVER
            if (is_barred != is_barred[0]).any():
                times_s.append(own.start_s)
        start_s = max(int(t.max(initial=-NEVER, where=t < NEVER)) for t in times_s)
        horizon_s = start_s + len(self) * self.longest_gap_s()
        for shut_s, reopened_s in merge(*self.closures_s):
            if shut_s > horizon_s:
                break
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
    parts: bool = True
    coarsening: bool = True
