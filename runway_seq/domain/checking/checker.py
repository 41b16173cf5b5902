"""Audits landings and take-offs against every rule.

It shares no code with the solvers, and works out the required gaps for itself, so that a fault
in one is not repeated in the other. Time is O(n log n) for a given airport.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runway_seq.domain.checking.closures import Timetable
from runway_seq.domain.checking.needs import Needs, Situation
from runway_seq.domain.inputs.arrivals import Cost, Flight, SeparationClass, Slot
from runway_seq.domain.inputs.scenario import Objective
from runway_seq.domain.rules.problem import Problem, Wakemaker
from runway_seq.domain.times.moments import spell_moment

# A pile-up of n landings holds n² pairs. Past this many for one follower, the rest are counted.
MAX_NAMED_LEADERS = 10
_BEFORE_CTOT_S, _AFTER_CTOT_S = 5 * 60, 10 * 60


class Violation(NamedTuple):
    rule: str
    rows: tuple[int, ...]  # the flights at fault; in a pair, the leader comes first
    message: str


def check(problem: Problem, slots: Sequence[Slot]) -> list[Violation]:
    """Every rule that `slots`, one for each of the problem's flights, break; in landing order."""
    if len(slots) != len(problem.flights):
        message = f"there are {len(slots)} landings for {len(problem.flights)} flights"
        return [Violation("count", (), message)]
    audit = _Audit(problem, slots)
    shifts: dict[int, int] = {}
    for queue in problem.queues if problem.scenario.max_shift is not None else ():
        order = sorted(range(len(queue)), key=lambda turn: slots[queue[turn]].time_s)
        shifts |= {queue[turn]: place - turn for place, turn in enumerate(order)}
    violations: list[Violation] = []
    for index in sorted([*problem.frozen, *problem.queue], key=lambda index: slots[index].time_s):
        violations += audit.window(index)
        if index in shifts:
            violations += audit.shift(index, shifts[index])
        violations += audit.runway_use(index)
    return violations


def value_of(problem: Problem, slots: Sequence[Slot], objective: Objective) -> Cost:
    """The exact value of landing the problem's flights in `slots`."""
    pairs = zip(problem.flights, slots, strict=True)
    if objective == "delay":
        return sum(
            _delay_cost(flight, slot.time_s)
            for flight, slot in pairs
            if slot.time_s != flight.eta_s
        )
    if objective == "max-delay":
        return max(0, max(slot.time_s - flight.eta_s for flight, slot in pairs))
    if objective == "makespan":
        return max(slot.time_s for slot in slots) - min(f.eta_s for f in problem.flights)
    raise ValueError(f"{objective} is an objective for batches, not for flight lists")


def _delay_cost(flight: Flight, time_s: int) -> Cost:
    late_cost = 1 if flight.late_cost is None else flight.late_cost
    early_cost = late_cost if flight.early_cost is None else flight.early_cost
    delay_s = time_s - flight.eta_s
    return delay_s * late_cost if delay_s >= 0 else -delay_s * early_cost


class _Trail(NamedTuple):
    """The landings so far of one class on one runway."""

    times_s: list[int]
    indices: list[int]


class _Audit:
    """The checks of one movement. `runway_use` must see the movements in order of time."""

    def __init__(self, problem: Problem, slots: Sequence[Slot]) -> None:
        self.problem, self.slots, self.scenario = problem, slots, problem.scenario
        self.at = problem.arrivals.clock.short
        self.runways = {runway.name: runway for runway in problem.airport.runways}
        self.needs, self.reach_s = Needs(problem), problem.airport.longest_gap_s
        self.closed = {runway.name: runway.closed for runway in self.scenario.runway}
        clock = problem.arrivals.clock
        self.closures = {name: Timetable(own, clock) for name, own in self.closed.items() if own}
        self.gone = sorted(problem.gone, key=_time_s)
        # runway -> class -> trail; the class that landed most recently comes last
        self.trails: dict[str, dict[SeparationClass, _Trail]] = {name: {} for name in self.runways}

    def fault(self, rule: str, index: int, complaint: str, leader: int | None = None) -> Violation:
        flights, slot = self.problem.flights, self.slots[index]
        rows = tuple(flights[i].row for i in (leader, index) if i is not None)
        who = f"{_named(flights[index])} {flights[index].verb}"
        return Violation(
            rule, rows, f"{who} on {slot.runway} at {self.at(slot.time_s)}, {complaint}"
        )

    def window(self, index: int) -> Iterator[Violation]:
        flight, time_s = self.problem.flights[index], self.slots[index].time_s
        freeze_s, frozen = self.problem.arrivals.freeze_s, flight.frozen
        if frozen and frozen != self.slots[index]:
            complaint = f"but is frozen on {frozen.runway} at {self.at(frozen.time_s)}"
            yield self.fault("freeze", index, complaint)
        elif not frozen and freeze_s is not None and time_s < freeze_s:
            yield self.fault("freeze", index, f"before the freeze time, {self.at(freeze_s)}")
        if flight.fixed_s not in (None, time_s):
            yield self.fault("fixed-time", index, f"but is fixed at {self.at(flight.fixed_s or 0)}")
        if frozen or flight.fixed_s is not None:
            return
        delay_s, advance_s = time_s - flight.eta_s, self.scenario.max_advance_s
        if flight.operation == "departure":
            advance_s = 0
            if (ctot_s := flight.ctot_s) is not None:
                first_s, last_s = max(flight.eta_s, ctot_s - _BEFORE_CTOT_S), ctot_s + _AFTER_CTOT_S
                if not first_s <= time_s <= last_s:
                    complaint = f"outside its slot, {self.at(first_s)} to {self.at(last_s)}"
                    yield self.fault("ctot", index, complaint)
        if flight.earliest_s is None:
            if -delay_s > advance_s:
                complaint = f"{-delay_s} s before its ETA; the limit is {advance_s} s"
                yield self.fault("max-advance", index, complaint)
        elif time_s < flight.earliest_s:
            complaint = f"before its earliest time, {self.at(flight.earliest_s)}"
            yield self.fault("earliest", index, complaint)
        if flight.latest_s is not None and time_s > flight.latest_s:
            yield self.fault("latest", index, f"after its latest time, {self.at(flight.latest_s)}")
        if (limit_s := self.scenario.max_delay_s) is not None and delay_s > limit_s:
            complaint = f"{delay_s} s after its ETA; the limit is {limit_s} s"
            yield self.fault("max-delay", index, complaint)

    def shift(self, index: int, places: int) -> Iterator[Violation]:
        if (limit := self.scenario.max_shift) is not None and abs(places) > limit:
            moved = f"{abs(places)} place{'s' * (abs(places) > 1)}"
            way = "later" if places > 0 else "earlier"
            complaint = f"{moved} {way} than in the queue; the limit is {limit}"
            yield self.fault("max-shift", index, complaint)

    def runway_use(self, index: int) -> Iterator[Violation]:
        flight, (name, time_s) = self.problem.flights[index], self.slots[index]
        if (runway := self.runways.get(name)) is None:
            yield self.fault("runway", index, f"but the runways are {', '.join(self.runways)}")
            return
        if flight.runways and name not in flight.runways:
            complaint = f"but may only use {' or '.join(flight.runways)}"
            yield self.fault("allowed-runways", index, complaint)
        own, situation = self.problem.classes[index], self.needs.situation(name, time_s)
        if own.category not in runway.classes:
            yield self.fault("category", index, f"but {name} does not take category {own.category}")
        mode = self.needs.settings(situation)["mode"]
        if mode != "mixed" and mode != f"{own.operation}s":
            yield self.fault("mode", index, f"but {name} then takes only {mode}")
        if name in self.closures and (shut := self.closures[name].covering(time_s)):
            spans = [span for span in runway.closures if span[0] <= time_s < span[1]]
            as_set = "from {} to {}".format(*map(spell_moment, self.closed[name][shut[0]]))
            when = self.problem.arrivals.clock.period(*spans[0]) if spans else as_set
            yield self.fault("closure", index, f"while it is closed {when}")
        for here in self.needs.ahead_of[name]:
            if last := self.runways[here].last_landed:
                yield from self._behind_last_landed(index, situation, here, *last)
            yield from self._behind_planned(index, situation, here)
        if self.gone:
            yield from self._beside_gone(index, situation)
        trails = self.trails[name]
        trail = trails[own] = trails.pop(own) if own in trails else _Trail([], [])
        trail.times_s.append(time_s)
        trail.indices.append(index)

    def _behind_last_landed(
        self, index: int, situation: Situation, here: str, category: str, landed_s: int
    ) -> Iterator[Violation]:
        own, time_s = self.problem.classes[index], self.slots[index].time_s
        needed_s = self.needs.behind(SeparationClass(category), here, own, situation).seconds
        # A frozen flight may be that very aircraft, or one before it.
        is_history = self.problem.flights[index].frozen and time_s <= landed_s
        if needed_s and time_s < landed_s + needed_s and not is_history:
            complaint = (
                f"but must wait until {self.at(landed_s + needed_s)} behind the category "
                f"{category} that landed on {here} at {self.at(landed_s)}"
            )
            yield self.fault("last-landed", index, complaint)

    def _ahead_s(self, index: int, follower: SeparationClass, slot: Slot) -> int:
        """What another movement would need behind this one."""
        own, situation = self.problem.classes[index], self.needs.situation(*slot)
        return self.needs.behind(own, self.slots[index].runway, follower, situation).seconds

    def _beside_gone(self, index: int, situation: Situation) -> Iterator[Violation]:
        """A frozen flight may also be ahead of one that has gone."""
        time_s, own = self.slots[index].time_s, self.problem.classes[index]
        near_s = time_s - self.reach_s, time_s + self.reach_s
        first, last = (bisect_left(self.gone, edge_s, key=_time_s) for edge_s in near_s)
        for label, classes, slot in self.gone[first:last]:
            if slot.runway not in self.runways:
                continue
            behind_s = max(self.needs.behind(c, slot.runway, own, situation)[0] for c in classes)
            ahead_s = max(self._ahead_s(index, other, slot) for other in classes)
            if -ahead_s < (after_s := time_s - slot.time_s) < behind_s:
                side, needed_s = ("behind", behind_s) if after_s >= 0 else ("ahead of", ahead_s)
                did = "landed" if min(classes).operation == "arrival" else "took off"
                complaint = (
                    f"{abs(after_s)} s {side} {label}, which {did} on {slot.runway} and has left "
                    f"the list; they need {needed_s} s"
                )
                yield self.fault("separation", index, complaint)

    def _behind_planned(self, index: int, situation: Situation, here: str) -> Iterator[Violation]:
        """All earlier movements, not only the one ahead: a wake can reach past a neighbour."""
        time_s, own = self.slots[index].time_s, self.problem.classes[index]
        named = too_close = 0
        for leader_class, (times_s, indices) in reversed(self.trails[here].items()):
            if (apart_s := time_s - times_s[-1]) >= self.reach_s:
                break
            needed_s, rule, why = self.needs.behind(leader_class, here, own, situation)
            if apart_s >= needed_s:
                continue
            first, end = bisect_right(times_s, time_s - needed_s), len(times_s)
            # Two in the same second are valid if either order needs no gap.
            if times_s[-1] == time_s and not self._ahead_s(index, leader_class, Slot(here, time_s)):
                end = bisect_left(times_s, time_s)
            too_close += end - first
            for place in reversed(range(max(first, end - MAX_NAMED_LEADERS + named), end)):
                named += 1
                who = _named(self.problem.flights[indices[place]])
                who += "" if here == situation[0] else f" on {here}"
                complaint = f"{time_s - times_s[place]} s behind {who}; {why}"
                yield self.fault(rule, index, complaint, indices[place])
        if too_close > named:
            complaint = f"too close behind {too_close - named} more on {here}"
            yield self.fault("separation", index, complaint)


def _time_s(gone: Wakemaker) -> int:
    return gone.slot.time_s


def _named(flight: Flight) -> str:
    return f"{flight.name} (row {flight.row})" if flight.name else f"row {flight.row}"
