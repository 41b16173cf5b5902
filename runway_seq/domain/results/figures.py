"""A plan's headline figures, and how good it is in a planner's words."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from runway_seq.domain.results.plan import Landing, Plan, Value
from runway_seq.domain.times.clock import Clock

HOUR_S = 3600


class Figures(NamedTuple):
    """Delays are plain seconds late: priorities do not weigh them, nor early landings offset."""

    total_delay_s: int
    mean_delay_s: float
    worst_delay_s: int
    last_landing_s: int  # in the seconds of the plan's clock
    peak_per_hour: int  # landings in the busiest 60 minutes


def figures(landings: Sequence[Landing]) -> Figures:
    if not landings:
        return Figures(0, 0.0, 0, 0, 0)
    delays_s = [max(0, landing.delay_s) for landing in landings]
    times_s = sorted(landing.time_s for landing in landings)
    peak = max(bisect_left(times_s, t + HOUR_S) - place for place, t in enumerate(times_s))
    return Figures(sum(delays_s), sum(delays_s) / len(delays_s), max(delays_s), times_s[-1], peak)


def queues_of(landings: Sequence[Landing]) -> dict[str, list[Landing]]:
    """Under `arrivals` and `departures`; empty if nobody departs, as the whole then says it all."""
    leaving = [each for each in landings if each.flight.departs]
    if not leaving:
        return {}
    landing = [each for each in landings if not each.flight.departs]
    return ({"arrivals": landing} if landing else {}) | {"departures": leaving}


def hour_start_s(time_s: int, clock: Clock) -> int:
    """When the clock last showed a full hour."""
    if clock.kind != "dated" or clock.zone is None:
        return time_s - time_s % HOUR_S
    local = clock.local(time_s)
    return time_s - 60 * local.minute - local.second


def verdict(plan: Plan) -> str:
    """What was proved about the plan, as the end of a sentence."""
    if plan.status == "optimal":
        return "proved optimal"
    if plan.status == "infeasible":
        return "no plan can keep these rules"
    if plan.value is None:
        return "no plan found, though one may exist"
    if not plan.bound:
        first_come = plan.scenario.method == "fcfs"
        return "first come, first served, not optimised" if first_come else "not proved optimal"
    if plan.value > 2 * plan.bound:
        return "not proved optimal, and with no close bound yet"
    # Rounded up, because it is a promise.
    tenths = max(1, ceil((Fraction(str(plan.value)) / Fraction(str(plan.bound)) - 1) * 1000))
    return f"at most {tenths // 10}.{tenths % 10} % above the best possible"


def saving_percent(plan: Plan) -> float | None:
    """How far the plan's value is below that of first come, first served."""
    if plan.value is None or plan.baseline is None:
        return None
    return 100 * (plan.baseline - plan.value) / plan.baseline if plan.baseline else 0.0


def duration(seconds: Value) -> str:
    """`45 s`, `12 min 05 s` or `3 h 20 min`."""
    whole_s = round(abs(seconds))
    sign = "-" if seconds < 0 and whole_s else ""
    if whole_s < 60:
        return f"{sign}{whole_s} s"
    if whole_s < HOUR_S:
        return f"{sign}{whole_s // 60} min {whole_s % 60:02} s"
    hours, minutes = divmod((whole_s + 30) // 60, 60)
    return f"{sign}{hours:,} h {minutes:02} min"
