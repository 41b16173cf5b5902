"""The paper's algorithms on any costs, with the bound and the factor that then still hold."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from runway_seq.mvtsp.cutting import cut_at_dearest, cut_evenly, opened
from runway_seq.mvtsp.cycles import RepeatedCycle, visits_of
from runway_seq.mvtsp.instance import Matrix, Variant
from runway_seq.mvtsp.metric import asymmetry, both_ways, closure
from runway_seq.mvtsp.paper import algorithms
from runway_seq.mvtsp.tour import Tour, through
from runway_seq.mvtsp.watch import Watch


class GuaranteedTours(NamedTuple):
    tours: list[Tour]  # one for each agent; with depots, each starts at its own
    bound: int
    factor: Fraction | None


def approximate(
    cost: Matrix, requests: Sequence[int], agents: int, variant: Variant, watch: Watch
) -> GuaranteedTours:
    """Run the variant's algorithm on the nearest symmetric metric. Cities come before depots.

    There the tours cost at most the paper's factor times the optimum, which is at most λ times
    the true optimum. If the tours cost more in truth than there, the factor grows by as much.
    """
    shortest = closure(cost)
    metric = both_ways(shortest)
    result = _run(metric, requests, agents, variant, watch)
    groups = [[_cheaper_way(cycle, cost) for cycle in group] for group in result.tours]
    if variant.depots:
        by_depot = {max(visits_of(group)): group for group in groups}
        tours = [through(by_depot.get(d, []), d) for d in range(len(requests), len(cost))]
    else:
        tours = [through(group) for group in groups] + [Tour()] * (agents - len(groups))
    skew = asymmetry(shortest)
    if skew is None:
        return GuaranteedTours(tours, 0, None)
    bound = math.ceil(result.bound / (2 * skew))
    true = sum(tour.cost(cost) for tour in tours)
    seen = Fraction(sum(tour.cost(metric) for tour in tours), 2)
    if true and not seen:
        return GuaranteedTours(tours, bound, None)
    factor = result.factor * skew * (true / seen if true > seen else 1)
    return GuaranteedTours(tours, max(bound, math.ceil(true / factor)), factor)


def approximate_paths(
    cost: Matrix, requests: Sequence[int], agents: int, variant: Variant, minmax: bool, watch: Watch
) -> list[Tour]:
    """Open paths without depots: each tour drops its dearest arc, and idle agents take over.

    For min-max, one tour is cut evenly; or, if cities may not be shared, all agents get a tour.
    """
    if minmax and not variant.disjoint:
        (tour,) = approximate(cost, requests, 1, variant._replace(use_all=False), watch).tours
        return cut_evenly(opened(tour, cost), cost, agents)
    busy = min(agents, len(requests)) if minmax else agents
    variant = variant._replace(use_all=variant.use_all or minmax)
    tours = approximate(cost, requests, busy, variant, watch).tours
    paths = [opened(tour, cost) for tour in tours + [Tour()] * (agents - busy)]
    return paths if variant.disjoint else cut_at_dearest(paths, cost, agents)


def _run(
    metric: Matrix, requests: Sequence[int], agents: int, variant: Variant, watch: Watch
) -> algorithms.Approximation:
    match variant:
        case Variant(depots=False, use_all=True, disjoint=False):
            return algorithms.algorithm_1(metric, requests, agents)
        case Variant(depots=True, use_all=True, disjoint=False):
            return algorithms.algorithm_2(metric, requests)
        case Variant(depots=False, use_all=True, disjoint=True):
            return algorithms.algorithm_3(metric, requests, agents)
        case Variant(depots=True, use_all=True, disjoint=True):
            return algorithms.algorithm_4(metric, requests)
        case Variant(depots=False):
            return algorithms.algorithm_5(metric, requests, agents, watch)
    return algorithms.algorithm_6(metric, requests, watch)


def _cheaper_way(cycle: RepeatedCycle, cost: Matrix) -> RepeatedCycle:
    if len(cycle.vertices) < 3:
        return cycle  # the same both ways
    return min(
        cycle, RepeatedCycle(cycle.vertices[::-1], cycle.copies), key=lambda way: way.cost(cost)
    )
