"""Time to a proof for a few flights on many dependent runways: `python -m benchmarks.crowds`."""

import time
from itertools import combinations

import numpy as np
import pandas as pd

import runway_seq
from benchmarks.cases import row, table
from runway_seq.sequencer.warm_up import load_kernels

SPREADS_S = (400, 200, 60, 1)
CASES = 50
LIMIT_S = 20


def crowd(seed: int, spread_s: int) -> tuple[pd.DataFrame, runway_seq.Scenario]:
    """Nine or ten flights of mixed costs, which may land early, under a shift limit."""
    random = np.random.default_rng([seed, spread_s])
    count, runways = random.integers(9, 11), int(random.integers(4, 7))
    flights = pd.DataFrame(
        {
            "flight": [f"F{number}" for number in range(count)],
            "category": random.choice(list("JHMML"), count),
            "eta_s": 36_000 + random.integers(0, spread_s, count),
            "late_cost": random.integers(1, 10, count),
            "early_cost": random.integers(1, 10, count),
        }
    )
    linked, are_alike = random.choice([0.4, 0.7, 1]), random.random() < 0.4
    usual_s = int(random.integers(20, 70))
    dependencies = [
        {
            "runways": [str(runway) for runway in pair],
            "stagger_s": usual_s if are_alike else int(random.integers(10, 90)),
            "wake": not are_alike and random.random() < 0.2,
        }
        for pair in combinations(range(1, runways + 1), 2)
        if random.random() < linked
    ]
    return flights, runway_seq.Scenario(
        runways=runways,
        dependency=dependencies,
        max_advance_s=int(random.choice([60, 180, 600])),
        max_shift=int(random.integers(1, 5)),
        time_limit_s=LIMIT_S,
    )


def measure(spread_s: int) -> None:
    times_s, proved = [], 0
    for seed in range(CASES):
        case, began = crowd(seed, spread_s), time.perf_counter()
        proved += runway_seq.plan(*case).status == "optimal"
        times_s.append(time.perf_counter() - began)
    quick = sum(time_s <= 2 for time_s in times_s)
    row(f"{spread_s} s", quick, proved, f"{np.median(times_s):.2f}", f"{max(times_s):.1f}")


if __name__ == "__main__":
    load_kernels()
    table("All due within", "Proved in 2 s", f"in {LIMIT_S} s", "Median (s)", "Longest (s)")
    for spread_s in SPREADS_S:
        measure(spread_s)
