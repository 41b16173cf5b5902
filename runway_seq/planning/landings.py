"""Slots as a planner reads them: in order, with gaps, places moved and what held each flight."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Flight, Slot
from runway_seq.domain.results.plan import Landing, RunwayLoad
from runway_seq.domain.rules.problem import Problem, Wakemaker

NO_SLOTS: Mapping[int, Slot] = {}


class _Leader(NamedTuple):
    label: str
    wake_class: str
    runway: str
    time_s: int


def describe(
    problem: Problem,
    slots: Sequence[Slot],
    former: Mapping[int, Slot] = NO_SLOTS,
    *,
    in_order: bool = False,
) -> tuple[Landing, ...]:
    """`former` has the previous plan's slots. `in_order` says that nobody was free to overtake."""
    times_s = [slot.time_s for slot in slots]
    turns = [*sorted(problem.frozen, key=times_s.__getitem__), *problem.queue]
    ranks = {index: rank for rank, index in enumerate(turns)}
    order = sorted(turns, key=times_s.__getitem__)
    history = _History(problem, in_order or problem.scenario.max_shift is not None)
    everyone = [_Leader(problem.flights[i].label, problem.classes[i], *slots[i]) for i in order]
    landings = []
    for place, (index, own) in enumerate(zip(order, everyone, strict=True)):
        flight = problem.flights[index]
        history.reach(own.time_s)
        if flight.frozen:
            held_by = "the freeze"
        elif flight.fixed_s is not None:
            held_by = "its pin"
        elif own.time_s == flight.eta_s:
            held_by = "its ETA"
        else:
            behind = map(everyone.__getitem__, range(place + 1, len(everyone)))
            is_early = own.time_s < flight.eta_s
            cause = history.hurry(flight, own, behind) if is_early else history.hold(flight, own)
            stayed = former.get(index) == slots[index]
            loose = f"nothing: it could land {'later' if is_early else 'sooner'}"
            held_by = cause or ("its time in the previous plan" if stayed else loose)
        landings.append(
            Landing(flight, *own[1:], *history.gaps_s(own), place - ranks[index], held_by)
        )
        history.add(own)
    return tuple(landings)


def loads(problem: Problem, landings: Sequence[Landing]) -> tuple[RunwayLoad, ...]:
    origin_s = problem.first_eta_s
    times_s: dict[str, list[int]] = {name: [] for name in problem.scenario.runway_names}
    for landing in landings:
        times_s[landing.runway].append(landing.time_s - origin_s)
    return tuple(
        RunwayLoad(name, len(own), max(own, default=None)) for name, own in times_s.items()
    )


class _History:
    """The landings so far, in order."""

    def __init__(self, problem: Problem, has_order: bool) -> None:
        self.problem, self.airport, self.has_order = problem, problem.airport, has_order
        self.gap_s = cache(problem.airport.gap_s)
        self.leaders: list[_Leader] = []
        self.last: dict[str, list[_Leader]] = {}  # once for each class that the aircraft may be
        landed = [
            Wakemaker(
                "the aircraft last landed", frozenset([last.wake_class]), Slot(name, last.time_s)
            )
            for name, runway in self.airport.runway.items()
            if (last := runway.last_landed)
        ]
        unplanned = [
            [_Leader(each.label, name, *each.slot) for name in sorted(each.classes)]
            for each in (*landed, *problem.gone)
            if each.slot.runway in self.airport.runway
        ]
        self.before = [leader for aircraft in unplanned for leader in aircraft]
        self.unseen = sorted(unplanned, key=lambda aircraft: -aircraft[0].time_s)

    def reach(self, time_s: int) -> None:
        """Take in the landings before this time that are not the plan's."""
        while self.unseen and self.unseen[-1][0].time_s < time_s:
            aircraft = self.unseen.pop()
            self.last[aircraft[0].runway] = aircraft

    def add(self, leader: _Leader) -> None:
        self.leaders.append(leader)
        self.last[leader.runway] = [leader]

    def gaps_s(self, own: _Leader) -> tuple[int | None, int | None]:
        """The gap to the aircraft ahead on the runway, and the gap required behind that one."""
        if (ahead := self.last.get(own.runway)) is None:
            return None, None
        return own.time_s - ahead[0].time_s, max([self._between_s(each, own) for each in ahead])

    def _between_s(self, leader: _Leader, follower: _Leader) -> int:
        return self.gap_s(leader.wake_class, leader.runway, follower.wake_class, follower.runway)

    def hurry(self, flight: Flight, own: _Leader, behind: Iterator[_Leader]) -> str | None:
        """Why the flight does not land a second later."""
        if own.time_s == flight.latest_s:
            return "its latest time"
        if any(
            start_s == own.time_s + 1 for start_s, _ in self.airport.runway[own.runway].closures
        ):
            return f"early, before the closure of {own.runway}"
        is_last = True
        for follower in behind:
            apart_s = follower.time_s - own.time_s
            is_last &= apart_s == 0
            if apart_s > self.airport.longest_gap_s:
                break
            if 0 < apart_s == self._between_s(own, follower):
                return "early, to make room for the flights behind"
            if self.has_order and apart_s <= 1:
                return f"early, to keep its place ahead of {follower.label}"
        finishes = is_last and self.problem.scenario.objective == "makespan"
        return "early, to finish sooner" if finishes else None

    def hold(self, flight: Flight, own: _Leader) -> str | None:
        """Why the flight does not land a second sooner."""
        if own.time_s == flight.earliest_s:
            return "its earliest time"
        if any(end_s == own.time_s for _, end_s in self.airport.runway[own.runway].closures):
            return f"closure of {own.runway}"
        for leader in self._within_reach(own.time_s):
            if (gap_s := self._between_s(leader, own)) and leader.time_s + gap_s == own.time_s:
                return self._rule(leader, own.wake_class, own.runway, gap_s)
        if own.time_s == self.problem.arrivals.freeze_s:
            return "the freeze time"
        if self.has_order and self.leaders and own.time_s - self.leaders[-1].time_s <= 1:
            return f"its place behind {self.leaders[-1].label}"
        return None

    def _within_reach(self, time_s: int) -> Iterator[_Leader]:
        for leader in reversed(self.leaders):
            if time_s - leader.time_s > self.airport.longest_gap_s:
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
