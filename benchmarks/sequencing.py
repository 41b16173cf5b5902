"""Time to a proved plan: `python -m benchmarks.sequencing DATA_FOLDER`."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median

from benchmarks.cases import Case, day, days, number, or_library, row, table
from runway_seq.sequencer.warm_up import load_kernels

REPEATS = 5
SUMMER_DAYS = 100  # longer than the season, so that its copies do not overlap


def gap(result) -> str:
    if result.status == "optimal":
        return "proved"
    return f"{100 * (1 - result.bound / result.value):.2f} %"


def orlib(folder: Path) -> None:
    runs = [(case, *case.run()) for case in or_library(folder)]
    table("OR-Library", "At the best known value", "Proved", "All (s)", "Slowest (s)")
    row(
        f"{len(runs)} cases",
        sum(abs(result.value - case.best_known) < 0.005 for case, result, _ in runs),
        sum(result.status == "optimal" for _, result, _ in runs),
        f"{sum(took_s for *_, took_s in runs):.1f}",
        f"{max(took_s for *_, took_s in runs):.2f}",
    )


def report(title: str, cases: dict[str, Case], repeats: int) -> None:
    table(title, "Flights", "First come, first served", "Value", "Gap", "Time (s)")
    for name, case in cases.items():
        results, times_s = zip(*(case.run() for _ in range(repeats)), strict=True)
        result = results[0]
        figures = number(result.baseline), number(result.value), gap(result)
        row(name, len(result.landings), *figures, f"{median(times_s):.2f}")


def with_rules(folder: Path) -> dict[str, Case]:
    swap = [
        {"name": "27L", "closed": [["14:00", "00:00"]]},
        {"name": "27R", "closed": [["06:00", "14:00"]]},
    ]
    restricted = [
        {"name": "25L", "min_spacing_s": 110, "closed": [["10:00", "10:20"]]},
        {"name": "25R", "categories": list("BCDEF")},
    ]
    heathrow, frankfurt = "heathrow-timetable", "frankfurt-timetable"
    return {
        "heathrow-radar, 1 runway, shift 3": day(folder, "heathrow-radar", max_shift=3),
        f"{heathrow}, 1 runway, shift 3": day(folder, heathrow, max_shift=3),
        f"{heathrow}, 1 runway, largest delay": day(folder, heathrow, objective="max-delay"),
        f"{heathrow}, 1 runway, by seats": day(folder, heathrow, priority="seats"),
        f"{frankfurt}, 1 runway, shift 3, makespan": day(
            folder, frankfurt, max_shift=3, objective="makespan"
        ),
        "heathrow-radar, runway change, 50 s stagger": day(
            folder,
            "heathrow-radar",
            runway=swap,
            dependency=[{"runways": ["27L", "27R"], "stagger_s": 50}],
        ),
        f"{frankfurt}, closure, spacing, categories, shift 4": day(
            folder, frankfurt, runway=restricted, max_shift=4
        ),
        "los-angeles-timetable, 35 s stagger, 60 s early": day(
            folder,
            "los-angeles-timetable",
            runways=2,
            max_advance_s=60,
            dependency=[{"runways": ["1", "2"], "stagger_s": 35}],
        ),
    }


def overload(folder: Path) -> dict[str, Case]:
    objectives = ("delay", "makespan", "max-delay")
    return {
        o: day(folder, "los-angeles-timetable", objective=o, time_limit_s=20) for o in objectives
    }


def write_summers(source: Path, count: int, path: Path) -> None:
    rows = list(csv.DictReader(source.read_text().splitlines()))
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for summer in range(count):
            shift = timedelta(days=SUMMER_DAYS * summer)
            for flight in rows:
                writer.writerow(
                    flight
                    | {"STA": f"{datetime.fromisoformat(flight['STA']) + shift:%Y-%m-%dT%H:%M:%SZ}"}
                )


def seasons(folder: Path) -> None:
    """As whole processes, since memory is theirs."""
    table("Dublin summers", "Flights", "Status", "Time (s)", "Peak memory (MB)")
    with tempfile.TemporaryDirectory() as scratch:
        path, output = Path(scratch, "summers.csv"), Path(scratch, "plan.json")
        for count in (1, 10):
            write_summers(folder / "raw" / "dublin-2017-summer.csv", count, path)
            command = [sys.executable, "-m", "runway_seq", "plan", path, "--json"]
            with output.open("w") as file:
                began = time.perf_counter()
                child = subprocess.Popen(
                    [*command, "--column", "eta=STA", "--column", "type=TYP"], stdout=file
                )
                usage = os.wait4(child.pid, 0)[2]
                took_s = time.perf_counter() - began
            result = json.loads(output.read_text())
            row(
                count,
                f"{len(result['landings']):,}",
                result["status"],
                f"{took_s:.1f}",
                usage.ru_maxrss // 1024,
            )


if __name__ == "__main__":
    data = Path(sys.argv[1])
    load_kernels()
    # First, because a child's peak memory starts from its parent's.
    seasons(data)
    orlib(data)
    report("Real day", {case.name: case for case in days(data)}, REPEATS)
    report("With rules", with_rules(data), REPEATS)
    report("Los Angeles on one runway, 20 s", overload(data), 1)
