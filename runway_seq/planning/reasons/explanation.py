"""Says in a planner's words why no plan exists."""

from dataclasses import replace

import numpy as np

from runway_seq.domain.checking.checker import check
from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.messages import Message, Remedy, joined
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.windows import CTOT_WINDOW_S, window_s
from runway_seq.planning.encoding import Encoding, encode
from runway_seq.planning.reasons.blame import rules_at_fault
from runway_seq.planning.reasons.conflict import Prover, least, narrow
from runway_seq.sequencer.instance import Instance

_MAX_NAMED = 6


def explain(encoding: Encoding, prover: Prover) -> str:
    """The encoding's instance is proved to have no plan."""
    problem, instance = encoding.problem, encoding.instance
    if not instance.runways.all():
        return _no_runway(problem, encoding.flights[int(instance.runways.argmin())])
    remedies = _smallest_cap(encoding, prover)
    numbers, needs_places = narrow(instance, prover)
    indices = [encoding.flights[number] for number in numbers]
    limit = problem.scenario.max_shift
    if needs_places and limit is not None:
        rules = [f"the shift limit of {limit}"]
        remedies += _smallest_shift(instance, limit, len(instance), prover)
        remedies += _requeued(problem, prover)
    else:
        rules = rules_at_fault(problem, indices, prover)
    few = problem.only(indices)
    collision = _two_pins(few, instance.runways[numbers].tolist()) or _collision(few)
    given = f", given {_joined(rules)}" if rules else ""
    rows = [flight.row for flight in few.flights]
    return joined(" ", [Message(f"{collision}{given}.", rows=rows), *remedies])


def _joined(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _no_runway(problem: Problem, index: int) -> str:
    flight, category = problem.flights[index], problem.classes[index].category
    runways = [problem.airport.runway[name] for name in flight.runways] or problem.airport.runways
    names = " or ".join(runway.name for runway in runways if category in runway.classes)
    if names:
        told = f"could use only {names}, where no {flight.operation}s are taken."
    elif flight.runways:
        names = " or ".join(flight.runways)
        told = f"may only use {names}, where its category, {category}, is not taken."
    else:
        told = f"is of category {category}, which no runway takes."
    return Message(f"{flight.label} {told}", rows=[flight.row])


def _two_pins(few: Problem, allowed: list[int]) -> str | None:
    """The commonest conflict, and the one that can be put in figures."""
    pins = sorted(
        (flight.fixed_s, flight.label, wake_class, few.scenario.runway_names[mask.bit_length() - 1])
        for flight, wake_class, mask in zip(few.flights, few.classes, allowed, strict=True)
        if flight.fixed_s is not None and mask.bit_count() == 1
    )
    if not len(pins) == len(few.flights) == 2:
        return None
    (first_s, first, leader, here), (second_s, second, follower, there) = pins
    apart_s, need_s = second_s - first_s, few.airport.gap_s(leader, here, follower, there, second_s)
    if apart_s >= need_s:
        return None
    where = here if here == there else f"{here} and {there}"
    return f"{first} and {second} are fixed {apart_s} s apart on {where}; they need {need_s} s"


def _collision(few: Problem) -> str:
    # Pins and the flights' own windows are likelier to be the slip than a limit that all share.
    flights = sorted(
        few.flights, key=lambda f: (f.fixed_s is None, f.latest_s is None, f.earliest_s is None)
    )
    words = [f"{flight.label} ({_limits(flight, few)})" for flight in flights[:_MAX_NAMED]]
    kinds = {flight.departs for flight in flights}
    verb = "move" if len(kinds) > 1 else "take off" if True in kinds else "land"
    if len(flights) == 1:
        return f"{words[0]} has no time at which it can {verb}"
    if etas_s := [flight.eta_s for flight in flights[_MAX_NAMED:]]:
        at = few.arrivals.clock.short
        words.append(f"{len(etas_s)} more (due from {at(min(etas_s))} to {at(max(etas_s))})")
    return f"{_joined(words)} cannot {'all' if flights[2:] else 'both'} {verb} safely spaced"


def _limits(flight: Flight, problem: Problem) -> str:
    at = problem.arrivals.clock.short
    earliest_s, latest_s = window_s(flight, problem.scenario)
    where = f" on {' or '.join(flight.runways)}" if flight.runways else ""
    if flight.fixed_s is not None:
        return f"fixed at {at(flight.fixed_s)}{where}"
    if latest_s is None:
        return f"from {at(earliest_s)}{where}"
    is_slot = flight.ctot_s is not None and latest_s == flight.ctot_s + CTOT_WINDOW_S[1]
    if is_slot and latest_s < flight.eta_s:
        return f"ready at {at(flight.eta_s)}, but the slot of its CTOT ends at {at(latest_s)}"
    cap = (
        " by its CTOT" if is_slot else "" if latest_s == flight.latest_s else " under the delay cap"
    )
    return f"{at(earliest_s)} to {at(latest_s)}{cap}{where}"


def _smallest_cap(encoding: Encoding, prover: Prover) -> list[str]:
    problem, cap_s = encoding.problem, encoding.problem.scenario.max_delay_s
    if cap_s is None or prover.is_out_of_time:
        return []
    uncapped = encode(problem.under(max_delay_s=None))
    instance = uncapped.instance
    is_pinned = [problem.flights[index].fixed_s is not None for index in encoding.flights]
    outcome = prover.ask(instance, np.where(is_pinned, instance.latest_s, instance.target_s))
    # The search knows daily closures only for a time, and may have waited past that.
    if outcome.landings is None or check(uncapped.problem, uncapped.slots(outcome.landings)):
        return []
    works = Message(f"{outcome.value} s (", Remedy("max_delay_s", outcome.value), ")")
    least_s = max(outcome.bound, cap_s + 1)
    if outcome.value <= least_s:
        return [Message("The smallest delay cap that works is ", works, ".")]
    return [Message("A delay cap of ", works, f" works, and none under {least_s} s does.")]


def _requeued(problem: Problem, prover: Prover) -> list[str]:
    has_pins = any(problem.flights[index].fixed_s is not None for index in problem.queue)
    if not has_pins or problem.scenario.requeue_pins or prover.is_out_of_time:
        return []
    if prover.ask(encode(problem.under(requeue_pins=True)).instance).landings is None:
        return []
    told = "It works if pinned flights take their turn from their pinned time ("
    return [Message(told, Remedy("requeue_pins", True), ").")]


def _smallest_shift(instance: Instance, limit: int, flights: int, prover: Prover) -> list[str]:
    def works(extra: int) -> bool:
        places = instance.places and (instance.places[0] - extra, instance.places[1] + extra)
        return prover.ask(replace(instance, places=places)).landings is not None

    enough = next(filter(works, (2**power for power in range(flights.bit_length() + 1))), None)
    if enough is None:
        return []
    shift = limit + least(enough // 2 + 1, enough, works)
    return [Message(f"A shift limit of {shift} works (", Remedy("max_shift", shift), ").")]
