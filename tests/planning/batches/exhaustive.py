"""Batches written out and tried in every order. Shares no code with the planner."""

import math
from itertools import permutations, product

from runway_seq.domain.inputs.arrivals import Batch, BatchRow

WAKE = {
    "H": {"H": 96, "M": 157, "L": 196},
    "M": {"H": 60, "M": 69, "L": 131},
    "L": {"H": 60, "M": 69, "L": 82},
}


def batch_of(counts, column="category"):
    pairs = counts.items() if isinstance(counts, dict) else counts
    cells = {"type": "", "category": ""}
    return Batch(
        tuple(
            BatchRow(row, **cells | {column: label}, aircraft=count)
            for row, (label, count) in enumerate(pairs, start=2)
        )
    )


def written_out(pattern):
    return [label for sequence, repeat in pattern for label in sequence * repeat]


def times_s(order, matrix, runway):
    """Each aircraft as soon as every earlier one allows."""
    last = runway.last_landed
    before = [(last.category, last.time)] if last else []
    landed = list(before)
    for name in order:
        waits = [at + max(matrix[ahead][name], runway.min_spacing_s) for ahead, at in landed]
        landed.append((name, max([0, *waits])))
    return [at for _, at in landed[len(before) :]]


def period_s(order, matrix, runway):
    """The least whole period for which some repeating timetable spaces all pairs."""
    size = len(order)

    def gap(i, j):
        return max(matrix[order[i]][order[j]], runway.min_spacing_s)

    def works(period):
        # Longest paths among one lap's landings; an arc into the next lap gives a period back.
        reach = [[gap(i, j) - period * (j <= i) for j in range(size)] for i in range(size)]
        for via, i, j in product(range(size), repeat=3):
            reach[i][j] = max(reach[i][j], reach[i][via] + reach[via][j])
        return all(reach[i][i] <= 0 for i in range(size))

    period = sum(gap(i - 1, i) for i in range(size))
    while not works(period):
        period += 1
    return period


def load_s(order, matrix, runway, objective):
    if runway.categories is not None and not set(order) <= set(runway.categories):
        return math.inf
    if not order:
        return 0
    if objective == "cycle":
        return period_s(order, matrix, runway)
    return times_s(order, matrix, runway)[-1]


def combined(loads, objective):
    return max(loads) if objective == "makespan" else sum(loads)


def optimum(batch, matrix, scenario):
    """For runways that are open and independent. None if there is no plan."""
    aircraft = [row for row in batch.rows for _ in range(row.aircraft)]
    runways, best, loads = scenario.runway, math.inf, {}
    for choice in product(range(len(runways)), repeat=len(aircraft)):
        if scenario.use_all_runways and len(set(choice)) < len(runways):
            continue
        if scenario.segregate and len(set(zip(aircraft, choice, strict=True))) > len(batch.rows):
            continue
        shares = [
            (k, tuple(row.category for row, at in zip(aircraft, choice, strict=True) if at == k))
            for k in range(len(runways))
        ]
        for k, names in set(shares) - loads.keys():
            orders = set(permutations(names))
            loads[k, names] = min(load_s(o, matrix, runways[k], scenario.objective) for o in orders)
        best = min(best, combined([loads[share] for share in shares], scenario.objective))
    return None if best == math.inf else best
