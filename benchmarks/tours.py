"""Quality and speed of the mTSP solvers and of batch planning: `python -m benchmarks.tours`.

All instances are generated from fixed seeds. Times leave out imports. `--batches` runs only the
tables of batches, and `--cpu` takes times and time limits in CPU time, for a busy machine.
"""

import argparse
import math
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from pathlib import Path
from statistics import mean, median
from typing import TypeVar

import networkx as nx

from runway_seq.domain.inputs.arrivals import Batch, BatchRow
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.files.reading import read_arrivals
from runway_seq.mvtsp import Instance, solve, watch
from runway_seq.mvtsp.metric import closure
from runway_seq.planning.batches import plan_batch, planner

Result = TypeVar("Result")

ALGORITHMS = {1: "P1", 2: "P5", 3: "P2", 4: "P6", 5: "P3", 6: "P7"}
KINDS = ("plane", "graph", "ties")
AGENTS = 3
SAMPLE = Path(__file__).parents[1] / "data" / "batch.csv"
# Three classes of landings and two of take-offs, with a day's counts of each.
MIXED = {
    "AB": (40, [125, 160, 200, 50, 50]),
    "AD": (300, [125, 129, 140, 50, 50]),
    "AE": (50, [125, 129, 134, 50, 50]),
    "DB": (40, [60, 60, 60, 90, 130]),
    "DD": (350, [60, 60, 60, 90, 90]),
}
AIMS = [("makespan", 1), ("makespan", 2), ("total", 2), ("cycle", 1), ("cycle", 2)]
clock = time.perf_counter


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
    began = clock()
    result = call(*arguments, **options)
    return clock() - began, result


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
    return by_class(counts)


def makespan_row(aircraft: int, runways: int, mixes: int) -> list[object]:
    runs = []
    for scheme in SCHEMES:
        rng = random.Random(f"{scheme} {aircraft} {runways}")
        scenario = Scenario(scheme=scheme, runways=runways, time_limit_s=3)
        runs += [timed(plan_batch, fleet(rng, scheme, aircraft), scenario) for _ in range(mixes)]
    return [power(aircraft), runways, *summary(runs)]


def summary(runs: list[tuple[float, Plan]]) -> list[object]:
    runs = [(took_s, plan) for took_s, plan in runs if plan.status != "infeasible"]
    times_s, gaps_s = [s for s, _ in runs], [plan.value - plan.bound for _, plan in runs]
    proved = f"{gaps_s.count(0)} of {len(runs)}"
    return [proved, max(gaps_s), f"{median(times_s):.2f}", f"{max(times_s):.2f}"]


def outcome(batch: Batch, **settings: object) -> str:
    took_s, plan = timed(plan_batch, batch, Scenario(**settings))
    return f"{took_s:.2f}" + f" ({plan.value - plan.bound} s open)" * (plan.status != "optimal")


def by_class(counts: dict[str, int]) -> Batch:
    return Batch(tuple(BatchRow(row, "", *pair) for row, pair in enumerate(counts.items(), 2)))


def reach_row(objective: str, most: int, batches: int) -> list[object]:
    rng, runs = random.Random(f"{objective} {most}"), []
    for _ in range(batches):
        names = "PQRS"[: rng.randint(3, 4)]
        gaps_s = (40, 55, 70, 90, 170, 240)
        scenario = Scenario(
            separation={
                a: {b: rng.choice(gaps_s) + rng.randint(0, 2) for b in names} for a in names
            },
            objective=objective,
            runways=rng.randint(1, 3),
            segregate=rng.random() < 0.2,
            use_all_runways=rng.random() < 0.2,
            time_limit_s=3,
        )
        batch = by_class({name: rng.randint(1, most) for name in names})
        runs.append(timed(plan_batch, batch, scenario))
    return [objective, power(most), *summary(runs)]


def mixed_row(objective: str, runways: int) -> list[object]:
    matrix = {name: dict(zip(MIXED, row, strict=True)) for name, (_, row) in MIXED.items()}
    settings = {"objective": objective, "runways": runways, "time_limit_s": 10}
    batches = (by_class({name: n * by for name, (n, _) in MIXED.items()}) for by in (1, 10**9))
    cells = [outcome(batch, separation=matrix, **settings) for batch in batches]
    landings = {"A388": 8, "B77W": 100, "B763": 15, "A320": 250, "AT76": 20, "PC12": 3}
    takeoffs = {"A388": 8, "B77W": 95, "B763": 20, "A320": 260, "AT76": 18, "PC12": 2}
    kinds = [(kind, "", n, "arrival") for kind, n in landings.items()]
    kinds += [(kind, "", n, "departure") for kind, n in takeoffs.items()]
    day = Batch(tuple(BatchRow(row, *kind) for row, kind in enumerate(kinds, 2)))
    cells += [outcome(day, scheme=s, departures=True, **settings) for s in ("icao", "recat-eu")]
    return [objective, runways, *cells]


def sample_row(scheme: str) -> list[object]:
    rules = [{"runways": 4}]
    for closed in [(600, 1200), (1800, 3600), (1000, 1100)]:
        rules.append({"runway": [{"name": "1", "closed": [closed]}, {"name": "2"}]})
    batch = read_arrivals(SAMPLE)
    return [scheme, *(outcome(batch, scheme=scheme, time_limit_s=3, **each) for each in rules)]


def overrun_row(method: str, stagger_s: int) -> list[object]:
    rng, names = random.Random(0), [f"C{number}" for number in range(200)]
    links = [{"runways": pair, "stagger_s": stagger_s} for pair in combinations("12345678", 2)]
    scenario = Scenario(
        separation={a: {b: rng.randint(60, 200) for b in names} for a in names},
        runways=8,
        dependency=links,
        method=method,
        time_limit_s=1,
    )
    took_s, _ = timed(plan_batch, by_class(dict.fromkeys(names, 2)), scenario)
    return [method, stagger_s, f"{took_s:.2f}"]


def batches() -> None:
    plan_batch(by_class({"C": 40, "G": 40, "I": 40}), Scenario(scheme="faa-cwt"))  # imports
    results = ["Proved", "Largest gap (s)", "Median time (s)", "Longest (s)"]
    sizes = [("makespan", 6), ("total", 6), ("cycle", 2), ("cycle", 6)]
    sizes += [(objective, 10**9) for objective in ("makespan", "total", "cycle")]
    table(
        "Random matrices of 3 or 4 classes whose gaps reach far, on 1 to 3 runways (limit 3 s)",
        ["Objective", "Counts up to", *results],
        (reach_row(*size, batches=25) for size in sizes),
    )
    table(
        "A day of landings and take-offs: seconds to a proof (limit 10 s)",
        ["Objective", "Runways", "5 classes, 780", "The same times 10^9", "ICAO, 799", "RECAT-EU"],
        (mixed_row(*aim) for aim in AIMS),
    )
    table(
        "data/batch.csv: seconds to a proof, on four runways or two with a closure (limit 3 s)",
        ["Scheme", "Four runways", "Closed 10 min", "Closed 30 min", "Closed 100 s"],
        map(sample_row, ("icao", "recat-eu", "faa-cwt")),
    )
    table(
        "200 classes on eight runways, with a limit of 1 s",
        ["Method", "Stagger (s)", "Time (s)"],
        (overrun_row(*case) for case in [("optimal", 20), ("optimal", 0), ("approx", 0)]),
    )
    cases = [(650, 1, 10), (650, 2, 30), (650, 3, 60), (650, 4, 10), (45, 3, 10), (45, 4, 4)]
    cases += [(10**12, runways, 10) for runways in (2, 3, 4)]
    table(
        "Batch makespan: random fleet mixes under all five schemes, checked plans (limit 3 s)",
        ["Aircraft", "Runways", *results],
        (makespan_row(*case) for case in cases),
    )


def tours() -> None:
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


def main() -> None:
    global clock
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--batches", action="store_true")
    parser.add_argument("--cpu", action="store_true")
    options = parser.parse_args()
    if options.cpu:
        clock = watch.monotonic = planner.monotonic = time.process_time
    if not options.batches:
        tours()
    batches()


if __name__ == "__main__":
    main()
