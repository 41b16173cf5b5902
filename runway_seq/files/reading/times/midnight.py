"""Which day a time of day falls on, when the file gives no dates."""

from collections.abc import Sequence
from itertools import pairwise

from runway_seq.domain.times.clock import DAY_S

_HOUR_S = 3600
# A list that is sorted by timetable has estimates that step back by this much.
_SLACK_S = 2 * _HOUR_S
_FEW_FLIGHTS = 12
_ADVICE = "if that is wrong, add a date column"


def run_on(times_s: Sequence[int]) -> tuple[list[int], str | None]:
    """Times in file order run on past midnight; unsorted ones are one calendar day.

    Returns seconds from the first day's midnight, and a warning if there is room for doubt.
    """
    if all(before <= after for before, after in pairwise(times_s)):
        return list(times_s), None
    steps_s = [_step_s(after - before) for before, after in pairwise(times_s)]
    running = [times_s[0]]
    for step_s in steps_s:
        running.append(running[-1] + step_s)
    span_s = max(running) - min(running)
    overnight_s = [b - a for a, b in pairwise(running) if a // DAY_S != b // DAY_S]
    smooth = all(0 <= step_s <= 3 * _HOUR_S for step_s in overnight_s)
    # A short list that steps back is unsorted, unless all of it lies close to midnight.
    far_fetched = len(times_s) < _FEW_FLIGHTS and span_s > 3 * _HOUR_S and not smooth
    if min(steps_s) < -_SLACK_S or (min(steps_s) < 0 and far_fetched):
        both_ends = min(times_s) < _HOUR_S and max(times_s) > DAY_S - _HOUR_S
        doubt = f"the times are unsorted, so all were taken to be on one day; {_ADVICE}"
        return list(times_s), doubt if both_ends else None
    first_day_s = min(running) // DAY_S * DAY_S
    running = [time_s - first_day_s for time_s in running]
    if span_s >= DAY_S or not smooth:
        days = max(running) // DAY_S + 1
        return running, f"the times were taken to run on past midnight, over {days} days; {_ADVICE}"
    return running, None


def _step_s(difference_s: int) -> int:
    if difference_s < -DAY_S // 2:
        return difference_s + DAY_S
    return difference_s - DAY_S if difference_s > DAY_S - _SLACK_S else difference_s


def beside_schedule(of_day_s: int, scheduled_s: int, early_s: int) -> int:
    """The time is at most `early_s` ahead of its schedule, so otherwise it is late."""
    return scheduled_s + (of_day_s - scheduled_s + early_s) % DAY_S - early_s
