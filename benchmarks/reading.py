"""Time and memory of reading and exporting long flight lists, and of refusing oversized files.

    python -m benchmarks.reading

Each figure comes from a process of its own, so that its peak memory is its own.
"""

import csv
import random
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from multiprocessing import get_context
from pathlib import Path

ROWS = 200_000
TYPES = ["A320", "B738", "A21N", "E190", "B77W", "A359", "B789", "AT76", "A388", "B763"]
Rows = Iterator[list[object]]


def traffic(rows: int) -> Iterator[tuple[str, str, datetime]]:
    """Distinct names and times, so that no cache can flatter the reader."""
    draw, moment = random.Random(1), datetime(2026, 1, 13)
    for number in range(rows):
        moment += timedelta(seconds=draw.randint(60, 240))
        yield f"F{number}", draw.choice(TYPES), moment


def plain(rows: int) -> Rows:
    yield ["flight", "type", "eta"]
    for name, kind, moment in traffic(rows):
        yield [name, kind, f"{moment.isoformat()}Z"]


def airport(rows: int) -> Rows:
    """Twenty columns, two of them day-first times; a tenth of the rows are cancelled."""
    yield [
        "Callsign",
        "A/C Type",
        "STA",
        "ETA",
        "Status",
        "Priority",
        *(f"n{k}" for k in range(14)),
    ]
    for number, (name, kind, moment) in enumerate(traffic(rows)):
        estimate = f"{moment + timedelta(minutes=7):%d.%m.%Y %H:%M:%S}" if number % 3 else ""
        status = "Cancelled" if number % 10 == 0 else "Expected"
        others = [f"{number % 977}-{k}" for k in range(14)]
        yield [name, kind, f"{moment:%d.%m.%Y %H:%M:%S}", estimate, status, "1,5", *others]


def write_csv(path: Path, rows: Rows, delimiter: str = ",", encoding: str = "utf-8") -> None:
    with path.open("w", newline="", encoding=encoding) as stream:
        csv.writer(stream, delimiter=delimiter).writerows(rows)


def write_workbook(path: Path, rows: int) -> None:
    import xlsxwriter

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss"}
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["flight", "type", "eta"])
        for number, row in enumerate(traffic(rows), 1):
            sheet.write_row(number, 0, row)


def write_bomb(path: Path) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        for _ in range(2000):
            sheet.write(b" " * 10**6)


def read(path: Path) -> tuple[str, float]:
    from runway_seq.domain.errors import InputError
    from runway_seq.domain.inputs.scenario import Scenario
    from runway_seq.domain.rules.classes import classify
    from runway_seq.files.reading import read_arrivals

    began = time.perf_counter()
    try:
        outcome = f"{len(classify(read_arrivals(path), Scenario()).classes):,} flights"
    except InputError as refusal:
        outcome = "refused" if "limit" in str(refusal) else f"failed: {refusal}"
    return outcome, time.perf_counter() - began


def export(path: Path, suffix: str) -> tuple[str, float]:
    from runway_seq import planning
    from runway_seq.domain.inputs.scenario import Scenario
    from runway_seq.files.export import render
    from runway_seq.files.reading import read_arrivals

    plan = planning.plan(read_arrivals(path), Scenario(method="fcfs"))
    began = time.perf_counter()
    size = len(render(plan, suffix))
    return f"{size / 1e6:.1f} MB", time.perf_counter() - began


def measured(job: Callable[..., tuple[str, float]], *arguments: object) -> str:
    outcome, seconds = job(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{outcome} | {seconds:.2f} | {peak_mb:.0f}"


def report(title: str, job: Callable[..., tuple[str, float]], *arguments: object) -> None:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        print(f"| {title} | {pool.submit(measured, job, *arguments).result()} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, book = Path(folder, "flights.csv"), Path(folder, "flights.xlsx")
        print("| Read and classed | Outcome | Seconds | Peak MB |\n|---|---|--:|--:|")
        for rows in (50_000, 100_000, ROWS, 500_000, 600_000):
            write_csv(path, plain(rows))
            report(f"CSV, 3 columns, {rows:,} rows", read, path)
        write_csv(path, airport(ROWS), ";", "utf-16")
        report(f"UTF-16 airport export, 20 columns, {ROWS:,} rows", read, path)
        write_workbook(book, ROWS)
        report(f"XLSX, 3 columns, {ROWS:,} rows", read, book)
        write_bomb(book)
        report("XLSX that unpacks to 2 GB", read, book)

        print(f"\n| Export of {ROWS:,} landings | Size | Seconds | Peak MB |\n|---|--:|--:|--:|")
        write_csv(path, plain(ROWS))
        for suffix in (".csv", ".json", ".xlsx", ".html"):
            report(suffix[1:].upper(), export, path, suffix)


if __name__ == "__main__":
    main()
