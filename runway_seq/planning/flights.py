"""Planning a flight list: first come, first served, then the sequencer, then the check."""

import time
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from runway_seq.domain.checking.checker import Violation, check, value_of
from runway_seq.domain.errors import InputError, InternalError
from runway_seq.domain.inputs.arrivals import Cost, Slot
from runway_seq.domain.inputs.scenario import Objective
from runway_seq.domain.limits import CALENDAR_DAYS
from runway_seq.domain.results.plan import Landing, OnProgress, Plan, Value
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.times.clock import DAY_S
from runway_seq.planning.encoding import Encoding, encode
from runway_seq.planning.landings import describe, loads
from runway_seq.planning.past import NO_PAST, Past
from runway_seq.planning.retime import first_come_first_served, follow

FAR_SHIFT = 10


class _Candidate(NamedTuple):
    slots: list[Slot]
    value: Cost


def plan_flights(
    problem: Problem,
    past: Past = NO_PAST,
    *,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    began = time.monotonic()
    plan = empty_plan(problem)
    if len(past.frozen) == len(problem.flights):
        only = _checked(problem, [past.frozen[i] for i in range(len(past.frozen))], plan.objective)
        landings = describe(problem, only.slots, past)
        plan = replace(plan, baseline=as_value(only.value), baseline_landings=landings)
        return _finished(plan, problem, landings, only.value, only.value)
    encoding = encode(problem, past)
    baseline, complaint = _baseline(encoding, plan.objective)
    if baseline:
        landings = describe(problem, baseline.slots, past)
        plan = replace(plan, baseline=as_value(baseline.value), baseline_landings=landings)
    if problem.scenario.method == "fcfs":
        if baseline is None:
            reason = f"First come, first served breaks a rule: {complaint}. Try --method optimal."
            return replace(plan, reason=reason)
        # If every flight may land before the first ETA, even a makespan can be below 0.
        finish_s = int(encoding.instance.earliest_s.max()) if plan.objective == "makespan" else 0
        return _finished(plan, problem, plan.baseline_landings, baseline.value, min(0, finish_s))

    hint = _best_start(encoding, baseline, plan.objective)
    prepared_s, start = time.monotonic() - began, hint and hint.slots

    from runway_seq.planning.sequencing import run_sequencer

    found = run_sequencer(encoding, plan.objective, start, began, prepared_s, on_progress, threads)
    plan = replace(plan, warnings=plan.warnings + found.warnings)
    if found.bound is None:
        return replace(plan, status="infeasible", reason=found.reason)
    best = _checked(problem, found.slots, plan.objective) if found.slots else hint
    if best is None:
        return replace(plan, bound=as_value(found.bound), reason=found.reason)
    if hint and hint.value < best.value:  # possible only with rounded costs
        best = hint
    return _finished(plan, problem, describe(problem, best.slots, past), best.value, found.bound)


def _checked(problem: Problem, slots: list[Slot], objective: Objective) -> _Candidate:
    if violations := check(problem, slots):
        _refuse_outlasting_the_calendar(problem, slots, violations[0])
        raise InternalError(f"the plan failed its check: {violations[0].message}")
    return _Candidate(slots, value_of(problem, slots, objective))


def _refuse_outlasting_the_calendar(problem: Problem, slots: list[Slot], first: Violation) -> None:
    """The checker knows a daily closure on any day; the search, only up to a limit."""
    last_eta_s = problem.flights[problem.queue[-1]].eta_s
    if (
        first.rule == "closure"
        and max(s.time_s for s in slots) > last_eta_s + CALENDAR_DAYS * DAY_S
    ):
        raise InputError(
            f"{problem.arrivals.source.name}: with the daily closures, the aircraft are not all "
            f"down within the limit of {CALENDAR_DAYS} days; shorten the closures"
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
    for flag, is_set in (
        ("--use-all-runways", scenario.use_all_runways),
        ("--segregate", scenario.segregate),
    ):
        if is_set:
            warnings += (f"{flag} is for batches of counts, and has no effect on a flight list",)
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
    encoding: Encoding, baseline: _Candidate | None, objective: Objective
) -> _Candidate | None:
    """The search replaces a stretch only by a better one, so a replan starts from the old plan."""
    if encoding.past.former:
        slots = encoding.slots(follow(encoding.instance, encoding.landings(encoding.past.former)))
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
        warnings=plan.warnings + _far_moves(problem, landings),
    )


def _far_moves(problem: Problem, landings: tuple[Landing, ...]) -> tuple[str, ...]:
    if problem.scenario.max_shift is not None or problem.scenario.max_delay_s is not None:
        return ()
    far = [
        landing
        for landing in landings
        if abs(landing.shift) > FAR_SHIFT and landing.flight.fixed_s is None
    ]
    if not far:
        return ()
    worst = max(far, key=lambda landing: abs(landing.shift))
    others = f", and {len(far) - 1} more by over {FAR_SHIFT}" if far[1:] else ""
    return (
        f"{worst.flight.label} is moved {abs(worst.shift)} places from its turn{others}; "
        "to limit that, set --max-shift or --max-delay",
    )
