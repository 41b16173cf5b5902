"""Value and bound against time on overloaded days: `python -m benchmarks.overload DATA_FOLDER`.

Each day runs for 20 s. To run only some, add parts of their names.
"""

import sys
from pathlib import Path

from benchmarks.cases import Case, day, number, row, table
from runway_seq.domain.results.plan import Progress
from runway_seq.files.reading import read_arrivals
from runway_seq.planning import plan
from runway_seq.sequencer.warm_up import load_kernels

MOMENTS_S = (1, 2, 5, 10, 20)


def cases(folder: Path) -> dict[str, Case]:
    heathrow, los_angeles = "heathrow-timetable", "los-angeles-timetable"
    by_seats = day(folder, heathrow, priority="seats")
    stagger = [{"runways": ["1", "2"], "stagger_s": 45}]
    return {
        "Heathrow, ICAO, by seats": Case(by_seats.path, by_seats.scenario.replace(scheme="icao")),
        "Frankfurt, 1 runway": day(folder, "frankfurt-timetable"),
        "Los Angeles, 1 runway": day(folder, los_angeles),
        "Los Angeles, 1 runway, by seats": day(folder, los_angeles, priority="seats"),
        "Los Angeles, 45 s stagger, by seats": day(
            folder, los_angeles, runways=2, dependency=stagger, priority="seats"
        ),
        "Los Angeles, 45 s stagger, 120 s early": day(
            folder, los_angeles, runways=2, dependency=stagger, max_advance_s=120
        ),
    }


def trace(name: str, case: Case) -> None:
    reports: list[Progress] = []
    scenario = case.scenario.replace(time_limit_s=MOMENTS_S[-1])
    result = plan(read_arrivals(case.path), scenario, on_progress=reports.append)
    ended_s = max((report.elapsed_s for report in reports), default=0)
    standings = []
    for moment_s in MOMENTS_S:
        so_far = [report for report in reports if report.elapsed_s <= moment_s]
        is_final = moment_s >= min(ended_s, MOMENTS_S[-1]) or not so_far
        standings.append(result if is_final else so_far[-1])
    row(f"{name}: value", *(number(standing.value) for standing in standings))
    row("bound", *(number(standing.bound) for standing in standings))
    row("gap", *(gap(standing.value, standing.bound) for standing in standings))


def gap(value: float | None, bound: float | None) -> str:
    if value is None or bound is None:
        return "none"
    return "proved" if bound >= value else f"{100 * (1 - bound / value):.1f} %"


if __name__ == "__main__":
    load_kernels()
    table("Overloaded day", *(f"{moment_s} s" for moment_s in MOMENTS_S))
    for name, case in cases(Path(sys.argv[1])).items():
        if any(wanted in name for wanted in sys.argv[2:] or [""]):
            trace(name, case)
