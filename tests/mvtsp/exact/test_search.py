"""Each exact search on its own, with agents that differ, and the two against each other."""

import random
from collections import Counter

import pytest

from runway_seq.mvtsp.exact.balance import balance
from runway_seq.mvtsp.exact.branching import branch_and_cut
from runway_seq.mvtsp.exact.construct import in_blocks, share_out
from runway_seq.mvtsp.exact.routing import Agent, Best, Routing
from runway_seq.mvtsp.exact.search import optimise
from runway_seq.mvtsp.watch import Watch
from tests.mvtsp.brute import WAKE, best_split, random_cost, walk_costs

ROUNDS = 80


def random_routing(rng, kind, closed, minmax, same_costs=False):
    size = rng.randint(1, 4)
    cost = random_cost(rng, size, kind)

    def agent():
        floor = 0 if same_costs else rng.choice([0, 0, 12])
        own = tuple(tuple(max(price, floor) for price in row) for row in cost)
        if rng.random() < 0.5:
            return Agent.free(own)
        start, end = (tuple(rng.randint(0, 30) * (not closed) for _ in cost) for _ in range(2))
        return Agent(own, frozenset(v for v in range(size) if rng.random() < 0.8), start, end)

    lots = tuple(tuple(rng.choices([1, 1, 2], k=rng.randint(1, 3 - size // 4))) for _ in cost)
    agents = tuple(agent() for _ in range(rng.randint(1, 3)))
    use_all, whole_lots = rng.random() < 0.4, rng.random() < 0.4
    return Routing(
        tuple(map(sum, lots)), agents, closed, use_all, minmax, lots if whole_lots else None
    )


def brute(routing):
    walkers = [
        walk_costs(a.cost, None if routing.closed else a.start, a.end, a.cities)
        for a in routing.agents
    ]
    lots = routing.lots or [[1] * request for request in routing.requests]
    return best_split(walkers, lots, routing.use_all, routing.minmax)


def run_alone(search, routing):
    if (shared := share_out(routing)) is None:
        return None
    best = Best(routing)
    pairs = zip(routing.agents, shared[0], strict=True)
    best.offer([in_blocks(agent, visits, routing.closed) for agent, visits in pairs], shared[1])
    for _ in search(best, Watch()):
        pass
    assert_keeps_rules(best)
    return best


def assert_keeps_rules(best):
    routing, visits = best.routing, [tour.visits() for tour in best.tours]
    assert sum(visits, Counter()) == dict(enumerate(routing.requests))
    assert all(visits) or not routing.use_all
    for number, (agent, own) in enumerate(zip(routing.agents, visits, strict=True)):
        assert own.keys() <= agent.cities
        for city, lots in enumerate(routing.lots or ()):
            owned = zip(lots, best.owners[city], strict=True)
            assert own[city] == sum(size for size, owner in owned if owner == number)


@pytest.mark.parametrize("minmax", [False, True])
@pytest.mark.parametrize("closed", [False, True])
def test_branch_and_cut_alone(closed, minmax):
    rng = random.Random(f"{closed} {minmax}")
    for _ in range(ROUNDS // 2):
        routing = random_routing(rng, "any", closed, minmax)
        best, value = run_alone(branch_and_cut, routing), brute(routing)
        assert (best.value, best.bound) == (value, value) if best else value is None


def test_packing_alone():
    """Its bound is always true, and where blocks are best it closes the gap."""
    rng = random.Random(2)
    proved = 0
    for _ in range(ROUNDS):
        routing = random_routing(rng, "wake", closed=False, minmax=True, same_costs=True)
        if best := run_alone(balance, routing):
            assert best.bound <= brute(routing) <= best.value
            proved += best.proved
    assert proved > ROUNDS // 2


def test_packing_claims_no_bound_where_coming_back_pays():
    """City 0 is a hub: the path 1 0 2 0 3 beats every path in blocks."""
    cost = [[5, 6, 6, 6], [6, 5, 50, 50], [6, 50, 5, 50], [6, 50, 50, 5]]
    routing = Routing((2, 1, 1, 1), (Agent.free(cost),), closed=False, minmax=True)
    assert run_alone(balance, routing).bound == 0
    assert optimise(routing, Watch()).value == 24


@pytest.mark.parametrize("scale", [40, 10**12, 10**28])
def test_the_two_searches_agree_at_any_size(scale):
    """One computes in whole numbers, the other in refined floating point."""
    rng = random.Random(scale)
    for _ in range(2):
        requests = (rng.randint(1, scale), rng.randint(1, 9), rng.randint(1, 9))
        routing = Routing(requests, (Agent.free(WAKE),) * 2, closed=False, minmax=True)
        packed, branched = run_alone(balance, routing), run_alone(branch_and_cut, routing)
        assert packed.value == packed.bound == branched.value == branched.bound


def test_one_large_lot_is_proved_to_set_the_makespan():
    lots = ((500, 3, 2), (40, 30, 20, 10), (7, 5))
    routing = Routing(tuple(map(sum, lots)), (Agent.free(WAKE),) * 3, False, False, True, lots)
    best = optimise(routing, Watch())
    assert best.value == best.bound == 499 * 96
    assert_keeps_rules(best)
