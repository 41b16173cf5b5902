"""Landing flights in a given order, each as soon as it can, as first come, first served does."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence

import numpy as np

from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.domain.rules.problem import Problem
from runway_seq.planning.encoding import encode
from runway_seq.sequencer.instance import NEVER, Instance, Ints, Landings


class _Runways:
    """The runways as they fill up. Deadlines are left to the checker."""

    def __init__(self, instance: Instance) -> None:
        self.count, self.classes = instance.ready_s.shape
        gaps_s = instance.gap_s.reshape(self.count * self.classes, -1).tolist()
        self.gap_s: list[list[int]] = gaps_s
        self.holds = [
            [(column, gap_s) for column, gap_s in enumerate(row) if gap_s] for row in gaps_s
        ]
        self.longest_gap_s = int(instance.gap_s.max())
        self.ready_s: list[int] = instance.ready_s.ravel().tolist()
        self.closures_s = instance.closures_s
        self.reserved: list[tuple[int, int]] = []  # time, column

    def soonest(self, wake_class: int, allowed: int, from_s: int) -> tuple[int, int]:
        """Time and runway; runway 0 if none takes the flight, for the checker to refuse."""
        best = (NEVER, 0)
        for runway in range(self.count):
            if allowed >> runway & 1:
                column = runway * self.classes + wake_class
                time_s = max(from_s, self.ready_s[column])
                if self.reserved or self.closures_s[runway]:
                    while (later_s := self._past_obstacles(runway, column, time_s)) > time_s:
                        time_s = later_s
                if time_s < best[0]:
                    best = (time_s, runway)
        return best if allowed else (from_s, 0)

    def usual(self, wake_class: int, allowed: int, from_s: int, former: tuple[int, int]) -> int:
        """The runways to choose from: the former one, unless a closure makes the flight miss it."""
        former_s, runway = former
        if runway < 0 or not allowed >> runway & 1:
            return allowed
        column = runway * self.classes + wake_class
        ready_s = max(from_s, self.ready_s[column])
        time_s, _ = self.soonest(wake_class, 1 << runway, from_s)
        waits = any(ready_s < end_s <= time_s for _, end_s in self.closures_s[runway])
        return allowed if waits and time_s > former_s else 1 << runway

    def _past_obstacles(self, runway: int, column: int, time_s: int) -> int:
        closures_s = self.closures_s[runway]
        if begun := bisect_right(closures_s, (time_s, NEVER)):
            time_s = max(time_s, closures_s[begun - 1][1])
        first = bisect_left(self.reserved, (time_s - self.longest_gap_s,))
        last = bisect_left(self.reserved, (time_s + self.longest_gap_s,))
        for pinned_s, pinned in self.reserved[first:last]:
            if (
                pinned_s - self.gap_s[column][pinned]
                < time_s
                < pinned_s + self.gap_s[pinned][column]
            ):
                time_s = pinned_s + self.gap_s[pinned][column]
        return time_s

    def land(self, wake_class: int, runway: int, time_s: int) -> None:
        ready_s = self.ready_s
        for column, gap_s in self.holds[runway * self.classes + wake_class]:
            if time_s + gap_s > ready_s[column]:
                ready_s[column] = time_s + gap_s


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
    runways, last_s = _Runways(instance), -NEVER
    classes, masks = instance.wake_class.tolist(), instance.runways.tolist()
    starts_s, placed = from_s.tolist(), dict[int, tuple[int, int]]()
    before = former and list(zip(former.time_s.tolist(), former.runway.tolist(), strict=True))

    def slot(flight: int, start_s: int) -> tuple[int, int]:
        allowed = masks[flight]
        if before:
            allowed = runways.usual(classes[flight], allowed, start_s, before[flight])
        return runways.soonest(classes[flight], allowed, start_s)

    pinned = np.flatnonzero(instance.earliest_s == instance.latest_s).tolist() if pins_first else []
    for flight in sorted(pinned, key=lambda flight: (masks[flight].bit_count(), starts_s[flight])):
        time_s, runway = placed[flight] = slot(flight, starts_s[flight])
        if time_s > starts_s[flight]:  # its time counts for more than its former runway
            time_s, runway = runways.soonest(classes[flight], masks[flight], starts_s[flight])
            placed[flight] = time_s, runway
        insort(runways.reserved, (time_s, runway * runways.classes + classes[flight]))
    ahead = -1
    for flight in order:
        if flight not in placed:
            # In the same second the queue would decide their places, and not this order.
            behind_s = last_s + (flight < ahead)
            start_s = starts_s[flight] if overtaking else max(starts_s[flight], behind_s)
            last_s, runway = placed[flight] = slot(flight, start_s)
            runways.land(classes[flight], runway, last_s)
            ahead = flight
        elif before and last_s < before[flight][0] == placed[flight][0]:
            last_s, ahead = placed[flight][0], flight
    table = np.array([placed[flight] for flight in range(len(instance))], np.int64)
    return Landings(table[:, 1], table[:, 0])


def on_time_s(instance: Instance) -> Ints:
    """The time within each flight's window that is nearest to its ETA."""
    return np.maximum(np.minimum(instance.target_s, instance.latest_s), instance.earliest_s)


def first_come_first_served(instance: Instance, pins_first: bool) -> Landings:
    return land_in_order(instance, range(len(instance)), on_time_s(instance), None, pins_first)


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
