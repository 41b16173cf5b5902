"""Movements an hour for a fleet mix, with aircraft always waiting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import cycle, islice, product

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList, SeparationClass
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.figures import HOUR_S, hour_start_s
from runway_seq.domain.results.in_words import period_title
from runway_seq.domain.results.plan import Run
from runway_seq.domain.rules import cautions
from runway_seq.domain.rules.airport import Airport, build_airport
from runway_seq.domain.rules.classes import Wake, classify
from runway_seq.domain.rules.departures import routes_left_out
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.times.spans import Span, resolve
from runway_seq.domain.wording import counted, listed
from runway_seq.studies.rates.opening import Opening, open_at, widest_openings
from runway_seq.studies.rates.results import (
    Capacity,
    Corner,
    Envelope,
    Hour,
    Mix,
    Pair,
    PeriodCapacity,
    RunwayCapacity,
    rates_of,
)
from runway_seq.studies.traffic import as_studied

__all__ = ["Capacity", "Pair", "RunwayCapacity", "capacity"]

GapOf = Callable[[str, str], int]  # leader, follower -> seconds


def capacity(arrivals: Arrivals, scenario: Scenario) -> Capacity:
    """Each runway is rated on its own, for the part of the mix that it takes."""
    traffic = as_studied(arrivals, scenario)
    wake = classify(traffic, scenario)
    movements = _movements(traffic, wake)
    landing = {each.category: n for each, n in movements.items() if each.operation == "arrival"}
    mix = {name: landing[name] for name in wake.separation.classes if name in landing}
    departs = len(landing) < len(movements)
    placed, clock, span_s = _on_its_clock(traffic, scenario)
    airport = build_airport(placed, wake, clock, span_s, has_departures=departs)
    openings = widest_openings(airport, span_s)
    runways, opening = max(
        ((_rated(airport, mix, opening), opening) for opening in openings),
        key=lambda found: sum(runway.best_order_per_hour for runway in found[0]),
    )
    runways = tuple(_with_repeats(runway, airport, mix) for runway in runways)
    warnings = [*traffic.source.warnings, *wake.warnings, *_left_out(airport, opening)]
    warnings += [*_caveats(scenario, airport, mix, opening), *_unreached(runways, airport)]
    if sum(runway.best_order_per_hour > 0 for runway in runways) > 1:
        warnings += cautions.opposite_ends(scenario.replace(runways=[r.name for r in runways]))
    envelope = None
    if departs:
        from runway_seq.studies.rates.envelope import corners

        points, is_exact = corners(airport, movements, openings)
        counts = sum(mix.values()), movements.total() - sum(mix.values())
        envelope = Envelope(tuple(map(Corner._make, points)), is_exact, counts, _hours(traffic))
        warnings += _envelope_caveats(envelope, airport, movements)
        warnings += routes_left_out(traffic, scenario) if isinstance(traffic, FlightList) else ()
    elif scenario.departures:
        warnings.append(f"{traffic.source.name} has no departures, so there is no envelope")
    periods = tuple(_periods(placed, airport, mix, span_s))
    if unrated := len(scenario.period) - len(periods):
        warnings.append(f"not rated: {counted(unrated, 'period')} outside the traffic's time")
    return Capacity(mix, runways, tuple(warnings), periods, envelope)


def _movements(traffic: Arrivals, wake: Wake) -> Counter[SeparationClass]:
    if isinstance(traffic, FlightList):
        return Counter(map(SeparationClass.of, traffic.flights, wake.classes))
    counts = Counter[SeparationClass]()
    for row, category in zip(traffic.rows, wake.classes, strict=True):
        counts[SeparationClass.of(row, category)] += row.aircraft
    return counts


def _on_its_clock(traffic: Arrivals, scenario: Scenario) -> tuple[Scenario, Clock, Span]:
    """The closures and periods that can be placed in the traffic's time, and that time.

    A batch has none, so it gets a day of whatever recurs.
    """
    if isinstance(traffic, FlightList):
        etas_s = [flight.eta_s for flight in traffic.flights]
        clock, span_s = traffic.clock, (min(etas_s), max(etas_s))
    else:
        clock, span_s = Clock("clock"), (0, DAY_S)

    def is_on_clock(start: Moment, end: Moment) -> bool:
        try:
            resolve([(start, end)], clock, span_s)
        except InputError:
            return False
        return True

    runways = [
        dict(runway)
        | {"closed": [c for c in runway.closed if is_on_clock(*c)], "last_landed": None}
        for runway in scenario.runway
    ]
    periods = [period for period in scenario.period if is_on_clock(period.start, period.end)]
    return scenario.replace(runway=runways, period=periods), clock, span_s


def _hours(traffic: Arrivals) -> tuple[Hour, ...]:
    if isinstance(traffic, Batch):
        return ()
    due = Counter((hour_start_s(f.eta_s, traffic.clock), f.departs) for f in traffic.flights)
    starts_s = sorted({start_s for start_s, _ in due})
    return tuple(Hour(traffic.clock.text(s), due[s, False], due[s, True]) for s in starts_s)


def _periods(
    scenario: Scenario, airport: Airport, mix: Mix, span_s: Span
) -> Iterator[PeriodCapacity]:
    """Each as it begins, with the closures and the other periods that hold then."""
    for period, spans in zip(scenario.period, airport.period_spans, strict=True):
        starts_s = (max(s, span_s[0]) for s, end_s in spans if s <= span_s[1] and end_s > span_s[0])
        if (start_s := next(starts_s, None)) is not None:
            then = Capacity(mix, _rated(airport, mix, open_at(airport, start_s), start_s))
            yield PeriodCapacity(period_title(period), **rates_of(then))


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


def _gaps_on(airport: Airport, runway: str, time_s: int | None = None) -> GapOf:
    return lambda leader, follower: airport.gap_s(
        SeparationClass(leader), runway, SeparationClass(follower), runway, time_s
    )


def _rated(
    airport: Airport, mix: Mix, opening: Opening, time_s: int | None = None
) -> tuple[RunwayCapacity, ...]:
    """A runway for take-offs alone lands none. One that is not open is left out."""
    rated = [
        _rate(airport, name, mix if (name, "arrival") in opening else {}, time_s)
        for name in airport.runway
        if any(name == other for other, _ in opening)
    ]
    return _one_of_each_stream(rated, airport)


def _rate(airport: Airport, runway: str, whole_mix: Mix, time_s: int | None) -> RunwayCapacity:
    mix = {name: n for name, n in whole_mix.items() if name in airport.runway[runway].classes}
    if not mix:
        return RunwayCapacity(runway, 0.0, 0.0)
    gap_s = _gaps_on(airport, runway, time_s)
    best_s, pattern = best_order(mix, gap_s)
    rates = (float(HOUR_S / mean_s) for mean_s in (random_order_gap_s(mix, gap_s), best_s))
    random_rate, best_rate = rates
    return RunwayCapacity(runway, random_rate, best_rate, pattern, _pairs(mix, gap_s))


def _with_repeats(runway: RunwayCapacity, airport: Airport, whole_mix: Mix) -> RunwayCapacity:
    from runway_seq.studies.rates.repeats import repeats

    landed = {name for run in runway.pattern for name in run.sequence}
    mix = {name: count for name, count in whole_mix.items() if name in landed}
    return runway._replace(repeats=tuple(repeats(mix, _gaps_on(airport, runway.name))))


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


def _caveats(scenario: Scenario, airport: Airport, mix: Mix, opening: Opening) -> Iterator[str]:
    landing = {name for name, operation in opening if operation == "arrival"}
    for link in (link for link in scenario.dependency if landing >= set(link.runways)):
        pair = " and ".join(link.runways)
        if link.wake:
            yield f"runways {pair} share their wake, so only one of them is counted"
        elif link.stagger_s:
            yield f"the stagger between {pair} is not counted; together they may land fewer"
    for runway in airport.runways:
        refused = [name for name in mix if name not in runway.classes]
        if refused and runway.name in landing:
            yield (
                f"runway {runway.name} is rated without category {', '.join(refused)}, "
                "so the total is not for this very mix"
            )
    if any(runway.closed for runway in scenario.runway):
        yield "closures are not counted: the rates hold while every runway is open"
    if airport.period_spans:
        yield "the rates hold outside the periods, whose landings an hour are given apart"


def _left_out(airport: Airport, opening: Opening) -> Iterator[str]:
    shut = open_at(airport, None) - opening
    if names := [name for name in airport.runway if (name, "arrival") in shut]:
        yield (
            f"left out: runway {listed(names)}, since at no time of this traffic is it open for "
            "landings together with those that are counted"
        )


def _envelope_caveats(
    envelope: Envelope, airport: Airport, movements: Mapping[SeparationClass, int]
) -> Iterator[str]:
    if not envelope.is_exact:
        yield (
            "too many gaps reach past a neighbour to follow them all, so the envelope is a bound: "
            "no order beats it, and the best may fall short of it"
        )
    usual = [(airport.runway[name].classes, kind) for name, kind in open_at(airport, None)]
    homeless = {
        f"{each.operation}s of category {each.category}"
        for each in movements
        if not any(each.operation == kind and each.category in taken for taken, kind in usual)
    }
    if homeless:
        yield f"the envelope is without {listed(sorted(homeless))}, which no runway takes"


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
