"""Audits landings against every rule.

It shares no code with the solvers, and works out the required gaps for itself, so that a fault
in one is not repeated in the other. Time is O(n log n) for a given airport.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runway_seq.domain.checking.closures import is_within
from runway_seq.domain.inputs.arrivals import Cost, Flight, Slot
from runway_seq.domain.inputs.scenario import Objective
from runway_seq.domain.rules.airport import RunwayRules
from runway_seq.domain.rules.problem import Problem, Wakemaker
from runway_seq.domain.times.moments import spell_moment

# A pile-up of n landings holds n² pairs. Past this many for one follower, the rest are counted.
MAX_NAMED_LEADERS = 10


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
    queued = {index: place for place, index in enumerate(problem.queue)}
    places = {i: place for place, i in enumerate(sorted(queued, key=lambda i: slots[i].time_s))}
    violations: list[Violation] = []
    for index in sorted([*problem.frozen, *queued], key=lambda index: slots[index].time_s):
        violations += audit.window(index)
        if index in queued:
            violations += audit.shift(index, places[index] - queued[index])
        violations += audit.runway_use(index)
        violations += audit.spacing(index)
    return violations


def value_of(problem: Problem, slots: Sequence[Slot], objective: Objective) -> Cost:
    """The exact value of landing the problem's flights in `slots`."""
    pairs = zip(problem.flights, slots, strict=True)
    if objective == "delay":
        return sum(_delay_cost(flight, slot.time_s) for flight, slot in pairs)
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


class _Link(NamedTuple):
    """What landings on `runway` ask of those that follow on one runway, perhaps the same."""

    runway: RunwayRules
    wake: bool
    floor_s: int  # the minimum spacing, or the stagger


class _Trail(NamedTuple):
    """The landings so far of one class on one runway."""

    times_s: list[int]
    indices: list[int]


def _links_to(runway: RunwayRules, problem: Problem) -> list[_Link]:
    links = [_Link(runway, True, runway.min_spacing_s)]
    for other in problem.airport.runways:
        pair = {runway.name, other.name}
        rules = [rule for rule in problem.airport.dependencies if set(rule.runways) == pair]
        wake = any(rule.wake for rule in rules)
        stagger_s = max((rule.stagger_s for rule in rules), default=0)
        if wake or stagger_s:
            links.append(_Link(other, wake, stagger_s))
    return links


class _Audit:
    """The checks of one landing. `spacing` must see the landings in order of time."""

    def __init__(self, problem: Problem, slots: Sequence[Slot]) -> None:
        self.problem, self.slots, self.scenario = problem, slots, problem.scenario
        self.at = problem.arrivals.clock.short
        self.runways = {runway.name: runway for runway in problem.airport.runways}
        self.links = {name: _links_to(runway, problem) for name, runway in self.runways.items()}
        self.closed = {runway.name: runway.closed for runway in self.scenario.runway}
        self.gone = sorted(problem.gone, key=_time_s)
        matrix = problem.airport.separation
        # follower -> leader -> seconds
        self.wake_s = {
            follower: dict(zip(matrix.classes, column, strict=True))
            for follower, column in zip(
                matrix.classes, zip(*matrix.seconds, strict=True), strict=True
            )
        }
        self.reach_s = {name: max(column.values()) for name, column in self.wake_s.items()}
        # runway -> class -> trail; the class that landed most recently comes last
        self.trails: dict[str, dict[str, _Trail]] = {name: {} for name in self.runways}

    def fault(self, rule: str, index: int, complaint: str, leader: int | None = None) -> Violation:
        flights, slot = self.problem.flights, self.slots[index]
        rows = tuple(flights[i].row for i in (leader, index) if i is not None)
        landing = f"{_named(flights[index])} lands on {slot.runway} at {self.at(slot.time_s)}"
        return Violation(rule, rows, f"{landing}, {complaint}")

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
        if (wake_class := self.problem.classes[index]) not in runway.classes:
            yield self.fault("category", index, f"but {name} does not take category {wake_class}")
        clock = self.problem.arrivals.clock
        for start, end in self.closed[name]:
            if is_within(start, end, time_s, clock):
                spans = [span for span in runway.closures if span[0] <= time_s < span[1]]
                as_set = f"from {spell_moment(start)} to {spell_moment(end)}"
                when = clock.period(*spans[0]) if spans else as_set
                yield self.fault("closure", index, f"while it is closed {when}")
                break

    def spacing(self, index: int) -> Iterator[Violation]:
        name, time_s = self.slots[index]
        if name not in self.runways:
            return
        for link in self.links[name]:
            if link.runway.last_landed:
                yield from self._behind_last_landed(index, link, *link.runway.last_landed)
            yield from self._behind_planned(index, link)
            if self.gone:
                yield from self._beside_gone(index, link)
        trails, wake_class = self.trails[name], self.problem.classes[index]
        trail = trails.pop(wake_class) if wake_class in trails else _Trail([], [])
        trails[wake_class] = trail
        trail.times_s.append(time_s)
        trail.indices.append(index)

    def _needed_s(self, leader_class: str, index: int, link: _Link) -> int:
        return max(link.floor_s, link.wake * self.wake_s[self.problem.classes[index]][leader_class])

    def _behind_last_landed(
        self, index: int, link: _Link, leader_class: str, landed_s: int
    ) -> Iterator[Violation]:
        free_s = landed_s + self._needed_s(leader_class, index, link)
        time_s = self.slots[index].time_s
        # A frozen flight may be that very aircraft, or one before it.
        if time_s < free_s and not (self.problem.flights[index].frozen and time_s <= landed_s):
            complaint = (
                f"but must wait until {self.at(free_s)} behind the category {leader_class} "
                f"that landed on {link.runway.name} at {self.at(landed_s)}"
            )
            yield self.fault("last-landed", index, complaint)

    def _beside_gone(self, index: int, link: _Link) -> Iterator[Violation]:
        """A frozen flight may also be ahead of one that has gone."""
        time_s, own = self.slots[index].time_s, self.problem.classes[index]
        reach_s = max(link.floor_s, *self.reach_s.values())
        first, last = (bisect_left(self.gone, time_s + s, key=_time_s) for s in (-reach_s, reach_s))
        for label, classes, (runway, gone_s) in self.gone[first:last]:
            pairs = [(own, other) if gone_s <= time_s else (other, own) for other in classes]
            wake_s = max(self.wake_s[follower][leader] for follower, leader in pairs)
            apart_s, needed_s = abs(time_s - gone_s), max(link.floor_s, link.wake * wake_s)
            if runway == link.runway.name and apart_s < needed_s:
                complaint = (
                    f"{apart_s} s {'behind' if gone_s <= time_s else 'ahead of'} {label}, which "
                    f"landed on {runway} and has left the list; they need {needed_s} s"
                )
                yield self.fault("separation", index, complaint)

    def _behind_planned(self, index: int, link: _Link) -> Iterator[Violation]:
        """All earlier landings, not only the one ahead: a wake can reach past a neighbour."""
        time_s = self.slots[index].time_s
        reach_s = max(link.floor_s, link.wake * self.reach_s[self.problem.classes[index]])
        named = too_close = 0
        for leader_class, trail in reversed(self.trails[link.runway.name].items()):
            if time_s - trail.times_s[-1] >= reach_s:
                break
            needed_s = self._needed_s(leader_class, index, link)
            count = len(trail.indices) - bisect_right(trail.times_s, time_s - needed_s)
            too_close += count
            for back in range(min(count, MAX_NAMED_LEADERS - named)):
                named += 1
                yield self._too_close(trail.indices[-1 - back], index, link, needed_s)
        if too_close > named:
            complaint = f"too close behind {too_close - named} more on {link.runway.name}"
            yield self.fault("separation", index, complaint)

    def _too_close(self, leader: int, index: int, link: _Link, needed_s: int) -> Violation:
        ahead, behind, classes = self.slots[leader], self.slots[index], self.problem.classes
        same_runway = ahead.runway == behind.runway
        if needed_s > link.floor_s:
            rule = "separation" if same_runway else "wake-dependency"
            why = f"{classes[index]} behind {classes[leader]} needs {needed_s} s"
        elif same_runway:
            rule, why = "min-spacing", f"the runway's minimum spacing is {needed_s} s"
        else:
            rule, why = "stagger", f"the stagger is {needed_s} s"
        who = _named(self.problem.flights[leader]) + ("" if same_runway else f" on {ahead.runway}")
        complaint = f"{behind.time_s - ahead.time_s} s behind {who}; {why}"
        return self.fault(rule, index, complaint, leader)


def _time_s(gone: Wakemaker) -> int:
    return gone.slot.time_s


def _named(flight: Flight) -> str:
    return f"{flight.name} (row {flight.row})" if flight.name else f"row {flight.row}"
