"""The flight lists that the sequencer is measured on, read from the data folder."""

import csv
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan
from runway_seq.files.reading import read_arrivals
from runway_seq.planning import plan

DAYS = {
    "heathrow-radar": (1, 2),
    "heathrow-timetable": (1, 2),
    "frankfurt-timetable": (2, 3),
    "los-angeles-timetable": (2,),
}


class Case(NamedTuple):
    path: Path
    scenario: Scenario
    best_known: float | None = None

    @property
    def name(self) -> str:
        runways = len(self.scenario.runway)
        return f"{self.path.stem}, {runways} runway{'s' * (runways > 1)}"

    def run(self) -> tuple[Plan, float]:
        """From the file on disk to the checked plan."""
        began = time.perf_counter()
        result = plan(read_arrivals(self.path), self.scenario)
        return result, time.perf_counter() - began


def day(folder: Path, name: str, **settings: Any) -> Case:
    return Case(folder / "days" / f"{name}.csv", Scenario(scheme="recat-eu", **settings))


def days(folder: Path) -> Iterator[Case]:
    for name, counts in DAYS.items():
        yield from (day(folder, name, runways=count) for count in counts)


def or_library(folder: Path) -> Iterator[Case]:
    for row in csv.DictReader((folder / "orlib" / "best_known.csv").read_text().splitlines()):
        scenario = Scenario(runways=int(row["runways"]), time_limit_s=60)
        yield Case(folder / "orlib" / f"{row['instance']}.txt", scenario, float(row["best_known"]))


def table(*headers: str) -> None:
    print("", f"| {' | '.join(headers)} |", "|---|" + "--:|" * (len(headers) - 1), sep="\n")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def number(value: float | None) -> str:
    return "none" if value is None else f"{value:,.2f}".removesuffix(".00")
