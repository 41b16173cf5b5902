"""A problem in the sequencer's integers, and the sequencer's landings back as slots."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Cost, Flight, Slot
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.times.clock import FOREVER_S
from runway_seq.planning.spacing import numbered_classes, spacing
from runway_seq.sequencer.instance import MAX_COST, NEVER, Instance, Ints, Landings


@dataclass(frozen=True)
class Encoding:
    problem: Problem
    flights: list[int]  # the problem's index of each of the instance's flights: all but the frozen
    origin_s: int  # the instance's time 0
    cost_scale: int  # the instance's costs are the real ones times this, rounded down
    costs_are_exact: bool
    instance: Instance

    def slots(self, landings: Landings) -> list[Slot]:
        """One for each of the problem's flights."""
        names, slots = self.problem.scenario.runway_names, dict(self.problem.frozen)
        times_s = (landings.time_s + self.origin_s).tolist()
        for index, runway, time_s in zip(
            self.flights, landings.runway.tolist(), times_s, strict=True
        ):
            slots[index] = Slot(names[runway], time_s)
        return [slots[index] for index in range(len(slots))]

    def landings(self, slots: Mapping[int, Slot]) -> Landings:
        """Runway -1 stands for a flight with no slot, or one on a runway that no longer exists."""
        numbers = {name: number for number, name in enumerate(self.problem.scenario.runway_names)}
        chosen = [slots.get(index, Slot("", self.origin_s)) for index in self.flights]
        runway = _ints([numbers.get(slot.runway, -1) for slot in chosen])
        return Landings(runway, _ints([slot.time_s - self.origin_s for slot in chosen]))


def encode(problem: Problem) -> Encoding:
    indices, origin_s = problem.queue, problem.first_eta_s
    flights = [problem.flights[index] for index in indices]
    numbers, classes = numbered_classes(problem)
    gap_s, ready_s, periods = spacing(problem, classes)
    queue = _ints([flight.departs for flight in flights]) if problem.queues[1:] else None
    allowed_s = (window_s(flight, problem.scenario) for flight in flights)
    windows = _ints(
        [(first_s, NEVER if last_s is None else last_s) for first_s, last_s in allowed_s]
    )
    instance = Instance(
        target_s=_ints([flight.eta_s for flight in flights]) - origin_s,
        earliest_s=windows[:, 0] - origin_s,
        latest_s=np.where(windows[:, 1] < NEVER, windows[:, 1] - origin_s, NEVER),
        early_cost=np.ones(len(flights), np.int64),
        late_cost=np.ones(len(flights), np.int64),
        wake_class=_ints([numbers[problem.classes[index]] for index in indices]),
        runways=_allowed_runways(problem, indices),
        gap_s=gap_s,
        ready_s=ready_s,
        closures_s=(),
        places=_places(problem),
        queue=queue,
        periods=periods,
    )
    instance = _with_closures(instance, problem, origin_s)
    return Encoding(problem, indices, origin_s, *_with_costs(instance, flights))


def _with_closures(instance: Instance, problem: Problem, origin_s: int) -> Instance:
    """A closure with no end lasts past the horizon, which becomes every flight's deadline."""
    runways = problem.airport.runways

    def closed(until_s: int) -> Instance:
        spans = (
            [
                (start_s - origin_s, end_s - origin_s if end_s < FOREVER_S else until_s)
                for start_s, end_s in runway.closures
            ]
            for runway in runways
        )
        return replace(
            instance, closures_s=tuple(tuple(s for s in own if s[0] < s[1]) for own in spans)
        )

    ending = closed(-NEVER)
    if not any(runway.closures and runway.closures[-1][1] == FOREVER_S for runway in runways):
        return ending
    horizon_s = ending.horizon_s()
    return replace(closed(horizon_s + 1), latest_s=np.minimum(instance.latest_s, horizon_s))


def _ints(values: Sequence[object]) -> Ints:
    return np.array(values, np.int64)


def _allowed_runways(problem: Problem, indices: list[int]) -> Ints:
    kinds = [(problem.classes[index], problem.flights[index].runways) for index in indices]
    masks = {
        (wake_class, names): sum(
            1 << number
            for number, runway in enumerate(problem.airport.runways)
            if runway.takes(wake_class) and (not names or runway.name in names)
        )
        for wake_class, names in set(kinds)
    }
    return _ints([masks[kind] for kind in kinds])


def _places(problem: Problem) -> tuple[Ints, Ints] | None:
    limit = problem.scenario.max_shift
    if limit is None or limit >= max(map(len, problem.queues)) - 1:
        return None
    ranks = {index: rank for queue in problem.queues for rank, index in enumerate(queue)}
    turn = _ints([ranks[index] for index in problem.queue])
    return turn - limit, turn + limit


def _with_costs(instance: Instance, flights: list[Flight]) -> tuple[int, bool, Instance]:
    """Whole costs: exact if 64 bits hold them, else rounded down, which keeps bounds true."""
    late: list[Cost] = [1 if f.late_cost is None else f.late_cost for f in flights]
    early = [
        cost if f.early_cost is None else f.early_cost
        for f, cost in zip(flights, late, strict=True)
    ]
    # A fraction is slow to hash, and its two parts are not.
    ratios = [[rate.as_integer_ratio() for rate in costs] for costs in (early, late)]
    rates = {ratio: Fraction(*ratio) for ratio in {*ratios[0], *ratios[1]}}
    highest = max(rates.values(), default=1)
    latest_s = np.minimum(instance.latest_s, instance.horizon_s())
    reach_s = np.maximum(
        abs(latest_s - instance.target_s), abs(instance.target_s - instance.earliest_s)
    )
    room = Fraction(MAX_COST) / ((int(reach_s.sum()) + 1) * max(highest, 1))
    if room < 1:
        raise InputError(
            f"a cost of {float(highest):g} a second is too large to add up exactly over these "
            "flights; divide all costs by the same number"
        )
    exact_scale = math.lcm(*(denominator for _, denominator in rates))
    scale = exact_scale if exact_scale <= room else 10 ** int(math.log10(room))
    whole = {ratio: int(rate * scale) for ratio, rate in rates.items()}
    early_cost, late_cost = (_ints([whole[ratio] for ratio in own]) for own in ratios)
    return (
        scale,
        scale == exact_scale,
        replace(instance, early_cost=early_cost, late_cost=late_cost),
    )
