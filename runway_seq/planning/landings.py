"""Slots as a planner reads them: in order, with gaps, places moved and what held each flight."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Flight, SeparationClass, Slot
from runway_seq.domain.results.plan import Landing, RunwayLoad
from runway_seq.domain.rules.airport import Gap
from runway_seq.domain.rules.problem import Problem, Wakemaker
from runway_seq.domain.rules.windows import CTOT_WINDOW_S

NO_SLOTS: Mapping[int, Slot] = {}


class _Leader(NamedTuple):
    label: str
    spaced_as: SeparationClass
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
    order = sorted([*problem.frozen, *problem.queue], key=times_s.__getitem__)
    shifts = dict.fromkeys(problem.frozen, 0)
    for queue in problem.queues:
        turns = sorted(range(len(queue)), key=[times_s[index] for index in queue].__getitem__)
        shifts |= {queue[turn]: place - turn for place, turn in enumerate(turns)}
    history = _History(
        problem, in_order or problem.scenario.max_shift is not None, in_order and bool(former)
    )
    everyone = [_Leader(problem.flights[i].label, problem.classes[i], *slots[i]) for i in order]
    landings = []
    for place, (index, own) in enumerate(zip(order, everyone, strict=True)):
        flight = problem.flights[index]
        if history.unseen:
            history.reach(own.time_s)
        if flight.frozen:
            held_by = "the freeze"
        elif flight.fixed_s is not None:
            held_by = "its pin"
        elif own.time_s == flight.eta_s:
            held_by = "its ETA"
        else:
            if is_early := own.time_s < flight.eta_s:
                behind = map(everyone.__getitem__, range(place + 1, len(everyone)))
                cause = history.hurry(flight, own, behind)
            else:
                cause = history.hold(flight, own)
            held_by = (
                cause
                or history.tie(own, _same_second(everyone, place), is_early=is_early)
                or _no_cause(flight, is_early=is_early, stayed=former.get(index) == slots[index])
            )
        landings.append(
            Landing(
                flight,
                own.spaced_as.category,
                own.runway,
                own.time_s,
                *history.gaps_s(own),
                shifts[index],
                held_by,
            )
        )
        history.add(own)
    return tuple(landings)


def _no_cause(flight: Flight, *, is_early: bool, stayed: bool) -> str:
    verb, when = "take off" if flight.departs else "land", "later" if is_early else "sooner"
    return "its time in the previous plan" if stayed else f"nothing: it could {verb} {when}"


def _same_second(everyone: list[_Leader], place: int) -> Iterator[_Leader]:
    for step in (-1, 1):
        other = place + step
        while 0 <= other < len(everyone) and everyone[other].time_s == everyone[place].time_s:
            yield everyone[other]
            other += step


def loads(problem: Problem, landings: Sequence[Landing]) -> tuple[RunwayLoad, ...]:
    origin_s = problem.first_eta_s
    last_s: dict[tuple[str, bool], int] = {}
    counts = Counter[tuple[str, bool]]()
    for landing in landings:
        kind = landing.runway, landing.flight.departs
        counts[kind], last_s[kind] = counts[kind] + 1, landing.time_s - origin_s
    return tuple(
        RunwayLoad(
            name,
            counts[name, False],
            last_s.get((name, False)),
            None,
            counts[name, True],
            last_s.get((name, True)),
        )
        for name in problem.scenario.runway_names
    )


class _History:
    """The landings so far, in order."""

    def __init__(self, problem: Problem, has_order: bool, is_one_order: bool) -> None:
        self.is_one_order = is_one_order  # a kept order runs across both queues
        self.problem, self.airport, self.has_order = problem, problem.airport, has_order
        self.gap = cache(problem.airport.gap)
        self.leaders: list[_Leader] = []
        self.last: dict[str, list[_Leader]] = {}  # once for each class that the aircraft may be
        landed = [
            Wakemaker(
                "the aircraft last landed",
                frozenset([SeparationClass(last.wake_class)]),
                Slot(name, last.time_s),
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
        required_s = 0
        for each in ahead:
            gap_s = self._gap(each, own)[0]
            if gap_s and each.time_s == own.time_s:  # either may count as the leader
                gap_s = min(gap_s, self._gap(own, each)[0])
            required_s = max(required_s, gap_s)
        return own.time_s - ahead[0].time_s, required_s

    def _gap(self, leader: _Leader, follower: _Leader) -> Gap:
        regime = self.airport.runway[follower.runway].at(follower.time_s)
        return self.gap(
            leader.spaced_as, leader.runway, follower.spaced_as, follower.runway, regime
        )

    def _period_turns(self, own: _Leader, step_s: int) -> bool:
        runway = self.airport.runway[own.runway]
        return runway.at(own.time_s) is not runway.at(own.time_s + step_s)

    def hurry(self, flight: Flight, own: _Leader, behind: Iterator[_Leader]) -> str | None:
        """Why the flight does not land a second later."""
        if own.time_s == flight.latest_s:
            return "its latest time"
        if own.time_s + 1 in self.airport.runway[own.runway].shuts_at_s:
            return f"early, before the closure of {own.runway}"
        if self._period_turns(own, 1):
            return f"early, before the rules of {own.runway} change"
        is_last = True
        for follower in behind:
            apart_s = follower.time_s - own.time_s
            is_last &= apart_s == 0
            if apart_s > self.airport.longest_gap_s:
                break
            if apart_s == self._gap(own, follower).seconds and (
                apart_s or self._gap(follower, own).seconds
            ):
                return "early, to make room for the flights behind"
            if (
                self.has_order
                and apart_s <= 1
                and follower.spaced_as.operation == own.spaced_as.operation
            ):
                return f"early, to keep its place ahead of {follower.label}"
        finishes = is_last and self.problem.scenario.objective == "makespan"
        return "early, to finish sooner" if finishes else None

    def hold(self, flight: Flight, own: _Leader) -> str | None:
        """Why the flight does not land a second sooner."""
        if own.time_s == flight.earliest_s:
            return "its earliest time"
        if flight.ctot_s is not None and own.time_s == flight.ctot_s + CTOT_WINDOW_S[0]:
            return "its CTOT"
        if own.time_s in self.airport.runway[own.runway].reopens_at_s:
            return f"closure of {own.runway}"
        for leader in self._within_reach(own.time_s):
            gap_s, rule = self._gap(leader, own)
            if gap_s and leader.time_s + gap_s == own.time_s:
                where = "" if leader.runway == own.runway else f" on {leader.runway}"
                return f"{rule} {leader.label}{where}"
        if self._period_turns(own, -1):
            return f"the rules of {own.runway} until then"
        if own.time_s == self.problem.arrivals.freeze_s:
            return "the freeze time"
        for leader in reversed(self.leaders) if self.has_order else ():
            if own.time_s - leader.time_s > 1:
                break
            if self.is_one_order or leader.spaced_as.operation == flight.operation:
                return f"its place behind {leader.label}"
        return None

    def tie(self, own: _Leader, beside: Iterator[_Leader], *, is_early: bool) -> str | None:
        """A movement in the same second, on whose other side there would have to be a gap."""
        for other in beside:
            if is_early and self._gap(other, own).seconds:
                return f"early, to keep its place ahead of {other.label}"
            if not is_early and self._gap(own, other).seconds:
                return f"its place behind {other.label}"
        return None

    def _within_reach(self, time_s: int) -> Iterator[_Leader]:
        for leader in reversed(self.leaders):
            if time_s - leader.time_s > self.airport.longest_gap_s:
                break
            yield leader
        yield from self.before
