"""Random small instances, and their optima by exhaustion. Shares no code with the solvers."""

import math
from collections import Counter
from functools import cache
from itertools import pairwise, product

from runway_seq.mvtsp import Instance

# Heavy, large, small: asymmetric, but it obeys the triangle inequality.
WAKE = [[96, 157, 196], [60, 69, 131], [60, 69, 82]]


def shortest(cost):
    cost = [list(row) for row in cost]
    for via, u, v in product(range(len(cost)), repeat=3):
        cost[u][v] = min(cost[u][v], cost[u][via] + cost[via][v])
    return cost


def random_cost(rng, size, kind):
    """`metric`, `directed` (triangle inequality only), `wake` (cheap loops) or `any`."""
    low, high = rng.choice([(1, 2), (0, 9), (10, 20), (1, 200)])
    cost = [[rng.randint(low, high) for _ in range(size)] for _ in range(size)]
    if kind == "wake":
        loops = [rng.randint(5, 12) for _ in range(size)]
        return [[loops[v] + cost[u][v] * (u != v) for v in range(size)] for u in range(size)]
    if kind == "metric":
        cost = [[cost[min(u, v)][max(u, v)] for v in range(size)] for u in range(size)]
    return cost if kind == "any" else shortest(cost)


def random_instance(rng, variant, kind):
    cities, agents = rng.randint(1, 4), rng.randint(1, 4 if variant < 5 else 3)
    size = cities + agents * (variant >= 5)
    cost, requests = random_cost(rng, size, kind), [rng.randint(1, 3) for _ in range(size)]
    if variant < 5:
        return Instance(cost, requests, agents)
    return Instance(cost, requests, depots=rng.sample(range(size), agents))


def walk_costs(cost, start=None, end=None, cities=None):
    """A function from visit counts to the cheapest walk. With no `start`, the walk is closed."""

    @cache
    def onward(at, left, home):
        if not any(left):
            return cost[at][home] if start is None else end[at]
        return min(cost[at][v] + onward(v, less(left, v), home) for v in wanted(left))

    def wanted(counts):
        return [v for v, count in enumerate(counts) if count]

    def less(counts, v):
        return (*counts[:v], counts[v] - 1, *counts[v + 1 :])

    @cache
    def cheapest(counts):
        if cities is not None and not set(wanted(counts)) <= cities:
            return math.inf
        if start is None:
            return min(onward(v, less(counts, v), v) for v in wanted(counts))
        return min(start[v] + onward(v, less(counts, v), None) for v in wanted(counts))

    return cheapest


def best_split(walkers, lots, use_all, minmax):
    """The optimum over every way to hand out each city's lots; None if there is no way."""

    @cache
    def splits(sizes):
        """The visits that one agent can take of these lots, with the lots that are left."""
        options = set()
        for taken in product([False, True], repeat=len(sizes)):
            left = tuple(size for size, take in zip(sizes, taken, strict=True) if not take)
            options.add((sum(sizes) - sum(left), left))
        return options

    @cache
    def best(agent, lots):
        if agent == len(walkers):
            return math.inf if any(lots) else 0
        values = []
        for choice in product(*map(splits, lots)):
            counts, left = zip(*choice, strict=True)
            own = walkers[agent](counts) if any(counts) else math.inf if use_all else 0
            values.append((max if minmax else sum)([own, best(agent + 1, left)]))
        return min(values)

    value = best(0, tuple(map(tuple, lots)))
    return None if value == math.inf else value


def optimum(instance, variant, open_paths=False, minmax=False):
    cities = [v for v in range(len(instance.cost)) if v not in instance.depots]
    cost = [[instance.cost[u][v] for v in cities] for u in cities]
    free = [0] * len(cities)
    walkers = [
        walk_costs(
            cost,
            [instance.cost[depot][v] for v in cities],
            free if open_paths else [instance.cost[v][depot] for v in cities],
        )
        for depot in instance.depots
    ] or [walk_costs(cost, free, free) if open_paths else walk_costs(cost)] * instance.agents
    requests = [instance.requests[v] for v in cities]
    lots = [[r] if variant % 2 == 0 else [1] * r for r in requests]
    return best_split(walkers, lots, variant in (1, 2, 5, 6), minmax)


def assert_feasible(instance, variant, solution, open_paths=False, minmax=False):
    """Check the variant's rules and the value from the runs alone, at any size."""
    assert len(solution.tours) == instance.agents
    visits, loads = Counter(), []
    for agent, tour in enumerate(solution.tours):
        assert tour.runs or variant not in (1, 2, 5, 6)
        own, load = Counter(), 0
        for vertices, repeat in tour.runs:
            assert vertices
            assert repeat >= 1
            own.update({v: repeat * vertices.count(v) for v in vertices})
            load += repeat * sum(instance.cost[u][v] for u, v in pairwise(vertices))
            load += (repeat - 1) * instance.cost[vertices[-1]][vertices[0]]
        runs = tour.runs if open_paths else tour.runs + tour.runs[:1]
        loads.append(load + sum(instance.cost[a[0][-1]][b[0][0]] for a, b in pairwise(runs)))
        if instance.depots and own:
            assert tour.runs[0].vertices[0] == instance.depots[agent]
            assert own.pop(instance.depots[agent]) == 1
            assert own
        assert variant % 2 or not own.keys() & visits.keys()
        visits += own
    assert visits == Counter(dict(enumerate(instance.requests)))
    assert solution.value == (max(loads) if minmax else sum(loads))


def length(cost, visits):
    return sum(cost[u][v] for u, v in pairwise(visits))
