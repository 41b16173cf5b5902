"""Says in a planner's words why no plan exists."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from runway_seq.domain.airport import Airport
from runway_seq.domain.arrivals import Flight
from runway_seq.domain.problem import Problem
from runway_seq.planning.conflict import Prover, least, narrow
from runway_seq.planning.encoding import Encoding, encode, window_s
from runway_seq.sequencer.instance import NEVER

_MAX_NAMED = 6
# Allowed past the time limit, so that a late proof still gets its reason.
_GRACE_S = 0.7


def explain(encoding: Encoding, deadline: float, threads: int | None) -> str:
    """The encoding's instance is proved to have no plan."""
    prover = Prover(max(deadline, time.monotonic() + _GRACE_S), threads)
    problem = encoding.problem
    for index, allowed in zip(encoding.flights, encoding.instance.runways, strict=True):
        if not allowed:
            return _no_runway(problem, index)
    numbers, needs_places = narrow(encoding.instance, prover)
    indices = [encoding.flights[number] for number in numbers]
    rules = [f"the shift limit of {problem.scenario.max_shift}"] if needs_places else []
    if not needs_places:
        rules = _rules_at_fault(problem.only(indices), encoding, prover)
    sentences = [
        _two_pins(problem, indices, encoding.instance.runways[numbers].tolist(), rules)
        or _collision(problem, indices, rules)
    ]
    sentences += _smallest_cap(encoding, prover)
    sentences += _smallest_shift(encoding, prover) if needs_places else []
    return " ".join(sentences)


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _no_runway(problem: Problem, index: int) -> str:
    flight, category = problem.flights[index], problem.classes[index]
    if flight.runways:
        return f"{flight.label} may only use {' or '.join(flight.runways)}, where its category, {category}, is not taken."
    return f"No runway takes category {category}, which {flight.label} is of."


def _two_pins(
    problem: Problem, indices: list[int], allowed: list[int], rules: list[str]
) -> str | None:
    """The commonest conflict, and the one that can be put in figures."""
    flights = [problem.flights[index] for index in indices]
    times_s = [flight.fixed_s for flight in flights if flight.fixed_s is not None]
    if len(flights) != 2 or len(times_s) != 2 or any(mask.bit_count() > 1 for mask in allowed):
        return None
    first, second = sorted(range(2), key=times_s.__getitem__)
    here, there = (
        problem.scenario.runway_names[allowed[i].bit_length() - 1] for i in (first, second)
    )
    need_s = problem.airport.gap_s(
        problem.classes[indices[first]], here, problem.classes[indices[second]], there
    )
    apart_s = times_s[second] - times_s[first]
    if apart_s >= need_s:
        return None
    where = here if here == there else f"{here} and {there}"
    why = f", given {_listed(rules)}" if rules else ""
    return f"{flights[first].label} and {flights[second].label} are fixed {apart_s} s apart on {where}; they need {need_s} s{why}."


def _collision(problem: Problem, indices: list[int], rules: list[str]) -> str:
    flights = [problem.flights[index] for index in indices]
    given = f", given {_listed(rules)}" if rules else ""
    if len(flights) == 1:
        return f"{flights[0].label} ({_limits(flights[0], problem)}) has no time at which it can land{given}."
    # Pins and the flights' own windows are likelier to be the slip than a limit that all share.
    named = sorted(
        flights, key=lambda f: (f.fixed_s is None, f.latest_s is None, f.earliest_s is None)
    )
    words = [f"{flight.label} ({_limits(flight, problem)})" for flight in named[:_MAX_NAMED]]
    if rest := named[_MAX_NAMED:]:
        at = problem.arrivals.clock.short
        words.append(f"{len(rest)} more, due up to {at(max(flight.eta_s for flight in rest))},")
    return f"{_listed(words)} cannot {'all' if flights[2:] else 'both'} land with their wake separation{given}."


def _limits(flight: Flight, problem: Problem) -> str:
    at = problem.arrivals.clock.short
    earliest_s, latest_s = window_s(flight, problem.scenario)
    where = f" on {' or '.join(flight.runways)}" if flight.runways else ""
    if flight.fixed_s is not None:
        return f"fixed at {at(flight.fixed_s)}{where}"
    if latest_s == NEVER:
        return f"from {at(earliest_s)}{where}"
    cap = "" if latest_s == flight.latest_s else " under the delay cap"
    return f"from {at(earliest_s)}, by {at(latest_s)}{cap}{where}"


def _rules_at_fault(problem: Problem, encoding: Encoding, prover: Prover) -> list[str]:
    """Lift the runway rules one by one. Those that must stay for there to be no plan are at fault."""
    problem = replace(problem, scenario=problem.scenario.replace(max_shift=None))
    past, instance = encoding.past, encode(problem).instance
    at_fault = []

    def still_fails(airport: Airport, after_freeze: bool) -> bool:
        trial = encode(replace(problem, airport=airport)).instance
        if after_freeze:
            trial = replace(
                trial, ready_s=np.maximum(trial.ready_s, _frozen_ready_s(problem, encoding))
            )
        return prover.refutes(trial)

    after_freeze = past.freeze_s is not None and not prover.refutes(instance)
    if after_freeze and past.freeze_s is not None:
        at_fault.append(f"the freeze until {problem.arrivals.clock.short(past.freeze_s)}")
    airport, kept = problem.airport, set()
    while lifted := next(((w, a) for w, a in _liftings(airport, problem) if w not in kept), None):
        wording, relaxed = lifted
        if still_fails(relaxed, after_freeze):
            airport = relaxed
        else:
            kept.add(wording)
            at_fault.append(wording)
    return at_fault


def _frozen_ready_s(
    problem: Problem, encoding: Encoding
) -> "np.ndarray[tuple[int, ...], np.dtype[np.int64]]":
    """The whole encoding's ready table, for the classes and the origin of a few of its flights."""
    whole = list(dict.fromkeys(encoding.problem.classes[index] for index in encoding.flights))
    own = [whole.index(name) for name in dict.fromkeys(problem.classes[i] for i in problem.queue)]
    return (
        encoding.instance.ready_s[:, own]
        + encoding.origin_s
        - problem.flights[problem.queue[0]].eta_s
    )


def _liftings(airport: Airport, problem: Problem) -> Iterator[tuple[str, Airport]]:
    """Each runway rule in words, and the airport without it."""
    at, everything = problem.arrivals.clock.short, frozenset(airport.separation.classes)
    windows_s = [window_s(flight, problem.scenario) for flight in problem.flights]
    first_s, last_s = min(start for start, _ in windows_s), max(end for _, end in windows_s)
    for link in airport.dependencies:
        rule = "wake dependency" if link.wake else f"stagger of {link.stagger_s} s"
        others = tuple(other for other in airport.dependencies if other is not link)
        yield (
            f"the {rule} between {' and '.join(link.runways)}",
            replace(airport, dependencies=others),
        )
    for runway in airport.runways:
        changes = {}
        if refused := sorted(set(problem.classes) - runway.classes):
            changes[f"that {runway.name} does not take {' or '.join(refused)}"] = replace(
                runway, classes=everything
            )
        if runway.min_spacing_s:
            changes[f"the minimum spacing of {runway.min_spacing_s} s on {runway.name}"] = replace(
                runway, min_spacing_s=0
            )
        if runway.last_landed:
            changes[
                f"the aircraft that landed on {runway.name} at {at(runway.last_landed.time_s)}"
            ] = replace(runway, last_landed=None)
        for start_s, end_s in runway.closures:
            if start_s <= last_s and end_s > first_s:
                rest = tuple(closure for closure in runway.closures if closure[0] != start_s)
                changes.setdefault(
                    f"the closure of {runway.name} from {at(start_s)} to {at(end_s)}",
                    replace(runway, closures=rest),
                )
        for wording, relaxed in changes.items():
            runways = tuple(relaxed if other is runway else other for other in airport.runways)
            yield wording, replace(airport, runways=runways)


def _smallest_cap(encoding: Encoding, prover: Prover) -> list[str]:
    problem, cap_s = encoding.problem, encoding.problem.scenario.max_delay_s
    if cap_s is None:
        return []
    instance = encode(
        replace(problem, scenario=problem.scenario.replace(max_delay_s=None)), encoding.past
    ).instance
    is_pinned = [problem.flights[index].fixed_s is not None for index in encoding.flights]
    outcome = prover.ask(instance, np.where(is_pinned, instance.latest_s, instance.target_s))
    if outcome.landings is None:
        return []
    if outcome.settled:
        return [
            f"The delay cap of {cap_s} s is too tight: the smallest that works is {outcome.value} s (--max-delay {outcome.value})."
        ]
    return [
        f"The delay cap of {cap_s} s is too tight: {outcome.value} s works (--max-delay {outcome.value}), "
        f"and none under {max(outcome.bound, cap_s + 1)} s does."
    ]


def _smallest_shift(encoding: Encoding, prover: Prover) -> list[str]:
    instance, limit = encoding.instance, encoding.problem.scenario.max_shift
    assert instance.places is not None and limit is not None
    first, last = instance.places

    def works(extra: int) -> bool:
        return (
            prover.ask(replace(instance, places=(first - extra, last + extra))).landings is not None
        )

    count = len(encoding.problem.flights)
    enough = next(
        (extra for extra in (2**power for power in range(count.bit_length() + 1)) if works(extra)),
        None,
    )
    if enough is None:
        return []
    shift = limit + least(enough // 2 + 1, enough, works)
    return [f"A shift limit of {shift} works (--max-shift {shift})."]
