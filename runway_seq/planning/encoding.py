"""A problem in the sequencer's integers, and the sequencer's landings back as slots."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Cost, Flight, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import Problem
from runway_seq.planning.past import NO_PAST, Past
from runway_seq.sequencer.instance import MAX_COST, NEVER, Instance, Ints, Landings


@dataclass(frozen=True)
class Encoding:
    problem: Problem
    past: Past
    flights: list[int]  # the problem's index of each of the instance's flights: all but the frozen
    origin_s: int  # the instance's time 0
    cost_scale: int  # the instance's costs are the real ones times this, rounded down
    costs_are_exact: bool
    instance: Instance

    def slots(self, landings: Landings) -> list[Slot]:
        """One for each of the problem's flights."""
        names, slots = self.problem.scenario.runway_names, dict(self.past.frozen)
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


def encode(problem: Problem, past: Past = NO_PAST) -> Encoding:
    indices = [index for index in problem.queue if index not in past.frozen]
    flights = [problem.flights[index] for index in indices]
    origin_s = problem.flights[problem.queue[0]].eta_s
    classes = list(dict.fromkeys(problem.classes[index] for index in indices))
    numbers = {name: number for number, name in enumerate(classes)}
    windows = _ints([window_s(flight, problem.scenario) for flight in flights])
    instance = Instance(
        target_s=_ints([flight.eta_s for flight in flights]) - origin_s,
        earliest_s=windows[:, 0] - origin_s,
        latest_s=np.where(windows[:, 1] < NEVER, windows[:, 1] - origin_s, NEVER),
        early_cost=np.ones(len(flights), np.int64),
        late_cost=np.ones(len(flights), np.int64),
        wake_class=_ints([numbers[problem.classes[index]] for index in indices]),
        runways=_allowed_runways(problem, indices),
        gap_s=_gaps_s(problem, classes),
        ready_s=_ready_s(problem, past, classes, origin_s),
        closures_s=tuple(
            tuple((start_s - origin_s, end_s - origin_s) for start_s, end_s in runway.closures)
            for runway in problem.airport.runways
        ),
        places=_places(problem, past),
    )
    return Encoding(problem, past, indices, origin_s, *_with_costs(instance, flights))


def window_s(flight: Flight, scenario: Scenario) -> tuple[int, int]:
    """The first and last time at which the flight may land; NEVER if there is no last."""
    if flight.fixed_s is not None:
        return flight.fixed_s, flight.fixed_s
    earliest_s = (
        flight.eta_s - scenario.max_advance_s if flight.earliest_s is None else flight.earliest_s
    )
    latest_s = NEVER if flight.latest_s is None else flight.latest_s
    if scenario.max_delay_s is not None:
        latest_s = min(latest_s, flight.eta_s + scenario.max_delay_s)
    return earliest_s, latest_s


def _ints(values: Sequence[object]) -> Ints:
    return np.array(values, np.int64)


def _allowed_runways(problem: Problem, indices: list[int]) -> Ints:
    kinds = [(problem.classes[index], problem.flights[index].runways) for index in indices]
    masks = {
        (wake_class, names): sum(
            1 << number
            for number, runway in enumerate(problem.airport.runways)
            if wake_class in runway.classes and (not names or runway.name in names)
        )
        for wake_class, names in set(kinds)
    }
    return _ints([masks[kind] for kind in kinds])


def _gaps_s(problem: Problem, classes: list[str]) -> Ints:
    airport, names = problem.airport, problem.scenario.runway_names
    gap_s = np.zeros((len(names), len(classes), len(names), len(classes)), np.int64)
    for here, there in np.ndindex(len(names), len(names)):
        pair = {names[here], names[there]}
        if here == there or any(pair == set(link.runways) for link in airport.dependencies):
            gap_s[here, :, there] = [
                [airport.gap_s(leader, names[here], follower, names[there]) for follower in classes]
                for leader in classes
            ]
    return gap_s


def _ready_s(problem: Problem, past: Past, classes: list[str], origin_s: int) -> Ints:
    names = problem.scenario.runway_names
    start_s = -NEVER if past.freeze_s is None else past.freeze_s - origin_s
    ready_s = np.full((len(names), len(classes)), start_s, np.int64)
    last_s: dict[tuple[str, str], int] = {}
    for leader, (here, time_s) in _landed(problem, past):
        last_s[leader, here] = max(time_s, last_s.get((leader, here), time_s))
    for (leader, here), time_s in last_s.items():
        for there, follower in np.ndindex(ready_s.shape):
            if gap_s := problem.airport.gap_s(leader, here, classes[follower], names[there]):
                free_s = time_s + gap_s - origin_s
                ready_s[there, follower] = max(int(ready_s[there, follower]), free_s)
    return ready_s


def _landed(problem: Problem, past: Past) -> Iterator[tuple[str, Slot]]:
    """The class and slot of each aircraft that is ahead of all those still to plan."""
    for runway in problem.airport.runways:
        if runway.last_landed:
            yield runway.last_landed.wake_class, Slot(runway.name, runway.last_landed.time_s)
    yield from ((problem.classes[index], slot) for index, slot in past.frozen.items())
    yield from ((category, gone.slot) for gone in past.gone for category in gone.categories)


def _places(problem: Problem, past: Past) -> tuple[Ints, Ints] | None:
    """The frozen flights take the first places, so the instance counts from behind them."""
    limit = problem.scenario.max_shift
    if limit is None or limit >= len(problem.flights) - 1:
        return None
    ranks = _ints([rank for rank, index in enumerate(problem.queue) if index not in past.frozen])
    return ranks - len(past.frozen) - limit, ranks - len(past.frozen) + limit


def _with_costs(instance: Instance, flights: list[Flight]) -> tuple[int, bool, Instance]:
    """Whole costs: exact if 64 bits hold them, else rounded down, which keeps bounds true."""
    late: list[Cost] = [1 if f.late_cost is None else f.late_cost for f in flights]
    early = [
        cost if f.early_cost is None else f.early_cost
        for f, cost in zip(flights, late, strict=True)
    ]
    rates = {*late, *early}
    latest_s = np.minimum(instance.latest_s, instance.horizon_s())
    reach_s = np.maximum(
        abs(latest_s - instance.target_s), abs(instance.target_s - instance.earliest_s)
    )
    room = Fraction(MAX_COST) / ((int(reach_s.sum()) + 1) * max(*rates, 1))
    if room < 1:
        raise InputError(
            f"a cost of {float(max(rates)):g} a second is too large to add up exactly over these "
            "flights; divide all costs by the same number"
        )
    exact_scale = math.lcm(*(rate.denominator for rate in rates))
    scale = exact_scale if exact_scale <= room else 10 ** int(math.log10(room))
    whole = {rate: int(rate * scale) for rate in rates}
    early_cost, late_cost = (_ints([whole[rate] for rate in costs]) for costs in (early, late))
    return (
        scale,
        scale == exact_scale,
        replace(instance, early_cost=early_cost, late_cost=late_cost),
    )
