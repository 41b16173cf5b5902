"""Living a day as a controller does: replanning whenever a flight comes into sight."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from runway_seq.domain.checking.checker import check
from runway_seq.domain.errors import InternalError
from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.windows import window_s
from runway_seq.planning.encoding import Encoding, encode
from runway_seq.planning.retime import land_in_order, on_time_s
from runway_seq.sequencer.instance import Instance, Landings, Outcome
from runway_seq.sequencer.solver import Options, solve

# One replan may search for as long as this many flights' share of the day's time limit.
_FLIGHTS_A_REPLAN = 10


class Lived(NamedTuple):
    slots: list[Slot] | None  # one for each flight; None if a replan found no plan
    unproved: int = 0  # replans that the time limit cut short


def live_day(problem: Problem, look_ahead_s: int, freeze_s: int) -> Lived:
    """A flight is known `look_ahead_s` before it is due, and frozen `freeze_s` before it moves."""
    limit, count = problem.scenario.max_shift, len(problem.flights)
    options = Options(problem.scenario.time_limit_for(count) * min(1, _FLIGHTS_A_REPLAN / count), 1)
    # A replan would count places afresh, so shifts are counted here, from the whole day's queue.
    unlimited = problem.under(max_shift=None)
    turns = {index: turn for queue in problem.queues for turn, index in enumerate(queue)}
    passed = Counter[bool]()  # by whether they depart
    recent, slots = dict(problem.frozen), dict(problem.frozen)
    waiting, unproved = list[int](), 0
    for frozen_until_s, new in _replans(problem, max(0, look_ahead_s - freeze_s)):
        for index in [index for index in waiting if slots[index].time_s < frozen_until_s]:
            recent[index] = slots[index]
            passed[problem.flights[index].departs] += 1
        waiting = [index for index in waiting if index not in recent] + new
        oldest_s = frozen_until_s - problem.airport.longest_gap_s
        recent = {index: slot for index, slot in recent.items() if slot.time_s >= oldest_s}
        indices = sorted([*recent, *waiting])
        encoding = encode(_known(unlimited, indices, recent, frozen_until_s))
        planned = [indices[place] for place in encoding.flights]
        if limit is not None:
            turn = np.array([turns[i] - passed[problem.flights[i].departs] for i in planned])
            instance = replace(encoding.instance, places=(turn - limit, turn + limit))
            encoding = replace(encoding, instance=instance)
        outcome = _replan(encoding, [planned.index(index) for index in waiting], options)
        unproved += not outcome.settled
        if outcome.landings is None:
            return Lived(None, unproved)
        slots |= zip(indices, encoding.slots(outcome.landings), strict=True)
        waiting = sorted(planned, key=lambda index: slots[index].time_s)
    lived = [slots[index] for index in range(count)]
    if violations := check(problem, lived):
        raise InternalError(f"the day as it was lived failed its check: {violations[0].message}")
    return Lived(lived, unproved)


def _replans(problem: Problem, sight_s: int) -> Iterator[tuple[int, list[int]]]:
    """The freeze time and the new flights, each time that some come within `sight_s` of it."""
    due_s = [_due_s(problem, index) for index in problem.queue]
    if problem.scenario.max_shift is not None:  # a place is known only with all the places ahead
        due_s = list(accumulate(reversed(due_s), min))[::-1]
    coming = defaultdict(list)
    for index, time_s in zip(problem.queue, due_s, strict=True):
        coming[time_s - sight_s].append(index)
    given_s = problem.arrivals.freeze_s
    for until_s, new in sorted(coming.items()):
        yield until_s if given_s is None else max(until_s, given_s), new


def _due_s(problem: Problem, index: int) -> int:
    """Its ETA; or sooner, if a booked time or a deadline needs the runway kept clear for it."""
    flight = problem.flights[index]
    _, last_s = window_s(flight, problem.scenario)
    if last_s is None or (flight.fixed_s is None and last_s >= flight.eta_s):
        return flight.eta_s
    return min(flight.eta_s, last_s - problem.airport.longest_gap_s)


def _known(
    problem: Problem, indices: list[int], frozen: Mapping[int, Slot], freeze_s: int
) -> Problem:
    flights = tuple(problem.flights[index]._replace(frozen=frozen.get(index)) for index in indices)
    arrivals = replace(problem.arrivals, freeze_s=freeze_s)
    return replace(problem.only(indices), flights=flights, arrivals=arrivals)


def _replan(encoding: Encoding, order: list[int], options: Options) -> Outcome:
    """From the last plan's order, with the new flights behind it."""
    instance = encoding.instance
    start = land_in_order(instance, order, on_time_s(instance), pins_first=True)
    is_valid = _in_place(instance, start) and not check(encoding.problem, encoding.slots(start))
    reference_s = {
        "makespan": np.full(len(instance), instance.earliest_s.max()),
        "max-delay": instance.target_s,
    }.get(encoding.problem.scenario.objective or "delay")
    return solve(instance, options, reference_s, start if is_valid else None).outcome


def _in_place(instance: Instance, landings: Landings) -> bool:
    if instance.places is None:
        return True
    queue = np.zeros(len(instance), np.int64) if instance.queue is None else instance.queue
    order = np.argsort(landings.time_s, kind="stable")
    departed = np.cumsum(queue[order])
    places = np.where(queue[order], departed - 1, np.arange(len(order)) - departed)
    first, last = (bound[order] for bound in instance.places)
    return bool(((first <= places) & (places <= last)).all())
