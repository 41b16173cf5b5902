"""Landings an hour for a fleet mix, with aircraft always waiting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle, islice, product
from typing import TYPE_CHECKING, Any, NamedTuple

from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, SeparationClass
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Run
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.times.clock import Clock

if TYPE_CHECKING:
    import pandas as pd

Mix = Mapping[str, int]  # wake class -> aircraft
GapOf = Callable[[str, str], int]  # leader, follower -> seconds


class Pair(NamedTuple):
    leader: str
    follower: str
    gap_s: int
    share: float  # of all gaps, in random order
    lost_s: float  # what it adds to the mean gap, over the shortest gap of the mix


class RunwayCapacity(NamedTuple):
    name: str
    random_order_per_hour: float
    best_order_per_hour: float
    pattern: tuple[Run, ...] = ()  # cycles which, in long runs, reach the best order's rate
    pairs: tuple[Pair, ...] = ()  # costliest first


@dataclass(frozen=True)
class Capacity:
    mix: Mix
    runways: tuple[RunwayCapacity, ...]
    warnings: tuple[str, ...] = ()

    @property
    def random_order_per_hour(self) -> float:
        return sum(runway.random_order_per_hour for runway in self.runways)

    @property
    def best_order_per_hour(self) -> float:
        return sum(runway.best_order_per_hour for runway in self.runways)

    def table(self) -> pd.DataFrame:
        """Each runway's pairs, with its two rates beside them."""
        from runway_seq.studies.tables import frame

        return frame(
            [
                {"runway": runway.name, **_rates(runway), **pair}
                for runway in self.runways
                for pair in [pair._asdict() for pair in runway.pairs] or [{}]
            ]
        )

    def as_json(self) -> dict[str, Any]:
        runways = [
            {
                "name": runway.name,
                **_rates(runway),
                "pattern": [{"sequence": list(s), "repeat": n} for s, n in runway.pattern],
                "pairs": [pair._asdict() for pair in runway.pairs],
            }
            for runway in self.runways
        ]
        rest = {"mix": dict(self.mix), "runways": runways, "warnings": list(self.warnings)}
        return {"format": JSON_FORMAT, **_rates(self), **rest}


def _rates(rated: Capacity | RunwayCapacity) -> dict[str, float]:
    return {
        "random_order_per_hour": rated.random_order_per_hour,
        "best_order_per_hour": rated.best_order_per_hour,
    }


def capacity(arrivals: Arrivals, scenario: Scenario) -> Capacity:
    """Each runway is rated on its own, for the part of the mix that it takes."""
    wake = classify(arrivals, scenario)
    counts = Counter[str]()
    for index, wake_class in enumerate(wake.classes):
        counts[wake_class] += arrivals.rows[index].aircraft if isinstance(arrivals, Batch) else 1
    mix = {name: counts[name] for name in wake.separation.classes if counts[name]}
    # A rate knows no time of day.
    timeless = [dict(runway) | {"closed": (), "last_landed": None} for runway in scenario.runway]
    airport = build_airport(scenario.replace(runway=timeless, period=()), wake, Clock(), (0, 0))
    rated = [_rate(airport, runway.name, mix) for runway in airport.runways]
    runways = _one_of_each_stream(rated, airport)
    warnings = (*arrivals.source.warnings, *wake.warnings, *_caveats(scenario, airport, mix))
    return Capacity(mix, runways, warnings + tuple(_unreached(runways, airport)))


def random_order_gap_s(mix: Mix, gap_s: Callable[[str, str], Fraction | int]) -> Fraction:
    """Blumstein's mean interval: each pair's gap, weighed by the chance that it meets."""
    weighed = sum(mix[a] * mix[b] * gap_s(a, b) for a, b in product(mix, mix))
    return Fraction(weighed, sum(mix.values()) ** 2)


def best_order(mix: Mix, gap_s: GapOf) -> tuple[Fraction, tuple[Run, ...]]:
    """The least mean gap of any order, and its cycles.

    Every aircraft leads once and follows once, which is a transportation problem.
    """
    from runway_seq.mvtsp.transport import transport_cycles

    classes = list(mix)
    cost = [[gap_s(leader, follower) for follower in classes] for leader in classes]
    cycles = transport_cycles(cost, list(mix.values()))
    pattern = tuple(Run(tuple(classes[at] for at in c.vertices), c.copies) for c in cycles)
    return Fraction(sum(c.cost(cost) for c in cycles), sum(mix.values())), pattern


def _gaps_on(airport: Airport, runway: str) -> GapOf:
    return lambda leader, follower: airport.gap_s(
        SeparationClass(leader), runway, SeparationClass(follower), runway
    )


def _rate(airport: Airport, runway: str, whole_mix: Mix) -> RunwayCapacity:
    mix = {name: n for name, n in whole_mix.items() if name in airport.runway[runway].classes}
    if not mix:
        return RunwayCapacity(runway, 0.0, 0.0)
    gap_s = _gaps_on(airport, runway)
    best_s, pattern = best_order(mix, gap_s)
    rates = (float(HOUR_S / mean_s) for mean_s in (random_order_gap_s(mix, gap_s), best_s))
    random_rate, best_rate = rates
    return RunwayCapacity(runway, random_rate, best_rate, pattern, _pairs(mix, gap_s))


def _pairs(mix: Mix, gap_s: GapOf) -> tuple[Pair, ...]:
    shortest_s, meetings = min(gap_s(*pair) for pair in product(mix, mix)), sum(mix.values()) ** 2
    pairs = []
    for leader, follower in product(mix, mix):
        share, needed_s = mix[leader] * mix[follower] / meetings, gap_s(leader, follower)
        pairs.append(Pair(leader, follower, needed_s, share, share * (needed_s - shortest_s)))
    return tuple(sorted(pairs, key=lambda pair: -pair.lost_s))


def _one_of_each_stream(
    rated: list[RunwayCapacity], airport: Airport
) -> tuple[RunwayCapacity, ...]:
    """Runways that share their wake land one stream between them, so the faster one counts."""
    shared = [set(link.runways) for link in airport.dependencies if link.wake]
    counted: list[str] = []
    for runway in sorted(rated, key=lambda runway: -runway.best_order_per_hour):
        if not any({runway.name, other} in shared for other in counted):
            counted.append(runway.name)
    return tuple(runway for runway in rated if runway.name in counted)


def _caveats(scenario: Scenario, airport: Airport, mix: Mix) -> Iterator[str]:
    for link in scenario.dependency:
        pair = " and ".join(link.runways)
        if link.wake:
            yield f"runways {pair} share their wake, so only one of them is counted"
        elif link.stagger_s:
            yield f"the stagger between {pair} is not counted; together they may land fewer"
    for runway in airport.runways:
        if refused := [name for name in mix if name not in runway.classes]:
            yield (
                f"runway {runway.name} is rated without category {', '.join(refused)}, "
                "so the total is not for this very mix"
            )
    if any(runway.closed for runway in scenario.runway):
        yield "closures are not counted: the rates hold while every runway is open"


def _unreached(runways: tuple[RunwayCapacity, ...], airport: Airport) -> Iterator[str]:
    """The bound spaces neighbours only, and a wake may reach further."""
    for runway in runways:
        gap_s = _gaps_on(airport, runway.name)
        if not all(_neighbours_suffice(run.sequence, gap_s) for run in runway.pattern):
            yield (
                f"in the pattern for runway {runway.name} a wake reaches past the next aircraft, "
                "so the best order's rate is a bound that this pattern does not reach"
            )


def _neighbours_suffice(sequence: tuple[str, ...], gap_s: GapOf) -> bool:
    for start, leader in enumerate(sequence):
        ahead, behind_s = leader, 0
        for follower in islice(cycle(sequence), start + 1, start + 1 + len(sequence)):
            ahead, behind_s = follower, behind_s + gap_s(ahead, follower)
            if behind_s < gap_s(leader, follower):
                return False
    return True
