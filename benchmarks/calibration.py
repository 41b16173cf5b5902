"""Real gaps against the default ones: `python -m benchmarks.calibration DATA_FOLDER`."""

import sys
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import row, table
from runway_seq.domain.inputs.arrivals import Schedule
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.reading import read_landed
from runway_seq.studies import calibrate
from runway_seq.studies.calibration.result import mean_gaps_s

SCENARIO = Scenario(scheme="recat-eu")
COMMONEST = 4


def part(landed: Schedule, rows: slice) -> Schedule:
    flights = landed.arrivals.flights[rows]
    return Schedule(replace(landed.arrivals, flights=flights), landed.slots[rows])


def main() -> None:
    landed = read_landed(Path(sys.argv[1]) / "landed" / "heathrow-2019-03.csv")
    middle = len(landed.slots) // 2
    halves = (slice(middle), slice(middle, None))
    first, second = (calibrate(part(landed, rows), SCENARIO).settings for rows in halves)
    began = time.process_time()
    cells = calibrate(landed, SCENARIO).between_landings
    cpu_s = time.process_time() - began
    table("Gap", "Waiting", "Default (s)", "Observed (s)", "95 % interval", "By halves (s)")
    for cell in sorted(cells, key=lambda cell: -cell.waiting)[:COMMONEST]:
        key, leader, follower = cell.gap
        by_halves = ", ".join(str(half[key][leader][follower]) for half in (first, second))
        interval = f"{cell.low_s} to {cell.high_s}"
        row(cell.gap.title, f"{cell.waiting:,}", cell.modelled_s, cell.mean_s, interval, by_halves)
    observed_s, modelled_s = mean_gaps_s(cells) or (0, 0)
    waiting = sum(cell.waiting for cell in cells if cell.mean_s)
    row("All learnt", f"{waiting:,}", f"{modelled_s:.1f}", f"{observed_s:.1f}", "", "")
    print(f"\n{len(landed.slots):,} landings, fitted in {cpu_s:.1f} s of CPU time")


if __name__ == "__main__":
    main()
