"""An instance laid out for the kernels, and the routines that every kernel shares.

A *ready table* holds the earliest time at which each class may land on each runway. Its entry
for runway r and class k, its *column*, is `r * classes + k`. Periods and some ties add
layers behind those entries, which `timetable` explains.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Record, Records, inline, subroutine
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.model.timetable import Timetable, first_allowed, land_by_timetable

Numbers = TypeVar("Numbers", Ints, Floats)

MAX_AHEAD = 6
# *Lanes* say which runway each row of a ready table stands for, in four bits a row.
STRAIGHT_LANES = 0x76543210
# Offsets to other flights are relative, so that any slice of the flights is a model too.
FLIGHT = np.dtype(
    [
        ("earliest", np.int64),
        ("target", np.int64),  # between earliest and latest
        ("latest", np.int64),
        ("early_cost", np.int64),
        ("late_cost", np.int64),
        ("earliest_on", np.int64),  # neither this flight nor a later one lands before this
        ("wake_class", np.int64),
        ("runways", np.int64),
        ("queue", np.int64),
        ("departures_before", np.int64),  # the flights of queue 1 that are ahead of it
        ("may_gain", np.int64),  # places in its own queue
        ("may_lose", np.int64),
        ("rank", np.int64),  # in its class, the highest first; 0 if it has none
        ("chain_back", np.int64),  # offset to its neighbours in its chain; 0 if there is none
        ("chain_on", np.int64),
        ("ahead", np.int64, (MAX_AHEAD,)),  # offsets back to flights that land first; 0 ends it
    ],
    align=True,
)
LANDING = np.dtype([("time", np.int64), ("flight", np.int64), ("runway", np.int64)], align=True)


class Model(NamedTuple):
    flights: Records
    runways: int
    classes: int
    gap: Ints  # [leader's column, follower's column], the least of any period
    # [column, column]: a landing in the first, this long before one in the second, delays nobody.
    harmless_lead: Ints
    longest_gap: int  # of any period, and at least 1
    timetable: Timetable
    is_layered: bool  # if not, `gap` says all that the timetable does
    tie_rank: Ints  # [column]: see `spacing.Ties`
    tie_wait: Ints
    ready: Ints  # the ready table at the start
    closures: Ints  # [closure, start or end], by runway and then by time
    closures_from: Ints  # where each runway's closures start, and where the last one's end
    layout_twin: Ints  # the first runway with the same gaps and the same flights allowed
    twin: Ints  # ... and the same closures and periods: such runways are interchangeable
    limits_places: bool
    skips_idle_time: bool
    uses_dominance: bool


@inline
def cost_at(flight: Record, time: int) -> int:
    delay = time - flight.target
    return int(max(delay * flight.late_cost, -delay * flight.early_cost))


@inline
def may_use(flight: Record, runway: int) -> bool:
    return bool(flight.runways >> runway & 1)


@inline
def next_open(model: Model, runway: int, time: int) -> int:
    """The first moment from `time` on at which the runway is not closed."""
    return _next_open(model.closures, model.closures_from, runway, time)


@inline
def _next_open(closures: Ints, closures_from: Ints, runway: int, time: int) -> int:
    low, high = closures_from[runway], closures_from[runway + 1]
    while low < high:
        middle = (low + high) >> 1
        if closures[middle, 0] <= time:
            low = middle + 1
        else:
            high = middle
    return int(max(time, closures[low - 1, 1])) if low > closures_from[runway] else time


@inline
def soonest(model: Model, ready: Ints, flight: Record, runway: int, not_before: int) -> int:
    """When the flight can first land on the runway, deadline aside; NEVER if it may not."""
    if not may_use(flight, runway):
        return NEVER
    time = max(not_before, ready[runway * model.classes + flight.wake_class])
    if model.is_layered:
        closures = model.closures, model.closures_from
        return _past_holes(model.timetable, closures, ready, runway, flight.wake_class, time)
    return next_open(model, runway, time)


@subroutine
def _past_holes(
    table: Timetable,
    closures: tuple[Ints, Ints],
    ready: Ints,
    runway: int,
    wake_class: int,
    time: int,
) -> int:
    column = runway * table.gap.shape[2] + wake_class
    while True:
        opened = _next_open(closures[0], closures[1], runway, time)
        if ready[column] == opened < ready[table.spaced + column]:
            return opened  # the second of the last landing, which this one may share
        time = first_allowed(table, ready, runway, wake_class, opened)
        if time == opened or time >= NEVER:
            return time


@inline
def land(model: Model, before: Ints, column: int, time: int, after: Ints) -> None:
    """The ready table after a landing. Whatever lands next, on any runway, lands no sooner."""
    if model.is_layered:
        land_by_timetable(model.timetable, model.longest_gap, before, column, time, after)
        return
    for other in range(len(after)):
        after[other] = max(before[other], time + model.gap[column, other])


@inline
def same_ready_row(model: Model, ready: Ints, row: int, other: int) -> bool:
    """Twin runways in the same state: whatever one allows, so does the other."""
    differences, layer = model.twin[row] ^ model.twin[other], 0
    while differences == 0 and layer < len(ready):
        for entry in range(layer, layer + model.classes):
            differences |= ready[row * model.classes + entry] ^ ready[other * model.classes + entry]
        layer += len(model.gap)
    return bool(differences == 0)


@inline
def runway_of(lanes: int, row: int) -> int:
    return lanes >> 4 * row & 15


@inline
def trade_lanes(lanes: int, row: int, other: int) -> int:
    difference = runway_of(lanes, row) ^ runway_of(lanes, other)
    return lanes ^ (difference << 4 * row | difference << 4 * other)


@inline
def copy(source: Numbers, into: Numbers) -> None:
    for index in range(len(into)):
        into[index] = source[index]


@inline
def fill(values: Ints, value: int) -> None:
    for index in range(len(values)):
        values[index] = value


@inline
def lower(values: Ints, others: Ints) -> None:
    for index in range(len(values)):
        values[index] = min(values[index], others[index])
