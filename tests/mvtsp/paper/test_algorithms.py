"""The paper's claims, and the instances on which its text, taken literally, goes wrong."""

import random
from itertools import combinations_with_replacement, product

import pytest

from runway_seq.mvtsp import Instance, solve
from runway_seq.mvtsp.cycles import RepeatedCycle, join_touching, visits_of
from runway_seq.mvtsp.paper import algorithms
from runway_seq.mvtsp.paper.forests import cerdeira_forest
from runway_seq.mvtsp.paper.multigraph import bounded_degree_multigraph
from runway_seq.mvtsp.paper.shortcuts import shortcut
from runway_seq.mvtsp.tour import along, through
from runway_seq.mvtsp.transport import transport_cycles
from runway_seq.mvtsp.watch import Watch
from tests.mvtsp.brute import assert_feasible, optimum, random_instance


def on_a_line(*places, loop=0):
    return [
        [abs(a - b) if u != v else loop for v, b in enumerate(places)] for u, a in enumerate(places)
    ]


def best(instance, variant):
    return solve(instance, f"P{variant}").value


def approx(instance, variant):
    solution = solve(instance, f"P{variant}", "approx")
    assert_feasible(instance, variant, solution)
    return solution


@pytest.mark.parametrize(("shared", "disjoint"), [(3, 4), (7, 8)])
def test_disjointness_is_free_when_agents_may_idle(shared, disjoint):
    rng = random.Random(shared)
    for _ in range(25):
        instance = random_instance(rng, shared, "metric")
        assert best(instance, shared) == best(instance, disjoint)


def test_the_other_variants_differ():
    """For each other pair with the same kind of agents, some metric instance parts them."""
    rng = random.Random(0)
    for variants in ([1, 2, 3], [5, 6, 7]):
        instances = (random_instance(rng, variants[0], "metric") for _ in range(200))
        parting = next(
            instance
            for instance in instances
            if len({optimum(instance, variant) for variant in variants} - {None}) == 3
        )
        use_all, use_all_disjoint, idle = (best(parting, variant) for variant in variants)
        assert use_all_disjoint > use_all > idle == best(parting, variants[2] + 1)


def test_a_four_cycle_does_not_part_p1_from_p3_but_two_cities_do():
    ring = [[min((u - v) % 4, (v - u) % 4) for v in range(4)] for u in range(4)]
    assert [best(Instance(ring, [1] * 4, 2), variant) for variant in (1, 3)] == [4, 4]
    pair = Instance(on_a_line(0, 1, loop=2), [1, 1], 2)
    assert [best(pair, variant) for variant in (1, 2, 3, 4)] == [4, 4, 2, 2]


def test_shortcuts_remove_visits_not_degrees():
    assert visits_of(shortcut([RepeatedCycle((0,), 2)], {0: 1})) == {0: 1}


def test_a_cycle_is_rooted_once():
    """Not again at each of its vertices."""
    assert through([RepeatedCycle((0, 1, 2), 5), RepeatedCycle((2, 3), 2)]).visits() == {
        0: 5,
        1: 5,
        2: 7,
        3: 2,
    }


def test_shortcuts_do_not_strand_the_end_of_a_doubled_path():
    walk, *rest = shortcut([RepeatedCycle((0, 1), 1), RepeatedCycle((1, 2), 1)], {0: 1, 1: 1, 2: 1})
    assert sorted(along(walk.vertices, rest)) == [0, 1, 2]


def test_algorithm_6_with_more_depots_than_visits():
    """It needs degree 2r, not r, and a loop at the meta-depot."""
    instance = Instance(on_a_line(0, 5, 7), [1, 0, 0], depots=[1, 2])
    assert approx(instance, 7).value == 10
    edges, _ = bounded_degree_multigraph([[0, 5], [5, 0]], [1, 2], 1, Watch())
    assert edges[1, 1] >= 1


def test_algorithm_6_charges_nothing_for_an_idle_depot():
    """An idle depot is a loop at the meta-depot. Any price on it would falsify the bound."""
    instance = Instance(on_a_line(10, 11, 0, 1000), [1, 1, 0, 0], depots=[2, 3])
    assert approx(instance, 7).bound <= best(instance, 7) == 22


def test_algorithm_6_expands_the_meta_depot_before_shortcuts():
    """A shortcut past the meta-depot would join two cities that are far apart."""
    instance = Instance(on_a_line(0, 1, 1000, 1001), [0, 1, 1, 0], depots=[0, 3])
    assert approx(instance, 8).value == 4


def test_idle_depots_are_not_simply_the_last_ones():
    instance = Instance(on_a_line(100, 1, 0), [0, 0, 1], depots=[0, 1])
    assert approx(instance, 7).value == best(instance, 7) == 2


def test_the_forest_has_no_edge_between_depots():
    """Two depots in one place both need their own edge to the city."""
    cost = on_a_line(1, 0, 0)
    assert [tree.edges for tree in cerdeira_forest(cost, [2])] == [[(1, 0)], [(2, 0)]]


def test_an_assignment_and_then_a_spanning_tree_is_not_cerdeiras_forest():
    """That would cost 5 here."""
    cost = on_a_line(0, 1, 6, 0, 3)
    assert sum(tree.cost(cost) for tree in cerdeira_forest(cost, [1, 1, 1])) == 4


def test_loops_can_be_cheaper_than_any_neighbour():
    """So a transport can cost less than a cheapest edge for each visit."""
    cost = on_a_line(0, 1)
    assert sum(cycle.cost(cost) for cycle in transport_cycles(cost, [3, 3])) == 0
    assert approx(Instance(cost, [3, 3], 2), 1).value == 0


def test_the_multigraph_need_not_be_connected():
    edges, _ = bounded_degree_multigraph(on_a_line(0, 100), [2, 2], 2, Watch())
    assert len(join_touching(RepeatedCycle(edge, 1) for edge in edges)) == 2


@pytest.mark.parametrize("variant", [5, 6])
def test_depots_get_no_loops_and_no_transport(variant):
    solution = approx(Instance(on_a_line(0, 3, 4, loop=1), [99, 2, 2], depots=[0]), variant)
    assert solution.tours[0].visits() == {0: 1, 1: 2, 2: 2}


def test_dear_loops_void_the_factor_4():
    """Algorithm 1 pays five times the optimum here, and the guarantee allows for that."""
    instance = Instance(on_a_line(0, 1, loop=9), [2, 2], 1)
    solution = approx(instance, 1)
    assert (solution.value, best(instance, 1)) == (20, 4)
    assert solution.guarantee >= 5


@pytest.mark.parametrize(("size", "ratio"), [(2, 2.99), (20, 3.8)])
def test_the_factor_4_is_tight(size, ratio):
    """A clique with dear loops, and far off a line with free ones."""
    cost = [[10**4] * 2 * size for _ in range(2 * size)]
    for u, v in product(range(size), repeat=2):
        cost[u][v], cost[size + u][size + v] = 200 if u == v else 100, 99 * abs(u - v)
    one_round_the_clique = 100 * size
    for algorithm in (algorithms.algorithm_1, algorithms.algorithm_3):
        tours = algorithm(cost, [1] * 2 * size, size + 1).tours
        assert sum(b.cost(cost) for tour in tours for b in tour) >= ratio * one_round_the_clique


def test_the_multigraph_keeps_the_theorems_promises():
    """No dearer than the best tours, r edges, few components, and degrees at most 1 short."""
    rng = random.Random(3)
    for _ in range(60):
        instance = random_instance(rng, 3, "metric")
        cost, requests = instance.cost, instance.requests
        edges, bound = bounded_degree_multigraph(cost, requests, instance.agents, Watch())
        assert sum(cost[u][v] * n for (u, v), n in edges.items()) <= bound <= optimum(instance, 3)
        assert edges.total() == sum(requests)
        assert len(join_touching(RepeatedCycle(edge, 1) for edge in edges)) <= instance.agents
        for vertex, request in enumerate(requests):
            assert sum(edge.count(vertex) * n for edge, n in edges.items()) >= 2 * request - 1


def test_cerdeiras_forest_is_the_cheapest():
    """Against every choice of first cities, each with its best spanning tree."""
    rng = random.Random(4)
    for _ in range(80):
        cities, depots = rng.randint(2, 5), rng.randint(1, 2)
        cost = [[0] * (cities + depots) for _ in range(cities + depots)]
        for u, v in combinations_with_replacement(range(cities + depots), 2):
            cost[u][v] = cost[v][u] = rng.randint(0, 9)
        copies = [rng.randint(1, 2) for _ in range(cities)]
        values = []
        for firsts in product(range(cities), repeat=depots):
            if all(firsts.count(city) <= copies[city] for city in firsts):
                value = sum(cost[cities + depot][city] for depot, city in enumerate(firsts))
                reached = {*firsts, *range(cities, cities + depots)}
                while rest := set(range(cities)) - reached:
                    price, city = min((cost[u][v], v) for u in reached for v in rest)
                    value, reached = value + price, reached | {city}
                values.append(value)
        assert sum(tree.cost(cost) for tree in cerdeira_forest(cost, copies)) == min(values)
