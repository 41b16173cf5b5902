"""Landing flights in a given order, each as soon as it can, as first come, first served does."""

from bisect import bisect_left, bisect_right, insort
from collections import deque
from collections.abc import Iterable, Sequence
from functools import partial
from operator import itemgetter

import numpy as np

from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.domain.rules.problem import Problem
from runway_seq.planning.encoding import encode
from runway_seq.sequencer.instance import NEVER, Instance, Ints, Landings, Period


class _Runways:
    """The runways as they fill up. Deadlines are left to the checker."""

    def __init__(self, instance: Instance) -> None:
        self.count, self.classes = map(int, instance.ready_s.shape)
        gap_s = instance.gap_s.reshape(self.count * self.classes, -1)
        most_s = gap_s.copy()
        self.periods = instance.periods or ((),) * self.count
        for runway, own in enumerate(self.periods):
            for table in {id(period.gap_s): period.gap_s for period in own}.values():
                columns = most_s[:, runway * self.classes : (runway + 1) * self.classes]
                np.maximum(columns, table.reshape(len(gap_s), -1), out=columns)
        self.gap_s = gap_s
        # Whoever must be spaced from a movement in either order comes after it.
        self.is_held = most_s + most_s.T > 0
        self.holds: dict[int, tuple[list[int], list[int]]] = {}  # by leader: columns, gaps
        self.longest_gap_s = int(most_s.max())
        self.ready_s: list[int] = instance.ready_s.ravel().tolist()
        self.last_s: dict[int, int] = {}  # by column
        self.closures_s = instance.closures_s
        self.reserved: list[tuple[int, int]] = []  # time, column

    def soonest(self, wake_class: int, allowed: int, from_s: int) -> tuple[int, int]:
        """Time and runway. If none will ever take the flight, any, for the checker to refuse."""
        best = (NEVER, 0)
        for runway in range(self.count):
            if allowed >> runway & 1:
                column = runway * self.classes + wake_class
                time_s = max(from_s, self.ready_s[column])
                if self.reserved or self.closures_s[runway] or self.periods[runway]:
                    while (
                        time_s < NEVER
                        and (later_s := self._past_obstacles(column, time_s)) > time_s
                    ):
                        time_s = later_s
                if time_s < best[0]:
                    best = (time_s, runway)
        return best if best[0] < NEVER else (from_s, max(0, allowed.bit_length() - 1))

    def usual(self, wake_class: int, allowed: int, from_s: int, former: tuple[int, int]) -> int:
        """The runways to choose from: the former one, unless it is shut when it is wanted."""
        former_s, runway = former
        if runway < 0 or not allowed >> runway & 1:
            return allowed
        ready_s = max(from_s, self.ready_s[runway * self.classes + wake_class])
        time_s, _ = self.soonest(wake_class, 1 << runway, from_s)
        ended = partial(bisect_right, self.closures_s[runway], key=itemgetter(1))
        waits = ended(ready_s) < ended(time_s)
        if self.periods[runway]:
            period = self._period(runway, time_s)
            if period.ready_s[wake_class] == NEVER:
                return allowed
            before = (
                self._period(runway, period.start_s - 1) if ready_s < period.start_s else period
            )
            waits |= before.ready_s[wake_class] == NEVER
        return allowed if waits and time_s > former_s else 1 << runway

    def between_s(self, leader: int, follower: int, time_s: int) -> int:
        """The gap between two columns, for a follower at this time."""
        runway, wake_class = divmod(follower, self.classes)
        if not self.periods[runway]:
            return int(self.gap_s[leader, follower])
        return int(self._period(runway, time_s).gap_s[*divmod(leader, self.classes), wake_class])

    def _period(self, runway: int, time_s: int) -> Period:
        own: tuple[Period, ...] = self.periods[runway]
        return own[bisect_right(own, time_s, key=lambda period: period.start_s) - 1]

    def _past_obstacles(self, column: int, time_s: int) -> int:
        """The same time if nothing is in its way; else a later one, with none possible between."""
        runway, wake_class = divmod(column, self.classes)
        closures_s, free_s, end_s = self.closures_s[runway], time_s, NEVER
        if (begun := bisect_right(closures_s, (time_s, NEVER))) and closures_s[begun - 1][
            1
        ] > time_s:
            return closures_s[begun - 1][1]
        if self.periods[runway]:
            period = self._period(runway, time_s)
            free_s, end_s = max(free_s, int(period.ready_s[wake_class])), period.end_s
            for leader, last_s in self.last_s.items():
                if last_s > time_s - self.longest_gap_s and (
                    gap_s := self.between_s(leader, column, time_s)
                ):
                    free_s = max(free_s, last_s + gap_s)
        first = bisect_left(self.reserved, (time_s - self.longest_gap_s,))
        last = bisect_left(self.reserved, (time_s + self.longest_gap_s,))
        for pinned_s, pinned in self.reserved[first:last]:
            behind_s = pinned_s + self.between_s(pinned, column, time_s)
            if pinned_s - self.between_s(column, pinned, pinned_s) < time_s < behind_s:
                free_s = max(free_s, behind_s)
        return min(free_s, end_s)

    def land(self, wake_class: int, runway: int, time_s: int) -> None:
        ready_s, own = self.ready_s, runway * self.classes + wake_class
        self.last_s[own] = time_s
        if own not in self.holds:
            held = np.flatnonzero(self.is_held[own])
            self.holds[own] = held.tolist(), self.gap_s[own, held].tolist()
        for column, gap_s in zip(*self.holds[own], strict=True):
            if time_s + gap_s > ready_s[column]:
                ready_s[column] = time_s + gap_s


class _Filling:
    """A plan that is made one flight after another, from each flight's own start on."""

    def __init__(
        self, instance: Instance, from_s: Ints, former: Landings | None, pins_first: bool
    ) -> None:
        self.runways, self.starts_s = _Runways(instance), from_s.tolist()
        self.classes, self.masks = instance.wake_class.tolist(), instance.runways.tolist()
        self.former = former and list(
            zip(former.time_s.tolist(), former.runway.tolist(), strict=True)
        )
        self.placed: dict[int, tuple[int, int]] = {}  # time, runway
        if pins_first:
            pinned = np.flatnonzero(instance.earliest_s == instance.latest_s).tolist()
            for flight in sorted(
                pinned, key=lambda f: (self.masks[f].bit_count(), self.starts_s[f])
            ):
                self._reserve(flight)

    def _reserve(self, flight: int) -> None:
        slot, start_s = self.slot(flight, -NEVER), self.starts_s[flight]
        if slot[0] > start_s:  # its time counts for more than its former runway
            slot = self.runways.soonest(self.classes[flight], self.masks[flight], start_s)
        self.placed[flight] = slot
        insort(self.runways.reserved, (slot[0], self.column(flight, slot[1])))

    def column(self, flight: int, runway: int) -> int:
        return int(runway * self.runways.classes + self.classes[flight])

    def slot(self, flight: int, not_before_s: int) -> tuple[int, int]:
        own, allowed = self.classes[flight], self.masks[flight]
        start_s = max(self.starts_s[flight], not_before_s)
        if self.former:
            allowed = self.runways.usual(own, allowed, start_s, self.former[flight])
        return self.runways.soonest(own, allowed, start_s)

    def take(self, flight: int, slot: tuple[int, int]) -> int:
        self.placed[flight] = slot
        self.runways.land(self.classes[flight], slot[1], slot[0])
        return slot[0]

    def landings(self) -> Landings:
        table = np.array([self.placed[flight] for flight in range(len(self.classes))], np.int64)
        return Landings(table[:, 1], table[:, 0])


def land_in_order(
    instance: Instance,
    order: Iterable[int],
    from_s: Ints,
    former: Landings | None = None,
    pins_first: bool = False,
    overtaking: bool = False,
) -> Landings:
    """With `pins_first`, flights with a fixed time are placed first and the others fit around them.

    With `overtaking`, the order holds only where flights constrain each other. A flight keeps its
    `former` runway, if it has one, while that is open.
    """
    plan, last_s, ahead = _Filling(instance, from_s, former, pins_first), -NEVER, -1
    for flight in order:
        if flight not in plan.placed:
            # In the same second the queue would decide their places, and not this order.
            behind_s = -NEVER if overtaking else last_s + (flight < ahead)
            last_s, ahead = plan.take(flight, plan.slot(flight, behind_s)), flight
        elif plan.former and last_s < plan.former[flight][0] == plan.placed[flight][0]:
            last_s, ahead = plan.placed[flight][0], flight
    return plan.landings()


def on_time_s(instance: Instance) -> Ints:
    """The time within each flight's window that is nearest to its ETA."""
    return np.maximum(np.minimum(instance.target_s, instance.latest_s), instance.earliest_s)


def first_come_first_served(instance: Instance, pins_first: bool) -> Landings:
    """Each queue in order. Of two heads the earlier goes, unless the other fits in before it."""
    if instance.queue is None:
        return land_in_order(instance, range(len(instance)), on_time_s(instance), None, pins_first)
    plan = _Filling(instance, on_time_s(instance), None, pins_first)
    queues = [
        deque(f for f in np.flatnonzero(instance.queue == queue).tolist() if f not in plan.placed)
        for queue in (0, 1)
    ]
    last_s = [-NEVER, -NEVER]
    while heads := sorted((own[0], queue) for queue, own in enumerate(queues) if own):
        slots = [plan.slot(flight, last_s[queue]) for flight, queue in heads]
        first, other = (plan.column(heads[k][0], slots[k][1]) for k in (0, -1))
        lead_s = max(1, plan.runways.between_s(other, first, slots[0][0]))
        chosen = -1 if slots[-1][0] + lead_s <= slots[0][0] else 0
        queue = heads[chosen][1]
        last_s[queue] = plan.take(queues[queue].popleft(), slots[chosen])
    return plan.landings()


def follow(instance: Instance, former: Landings) -> Landings:
    """The former plan, pushed back where it must be, with new flights slotted in by their ETAs."""
    from_s = np.where(
        former.runway >= 0,
        np.clip(former.time_s, instance.earliest_s, instance.latest_s),
        on_time_s(instance),
    )
    order = np.argsort(from_s, kind="stable").tolist()
    return land_in_order(instance, order, from_s, former, pins_first=True)


def keep_order(problem: Problem, slots: Sequence[Slot]) -> list[Slot]:
    """The same order and, while they are open, runways; each as soon as it can from its ETA on."""
    if not problem.queue:
        return list(slots)
    encoding = encode(problem)
    instance, given = encoding.instance, encoding.landings(dict(enumerate(slots)))
    order = np.argsort(given.time_s, kind="stable").tolist()
    is_pinned = instance.earliest_s == instance.latest_s
    from_s = np.where(
        is_pinned, instance.earliest_s, np.maximum(instance.target_s, instance.earliest_s)
    )
    return encoding.slots(
        land_in_order(instance, order, from_s, given, pins_first=True, overtaking=True)
    )
