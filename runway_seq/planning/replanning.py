"""Planning again from a previous plan: what is frozen, and what has changed."""

from collections import defaultdict
from dataclasses import replace
from datetime import time

from runway_seq.domain.checking.checker import check
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule, Slot
from runway_seq.domain.results.plan import Changes, Move, OnProgress, Plan
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.times.clock import DAY_S, Moment
from runway_seq.planning.flights import empty_plan, plan_flights
from runway_seq.planning.past import Gone, Past

# A name that comes back further away than this is another day's flight.
_SAME_FLIGHT_S = DAY_S // 2


def replan(
    problem: Problem,
    previous: Schedule,
    freeze_until: Moment | None,
    *,
    on_progress: OnProgress | None,
    threads: int | None,
) -> Plan:
    previous, matches = _aligned(previous, problem)
    gone = sorted(set(range(len(previous.slots))) - set(matches.values()))
    past = Past(former={index: previous.slots[old] for index, old in matches.items()})
    if freeze_until is not None:
        past = _freeze(past, problem, previous, gone, freeze_until)
    if reason := _frozen_conflict(problem, past):
        return replace(empty_plan(problem), status="infeasible", reason=reason)
    plan = plan_flights(_pinned(problem, past), past, on_progress=on_progress, threads=threads)
    if not plan.landings:
        return plan
    former = {problem.flights[index].row: slot for index, slot in past.former.items()}
    slots = [(landing.flight, Slot(landing.runway, landing.time_s)) for landing in plan.landings]
    changes = Changes(
        moved=tuple(
            Move(f, former[f.row], slot) for f, slot in slots if former.get(f.row, slot) != slot
        ),
        new=tuple(flight for flight, _ in slots if flight.row not in former),
        gone=tuple(previous.arrivals.flights[old] for old in gone),
        frozen=len(past.frozen),
    )
    strangers = ("no flight of the previous plan is among these arrivals; is it the right file?",)
    return replace(plan, changes=changes, warnings=plan.warnings + (() if matches else strangers))


def _aligned(previous: Schedule, problem: Problem) -> tuple[Schedule, dict[int, int]]:
    """The previous plan on the arrivals' clock, and the flights that match.

    Clock times count from their own file's first midnight, and the two files' may differ.
    """
    old, new = previous.arrivals, problem.arrivals
    if old.clock.kind != new.clock.kind:
        raise InputError(
            f"{old.source.name} and {new.source.name} write times differently, one with dates and "
            "one without; replan from an export of the same kind of file"
        )
    if old.clock.kind == "dated" and (old.clock.zone is None) != (new.clock.zone is None):
        raise InputError(
            f"only one of {old.source.name} and {new.source.name} has a time zone; "
            "give the other's with --timezone"
        )
    shifts_s = (0, -DAY_S, DAY_S) if old.clock.kind == "clock" else (0,)
    options = [
        Schedule(
            replace(old, flights=tuple(f._replace(eta_s=f.eta_s + shift_s) for f in old.flights)),
            tuple(
                Slot(_runway_name(slot.runway, problem), slot.time_s + shift_s)
                for slot in previous.slots
            ),
        )
        for shift_s in shifts_s
    ]
    matched = [(option, _match(new.flights, option.arrivals.flights)) for option in options]
    return max(matched, key=lambda pair: len(pair[1]))


def _runway_name(text: str, problem: Problem) -> str:
    return problem.scenario.runway_named(text) or text


def _match(flights: tuple[Flight, ...], old_flights: tuple[Flight, ...]) -> dict[int, int]:
    """Index -> index in the previous plan.

    Namesakes pair up by nearest ETA, and flights with no name by type and exact ETA.
    """

    def key(flight: Flight) -> object:
        return flight.name.casefold() or ((flight.type or flight.category).casefold(), flight.eta_s)

    namesakes: dict[object, list[int]] = defaultdict(list)
    for old, flight in enumerate(old_flights):
        namesakes[key(flight), flight.eta_s // _SAME_FLIGHT_S].append(old)
    pairs = sorted(
        (apart_s, index, old)
        for index, flight in enumerate(flights)
        for step in (-1, 0, 1)
        for old in namesakes.get((key(flight), flight.eta_s // _SAME_FLIGHT_S + step), ())
        if (apart_s := abs(old_flights[old].eta_s - flight.eta_s)) < _SAME_FLIGHT_S
    )
    matches: dict[int, int] = {}
    taken = set()
    for _, index, old in pairs:
        if index not in matches and old not in taken:
            matches[index] = old
            taken.add(old)
    return matches


def _freeze(
    past: Past, problem: Problem, previous: Schedule, gone: list[int], until: Moment
) -> Past:
    near_s = problem.flights[problem.queue[0]].eta_s
    if isinstance(until, time):
        last_s = problem.flights[problem.queue[-1]].eta_s
        if last_s - near_s > DAY_S and problem.arrivals.clock.kind == "dated":
            raise InputError(
                f"the arrivals span more than a day, so give --freeze-until {until} with its date"
            )
        near_s = (near_s + last_s) // 2
    freeze_s = problem.arrivals.clock.seconds(until, near_s)
    frozen = {index: slot for index, slot in past.former.items() if slot.time_s < freeze_s}
    names = problem.scenario.runway_names
    landed = [
        old
        for old in gone
        if previous.slots[old].time_s < freeze_s and previous.slots[old].runway in names
    ]
    return replace(past, freeze_s=freeze_s, frozen=frozen, gone=_wakes(landed, previous, problem))


def _wakes(landed: list[int], previous: Schedule, problem: Problem) -> tuple[Gone, ...]:
    if not landed:
        return ()
    old = previous.arrivals
    try:
        wake = classify(
            FlightList(old.flights, old.clock, old.source, problem.arrivals.separation),
            problem.scenario,
        )
        categories = [wake.members[wake.classes[index]] for index in landed]
    except InputError:
        categories = [frozenset(problem.airport.separation.classes)] * len(landed)
    return tuple(
        Gone(old.flights[i].label, members, previous.slots[i])
        for i, members in zip(landed, categories, strict=True)
    )


def _pinned(problem: Problem, past: Past) -> Problem:
    """A frozen flight lands when it was planned to, whatever its new ETA, just as a pinned one."""
    flights = list(problem.flights)
    for index, slot in past.frozen.items():
        flights[index] = flights[index]._replace(fixed_s=slot.time_s)
    return replace(problem, flights=tuple(flights))


def _frozen_conflict(problem: Problem, past: Past) -> str | None:
    """Frozen flights leave no choice, so any rule that they break proves that no plan exists."""
    at = problem.arrivals.clock.short
    ranks = {index: rank for rank, index in enumerate(problem.queue)}
    order = sorted(past.frozen, key=lambda index: (past.frozen[index].time_s, ranks[index]))
    complaints = []
    for place, index in enumerate(order):
        flight, limit = problem.flights[index], problem.scenario.max_shift
        landing = f"{flight.label} lands at {at(past.frozen[index].time_s)}"
        if flight.fixed_s is not None and flight.fixed_s != past.frozen[index].time_s:
            complaints.append(f"{landing}, but is now fixed at {at(flight.fixed_s)}")
        if limit is not None and abs(place - ranks[index]) > limit:
            complaints.append(
                f"{landing}, {abs(place - ranks[index])} places from its turn by the new ETAs; "
                f"the shift limit is {limit}"
            )
    if order:
        alone = replace(
            _pinned(problem, past).only(order), scenario=problem.scenario.replace(max_shift=None)
        )
        complaints += [v.message for v in check(alone, [past.frozen[index] for index in order])]
    if not complaints:
        return None
    advice = "Freeze until an earlier time, or relax the rule"
    return f"A frozen flight breaks a rule: {complaints[0]}. {advice}."
