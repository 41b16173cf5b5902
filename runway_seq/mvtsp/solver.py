"""The way in: from an instance and a variant to tours, their bound and their guarantee."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from runway_seq.mvtsp.cutting import split
from runway_seq.mvtsp.exact.construct import transport_bound
from runway_seq.mvtsp.exact.routing import Agent, Routing
from runway_seq.mvtsp.exact.search import optimise
from runway_seq.mvtsp.instance import (
    VARIANTS,
    Instance,
    InstanceError,
    Variant,
    VariantName,
    submatrix,
)
from runway_seq.mvtsp.paper.approximate import approximate, approximate_paths
from runway_seq.mvtsp.tour import Run, Tour, renamed, tour_of
from runway_seq.mvtsp.watch import OnProgress, Watch

_SEARCHED_AT_ONCE = 15  # cities and agents


@dataclass(frozen=True)
class Solution:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    tours: tuple[Tour, ...] = ()  # one for each agent; with depots, each starts at its own
    value: int | None = None
    bound: int | None = None  # no tours are better
    guarantee: float | None = None  # proved: value <= guarantee * optimum
    reason: str | None = None  # why there are no tours


def solve(
    instance: Instance,
    variant: VariantName | None = None,
    method: Literal["optimal", "approx"] = "optimal",
    *,
    open_paths: bool = False,
    minmax: bool = False,
    time_limit_s: float | None = None,
    on_progress: OnProgress | None = None,
) -> Solution:
    """Solve variant P1 to P8: by default P3, or P7 if there are depots.

    With `open_paths` no agent returns, and with `minmax` the dearest tour counts, not the sum.
    The time limit, Ctrl-C and `on_progress(value, bound)` returning True all end the search
    with the best tours so far.

    >>> solve(Instance([[2, 1], [1, 2]], requests=[10**20, 10**20], agents=1)).value
    200000000000000000000
    """
    rules = _variant(instance, variant)
    if method not in ("optimal", "approx"):
        raise InstanceError(f"unknown method {method!r}; choose optimal or approx")
    if method == "approx" and not _can_approximate(rules, open_paths, minmax):
        raise InstanceError(
            "approx solves the paper's variants, and open paths without depots; "
            "for anything else use the method optimal"
        )
    if reason := _why_infeasible(instance, rules):
        return Solution("infeasible", reason=reason)
    if not instance.cities:
        return Solution("optimal", (Tour((), not open_paths),) * instance.agents, 0, 0, 1)
    watch = Watch(time_limit_s, on_progress)
    routing = _routing(instance, rules, open_paths, minmax)
    if method == "optimal":
        return _optimal(instance, rules, routing, watch, open_paths)
    with watch.share():
        return _approximate(instance, rules, routing, watch)
    return Solution("unknown", reason="the algorithm was stopped before it had tours")


def _can_approximate(variant: Variant, open_paths: bool, minmax: bool) -> bool:
    return not variant.depots if open_paths else not minmax


def _optimal(
    instance: Instance, variant: Variant, routing: Routing, watch: Watch, open_paths: bool
) -> Solution:
    hint: list[Tour] = []
    bound = 0
    large = len(instance.cities) + instance.agents > _SEARCHED_AT_ONCE
    if large and _can_approximate(variant, open_paths, routing.minmax):
        # The search may not finish, and should then do no worse than the approximation.
        with watch.share(1 / 2):
            quick = _approximate(instance, variant, routing, watch)
            place = {city: place for place, city in enumerate(instance.cities)}
            tours = [split(tour, 1)[1] if variant.depots else tour for tour in quick.tours]
            hint, bound = [renamed(tour, place) for tour in tours], quick.bound or 0
    best = optimise(routing, watch, hint=hint, bound=bound)
    assert best is not None
    tours = [renamed(tour, instance.cities) for tour in best.tours]
    for agent, depot in enumerate(instance.depots):
        if runs := tours[agent].runs:
            tours[agent] = tour_of([Run((depot,), 1), *runs], closed=not open_paths)
    return _solution(instance, tours, routing.minmax, best.bound)


def _variant(instance: Instance, name: str | None) -> Variant:
    if name is None:
        name = "P7" if instance.depots else "P3"
    if name not in VARIANTS:
        raise InstanceError(f"unknown variant {name!r}; choose from P1 to P8")
    if VARIANTS[name].depots != bool(instance.depots):
        has, others = ("has", "P5 to P8") if instance.depots else ("has no", "P1 to P4")
        raise InstanceError(f"the instance {has} depots, so {name} does not fit; use {others}")
    return VARIANTS[name]


def _why_infeasible(instance: Instance, variant: Variant) -> str | None:
    things, count = ("visits", sum(instance.requests))
    if variant.disjoint:
        things, count = ("cities", len(instance.cities))
    if variant.use_all and count < instance.agents:
        return f"{instance.agents} agents each need one of the {things}, and there are {count}"
    return None


def _routing(instance: Instance, variant: Variant, open_paths: bool, minmax: bool) -> Routing:
    cities, cost = instance.cities, instance.cost
    free = Agent.free(submatrix(cost, cities))
    agents = tuple(
        Agent(
            free.cost,
            free.cities,
            start=tuple(cost[depot][city] for city in cities),
            end=free.end if open_paths else tuple(cost[city][depot] for city in cities),
        )
        for depot in instance.depots
    )
    requests = tuple(instance.requests[city] for city in cities)
    return Routing(
        requests,
        agents or (free,) * instance.agents,
        closed=not (open_paths or agents),
        use_all=variant.use_all,
        minmax=minmax,
        lots=tuple((request,) for request in requests) if variant.disjoint else None,
    )


def _approximate(instance: Instance, variant: Variant, routing: Routing, watch: Watch) -> Solution:
    vertices = [*instance.cities, *instance.depots]
    cost = [list(row) for row in submatrix(instance.cost, vertices)]
    for depot in range(len(routing.requests), len(vertices)):
        cost[depot][depot] = 0  # never travelled
    problem = (cost, routing.requests, instance.agents, variant)
    if routing.closed or variant.depots:
        tours, bound, factor = approximate(*problem, watch)
    else:
        tours, bound, factor = approximate_paths(*problem, routing.minmax, watch), 0, None
    tours = [renamed(tour, vertices) for tour in tours]
    return _solution(instance, tours, routing.minmax, max(bound, transport_bound(routing)), factor)


def _solution(
    instance: Instance, tours: list[Tour], minmax: bool, bound: int, factor: Fraction | None = None
) -> Solution:
    loads = [tour.cost(instance.cost) for tour in tours]
    value = max(loads) if minmax else sum(loads)
    guarantee = ratio_of(value, bound) if factor is None else _rounded_up(factor)
    return Solution(
        "optimal" if bound == value else "feasible", tuple(tours), value, bound, guarantee
    )


def ratio_of(value: int, bound: int) -> float | None:
    """The factor that a lower bound proves."""
    if value == bound:
        return 1
    return _rounded_up(Fraction(value, bound)) if bound else None


def _rounded_up(factor: Fraction) -> float:
    """To six decimals, and far enough up to survive a multiplication in floating point."""
    if factor.denominator == 1:
        return factor.numerator
    return math.ceil(factor * (1 + Fraction(1, 10**12)) * 10**6) / 10**6
