"""A problem's gaps, periods and past as the sequencer's tables."""

from collections import Counter
from collections.abc import Iterator
from datetime import time
from functools import cache
from itertools import product

import numpy as np

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import SeparationClass, Slot
from runway_seq.domain.limits import MAX_CLASSES
from runway_seq.domain.rules.airport import Airport, RunwayRules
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
    names, origin_s = problem.scenario.runway_names, problem.first_eta_s
    last_s: dict[str, dict[SeparationClass, int]] = {}  # by runway and leader
    for leader, (here, time_s) in _ahead_of_all(problem):
        own = last_s.setdefault(here, {})
        own[leader] = max(time_s - origin_s, own.get(leader, -NEVER))
    among = GapTables(problem.airport, classes, classes)
    behind = {here: GapTables(problem.airport, list(own), classes) for here, own in last_s.items()}

    def tables_s(there: str, regime: Regime) -> tuple[Ints, Ints]:
        """[leader's runway, leader's class, follower's class] and [follower's class]"""
        freeze_s = problem.arrivals.freeze_s
        ready_s = np.full(len(classes), -NEVER if freeze_s is None else freeze_s - origin_s)
        for here, own in last_s.items():
            gap_s = behind[here].table_s(here, there, regime)
            free_s = np.where(gap_s > 0, np.array([*own.values()])[:, None] + gap_s, -NEVER)
            ready_s = np.maximum(ready_s, free_s.max(axis=0))
        ready_s[[not regime.allows(each.operation) for each in classes]] = NEVER
        return np.stack([among.table_s(here, there, regime) for here in names]), ready_s

    gaps_s, readies_s, periods = [], [], []
    for runway in problem.airport.runways:
        tables = {regime: tables_s(runway.name, regime) for regime in runway.regimes}
        gap_s, ready_s = (np.min(each, axis=0) for each in zip(*tables.values(), strict=True))
        gaps_s.append(gap_s)
        # A class that is always barred is kept off the runway by its flights' own masks.
        readies_s.append(np.where(ready_s < NEVER, ready_s, ready_s.min(initial=0)))
        is_steady = len(tables) == 1
        periods.append(() if is_steady else _periods(problem, runway, tables, (gap_s, ready_s)))
    return np.stack(gaps_s, axis=2), np.stack(readies_s), tuple(periods) if any(periods) else ()


class GapTables:
    """`Airport.gap` for all pairs of some leaders and followers at once."""

    def __init__(
        self, airport: Airport, leaders: list[SeparationClass], followers: list[SeparationClass]
    ) -> None:
        self._airport, self._sides = airport, (leaders, followers)
        self._places = [
            {
                operation: [n for n, each in enumerate(side) if each.operation == operation]
                for operation in {each.operation for each in side}
            }
            for side in self._sides
        ]
        self._by_class_s = cache(self._class_gaps_s)

    def table_s(self, here: str, there: str, regime: Regime) -> Ints:
        """[leader, follower]"""
        table_s = np.zeros(tuple(map(len, self._sides)), np.int64)
        for (leading, rows), (following, columns) in product(*map(dict.items, self._places)):
            by_class, gaps = self._airport.runway_gaps(leading, here, following, there, regime)
            least_s = max((gap.seconds for gap in gaps), default=0)
            if by_class or least_s:
                own_s = self._by_class_s(leading, regime) if by_class else 0
                table_s[np.ix_(rows, columns)] = np.maximum(own_s, least_s)
        return table_s

    def _class_gaps_s(self, operation: str, regime: Regime) -> Ints:
        sides = [[each for each in side if each.operation == operation] for side in self._sides]
        if operation == "arrival":
            matrix = regime.separation
            rows, columns = ([matrix.index[each.category] for each in side] for side in sides)
            return np.array([matrix.seconds[row] for row in rows], np.int64)[:, columns]
        gaps = self._airport.takeoff_gaps
        return np.array(
            [[max(gaps(one, other, regime)).seconds for other in sides[1]] for one in sides[0]],
            np.int64,
        )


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
