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
COMMANDS = ["--help", "plan --help", "--version", "separation", SMALL_PLAN, "plan batch.csv"]


def process_s(line: str, **variables: str) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "runway_seq", *line.split()]
    subprocess.run(command, cwd=FOLDER, env=os.environ | variables, check=True, capture_output=True)
    return time.perf_counter() - began


def commands() -> None:
    print(f"| Command | Median of {REPEATS} (s) | Slowest (s) |\n|---|--:|--:|")
    for line in COMMANDS:
        process_s(line)  # compiles, if it must
        times_s = [process_s(line) for _ in range(REPEATS)]
        print(f"| `runway-seq {line}` | {median(times_s):.2f} | {max(times_s):.2f} |", flush=True)
    with tempfile.TemporaryDirectory() as empty:
        first_s = process_s(SMALL_PLAN, NUMBA_CACHE_DIR=empty)
    print(f"| the peak hour again, as a first run that compiles (once) | {first_s:.1f} | |")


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
