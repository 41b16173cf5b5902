"""Slots as a planner reads them: in order, with gaps, places moved and what held each flight."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Flight, Slot
from runway_seq.domain.results.plan import Landing, RunwayLoad
from runway_seq.domain.rules.problem import Problem
from runway_seq.planning.past import NO_PAST, Past


class _Leader(NamedTuple):
    label: str
    wake_class: str
    runway: str
    time_s: int


def describe(problem: Problem, slots: Sequence[Slot], past: Past = NO_PAST) -> tuple[Landing, ...]:
    ranks = {index: rank for rank, index in enumerate(problem.queue)}
    times_s = [slot.time_s for slot in slots]
    history, landings = _History(problem, past), []
    for place, index in enumerate(sorted(problem.queue, key=times_s.__getitem__)):
        flight, wake_class, slot = problem.flights[index], problem.classes[index], slots[index]
        if index in past.frozen:
            held_by = "the freeze"
        elif flight.fixed_s is not None:
            held_by = "its pin"
        else:
            held_by = (
                "its ETA" if slot.time_s == flight.eta_s else history.hold(flight, wake_class, slot)
            )
        gaps_s = history.gaps_s(wake_class, slot)
        landings.append(Landing(flight, wake_class, *slot, *gaps_s, place - ranks[index], held_by))
        history.add(_Leader(flight.label, wake_class, *slot))
    return tuple(landings)


def loads(problem: Problem, landings: Sequence[Landing]) -> tuple[RunwayLoad, ...]:
    origin_s = problem.flights[problem.queue[0]].eta_s
    times_s: dict[str, list[int]] = {name: [] for name in problem.scenario.runway_names}
    for landing in landings:
        times_s[landing.runway].append(landing.time_s - origin_s)
    return tuple(
        RunwayLoad(name, len(own), max(own, default=None)) for name, own in times_s.items()
    )


class _History:
    """The landings so far, in order."""

    def __init__(self, problem: Problem, past: Past) -> None:
        self.airport, self.past = problem.airport, past
        self.gap_s = cache(problem.airport.gap_s)
        self.longest_gap_s = max(
            *(max(row) for row in self.airport.separation.seconds),
            *(runway.min_spacing_s for runway in self.airport.runways),
            *(link.stagger_s for link in self.airport.dependencies),
        )
        self.leaders: list[_Leader] = []
        self.last: dict[str, _Leader] = {}
        for runway in self.airport.runways:
            if landed := runway.last_landed:
                self.last[runway.name] = _Leader(
                    "the aircraft last landed", landed.wake_class, runway.name, landed.time_s
                )
        gone = [_Leader(g.label, name, *g.slot) for g in past.gone for name in sorted(g.categories)]
        self.before = [*self.last.values(), *gone]

    def add(self, leader: _Leader) -> None:
        self.leaders.append(leader)
        self.last[leader.runway] = leader

    def gaps_s(self, wake_class: str, slot: Slot) -> tuple[int | None, int | None]:
        """The gap to the aircraft ahead on the runway, and the gap required behind that one."""
        ahead = self.last.get(slot.runway)
        if ahead is None:
            return None, None
        return slot.time_s - ahead.time_s, self.gap_s(
            ahead.wake_class, slot.runway, wake_class, slot.runway
        )

    def hold(self, flight: Flight, wake_class: str, slot: Slot) -> str:
        """Why the flight does not land at its ETA."""
        closures = self.airport.runway[slot.runway].closures
        if slot.time_s < flight.eta_s:
            if slot.time_s == flight.latest_s:
                return "its latest time"
            if any(start_s == slot.time_s + 1 for start_s, _ in closures):
                return f"early, before the closure of {slot.runway}"
            return "early, to make room for the flights behind"
        if slot.time_s == flight.earliest_s:
            return "its earliest time"
        if any(end_s == slot.time_s for _, end_s in closures):
            return f"closure of {slot.runway}"
        for leader in self._within_reach(slot.time_s):
            gap_s = self.gap_s(leader.wake_class, leader.runway, wake_class, slot.runway)
            if gap_s and leader.time_s + gap_s == slot.time_s:
                return self._rule(leader, wake_class, slot.runway, gap_s)
        if slot.time_s == self.past.freeze_s:
            return "the freeze time"
        if self.leaders and slot.time_s - self.leaders[-1].time_s <= 1:
            return f"its place behind {self.leaders[-1].label}"
        return "its time in the previous plan" if self.past.former else "its place in the order"

    def _within_reach(self, time_s: int) -> Iterator[_Leader]:
        for leader in reversed(self.leaders):
            if time_s - leader.time_s > self.longest_gap_s:
                break
            yield leader
        yield from self.before

    def _rule(self, leader: _Leader, wake_class: str, runway: str, gap_s: int) -> str:
        is_wake = gap_s == self.airport.separation.gap_s(leader.wake_class, wake_class)
        if leader.runway == runway:
            return (
                f"wake of {leader.label}" if is_wake else f"minimum spacing behind {leader.label}"
            )
        pair = {runway, leader.runway}
        is_wake &= any(
            link.wake and set(link.runways) == pair for link in self.airport.dependencies
        )
        return f"{'wake of' if is_wake else 'stagger behind'} {leader.label} on {leader.runway}"
