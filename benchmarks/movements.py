"""Departures and periods: `python -m benchmarks.movements CASES.jsonl...`.

Each line of a file is a case: its `name` and `scenario`, its flights as `csv` text or as a `file`
beside the cases, any tables of separation, and perhaps its `best` known value and `published`.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.cases import number, row, table
from benchmarks.sequencing import gap
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan
from runway_seq.files.reading import read_arrivals
from runway_seq.files.reading.options import ReadOptions, Upload
from runway_seq.planning import plan
from runway_seq.sequencer.warm_up import load_kernels

TIME_LIMIT_S = 20
MOST_ROWS = 20  # a longer file is summed up


class Run(NamedTuple):
    case: dict[str, Any]
    plan: Plan
    wall_s: float
    cpu_s: float


def scenario_of(case: dict[str, Any]) -> Scenario:
    """A named scheme brings its own wake tables. Keys that start with `_` are remarks."""
    settings = case["scenario"] | {"time_limit_s": TIME_LIMIT_S}
    settings["period"] = [
        {key: value for key, value in period.items() if not key.startswith("_")}
        for period in settings.get("period", [])
    ]
    wake = () if "scheme" in settings else ("separation", "departure_separation")
    tables = {key: case[key] for key in ("route_separation", *wake) if key in case}
    return Scenario(**settings, **tables)


def run(case: dict[str, Any], folder: Path) -> Run:
    """From the file's bytes to the checked plan."""
    scenario = scenario_of(case)
    data = case["csv"].encode() if "csv" in case else (folder / case["file"]).read_bytes()
    wall_s, cpu_s = time.perf_counter(), time.process_time()
    flights = read_arrivals(Upload("flights.csv", data), ReadOptions(departures=True))
    result = plan(flights, scenario)
    return Run(case, result, time.perf_counter() - wall_s, time.process_time() - cpu_s)


def each(title: str, runs: list[Run]) -> None:
    table(title, "First come, first served", "Value", "Gap", "Time (s)", "CPU (s)")
    for case, result, wall_s, cpu_s in runs:
        figures = number(result.baseline), number(result.value), gap(result)
        row(case["name"], *figures, f"{wall_s:.2f}", f"{cpu_s:.2f}")


def summed(title: str, runs: list[Run]) -> None:
    table(title, "At the best known value", "Proved", "Time (s)", "CPU (s)")
    for name, some in ("published", [r for r in runs if r.case.get("published")]), ("all", runs):
        row(
            f"{name}: {len(some)} cases",
            sum(r.plan.value == r.case.get("best") for r in some),
            sum(r.plan.status == "optimal" for r in some),
            f"{sum(r.wall_s for r in some):.1f}",
            f"{sum(r.cpu_s for r in some):.1f}",
        )


if __name__ == "__main__":
    load_kernels()
    for path in map(Path, sys.argv[1:]):
        done = [run(json.loads(line), path.parent) for line in path.read_text().splitlines()]
        (summed if len(done) > MOST_ROWS else each)(path.stem, done)
