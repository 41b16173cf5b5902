"""Good tours where there are too many states to search: a beam over the true waits.

Each visit earns its city's price, so that awkward cities are not all left to the end.
"""

from collections import Counter

import numpy as np

from runway_seq.mvtsp.allpairs.states import Ints
from runway_seq.mvtsp.exact.construct import share_out
from runway_seq.mvtsp.exact.routing import Agent, Best
from runway_seq.mvtsp.lp.simplex import Floats
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from runway_seq.mvtsp.watch import Watch

_WIDTHS = (10, 10, 20, 20, 40, 40, 80, 80, 160, 320)
_PATTERN = 200  # visits; more are made by repeating a pattern


def by_beam(best: Best, watch: Watch) -> None:
    """Offer tours from ever wider beams. A city that came late gets dearer."""
    routing = best.routing
    shared = share_out(routing)
    assert shared is not None
    gaps = np.array(routing.agents[0].cost, dtype=float)
    prices = (np.quantile(gaps, 0.25, axis=0) + np.quantile(gaps, 0.25, axis=1)) / 2
    for turn, width in enumerate(_WIDTHS):
        pairs = zip(routing.agents, shared[0], strict=True)
        tours = [_tour(agent, visits, prices, width, watch) for agent, visits in pairs]
        best.offer(tours, shared[1])
        prices = prices + gaps.mean() / (2 + turn) * _lateness(tours, len(prices))


def _lateness(tours: list[Tour], cities: int) -> Floats:
    """From -1/2 to 1/2: where each city stands in the first runs, on average."""
    sums, counts = np.zeros(cities), np.zeros(cities)
    for tour in tours:
        order = [v for run in tour.runs for v in run.vertices * min(run.repeat, _PATTERN)]
        order = order[: len(tour.runs[0].vertices)] if len(order) > 2 * _PATTERN else order
        np.add.at(sums, order, np.linspace(-0.5, 0.5, len(order)))
        np.add.at(counts, order, 1)
    return sums / np.maximum(counts, 1)


def _tour(agent: Agent, visits: Counter[int], prices: Floats, width: int, watch: Watch) -> Tour:
    runs, left = [], Counter(visits)
    while left:
        laps = max(1, left.total() // max(_PATTERN, 2 * len(left)))
        counts = np.array([left[city] // laps for city in range(len(prices))])
        runs.append(Run(_order(agent, counts, prices, width, watch), laps))
        left -= Counter({city: laps * count for city, count in enumerate(counts.tolist())})
        width = max(1, width // 4)  # what is left over matters less
    return tour_of(runs, closed=False)


def _order(agent: Agent, counts: Ints, prices: Floats, width: int, watch: Watch) -> tuple[int, ...]:
    gaps = np.array(agent.cost, dtype=np.int64)
    waits, left, spent = np.array([agent.start]), counts[None], np.zeros(1)
    steps = []
    for _ in range(counts.sum()):
        watch.check()
        parents, cities = np.nonzero(left)
        spent = spent[parents] + waits[parents, cities] - prices[cities]
        near = np.argsort(spent, kind="stable")[: 4 * width]
        parents, cities, spent = parents[near], cities[near], spent[near]
        waits = np.maximum(waits[parents] - waits[parents, cities][:, None], gaps[cities])
        left = left[parents] - (cities[:, None] == np.arange(len(counts)))
        ranked = np.argsort(spent + (waits * (left > 0)).sum(axis=1) / len(counts), kind="stable")
        keys = {(left[k].tobytes(), cities[k]): k for k in ranked[::-1].tolist()}
        kept = ranked[np.isin(ranked, list(keys.values()))][:width]
        waits, left, spent = waits[kept], left[kept], spent[kept]
        steps.append((parents[kept], cities[kept]))
    place, order = 0, []
    for parents, cities in reversed(steps):
        order.append(int(cities[place]))
        place = parents[place]
    return tuple(order[::-1])
