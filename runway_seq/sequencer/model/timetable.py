"""Ready tables for gaps that change with the time, and for ties that no order of landing explains.

Under constant gaps a column is free from one time on. Two things leave *holes* after that time,
and each adds layers to the table, as wide as the first:

- A period with longer gaps may be too soon for a follower that could still have landed just before
  it. The hole runs from the period's start, and a layer holds its end. Periods take the layers in
  turn, and there are enough that two holes which matter never share one.
- Two movements may share a second if either order needs no gap. Where that can matter, the first
  layer may hold the second of the last landing, and the next one holds when the hole after it ends.

So the first layer is always a time before which nothing lands, which is all that a bound reads.
"""

from typing import NamedTuple

from runway_seq.sequencer.compiled import Ints, inline, subroutine
from runway_seq.sequencer.instance import NEVER

START, END, RULES = range(3)


class Timetable(NamedTuple):
    periods: Ints  # [period, START or END or RULES], by runway and then by time
    periods_from: Ints  # where each runway's periods start, and where the last one's end
    gap: Ints  # [rules, leader's column, follower's class]
    ready: Ints  # [rules, class]
    holes: int  # layers for the periods
    spaced: int  # where the layer that knows no ties starts: 0 unless they have their own


@inline
def _period_at(table: Timetable, runway: int, time: int) -> int:
    low, high = table.periods_from[runway], table.periods_from[runway + 1] - 1
    while low < high:
        middle = (low + high) >> 1
        if table.periods[middle, END] <= time:
            low = middle + 1
        else:
            high = middle
    return int(low)


@inline
def _hole_layer(table: Timetable, runway: int, period: int) -> int:
    """Where the layer for a period's holes starts."""
    turn = (period - table.periods_from[runway]) % table.holes
    return int(table.spaced + (1 + turn) * table.gap.shape[1])


@subroutine
def first_allowed(table: Timetable, ready: Ints, runway: int, wake_class: int, time: int) -> int:
    """The first moment from `time` on that is in no hole, and in a period that admits the class."""
    column = runway * table.gap.shape[2] + wake_class
    time = max(time, ready[table.spaced + column])
    period = _period_at(table, runway, time)
    while time < NEVER:
        end = table.periods[period, END]
        time = max(time, table.ready[table.periods[period, RULES], wake_class])
        if table.holes and ready[_hole_layer(table, runway, period) + column] <= end:
            time = max(time, ready[_hole_layer(table, runway, period) + column])
        if time < end:
            return time
        time, period = end, period + 1
    return NEVER


@inline
def next_change(table: Timetable, runway: int, time: int) -> int:
    return int(table.periods[_period_at(table, runway, time), END])


@subroutine
def land_by_timetable(
    table: Timetable, longest_gap: int, before: Ints, leader: int, time: int, after: Ints
) -> None:
    """Every layer of the ready table after a landing in the column `leader`."""
    columns, classes = table.gap.shape[1], table.gap.shape[2]
    if table.spaced:
        _note_ties(table, before, leader, time, after)
    for entry in range(table.spaced, len(after)):
        after[entry] = before[entry]
    for runway in range(columns // classes):
        now = _period_at(table, runway, time)
        period, layer = now, table.spaced
        while True:
            end, gap = table.periods[period, END], table.gap[table.periods[period, RULES], leader]
            for wake_class in range(classes):
                entry, free = layer + runway * classes + wake_class, time + gap[wake_class]
                if period == now or free > table.periods[period, START]:
                    after[entry] = max(after[entry], min(free, end))
            if end >= min(time + longest_gap, NEVER):
                break
            period += 1
            layer = _hole_layer(table, runway, period)
        _skip_holes(table, after, runway, now)
    for column in range(table.spaced):
        after[column] = min(after[column], after[table.spaced + column])


@inline
def _skip_holes(table: Timetable, ready: Ints, runway: int, period: int) -> None:
    """Move each column on to a time that is free. A hole that is then past ends at that time."""
    columns, classes = table.gap.shape[1], table.gap.shape[2]
    end, opens = table.periods[period, END], table.ready[table.periods[period, RULES]]
    holes = _hole_layer(table, runway, period) if table.holes else table.spaced
    for wake_class in range(classes):
        column = runway * classes + wake_class
        time = ready[table.spaced + column]
        if not max(opens[wake_class], ready[holes + column]) <= time < end:
            time = first_allowed(table, ready, runway, wake_class, time)
        for layer in range(table.holes + 1):
            entry = table.spaced + layer * columns + column
            ready[entry] = max(ready[entry], time)


@inline
def _note_ties(table: Timetable, before: Ints, leader: int, time: int, after: Ints) -> None:
    """Set the first layer to `time` for the columns that may still land in this very second."""
    classes = table.gap.shape[2]
    own = table.periods[_period_at(table, leader // classes, time), RULES]
    for column in range(table.spaced):
        runway, wake_class = column // classes, column % classes
        rules = table.periods[_period_at(table, runway, time), RULES]
        gap = min(table.gap[rules, leader, wake_class], table.gap[own, column, leader % classes])
        fits = gap == 0 and (
            before[column] == time < before[table.spaced + column]
            or first_allowed(table, before, runway, wake_class, time) == time
        )
        after[column] = time if fits else NEVER
