"""Planning a flight list: first come, first served, then the sequencer, then the check."""

import time
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from runway_seq.domain.checking.checker import Violation, check, value_of
from runway_seq.domain.errors import InputError, InternalError
from runway_seq.domain.inputs.arrivals import Cost, Slot
from runway_seq.domain.inputs.scenario import Objective
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.plan import Landing, OnProgress, Plan, Value
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.times.clock import DAY_S
from runway_seq.planning import Known
from runway_seq.planning.encoding import Encoding, encode
from runway_seq.planning.kept_order import in_former_order, restore_order
from runway_seq.planning.landings import NO_SLOTS, describe, loads
from runway_seq.planning.remarks import idle_for_the_order, remarks
from runway_seq.planning.retime import first_come_first_served, follow


class _Candidate(NamedTuple):
    slots: list[Slot]
    value: Cost


def plan_flights(
    problem: Problem,
    former: Mapping[int, Slot] = NO_SLOTS,
    *,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
    began: float | None = None,
) -> Plan:
    """`former` has a previous plan's slots, by flight. Flights leave them only to gain.

    The time limit runs from `began` on the monotonic clock, or else from now.
    """
    began = began or time.monotonic()
    plan = empty_plan(problem)
    if not problem.queue:
        only = _checked(problem, list(problem.frozen.values()), plan.objective)
        landings = describe(problem, only.slots)
        plan = replace(plan, baseline=as_value(only.value), baseline_landings=landings)
        return _finished(plan, problem, landings, only.value, only.value)
    encoding = encode(problem)
    baseline, complaint = _baseline(encoding, plan.objective)
    if baseline:
        landings = describe(problem, baseline.slots, in_order=True)
        plan = replace(plan, baseline=as_value(baseline.value), baseline_landings=landings)
    if problem.scenario.method == "fcfs":
        if baseline is None:
            told = f"First come, first served breaks a rule: {complaint}. Try "
            return replace(plan, reason=Message(told, Remedy("method", "optimal"), "."))
        # If every flight may land before the first ETA, even a makespan can be below 0.
        finish_s = int(encoding.instance.earliest_s.max()) if plan.objective == "makespan" else 0
        return _finished(plan, problem, plan.baseline_landings, baseline.value, min(0, finish_s))

    hint = _best_start(encoding, former, baseline, plan.objective)
    prepared_s, start = time.monotonic() - began, hint and hint.slots

    from runway_seq.planning.sequencing import run_sequencer

    found = run_sequencer(
        encoding, plan.objective, start, former, began, prepared_s, on_progress, threads
    )
    plan = replace(plan, warnings=plan.warnings + found.warnings)
    if found.bound is None:
        return replace(plan, status="infeasible", reason=found.reason)
    slots = found.slots
    if slots and former:
        slots = restore_order(encoding, slots, former)
    best = _checked(problem, slots, plan.objective) if slots else hint
    if best is None:
        return replace(plan, bound=as_value(found.bound), reason=found.reason)
    if hint and hint.value < best.value:  # possible only with rounded costs
        best = hint
    return _finished(plan, problem, describe(problem, best.slots, former), best.value, found.bound)


def plan_in_order(
    problem: Problem,
    former: Mapping[int, Slot],
    *,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
    began: float | None = None,
) -> Plan:
    """The former order with new times. The bound is that of any order, so it shows the cost."""
    began = began or time.monotonic()
    # The search for that bound comes last, and has what time is left.
    kept, faults = None, []
    for slots in in_former_order(encode(problem), former) if problem.queue else ():
        if not (violations := check(problem, slots)):
            kept = slots, describe(problem, slots, former, in_order=True)
            break
        faults.append(violations[0])
    free = plan_flights(problem, on_progress=on_progress, threads=threads, began=began)
    if free.status == "infeasible" or not problem.queue:
        return free
    plan = replace(
        empty_plan(problem), baseline=free.baseline, baseline_landings=free.baseline_landings
    )
    if kept:
        slots, landings = kept
        value = value_of(problem, slots, plan.objective)
        # A bound that is a fraction has been rounded to the nearest float.
        bound = value if as_value(value) == free.bound else min(value, Fraction(free.bound or 0))
        idle = idle_for_the_order(problem, landings, former)
        plan = replace(plan, warnings=(*plan.warnings, *idle))
        return _finished(plan, problem, landings, value, bound)
    _, rows, complaint = faults[0]
    told = f"The previous order breaks a rule: {complaint}. Relax the rule, or plan without "
    lift = [Remedy("keep_order", False)]
    return replace(plan, reason=Message(told, Mention("keep_order"), ".", rows=rows, offers=lift))


def plan_as_known(problem: Problem, former: Mapping[int, Slot], known: Known | None) -> Plan | None:
    """None if the known plan is not one of this problem, or if there is no search to spare."""
    rows = [flight.row for flight in problem.flights]
    if not known or known.slots.keys() != set(rows):
        return None
    slots = [known.slots[row] for row in rows]
    if problem.scenario.method != "optimal" or not problem.queue or check(problem, slots):
        return None
    plan, encoding = empty_plan(problem), encode(problem)
    if baseline := _baseline(encoding, plan.objective)[0]:
        landings = describe(problem, baseline.slots, in_order=True)
        plan = replace(plan, baseline=as_value(baseline.value), baseline_landings=landings)
    value, bound = value_of(problem, slots, plan.objective), known.bound
    if bound is None:
        finish_s = int(encoding.instance.earliest_s.max()) if plan.objective == "makespan" else 0
        bound = min(0, finish_s)
    elif as_value(bound) == as_value(value):  # a fraction was kept as the nearest float
        bound = value
    if bound > value:
        return None
    plan = _finished(plan, problem, describe(problem, slots, former), value, bound)
    return replace(plan, warnings=tuple(dict.fromkeys((*plan.warnings, *known.warnings))))


def _checked(problem: Problem, slots: list[Slot], objective: Objective) -> _Candidate:
    if violations := check(problem, slots):
        _refuse_outlasting_the_calendar(problem, slots, violations[0])
        raise InternalError(f"the plan failed its check: {violations[0].message}")
    return _Candidate(slots, value_of(problem, slots, objective))


def _refuse_outlasting_the_calendar(problem: Problem, slots: list[Slot], first: Violation) -> None:
    """The checker knows a daily closure on any day; the search, only up to a limit."""
    last_eta_s = max(flight.eta_s for flight in problem.flights)
    if (first.rule == "closure" or problem.scenario.period) and max(
        s.time_s for s in slots
    ) > last_eta_s + CALENDAR_DAYS * DAY_S:
        raise InputError(
            f"{problem.arrivals.source.name}: with the daily closures and periods, the aircraft "
            f"are not all down within the limit of {CALENDAR_DAYS} days; shorten them"
        )


def empty_plan(problem: Problem) -> Plan:
    """Status "unknown", with the settings checked for a flight list."""
    scenario = problem.scenario
    if scenario.objective in ("total", "cycle"):
        raise InputError(
            f"the objective {scenario.objective} is for batches of counts; "
            "for a flight list choose delay, makespan or max-delay"
        )
    if scenario.method == "approx":
        raise InputError(
            "the method approx is for batches of counts; for a flight list choose optimal or fcfs"
        )
    warnings = problem.arrivals.source.warnings + problem.warnings
    for key in ("use_all_runways", "segregate"):
        if getattr(scenario, key):
            told = " is for batches of counts, and has no effect on a flight list"
            warnings += (Message(Mention(key), told, offers=[Remedy(key, False)]),)
    return Plan(
        "unknown",
        scenario.objective or "delay",
        problem.arrivals,
        scenario,
        problem.airport,
        warnings=warnings,
    )


def as_value(cost: Cost) -> Value:
    return int(cost) if Fraction(cost).denominator == 1 else float(cost)


def _baseline(encoding: Encoding, objective: Objective) -> tuple[_Candidate | None, str]:
    """First come, first served if it keeps the rules, or else the first rule that it breaks."""
    problem, instance = encoding.problem, encoding.instance
    has_pins, complaints = bool((instance.earliest_s == instance.latest_s).any()), []
    # Holding the whole queue behind a pinned flight is the last resort, for a shift limit.
    for pins_first in (True, False) if has_pins else (False,):
        slots = encoding.slots(first_come_first_served(instance, pins_first))
        if not (violations := check(problem, slots)):
            return _Candidate(slots, value_of(problem, slots, objective)), ""
        complaints.append(violations[0].message)
    return None, complaints[0]


def _best_start(
    encoding: Encoding,
    former: Mapping[int, Slot],
    baseline: _Candidate | None,
    objective: Objective,
) -> _Candidate | None:
    """The search replaces a stretch only by a better one, so a replan starts from the old plan."""
    if former:
        slots = encoding.slots(follow(encoding.instance, encoding.landings(former)))
        if not check(encoding.problem, slots):
            followed = _Candidate(slots, value_of(encoding.problem, slots, objective))
            if baseline is None or followed.value <= baseline.value:
                return followed
    return baseline


def _finished(
    plan: Plan, problem: Problem, landings: tuple[Landing, ...], value: Cost, bound: Cost
) -> Plan:
    if bound > value:
        raise InternalError(f"the bound {float(bound)} is above the plan's value {float(value)}")
    return replace(
        plan,
        status="optimal" if bound == value else "feasible",
        value=as_value(value),
        bound=as_value(bound),
        landings=landings,
        runways=loads(problem, landings),
        warnings=plan.warnings + remarks(problem, landings),
    )
