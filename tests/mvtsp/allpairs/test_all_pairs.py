"""Each way of spacing all pairs, against every order written out."""

import math
import random
from functools import cache
from itertools import permutations, product

import pytest

from runway_seq.mvtsp.allpairs import search
from runway_seq.mvtsp.allpairs.beam import by_beam
from runway_seq.mvtsp.allpairs.clock import SpacedRouting
from runway_seq.mvtsp.allpairs.states import alternating_pairs, explore
from runway_seq.mvtsp.exact.routing import Agent, Best, Routing
from runway_seq.mvtsp.watch import Watch

# Three classes of landings and two of take-offs.
MIXED = (
    (125, 160, 200, 50, 50),
    (125, 129, 140, 50, 50),
    (125, 129, 134, 50, 50),
    (60, 60, 60, 90, 130),
    (60, 60, 60, 90, 90),
)
# Each needs 101 behind the one before last, so 0 1 2 can repeat every 151.5 and no sooner.
LEAPFROG = ((152, 1, 101), (101, 152, 1), (1, 101, 152))


def last_visit(order, agent):
    times = []
    for city in order:
        behind = (at + agent.cost[ahead][city] for ahead, at in zip(order, times, strict=False))
        times.append(max([agent.start[city], *behind]))
    return times[-1]


def period(order, agent):
    """The least for which the constraints within a lap, and into the next, have no rising cycle."""
    places = range(len(order))

    def works(lap):
        gap = [[agent.cost[order[i]][order[j]] - lap * (j <= i) for j in places] for i in places]
        for via, i, j in product(places, repeat=3):
            gap[i][j] = max(gap[i][j], gap[i][via] + gap[via][j])
        return all(gap[i][i] <= 0 for i in places)

    least, most = 0, len(order) * max(map(max, agent.cost))
    while least < most:
        middle = (least + most) // 2
        least, most = (least, middle) if works(middle) else (middle + 1, most)
    return least


def optimum(routing):
    @cache
    def alone(agent, share):
        visits = [city for city, count in enumerate(share) for _ in range(count)]
        if not visits or not agent.cities.issuperset(visits):
            return math.inf if visits or routing.use_all else 0
        if routing.closed:
            return min(period((visits[0], *rest), agent) for rest in set(permutations(visits[1:])))
        return min(last_visit(order, agent) for order in set(permutations(visits)))

    def best(agents, left):
        if len(agents) == 1:
            return alone(agents[0], left)
        join = max if routing.minmax else sum
        return min(
            join([alone(agents[0], own), best(agents[1:], tuple(map(int.__sub__, left, own)))])
            for own in product(
                *({0, count} if routing.lots else range(count + 1) for count in left)
            )
        )

    return best(routing.agents, routing.requests)


def random_routing(rng, objective):
    size = rng.randint(2, 3)
    cost = tuple(tuple(rng.choice([0, 10, 20, 25, 90]) for _ in range(size)) for _ in range(size))
    free, closed = Agent.free(cost), objective == "cycle"

    def agent():
        cities = frozenset(rng.sample(range(size), size - (rng.random() < 0.2)))
        waits = tuple(rng.choice([0, 15, 70]) for _ in cost)
        return Agent(cost, cities, free.start if closed or rng.random() < 0.7 else waits, free.end)

    requests = tuple(rng.randint(1, 2 if closed else 3) for _ in cost)
    return Routing(
        requests,
        tuple(agent() for _ in range(rng.randint(1, 3))),
        closed,
        use_all=rng.random() < 0.3,
        minmax=objective == "makespan",
        lots=tuple((request,) for request in requests) if rng.random() < 0.3 else None,
    )


@pytest.fixture
def _flows_alone(monkeypatch):
    monkeypatch.setattr(search, "table_steps", lambda *_: math.inf)
    monkeypatch.setattr(search, "_reach_is_slight", lambda *_: False)


@pytest.mark.parametrize("objective", ["makespan", "total", "cycle"])
@pytest.mark.parametrize("by_flows", [False, True])
def test_against_every_order(objective, by_flows, request):
    if by_flows:
        request.getfixturevalue("_flows_alone")
    rng = random.Random(objective)
    for _ in range(30):
        routing = random_routing(rng, objective)
        best, least = search.optimise(routing, Watch()), optimum(routing)
        assert (best.value, best.bound) == (least, least) if best else least == math.inf


@pytest.mark.usefixtures("_flows_alone")
def test_a_cycle_whose_laps_take_turns():
    agent = Agent.free(LEAPFROG)
    assert len(alternating_pairs(explore(agent, 1000, Watch()), Watch()))
    assert not len(alternating_pairs(explore(Agent.free(MIXED), 1000, Watch()), Watch()))
    best = search.optimise(Routing((1, 1, 1), (agent,), closed=True), Watch())
    assert best.value == best.bound == period((0, 1, 2), agent) == 152


@pytest.mark.usefixtures("_flows_alone")
def test_a_cut_on_one_arc_does_not_rule_that_arc_out():
    cost = ((72, 92, 92, 41), (57, 91, 240, 72), (242, 241, 41, 242), (40, 171, 71, 240))
    routing = Routing((2, 1, 2, 2), (Agent.free(cost),), closed=True)
    assert search.optimise(routing, Watch()).value == optimum(routing)


@pytest.mark.parametrize("objective", ["makespan", "total", "cycle"])
@pytest.mark.usefixtures("_flows_alone")
def test_too_many_states_give_a_true_bound(objective, monkeypatch):
    monkeypatch.setattr(search, "_GRAPH_SIZES", (1,))
    rng, open_gaps = random.Random(objective), 0
    for _ in range(15):
        routing = random_routing(rng, objective)
        if best := search.optimise(routing, Watch()):
            assert best.bound <= optimum(routing) <= best.value
            assert best.proved or best.is_relaxed
            open_gaps += not best.proved
    assert open_gaps


@pytest.mark.parametrize(("agents", "minmax"), [(1, False), (2, False), (2, True)])
def test_flows_agree_with_the_table_on_dozens_of_visits(agents, minmax, request):
    routing = Routing((3, 14, 4, 3, 15), (Agent.free(MIXED),) * agents, False, minmax=minmax)
    by_table = search.optimise(routing, Watch())
    request.getfixturevalue("_flows_alone")
    by_flows = search.optimise(routing, Watch())
    assert by_flows.value == by_flows.bound == by_table.value == by_table.bound


@pytest.mark.parametrize(("agents", "closed"), [(1, False), (2, False), (1, True), (2, True)])
def test_any_count_is_proved(agents, closed):
    requests = tuple(count * 10**27 for count in (4, 30, 5, 4, 35))
    routing = Routing(requests, (Agent.free(MIXED),) * agents, closed, minmax=not closed)
    best = search.optimise(routing, Watch())
    assert best.proved
    # The landings alone take this long, and the take-offs fit between them.
    landings = (4 * 125 + 30 * 129 + 5 * 134) * 10**27
    assert abs(best.value * (1 if closed else agents) - landings) < 400


def test_asking_only_for_tours_within_a_limit():
    routing = Routing((2, 3, 1, 2, 2), (Agent.free(MIXED),) * 2, closed=False, minmax=True)
    least = search.optimise(routing, Watch()).value
    met, missed = (search.optimise(routing, Watch(), within=n) for n in (least, least - 1))
    assert (met.proved, met.value) == (True, least)
    assert (missed.proved, missed.tours) == (True, ())


@pytest.mark.parametrize("times", [1, 1000])
def test_the_beam_comes_close_to_the_optimum(times):
    requests = tuple(count * times + 1 for count in (4, 30, 5, 4, 35))
    routing = Routing(requests, (Agent.free(MIXED),), closed=False)
    best = Best(SpacedRouting.of(routing))
    by_beam(best, Watch())
    assert 1 <= best.value / search.optimise(routing, Watch()).value < 1.03
