"""A problem's gaps, periods and past as the sequencer's tables."""

from collections import Counter
from collections.abc import Iterator
from datetime import time

import numpy as np

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import SeparationClass, Slot
from runway_seq.domain.limits import MAX_CLASSES
from runway_seq.domain.rules.airport import RunwayRules
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.regimes import Regime
from runway_seq.domain.times.clock import DAWN_S, FOREVER_S
from runway_seq.sequencer.instance import NEVER, Ints, Period


def numbered_classes(problem: Problem) -> tuple[dict[SeparationClass, int], list[SeparationClass]]:
    """The number of each waiting flight's class, and the classes by number.

    A route that spaces nobody makes no class of its own.
    """
    waiting = dict.fromkeys(problem.classes[index] for index in problem.queue)
    binding: set[str] = set()
    if any(each.route for each in waiting):
        airport = problem.airport
        regimes = (regime for runway in airport.runways for regime in runway.regimes)
        if any(regime.same_route_s > regime.departure_interval_s for regime in regimes):
            gone = (min(each.classes) for each in problem.gone)
            routes = Counter(each.route for each in (*problem.classes, *gone))
            binding = {route for route, flights in routes.items() if flights > 1}
        binding |= set(airport.route_separation.classes if airport.route_separation else ())
    alike = {each: each if each.route in binding else each._replace(route="") for each in waiting}
    numbers = {each: number for number, each in enumerate(dict.fromkeys(alike.values()))}
    if binding and len(numbers) > MAX_CLASSES:
        raise InputError(
            f"the categories and routes make {len(numbers):,} separation classes, and the limit "
            f"is {MAX_CLASSES}; group the routes by their exit"
        )
    return {each: numbers[alike[each]] for each in waiting}, list(numbers)


def spacing(
    problem: Problem, classes: list[SeparationClass]
) -> tuple[Ints, Ints, tuple[tuple[Period, ...], ...]]:
    """`gap_s`, `ready_s` and `periods` of the instance, whose time starts at the first ETA."""
    last_s: dict[tuple[SeparationClass, str], int] = {}
    for leader, (here, time_s) in _ahead_of_all(problem):
        last_s[leader, here] = max(time_s, last_s.get((leader, here), time_s))
    gaps_s, readies_s, periods = [], [], []
    for runway in problem.airport.runways:
        tables = {
            regime: (
                _gaps_s(problem, classes, runway.name, regime),
                _ready_s(problem, classes, runway.name, regime, last_s),
            )
            for regime in runway.regimes
        }
        gap_s, ready_s = (np.min(each, axis=0) for each in zip(*tables.values(), strict=True))
        gaps_s.append(gap_s)
        # A class that is always barred is kept off the runway by its flights' own masks.
        readies_s.append(np.where(ready_s < NEVER, ready_s, ready_s.min(initial=0)))
        is_steady = len(tables) == 1
        periods.append(() if is_steady else _periods(problem, runway, tables, (gap_s, ready_s)))
    return np.stack(gaps_s, axis=2), np.stack(readies_s), tuple(periods) if any(periods) else ()


def _gaps_s(problem: Problem, classes: list[SeparationClass], there: str, regime: Regime) -> Ints:
    """[leader's runway, leader's class, follower's class]"""
    airport, names = problem.airport, problem.scenario.runway_names
    gap_s = np.zeros((len(names), len(classes), len(classes)), np.int64)
    for number, here in enumerate(names):
        if here == there or airport.links(here, there):
            gap_s[number] = [
                [airport.gap(leader, here, follower, there, regime)[0] for follower in classes]
                for leader in classes
            ]
    return gap_s


def _ready_s(
    problem: Problem,
    classes: list[SeparationClass],
    there: str,
    regime: Regime,
    last_s: dict[tuple[SeparationClass, str], int],
) -> Ints:
    freeze_s, origin_s = problem.arrivals.freeze_s, problem.first_eta_s

    def ready_s(follower: SeparationClass) -> int:
        free_s = [-NEVER if freeze_s is None else freeze_s - origin_s]
        for (leader, here), time_s in last_s.items():
            if gap_s := problem.airport.gap(leader, here, follower, there, regime).seconds:
                free_s.append(time_s + gap_s - origin_s)
        return max(free_s) if regime.allows(follower.operation) else NEVER

    return np.array([ready_s(follower) for follower in classes], np.int64)


def _ahead_of_all(problem: Problem) -> Iterator[tuple[SeparationClass, Slot]]:
    """The class and slot of each aircraft that is ahead of all those still to plan."""
    for runway in problem.airport.runways:
        if last := runway.last_landed:
            yield SeparationClass(last.wake_class), Slot(runway.name, last.time_s)
    yield from ((problem.classes[index], slot) for index, slot in problem.frozen.items())
    for gone in problem.gone:
        if gone.slot.runway in problem.airport.runway:
            yield from ((each, gone.slot) for each in gone.classes)


def _periods(
    problem: Problem,
    runway: RunwayRules,
    tables: dict[Regime, tuple[Ints, Ints]],
    least: tuple[Ints, Ints],
) -> tuple[Period, ...]:
    def own(time_s: int) -> int:
        return {DAWN_S: -NEVER, FOREVER_S: NEVER}.get(time_s, time_s - problem.first_eta_s)

    recurs = any(isinstance(period.start, time) for period in problem.scenario.period)
    known_s = problem.airport.calendar[1] if recurs else FOREVER_S
    periods = [
        Period(own(start_s), own(min(end_s, known_s)), *tables[regime])
        for start_s, end_s, regime in runway.timeline()
        if start_s < known_s
    ]
    # Past the calendar the laxest rules stand in: bounds stay true, and the checker knows better.
    return (*periods, Period(own(known_s), NEVER, *least)) if recurs else tuple(periods)
