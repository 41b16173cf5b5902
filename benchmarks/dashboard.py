"""How long a planner waits in the dashboard: python -m benchmarks.dashboard [DATA_FOLDER]

It drives the real server through chromium, compiled but for the cold start. A wait runs from the
upload or the click until the new chart is in the page. Every upload goes to a new tab, so that no
plan is reused. With a data folder, its raw/heathrow-2019-08-01.csv is timed too. The mixed
day has 1,250 movements on two runways; the others land on one.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from statistics import median
from unittest import mock

from tests.dashboard.browser import driver

REPEATS = 3
FLIGHTS, MOVEMENTS = 700, 1250
MIXED_DAY = "synthetic-mixed-day.csv"
TWO_RUNWAYS = """scheme = "recat-eu"
max_shift = 3
departures = true
runway = [{name = "R", mode = "arrivals"}, {name = "L", mode = "departures"}]
"""
FLEET = {"A388": 2, "B77W": 14, "B789": 12, "B763": 4, "A320": 42, "B738": 18, "E190": 8}
TARGETS_S = {"upload": 5, "view": 1, "cold": 5}
# What the chart shows: its axis, its bars and its frames.
DRAWN = """() => {
    const chart = document.querySelector(".st-key-gantt");
    const count = (marks) => chart.querySelectorAll(marks).length;
    return chart && count("g.point, .js-fill") ? chart.textContent + count(".shapelayer path") : "";
}"""


def synthetic_day(folder, flights=FLIGHTS):
    """Seeded: from 05:00 to 23:00, each within ten minutes of an even flow.

    Of `MOVEMENTS`, every other one departs.
    """
    draw = random.Random(0)
    etas_s = [
        5 * 3600 + 18 * 3600 * n // flights + draw.randrange(-600, 600) for n in range(flights)
    ]
    kinds = draw.choices(list(FLEET), list(FLEET.values()), k=flights)
    rows = [
        f"SYN{n},{kinds[n]},{timedelta(seconds=eta_s)}" for n, eta_s in enumerate(sorted(etas_s))
    ]
    path, header = folder / "synthetic-day.csv", "flight,type,eta"
    if flights == MOVEMENTS:
        path, header = folder / MIXED_DAY, f"{header},operation"
        rows = [f"{row},{('arrival', 'departure')[n % 2]}" for n, row in enumerate(rows)]
        (folder / "two-runways.toml").write_text(TWO_RUNWAYS)
    path.write_text("\n".join([header, *rows]))
    return path


def wait_s(tab, act):
    before, start = tab.page.evaluate(DRAWN), time.perf_counter()
    act()
    tab.page.wait_for_function(f"before => ![before, ''].includes(({DRAWN})())", arg=before)
    waited_s = time.perf_counter() - start
    tab.settle()
    return waited_s


def click(tab, text):
    """Aims before the clock starts: Playwright's own checks take longer than a hand does."""
    tab.main.get_by_text(text, exact=True).first.hover()
    return wait_s(tab, lambda: (tab.page.mouse.down(), tab.page.mouse.up()))


def one_visit(context, address, path):
    tab = driver.Tab(context, address)
    tab.sees("Proved optimal")
    tab.page.wait_for_function(DRAWN)
    if path.name == MIXED_DAY:
        wait_s(tab, lambda: tab.upload(path.with_name("two-runways.toml"), "scenario_file"))
    else:
        wait_s(tab, lambda: tab.choose("Wake scheme", "RECAT-EU"))
    waits_s = {("upload", "Upload to chart"): wait_s(tab, lambda: tab.upload(path))}
    tab.sees(path.name)
    tab.rests()
    views = {
        "Later": "Half an hour later",
        "First come, first served beneath": "First come, first served beneath",
        "3 h": "Three hours",
        "All": "The whole day",
    }
    for control, name in views.items():
        waits_s["view", name] = click(tab, control)
    tab.page.close()
    return waits_s


def cold_start_s(browser):
    """From starting the server, with nothing compiled, until the sample's chart is in the page."""
    with (
        tempfile.TemporaryDirectory() as name,
        mock.patch.dict(os.environ, NUMBA_CACHE_DIR=name),
        browser.new_context() as context,
    ):
        context.new_page()
        start = time.perf_counter()
        with driver.serve(name) as address:
            driver.Tab(context, address).page.wait_for_function(DRAWN)
            waited_s = time.perf_counter() - start
        subprocess.run([sys.executable, "-m", "runway_seq", "warm"], capture_output=True)
    return waited_s


def report(file, action, waits_s, target_s):
    figures = f"{median(waits_s):.2f} s | {max(waits_s):.2f} s | {target_s} s"
    print(f"| {file} | {action} | {figures} |", flush=True)


def main():
    if not driver.find_browser():
        sys.exit("This benchmark needs chromium, on PATH or in RUNWAY_SEQ_BROWSER.")
    print(f"| File (RECAT-EU) | Action | Median of {REPEATS} | Worst | Target |")
    print("|---|---|--:|--:|--:|")
    with (
        tempfile.TemporaryDirectory() as name,
        driver.serve(name) as address,
        driver.chromium() as browser,
    ):
        paths = [synthetic_day(Path(name)), synthetic_day(Path(name), MOVEMENTS)]
        paths += [Path(folder) / "raw" / "heathrow-2019-08-01.csv" for folder in sys.argv[1:2]]
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        for path in paths:
            visits = [one_visit(context, address, path) for _ in range(REPEATS)]
            for kind, action in visits[0]:
                report(
                    path.name, action, [visit[kind, action] for visit in visits], TARGETS_S[kind]
                )
        context.close()
        cold_s = [cold_start_s(browser) for _ in range(REPEATS)]
        report("the sample", "Cold start to chart", cold_s, TARGETS_S["cold"])


if __name__ == "__main__":
    main()
