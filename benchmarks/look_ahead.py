"""The gain that is within reach: `python -m benchmarks.look_ahead DATA_FOLDER`."""

import sys
import time
from pathlib import Path

from benchmarks.cases import day, number, row, table
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.studies.look_ahead import DEFAULT_FREEZE_S, Gain, Sight, rolled

MINUTES = (5, 20, 40)


def main() -> None:
    sights = (f"{minutes} min" for minutes in MINUTES)
    table("Day", "First come, first served", *sights, "Whole day", "Unproved", "CPU a day (s)")
    for name in ("heathrow-radar", "heathrow-timetable"):
        for limit in (3, None):
            plan, _ = day(Path(sys.argv[1]), name, max_shift=limit).run()
            assert isinstance(plan.arrivals, FlightList)
            began = time.process_time()
            days = [
                rolled(plan.arrivals, plan.scenario, Sight(60 * minutes, DEFAULT_FREEZE_S))
                for minutes in MINUTES
            ]
            cpu_s = (time.process_time() - began) / len(days)
            fcfs_s = round(plan.baseline or 0)
            delays_s = [*(each.delay_s for each in days), round(plan.value or 0)]
            gains = (f"{number(s)} ({Gain.of(None, s, fcfs_s).gain_percent} %)" for s in delays_s)
            unproved = sum(each.unproved for each in days) + (plan.status != "optimal")
            title = f"{name}, shift {limit}" if limit else name
            row(title, number(fcfs_s), *gains, unproved, f"{cpu_s:.1f}")


if __name__ == "__main__":
    main()
