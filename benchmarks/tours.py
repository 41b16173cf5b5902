"""Quality and speed of the mTSP solvers and of batch planning: `python -m benchmarks.tours`.

All instances are generated from fixed seeds. Times leave out imports.
"""

import math
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from statistics import mean, median
from typing import TypeVar

import networkx as nx

from runway_seq.domain.inputs.arrivals import Batch, BatchRow
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.mvtsp import Instance, solve
from runway_seq.mvtsp.metric import closure
from runway_seq.planning.batches import plan_batch

Result = TypeVar("Result")

ALGORITHMS = {1: "P1", 2: "P5", 3: "P2", 4: "P6", 5: "P3", 6: "P7"}
KINDS = ("plane", "graph", "ties")
AGENTS = 3


def metric(rng: random.Random, size: int, kind: str) -> list[list[int]]:
    """Points in a square, shortest paths in a random graph, or costs of only 1 and 2."""
    points = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(size)]
    cost = [[math.ceil(math.dist(a, b)) for b in points] for a in points]
    for u in range(size):
        for v in range(u + 1):
            if kind != "plane" or u == v:
                cost[u][v] = cost[v][u] = rng.randint(1, 2 if kind == "ties" else 1000)
    return closure(cost)


def instance(seed: object, variant: str, cities: int, most: int, kind: str) -> Instance:
    """Requests are drawn from 1 to `most`. The costs do not depend on `most`."""
    rng, depots = random.Random(f"{seed} {kind}"), AGENTS * (variant >= "P5")
    cost = metric(rng, cities + depots, kind)
    requests = [rng.randint(1, most) for _ in cost]
    return Instance(cost, requests, AGENTS, range(depots))


def timed(
    call: Callable[..., Result], *arguments: object, **options: object
) -> tuple[float, Result]:
    began = time.perf_counter()
    result = call(*arguments, **options)
    return time.perf_counter() - began, result


def table(title: str, header: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    header = list(map(str, header))
    print(f"{title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def power(number: int) -> str:
    return str(number) if number < 10**4 else f"10^{len(str(number)) - 1}"


def ratio_row(algorithm: int, variant: str) -> list[object]:
    ratios, factors = [], set()
    for seed in range(150):
        case = instance(seed, variant, 3 + seed % 5, (3, 30)[seed % 2], KINDS[seed % 3])
        quick, exact = solve(case, variant, "approx"), solve(case, variant, time_limit_s=30)
        assert exact.status == "optimal"
        ratios.append(quick.value / exact.value)
        factors.add(quick.guarantee)
    return [f"{algorithm} ({variant})", f"{mean(ratios):.3f}", f"{max(ratios):.3f}", max(factors)]


def slowest_s(variant: str, cities: int, most: int, method: str = "approx") -> float:
    cases = [instance(seed, variant, cities, most, kind) for seed in range(2) for kind in KINDS]
    return max(timed(solve, case, variant, method)[0] for case in cases)


def approximations() -> None:
    table(
        "Ratio to the optimum: 150 metric instances each, 3 to 7 cities, 3 agents",
        ["Algorithm", "Mean", "Worst", "Proved"],
        (ratio_row(*pair) for pair in ALGORITHMS.items()),
    )
    sizes = [10, 100, 10**6, 10**12, 10**30]
    for cities in (9, 30):
        times = {a: {r: slowest_s(v, cities, r) for r in sizes} for a, v in ALGORITHMS.items()}
        table(
            f"Time against r at n = {cities}: the slowest of 6 instances, in ms",
            ["Algorithm", *(f"r = {power(r)}" for r in sizes), "10^12 against 100"],
            (
                [a, *(f"{1000 * t[r]:.1f}" for r in sizes), f"{t[10**12] / t[100]:.1f} x"]
                for a, t in times.items()
            ),
        )
    counts = [5, 10, 20, 30, 40, 50]
    table(
        "Time against n at r = 10^12: the slowest of 6 instances, in ms",
        ["Algorithm", *(f"n = {n}" for n in counts)],
        (
            [algorithm, *(f"{1000 * slowest_s(variant, n, 10**12):.1f}" for n in counts)]
            for algorithm, variant in ALGORITHMS.items()
        ),
    )


def christofides_row(each: int) -> list[object]:
    cost = metric(random.Random(0), 9, "plane")
    case = Instance(cost, [each] * 9, agents=1)
    took_s, quick = timed(solve, case, "P3", "approx")
    best = solve(case).value
    cells = [f"{9 * each:,}", f"{took_s:.3f}", f"{quick.value / best:.3f}"]
    if each > 100:
        return [*cells, "not run", ""]
    graph = nx.Graph()
    pairs = combinations(range(9 * each), 2)
    graph.add_weighted_edges_from((a, b, cost[a % 9][b % 9]) for a, b in pairs)
    took_s, tour = timed(nx.approximation.christofides, graph)
    return [*cells, f"{took_s:.3f}", f"{nx.path_weight(graph, tour, 'weight') / best:.3f}"]


def exact_row(variant: str) -> list[object]:
    cells: list[object] = [variant]
    for most in (10, 10**6, 10**12, 10**30):
        cases = [instance(0, variant, 9, most, kind) for kind in KINDS]
        runs = [timed(solve, case, variant, time_limit_s=5) for case in cases]
        unproved = sum(solution.status != "optimal" for _, solution in runs)
        cells.append(f"{max(s for s, _ in runs):.2f}" + f" ({unproved} unproved)" * bool(unproved))
    return cells


def fleet(rng: random.Random, scheme: str, aircraft: int) -> Batch:
    """From an even mix to one in which a class dominates. Every class has an aircraft."""
    names = separation_of(Scenario(scheme=scheme)).classes
    evenness = rng.choice([0.1, 0.3, 1, 5])
    weights = [rng.gammavariate(evenness, 1) for _ in names]
    spare = aircraft - len(names)
    counts = Counter(
        {n: 1 + int(spare * w / sum(weights)) for n, w in zip(names, weights, strict=True)}
    )
    counts[counts.most_common()[0][0]] += aircraft - counts.total()
    return Batch(tuple(BatchRow(row, "", *pair) for row, pair in enumerate(counts.items(), 2)))


def makespan_row(aircraft: int, runways: int, mixes: int) -> list[object]:
    runs = []
    for scheme in SCHEMES:
        rng = random.Random(f"{scheme} {aircraft} {runways}")
        scenario = Scenario(scheme=scheme, runways=runways, time_limit_s=3)
        runs += [timed(plan_batch, fleet(rng, scheme, aircraft), scenario) for _ in range(mixes)]
    times_s, gaps_s = [s for s, _ in runs], [plan.value - plan.bound for _, plan in runs]
    proved = f"{gaps_s.count(0)} of {len(runs)}"
    return [
        power(aircraft),
        runways,
        proved,
        max(gaps_s),
        f"{median(times_s):.2f}",
        f"{max(times_s):.2f}",
    ]


def main() -> None:
    solve(instance(0, "P7", 5, 100, "plane"), method="approx")  # imports
    approximations()
    table(
        "One agent and 9 cities, beside networkx's Christofides on the instance written out",
        ["Visits", "Algorithm 5 (s)", "Ratio", "Christofides (s)", "Ratio"],
        map(christofides_row, (1, 3, 10, 30, 10**6)),
    )
    table(
        "Proved optima at n = 9 with 3 agents: the slowest of 3 instances, in s (limit 5)",
        ["Variant", "r = 10", "r = 10^6", "r = 10^12", "r = 10^30"],
        (exact_row(f"P{variant}") for variant in range(1, 9)),
    )
    cases = [(650, 1, 10), (650, 2, 30), (650, 3, 60), (650, 4, 10), (45, 3, 10), (45, 4, 4)]
    cases += [(10**12, runways, 10) for runways in (2, 3, 4)]
    table(
        "Batch makespan: random fleet mixes under all five schemes, checked plans (limit 3 s)",
        ["Aircraft", "Runways", "Proved", "Largest gap (s)", "Median time (s)", "Longest (s)"],
        (makespan_row(*case) for case in cases),
    )


if __name__ == "__main__":
    main()
