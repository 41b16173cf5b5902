"""Speed-up and memory of a stress study: `python -m benchmarks.studies [DATA_FOLDER]`.

With a data folder the day is its days/heathrow-radar.csv, and otherwise the synthetic hub day.
Each line is a whole process, workers' start included.
"""

import json
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from runway_seq.files.samples import FOLDER


class Measured(NamedTuple):
    seconds: float
    peak_mb: float  # of the study and its workers together
    result: dict


def measure(day: Path, runways: int, runs: int, jobs: int) -> Measured:
    options = f"--scheme recat-eu --runways {runways} --runs {runs} --jobs {jobs} --json"
    command = [sys.executable, "-m", "runway_seq", "stress", day, *options.split()]
    with tempfile.TemporaryFile() as output:
        began, peak = time.perf_counter(), 0
        study = psutil.Popen(command, stdout=output)
        while study.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(p.memory_info().rss for p in [study, *study.children(True)]))
            time.sleep(0.1)
        seconds = time.perf_counter() - began
        output.seek(0)
        return Measured(seconds, peak / 1e6, json.load(output))


def main() -> None:
    day, runways = FOLDER / "hub-day.csv", 2
    if len(sys.argv) > 1:
        day, runways = Path(sys.argv[1]) / "days" / "heathrow-radar.csv", 1
    measure(day, runways, runs=1, jobs=1)  # compiles, if it must
    print(f"`stress {day.name} --scheme recat-eu --runways {runways}`\n")
    print("| Runs | Workers | Time (s) | Runs a second | Peak memory (MB) | Replans proved |")
    print("|--:|--:|--:|--:|--:|--:|")
    measured = {}
    for runs, jobs in [(100, 1), (100, 2), (400, 1), (400, 2)]:
        seconds, peak_mb, result = measured[runs, jobs] = measure(day, runways, runs, jobs)
        proved = sum(run["status"] == "optimal" for run in result["runs"])
        cells = f"{seconds:.1f} | {runs / seconds:.1f} | {peak_mb:.0f} | {proved}"
        print(f"| {runs} | {jobs} | {cells} |", flush=True)
    print("\n| Runs | Speed-up from one worker to two | Same results |\n|--:|--:|---|")
    for runs in (100, 400):
        one, two = measured[runs, 1], measured[runs, 2]
        same = "yes" if one.result == two.result else "no"
        print(f"| {runs} | {one.seconds / two.seconds:.2f} | {same} |")


if __name__ == "__main__":
    main()
