"""Every variant and method against exhaustive search, and at sizes that rule it out."""

import random

import pytest

from runway_seq.mvtsp import Instance, InstanceError, solve, solver
from runway_seq.mvtsp.exact import search
from runway_seq.mvtsp.watch import Watch
from tests.mvtsp.brute import WAKE, assert_feasible, optimum, random_cost, random_instance

VARIANTS = range(1, 9)
FACTOR = {1: 4, 2: 4, 3: 2, 4: 2, 5: 2, 6: 2, 7: 2, 8: 2}
KINDS = ["metric", "directed", "any"]
ROUNDS = 12


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", VARIANTS)
def test_tours_against_brute_force(variant, kind):
    rng = random.Random(f"{variant} {kind}")
    for _ in range(ROUNDS):
        instance = random_instance(rng, variant, kind)
        best = optimum(instance, variant)
        exact, quick = (solve(instance, f"P{variant}", method) for method in ("optimal", "approx"))
        if best is None:
            assert exact.status == quick.status == "infeasible"
            continue
        assert_feasible(instance, variant, exact)
        assert (exact.status, exact.value, exact.bound) == ("optimal", best, best)
        assert_feasible(instance, variant, quick)
        assert quick.bound <= best <= quick.value
        assert (quick.status == "optimal") == (quick.bound == quick.value)
        assert quick.guarantee is None or quick.value <= quick.guarantee * best
        assert quick.guarantee is not None or min(map(min, instance.cost)) == 0
        assert kind != "metric" or quick.guarantee == FACTOR[variant]


@pytest.mark.parametrize(("open_paths", "minmax"), [(True, False), (True, True), (False, True)])
@pytest.mark.parametrize("variant", VARIANTS)
def test_paths_and_minmax_against_brute_force(variant, open_paths, minmax):
    rng = random.Random(f"{variant} {open_paths} {minmax}")
    shape = {"open_paths": open_paths, "minmax": minmax}
    for _ in range(ROUNDS):
        instance = random_instance(rng, variant, rng.choice([*KINDS, "wake"]))
        best, exact = optimum(instance, variant, **shape), solve(instance, f"P{variant}", **shape)
        assert (exact.value, exact.bound) == (best, best)
        if best is not None:
            assert_feasible(instance, variant, exact, **shape)
        if best is not None and open_paths and variant < 5:
            quick = solve(instance, f"P{variant}", "approx", **shape)
            assert_feasible(instance, variant, quick, **shape)
            assert quick.bound <= best <= quick.value
            assert quick.guarantee is None or quick.value <= quick.guarantee * best


@pytest.mark.parametrize("kind", ["metric", "any"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_huge_requests_follow_from_moderate_ones(variant, kind):
    """Past a point the optimum is linear in the scale, so two small solves predict a huge one."""
    rng = random.Random(f"huge {variant} {kind}")
    size = 4 if variant < 5 else 6
    cost, mix = random_cost(rng, size, kind), [rng.randint(1, 5) for _ in range(size)]

    def scaled(scale):
        agents = {"agents": 2} if variant < 5 else {"depots": [0, 3]}
        return Instance(cost, [share * scale + 1 for share in mix], **agents)

    first, second = (solve(scaled(scale), f"P{variant}").value for scale in (1000, 2000))
    for scale in (10**12, 10**29):
        best = first + (second - first) * (scale - 1000) // 1000
        exact, quick = (solve(scaled(scale), f"P{variant}", m) for m in ("optimal", "approx"))
        assert (exact.status, exact.value) == ("optimal", best)
        assert quick.bound <= best <= quick.value
        if kind == "metric" and variant in (3, 4, 7, 8):
            assert quick.value - best < 10**4  # only the skeleton pays for the doubling
        for solution in (exact, quick):
            assert_feasible(scaled(scale), variant, solution)
            assert sum(len(tour.runs) for tour in solution.tours) < 40


def test_guarantee_on_an_asymmetric_matrix():
    """The triangle costs 348 one way and 325 back, so the factor 2 grows by 673/650."""
    solution = solve(Instance(WAKE, [5, 5, 5], agents=1), "P3", "approx")
    assert 2 * 673 / 650 <= solution.guarantee <= 2 * 673 / 650 + 1e-6


def test_no_guarantee_where_none_can_be_proved():
    """The optimum is free, and the other ways round are not."""
    cost = [[9, 0, 9, 9], [9, 9, 9, 0], [0, 9, 9, 9], [9, 9, 0, 9]]
    solution = solve(Instance(cost, [1] * 4, agents=1), "P1", "approx")
    assert solution.value > solution.bound == 0
    assert solution.guarantee is None


def test_cities_without_a_request_are_left_out():
    solution = solve(Instance(WAKE, [2, 0, 1], agents=1))
    assert sorted(solution.tours[0]) == [0, 0, 2]
    assert solve(Instance(WAKE, [0, 0, 0], agents=2)).value == 0
    assert solve(Instance(WAKE, [0, 0, 0], agents=2), "P1").status == "infeasible"


def test_very_dear_arcs_do_not_blur_cheap_ones():
    rng = random.Random(1)
    cost = [[rng.choice([10**9, *range(1, 4)]) for _ in range(7)] for _ in range(7)]
    instance = Instance(cost, [1] * 7, agents=1)
    solution = solve(instance)
    assert (solution.status, solution.value) == ("optimal", optimum(instance, 3))


@pytest.mark.parametrize("variant", [3, 6, 7])
def test_a_large_search_starts_from_the_approximation(variant, monkeypatch):
    rng = random.Random(variant)
    agents = {"agents": 2} if variant < 5 else {"depots": [3, 9]}
    instance = Instance(random_cost(rng, 18, "metric"), rng.choices([1, 2], k=18), **agents)
    exact, quick = (solve(instance, f"P{variant}", method) for method in ("optimal", "approx"))
    assert_feasible(instance, variant, exact)
    assert quick.bound <= exact.bound == exact.value <= quick.value

    def with_no_time_left(routing, watch, **known):
        return search.optimise(routing, Watch(0), **known)

    monkeypatch.setattr(solver, "optimise", with_no_time_left)
    stopped = solve(instance, f"P{variant}")
    assert quick.bound <= stopped.bound <= stopped.value <= quick.value


def test_cycles_that_any_depot_could_take_do_not_stall_the_proof(monkeypatch):
    """Branching on each agent's own arcs would only pass such cycles back and forth."""
    lower = [
        [24],
        [696, 399],
        [955, 970, 445],
        [675, 248, 725, 496],
        [12, 689, 944, 665, 24],
        [909, 765, 248, 518, 898, 94],
        [309, 395, 850, 378, 300, 730, 295],
        [698, 845, 266, 622, 687, 344, 636, 182],
        [540, 1080, 748, 938, 536, 850, 716, 511, 920],
    ]
    cost = [[lower[max(u, v)][min(u, v)] for v in range(9)] for u in range(9)]
    instance = Instance(cost, [0, 0, 0, 12, 19, 19, 20, 29, 6], depots=[0, 1, 2])
    nodes, honest = [], search.branch_and_cut
    monkeypatch.setattr(search, "branch_and_cut", lambda *given: map(nodes.append, honest(*given)))
    assert solve(instance, "P7", time_limit_s=60).status == "optimal"
    assert 0 < len(nodes) < 30


def hard_instance():
    rng = random.Random(5)
    cost = [[rng.randint(1, 999) for _ in range(12)] for _ in range(12)]
    return Instance(cost, [rng.randint(1, 10**6) for _ in range(12)], agents=4)


def press_ctrl_c(value, bound):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    "stop",
    [{"time_limit_s": 1e-9}, {"on_progress": lambda *_: True}, {"on_progress": press_ctrl_c}],
)
def test_a_stopped_search_gives_tours_and_a_bound(stop):
    solution = solve(hard_instance(), open_paths=True, minmax=True, **stop)
    assert solution.status == "feasible"
    assert 0 < solution.bound < solution.value <= solution.guarantee * solution.bound
    assert_feasible(hard_instance(), 3, solution, open_paths=True, minmax=True)


def test_a_stopped_approximation_is_unknown_not_infeasible():
    assert solve(hard_instance(), method="approx", time_limit_s=1e-9).status == "unknown"


def test_the_solvers_print_nothing(capfd):
    """Not even from C, which would spoil JSON on standard output."""
    for method in ("optimal", "approx"):
        solve(Instance(hard_instance().cost, [1] * 12, agents=2), "P4", method)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (([], [], 1), "cost has 0 rows"),
        (([[0] * 201] * 201, [1] * 201, 1), "limit is 200 vertices"),
        (([[1, 2], [3]], [1, 1], 1), r"cost\[1\] has 1 entries"),
        (([[1, -2], [3, 4]], [1, 1], 1), r"cost\[0\]\[1\] is -2"),
        (([[True]], [1], 1), r"cost\[0\]\[0\] is True"),
        (([[1]], [1, 1], 1), "one request for each vertex"),
        (([[1]], [2.5], 1), r"requests\[0\] is 2.5"),
        (([[1]], [10**30 + 1], 1), r"limit is 10\^30"),
        (([[1]], "1", 1), "give a list"),
        (([[1]], [1], 0), "agents is 0"),
        (([[1]], [1]), "give agents"),
        ((WAKE, [1] * 3, None, [3]), r"depots\[0\] is 3"),
        ((WAKE, [1] * 3, None, [1, 1]), "listed twice"),
        ((WAKE, [1] * 3, 2, [1]), "drop agents"),
    ],
)
def test_malformed_instances_are_refused(arguments, complaint):
    with pytest.raises(InstanceError, match=complaint):
        Instance(*arguments)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"variant": "P5"}, "has no depots"),
        ({"variant": "P9"}, "unknown variant"),
        ({"method": "fast"}, "unknown method"),
        ({"method": "approx", "minmax": True}, "use the method optimal"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, complaint):
    with pytest.raises(InstanceError, match=complaint):
        solve(Instance(WAKE, [1, 1, 1], agents=1), **options)
