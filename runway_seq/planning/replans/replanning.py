"""Planning from a previous plan: what is frozen, what is released, and whose wake is left."""

from bisect import bisect
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import time
from time import monotonic
from typing import NamedTuple

from runway_seq.domain.checking.checker import check
from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.arrivals import FlightList, Gone, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.plan import OnProgress, Plan
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.pins import flights_named, held_by, named_in, spelling
from runway_seq.domain.rules.problem import Problem, build_problem, prepared
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.wording import listed, printable
from runway_seq.planning import Known
from runway_seq.planning.flights import empty_plan, plan_as_known, plan_flights, plan_in_order
from runway_seq.planning.replans.changes import changes
from runway_seq.planning.replans.matching import aligned

# A later replan may have longer gaps than this one, so a wake is kept with a margin.
_WAKE_MARGIN = 2
_LEAST_WAKE_KEPT_S = 900


class Orders(NamedTuple):
    """What a run is asked beyond its scenario."""

    previous: Schedule | None = None
    freeze_until: Moment | None = None
    keep_order: bool = False
    release: tuple[str, ...] = ()
    known: Known | None = None


def plan_from(
    arrivals: FlightList,
    scenario: Scenario,
    orders: Orders,
    *,
    on_progress: OnProgress | None,
    threads: int | None,
) -> Plan:
    began = monotonic()
    arrivals, notes = prepared(arrivals, scenario), list[str]()
    former: dict[int, Slot] = {}
    if orders.previous:
        previous, matches = aligned(orders.previous, arrivals, scenario)
        # In landing order, where ties went by the old queue.
        turn = {
            i: (previous.slots[j].time_s, previous.arrivals.flights[j].eta_s, j)
            for i, j in matches.items()
        }
        former = {i: previous.slots[matches[i]] for i in sorted(turn, key=turn.__getitem__)}
        arrivals = _inherit(arrivals, previous, matches, orders.freeze_until, notes)
        notes += _doubts(arrivals, previous, matches, scenario)
    problem, released = _release(build_problem(arrivals, scenario), orders, notes)
    problem = replace(problem, warnings=(*problem.warnings, *notes))
    if reason := _frozen_conflict(problem):
        return replace(empty_plan(problem), status="infeasible", reason=reason)
    problem = _with_wakes_that_matter(problem)
    staying = {index: slot for index, slot in former.items() if index not in released}
    planner = plan_in_order if orders.keep_order else plan_flights
    plan = plan_as_known(problem, staying, None if orders.keep_order else orders.known)
    plan = plan or planner(problem, staying, on_progress=on_progress, threads=threads, began=began)
    if not (orders.previous and plan.landings):
        return plan
    return replace(plan, changes=changes(plan.landings, problem, previous, matches))


def _inherit(
    arrivals: FlightList,
    previous: Schedule,
    matches: Mapping[int, int],
    until: Moment | None,
    notes: list[str],
) -> FlightList:
    """The arrivals with their past: the freeze time, the frozen flights and the gone ones."""
    freeze_s = None
    if until is not None:
        freeze_s = _freeze_s(arrivals, until)
        notes += cautions.zones_unknown([until], arrivals.clock)
    gone = [*previous.arrivals.gone, *arrivals.gone]
    if (last := max(gone, key=lambda each: each.slot.time_s, default=None)) is not None and (
        freeze_s is None or freeze_s <= last.slot.time_s
    ):
        freeze_s, at = last.slot.time_s + 1, arrivals.clock.short(last.slot.time_s)
        notes.append(
            f"{last.label} {last.verb} at {at} and has left the list, so all is frozen until then"
        )
    slots = {}
    if freeze_s is not None:
        before = {old for old, slot in enumerate(previous.slots) if slot.time_s < freeze_s}
        slots = {index: previous.slots[old] for index, old in matches.items() if old in before}
        for old in sorted(before - set(matches.values())):
            flight = previous.arrivals.flights[old]
            kind = flight.label, flight.type, flight.category
            gone.append(Gone(*kind, previous.slots[old], flight.operation, flight.route))
    flights = tuple(f._replace(frozen=slots.get(i)) for i, f in enumerate(arrivals.flights))
    return replace(arrivals, flights=flights, freeze_s=freeze_s, gone=tuple(dict.fromkeys(gone)))


def _freeze_s(arrivals: FlightList, until: Moment) -> int:
    etas_s = [flight.eta_s for flight in arrivals.flights]
    first_s, last_s = min(etas_s), max(etas_s)
    if isinstance(until, time) and last_s - first_s > DAY_S and arrivals.clock.kind == "dated":
        told = "the arrivals span more than a day, so give "
        raise InputError(Message(told, Mention("freeze_until"), f" {until} with its date"))
    with located(Mention("freeze_until")):
        return arrivals.clock.seconds(until, (first_s + last_s) // 2)


def _doubts(
    arrivals: FlightList, previous: Schedule, matches: Mapping[int, int], scenario: Scenario
) -> Iterator[str]:
    if not matches:
        yield "no flight of the previous plan is among these arrivals; is it the right file?"
    short = arrivals.clock.short
    new = {f.name.casefold(): f for i, f in enumerate(arrivals.flights) if i not in matches}
    for gone in previous.arrivals.gone:
        if back := new.get(gone.label.casefold()):
            moved = "taken off" if back.departs else "landed"
            told = f"{back.label} had left the list and was taken to have {moved} at "
            told += (
                f"{short(gone.slot.time_s)}; it is planned again, so remove it if it has {moved}"
            )
            yield Message(told, rows=[back.row])
    was_frozen = (i for i, old in matches.items() if previous.arrivals.flights[old].frozen)
    if thawed := [
        arrivals.flights[i] for i in sorted(was_frozen) if not arrivals.flights[i].frozen
    ]:
        yield Message(
            f"frozen in the previous plan, but free to move now: {listed(f.label for f in thawed)}",
            *("; to hold them, give ", Mention("freeze_until"), " a time no earlier than before"),
            rows=[flight.row for flight in thawed],
        )
    for pin in (pin for pin in scenario.pin if pin.row is not None):
        now, before = held_by(pin, arrivals), held_by(pin, previous.arrivals)
        if now is not None and before is not None and matches.get(now) != before:
            flight, other = arrivals.flights[now], previous.arrivals.flights[before]
            if flight.name != other.name or now in matches:
                told = f"the pin on row {pin.row} holds {flight.label}, not the flight that it held"
                yield Message(f"{told} in the previous plan ({other.label})", rows=[flight.row])


def _release(problem: Problem, orders: Orders, notes: list[str]) -> tuple[Problem, set[int]]:
    """Thaw the flights that can no longer land before the freeze time, and those named.

    In a kept order, a named flight also gives up its place.
    """
    arrivals, freeze_s = problem.arrivals, problem.arrivals.freeze_s
    released = {
        index
        for index in problem.frozen
        if freeze_s is not None
        and window_s(problem.flights[index], problem.scenario)[0] >= freeze_s
    }
    if late := [problem.flights[index] for index in sorted(released)]:
        labels = listed((flight.label for flight in late), 40)
        told = f"released, as the first possible time is no longer before the freeze time: {labels}"
        notes.append(Message(told, rows=[flight.row for flight in late]))
    for text in orders.release:
        found = flights_named(arrivals, *named_in(text))
        held = [index for index in found if index in problem.frozen]
        if orders.keep_order and not held:
            held = found
        if not found or len(held) > 1:
            kind = "frozen flights" if held and held[0] in problem.frozen else "flights"
            fault = f"several {kind}; give one as row:NUMBER" if found else "no flight"
            raise InputError(Message(Mention("release"), f" {printable(text)} matches {fault}"))
        if not held:
            notes.append(f"{printable(text)} is not frozen, so there was nothing to release")
        released.update(held)
    if not released:
        return problem, released

    flights = (
        f._replace(frozen=None) if i in released else f for i, f in enumerate(arrivals.flights)
    )
    return build_problem(replace(arrivals, flights=tuple(flights)), problem.scenario), released


def _frozen_conflict(problem: Problem) -> str | None:
    """Frozen flights leave no choice, so any rule that they break proves that no plan exists."""
    if not problem.frozen:
        return None
    violations = check(problem.only(list(problem.frozen)), list(problem.frozen.values()))
    if not violations:
        return None
    _, rows, message = violations[0]
    flight = next(flight for flight in problem.flights if flight.row == rows[-1])
    return Message(
        f"A frozen flight breaks a rule: {message}. If it has not landed, release it (",
        Remedy("release", spelling(flight, problem.arrivals)),
        "); otherwise relax the rule.",
        rows=rows,
    )


def _with_wakes_that_matter(problem: Problem) -> Problem:
    """Forget the gone flights that are far from the freeze time and from every frozen flight."""
    arrivals = problem.arrivals
    if arrivals.freeze_s is None or not arrivals.gone:
        return problem
    reach_s = max(_WAKE_MARGIN * problem.airport.longest_gap_s, _LEAST_WAKE_KEPT_S)
    times_s = sorted([arrivals.freeze_s, *(slot.time_s for slot in problem.frozen.values())])
    kept = [
        place
        for place, time_s in enumerate(gone.slot.time_s for gone in arrivals.gone)
        if bisect(times_s, time_s - reach_s) < bisect(times_s, time_s + reach_s)
    ]
    arrivals = replace(arrivals, gone=tuple(arrivals.gone[place] for place in kept))
    return replace(problem, arrivals=arrivals, gone=tuple(problem.gone[place] for place in kept))
