"""Whole-process times of small commands, and the checker's pace: `python -m benchmarks.startup`."""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from runway_seq.domain.checking.checker import check
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem
from runway_seq.files.samples import FOLDER

REPEATS = 5
SMALL_PLAN = "plan peak-hour.csv --scenario one-runway.toml"
DAY_PLAN = "plan hub-day.csv --scheme recat-eu --runways 2"
COMMANDS = ["--help", "plan --help", "--version", "separation"]
COMMANDS += [SMALL_PLAN, DAY_PLAN, "plan batch.csv"]


def process_s(line: str, **variables: str) -> float:
    return python_s("-m", "runway_seq", *line.split(), **variables)


def python_s(*arguments: str, **variables: str) -> float:
    began, command = time.perf_counter(), [sys.executable, *arguments]
    subprocess.run(command, cwd=FOLDER, env=os.environ | variables, check=True, capture_output=True)
    return time.perf_counter() - began


def commands() -> None:
    print(f"| Command | Median of {REPEATS} (s) | Slowest (s) |\n|---|--:|--:|")
    process_s("warm")
    for line in COMMANDS:
        process_s(line)  # so that its files are in memory
        times_s = [process_s(line) for _ in range(REPEATS)]
        print(f"| `runway-seq {line}` | {median(times_s):.2f} | {max(times_s):.2f} |", flush=True)
    with tempfile.TemporaryDirectory() as empty:
        first_s = process_s(SMALL_PLAN, NUMBA_CACHE_DIR=empty)
        rest_s = process_s("warm", NUMBA_CACHE_DIR=empty)
    print(f"| the peak hour as a first run, with nothing compiled (once) | {first_s:.1f} | |")
    print(f"| until that run's compile has ended (once) | {first_s + rest_s:.1f} | |")
    imports_s = [python_s("-c", "import pandas, numba") for _ in range(REPEATS)]
    print(f"| to import pandas and numba | {median(imports_s):.2f} | {max(imports_s):.2f} |")


def checker() -> None:
    link = {"runways": ["1", "2"], "stagger_s": 40}
    scenario = Scenario(scheme="recat-eu", runways=2, dependency=[link], max_shift=3)
    print("\n| Flights checked, two staggered runways | Time (s) |\n|--:|--:|")
    for count in (20_000, 200_000):
        flights = tuple(Flight(n + 2, "", "", "BDDE"[n % 4], 60 * n) for n in range(count))
        problem = build_problem(FlightList(flights), scenario)
        slots = [Slot("12"[n % 2], 60 * n) for n in range(count)]
        began = time.perf_counter()
        assert not check(problem, slots)
        print(f"| {count:,} | {time.perf_counter() - began:.2f} |")


if __name__ == "__main__":
    commands()
    checker()
