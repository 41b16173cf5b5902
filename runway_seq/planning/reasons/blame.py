"""Finds the runway rules without which a few flights in conflict could land after all."""

from collections.abc import Iterator
from dataclasses import replace

from runway_seq.domain.inputs.scenario import Dependency
from runway_seq.domain.rules.airport import Airport, RunwayRules
from runway_seq.domain.rules.problem import Problem, Wakemaker
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.times.clock import FOREVER_S
from runway_seq.planning.encoding import encode
from runway_seq.planning.reasons.conflict import Prover


def rules_at_fault(whole: Problem, indices: list[int], prover: Prover) -> list[str]:
    """Lift the rules one by one, and keep those that must stay for there to be no plan."""
    problem = whole.only(indices).under(max_shift=None)
    airport, at_fault = problem.airport, []
    if (freeze_s := problem.arrivals.freeze_s) is not None:
        problem = replace(problem, arrivals=replace(problem.arrivals, freeze_s=None), gone=())
        if not prover.refutes(encode(problem).instance):
            problem = replace(problem, arrivals=whole.arrivals, gone=whole.gone + _frozen(whole))
            at_fault.append(f"the freeze until {problem.arrivals.clock.short(freeze_s)}")
    while lifted := next((r for r in _liftings(airport, problem) if r[0] not in at_fault), None):
        wording, relaxed = lifted
        if prover.refutes(encode(replace(problem, airport=relaxed)).instance):
            airport = relaxed
        elif prover.is_out_of_time:
            return [*at_fault, "the runways' rules"]
        else:
            at_fault.append(wording)
    return at_fault


def _frozen(problem: Problem) -> tuple[Wakemaker, ...]:
    """The frozen flights' wakes, for a problem that no longer holds those flights."""
    return tuple(
        Wakemaker(problem.flights[index].label, frozenset([problem.classes[index]]), slot)
        for index, slot in problem.frozen.items()
    )


def _liftings(airport: Airport, problem: Problem) -> Iterator[tuple[str, Airport]]:
    """Each runway rule in words, and the airport without it."""
    for link in airport.dependencies:
        is_stagger = link == Dependency(runways=link.runways, stagger_s=link.stagger_s)
        rule = (
            f"stagger of {link.stagger_s} s" if is_stagger else "wake " * link.wake + "dependency"
        )
        others = tuple(other for other in airport.dependencies if other is not link)
        wording = f"the {rule} between {' and '.join(link.runways)}"
        yield wording, replace(airport, dependencies=others)
    for runway in airport.runways:
        for wording, relaxed in _runway_liftings(runway, problem):
            runways = tuple(relaxed if other is runway else other for other in airport.runways)
            yield wording, replace(airport, runways=runways)


def _runway_liftings(runway: RunwayRules, problem: Problem) -> Iterator[tuple[str, RunwayRules]]:
    at, name = problem.arrivals.clock.short, runway.name
    if refused := sorted({each.category for each in problem.classes} - runway.classes):
        wording = f"that {name} does not take category {' or '.join(refused)}"
        yield wording, replace(runway, classes=runway.classes.union(refused))
    usual = runway.usual
    if not all(usual.allows(each.operation) for each in problem.classes):
        wording = f"that {name} takes only {usual.mode}"
        yield wording, replace(runway, usual=replace(usual, mode="mixed"))
    if usual.min_spacing_s:
        wording = f"the minimum spacing of {usual.min_spacing_s} s on {name}"
        yield wording, replace(runway, usual=replace(usual, min_spacing_s=0))
    if runway.last_landed:
        wording = f"the aircraft that landed on {name} at {at(runway.last_landed.time_s)}"
        yield wording, replace(runway, last_landed=None)
    firsts_s, lasts_s = zip(*(window_s(f, problem.scenario) for f in problem.flights), strict=True)
    first_s, last_s = min(firsts_s), max(FOREVER_S if s is None else s for s in lasts_s)
    when = problem.arrivals.clock.period
    for start_s, end_s in runway.closures:
        if start_s <= last_s and end_s > first_s:
            others = tuple(closure for closure in runway.closures if closure[0] != start_s)
            yield f"the closure of {name} {when(start_s, end_s)}", replace(runway, closures=others)
    for period in runway.periods:
        if period.start_s <= last_s and period.end_s > first_s:
            rest = tuple(other for other in runway.periods if other is not period)
            yield f"the period on {name} {when(*period[:2])}", replace(runway, periods=rest)
