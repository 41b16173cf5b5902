"""Stretches of time between two moments: closures, and whatever else holds for a while.

A stretch covers the instants at which the clock shows a time within it. On the nights when the
clocks change, it is therefore shorter, longer, or in two pieces.
"""

from collections.abc import Iterable, Iterator
from datetime import MAXYEAR, datetime, time, tzinfo
from itertools import pairwise

from runway_seq.domain.errors import InputError
from runway_seq.domain.times import DAY_S
from runway_seq.domain.times.clock import DAWN_S, FOREVER_S, Clock, wall_seconds
from runway_seq.domain.times.dates import YEARS
from runway_seq.domain.times.moments import Moment, seconds_of_day, spell_moment
from runway_seq.domain.times.zones import changes_of_offset, offset_at

Span = tuple[int, int]  # from the start until just before the end

# 23:30 to 05:00 is a night. 10:20 to 10:00 is a slip.
_LONGEST_NIGHT_S = 18 * 3600


def runs_forward(start: Moment, end: Moment) -> bool:
    if type(start) is not type(end):
        raise ValueError("write both ends the same way: with a date, or without")
    if isinstance(start, time) and isinstance(end, time):
        length_s = seconds_of_day(end) - seconds_of_day(start)
        # Ends in two zones are judged once the day is known.
        is_night = length_s + DAY_S <= _LONGEST_NIGHT_S or seconds_of_day(end) == 0
        return length_s > 0 or is_night or start.tzinfo != end.tzinfo
    if isinstance(start, datetime) and isinstance(end, datetime):
        if end.year == MAXYEAR:  # until further notice, in any zone
            return start.year < MAXYEAR
        if (start.tzinfo is None) != (end.tzinfo is None):
            raise ValueError("give both ends a time zone, or neither")
        return start < end
    return isinstance(start, int) and isinstance(end, int) and start < end


def resolve(periods: Iterable[tuple[Moment, Moment]], clock: Clock, calendar: Span) -> list[Span]:
    """In order, and none touches another. Times of day recur, and are listed within `calendar`."""
    daily: list[Span] = []
    once: list[Span] = []
    for start, end in periods:
        if isinstance(start, time) and isinstance(end, time):
            daily += _every_day(start, end, clock, calendar)
        else:
            once += _once(start, end, clock)
    if merged(daily) == [calendar]:
        return [(DAWN_S, FOREVER_S)]
    return merged(daily + once)


def merged(spans: Iterable[Span]) -> list[Span]:
    apart: list[Span] = []
    for start_s, end_s in sorted(span for span in spans if span[0] < span[1]):
        if apart and start_s <= apart[-1][1]:
            apart[-1] = (apart[-1][0], max(end_s, apart[-1][1]))
        else:
            apart.append((start_s, end_s))
    return apart


def _steady(zones: Iterable[tzinfo | None], whole: Span) -> Iterator[Span]:
    """The parts of `whole` within which none of the zones changes its clocks."""
    changes_s = {time_s for zone in set(zones) for time_s in changes_of_offset(zone, *whole)}
    return pairwise(sorted({*whole, *changes_s}))


def _every_day(start: time, end: time, clock: Clock, calendar: Span) -> Iterator[Span]:
    zones = clock.zone_for(start), clock.zone_for(end)
    for from_s, until_s in _steady(zones, calendar):
        start_s, end_s = (
            seconds_of_day(moment) - offset_at(zone, from_s)
            for moment, zone in zip((start, end), zones, strict=True)
        )
        length_s = (end_s - start_s) % DAY_S or DAY_S
        is_night = end_s <= start_s and seconds_of_day(end) > 0
        if start.tzinfo != end.tzinfo and is_night and length_s > _LONGEST_NIGHT_S:
            raise InputError(
                f"{spell_moment(start)} to {spell_moment(end)} ends before it starts; "
                "write both ends in one time zone"
            )
        for shut_s in range(from_s - (from_s - start_s) % DAY_S, until_s, DAY_S):
            yield max(shut_s, from_s), min(shut_s + length_s, until_s)


def _once(start: Moment, end: Moment, clock: Clock) -> Iterator[Span]:
    start_s, end_s = (_edge_s(moment, clock) for moment in (start, end))
    if not isinstance(start, datetime) or start.tzinfo or not clock.zone:
        yield start_s, end_s
        return
    # The ends are on the airport's clock, and only a change close to one of them matters.
    edges_s = {DAWN_S, FOREVER_S}
    for edge_s in {start_s, end_s} - edges_s:
        edges_s |= {edge_s - DAY_S, *changes_of_offset(clock.zone, edge_s - DAY_S, edge_s + DAY_S)}
    for from_s, until_s in pairwise(sorted(edges_s)):
        offset_s = offset_at(clock.zone, from_s)
        shut_s, open_s = (s if s in (DAWN_S, FOREVER_S) else s - offset_s for s in (start_s, end_s))
        yield max(shut_s, from_s), min(open_s, until_s)


def _edge_s(moment: Moment, clock: Clock) -> int:
    """An instant, or for a date with no zone what the clock shows. Far off means for ever."""
    clock.require_kind(moment)
    if isinstance(moment, int):
        return max(DAWN_S, min(moment, FOREVER_S))
    assert isinstance(moment, datetime), "the ends of a period are of one kind"
    if moment.year not in YEARS:
        return FOREVER_S if moment.year > YEARS[-1] else DAWN_S
    return wall_seconds(moment) if moment.tzinfo is None else clock.seconds(moment, 0)
