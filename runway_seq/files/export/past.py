"""A replan's past, as exports carry it from one replan to the next."""

import json
from bisect import bisect
from collections.abc import Sequence

from runway_seq.domain.inputs.arrivals import Flight, Gone
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.times.clock import Clock
from runway_seq.files.layout import FROZEN, FROZEN_AND_FIXED, spell_day_time


def exact_time(time_s: int, clock: Clock) -> str:
    """Text that needs no ETA beside it to tell its day."""
    return spell_day_time(time_s, count_days=True) if clock.kind == "clock" else clock.text(time_s)


def frozen_mark(flight: Flight) -> str | None:
    return flight.frozen and (FROZEN if flight.fixed_s is None else FROZEN_AND_FIXED)


def gone_entry(gone: Gone, clock: Clock) -> dict[str, str]:
    label, kind, category, (runway, time_s), operation, route = gone
    time = exact_time(time_s, clock)
    entry = {"flight": label, "type": kind, "category": category, "runway": runway, "time": time}
    return entry if operation == "arrival" else entry | {"operation": operation, "route": route}


def gone_cells(gone: Sequence[Gone], plan: Plan) -> list[str | None]:
    """A gone flight stands in each row that its wake can reach, and in the next one.

    A wake then outlives the deleting of any row, as long as it matters to another.
    """
    times_s, reach_s = [landing.time_s for landing in plan.landings], plan.airport.longest_gap_s
    entries: list[list[dict[str, str]]] = [[] for _ in times_s]
    for each in gone:
        first, last = (bisect(times_s, each.slot.time_s + s) for s in (-reach_s, reach_s))
        for own in entries[min(first, len(entries) - 1) : last + 1]:
            own.append(gone_entry(each, plan.clock))
    return [json.dumps(own, ensure_ascii=False) if own else None for own in entries]
