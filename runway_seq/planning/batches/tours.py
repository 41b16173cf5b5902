"""Plans a batch as tours over its classes, and gives the real types back."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.mvtsp.allpairs.search import optimise
from runway_seq.mvtsp.exact.construct import transport_bound
from runway_seq.mvtsp.exact.routing import Agent, Owners, Routing
from runway_seq.mvtsp.instance import Matrix, Variant, submatrix
from runway_seq.mvtsp.paper.approximate import approximate, approximate_paths
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches.model import BatchModel, Orders


class OrdersAndBound(NamedTuple):
    orders: Orders
    bound_s: int
    is_relaxed: bool = False  # whether there were too many states to search them all


def optimal_orders(model: BatchModel, watch: Watch) -> OrdersAndBound:
    best = optimise(model.routing, watch)
    assert best is not None
    return OrdersAndBound(with_rows(model, best.tours, best.owners), best.bound, best.is_relaxed)


def best_queue(model: BatchModel, watch: Watch) -> Tour:
    """The best order on a single runway. Dealt out in turn, it keeps several runways in step."""
    runway = Agent.free(_least_spacing(model))
    routing = Routing(model.routing.requests, (runway,), closed=False, minmax=True)
    best = optimise(routing, watch, report=False)
    assert best is not None
    return with_rows(model, best.tours, ())[0]


def _least_spacing(model: BatchModel) -> Matrix:
    return min((runway.cost for runway in model.routing.agents), key=lambda m: sum(map(sum, m)))


class Algorithm(NamedTuple):
    number: int
    variant: str
    factor: int  # for closed tours on a metric


def papers_algorithm(scenario: Scenario) -> Algorithm:
    """The one that `approximate_orders` runs. A makespan cuts one tour, or needs one a runway."""
    is_makespan = (scenario.objective or "makespan") == "makespan"
    if scenario.segregate:
        every_runway = is_makespan or scenario.use_all_runways
        return Algorithm(3, "P2", 4) if every_runway else Algorithm(5, "P4", 2)
    every_runway = scenario.use_all_runways and not is_makespan
    return Algorithm(1, "P1", 4) if every_runway else Algorithm(5, "P3", 2)


def approximate_orders(model: BatchModel, watch: Watch) -> OrdersAndBound:
    """The paper's algorithms, on the runway with the least spacing. Segregated rows are cities."""
    routing, segregate = model.routing, model.scenario.segregate
    cost, requests = _least_spacing(model), routing.requests
    if segregate:
        cost = submatrix(cost, model.city_of)
        requests = tuple(row.aircraft for row in model.batch.rows)
    variant = Variant(depots=False, use_all=routing.use_all, disjoint=segregate)
    problem = (cost, requests, len(routing.agents), variant)
    if routing.closed:
        tours, bound_s, _ = approximate(*problem, watch)
    else:
        tours, bound_s = approximate_paths(*problem, routing.minmax, watch), 0
    orders = tours if segregate else with_rows(model, tours, ())
    return OrdersAndBound(orders, max(bound_s, transport_bound(routing)))


def with_rows(model: BatchModel, tours: Sequence[Tour], owners: Owners) -> Orders:
    """Hand each class's landings to its rows, one row after another."""
    left = [row.aircraft for row in model.batch.rows]
    queues = [deque(rows) for rows in model.rows_of]
    orders = []
    for runway, tour in enumerate(tours):
        for city, runways in enumerate(owners):
            rows = zip(model.rows_of[city], runways, strict=True)
            queues[city] = deque(row for row, owner in rows if owner == runway)
        runs = [part for run in tour.runs for part in _run_with_rows(run, queues, left)]
        orders.append(tour_of(runs, closed=False))
    return orders


def _run_with_rows(run: Run, queues: list[deque[int]], left: list[int]) -> Iterator[Run]:
    """The run in parts, with a new part wherever a row runs out."""
    cities, laps = run
    uses = Counter(cities)
    while laps:
        repeat = max(1, min(laps, *(left[queues[city][0]] // n for city, n in uses.items())))
        rows = []
        for city in cities:
            rows.append(row := queues[city][0])
            left[row] -= repeat
            if not left[row]:
                queues[city].popleft()
        yield Run(tuple(rows), repeat)
        laps -= repeat
