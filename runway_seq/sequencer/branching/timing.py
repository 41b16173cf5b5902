"""The cheapest times that keep a growing list of lags, in exact integers.

A *lag* asks that one node be some seconds after another, and charges a rate for each second that
it is not. Node 0 is the clock, at time 0, so windows and costs are lags too. This is the dual of
a minimum-cost flow. The times are optimal when every lag is *in kilter*: it carries no pressure
if it has slack, and its full rate if it is broken. Adding a lag is one out-of-kilter step.
"""

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records, inline, subroutine
from runway_seq.sequencer.instance import NO_PLAN

RIGID = NO_PLAN  # the rate of a lag that must hold
LAG = np.dtype([(name, np.int64) for name in ("first", "second", "seconds", "rate")], align=True)


@subroutine
def enforce(lags: Records, time: Ints, pressure: Ints, via: Ints, budget: int) -> int:
    """Make the last lag, a rigid one, hold at the least cost. Returns what that adds.

    If it would add `budget` or more, or the rigid lags cannot hold, it gives up and returns that.
    """
    new, added = len(lags) - 1, 0
    while _slack(lags, time, new) < 0:
        # Each second costs at least as much as the one before.
        if pressure[new] > (budget - added - 1) // -_slack(lags, time, new):
            return budget
        moving = _spread(lags, time, pressure, via)
        if not moving >> lags[new].first & 1:
            added += pressure[new] * _push(lags, time, moving)
        elif not _press(lags, pressure, via):
            return budget
    return added


@inline
def _slack(lags: Records, time: Ints, index: int) -> int:
    lag = lags[index]
    return int(time[lag.second] - time[lag.first] - lag.seconds)


@inline
def _spread(lags: Records, time: Ints, pressure: Ints, via: Ints) -> int:
    """The nodes that must move with the new lag's second node, as bits. `via` says by which lag."""
    new = len(lags) - 1
    via[lags[new].second] = new
    moving, before = 1 << lags[new].second, 0
    while moving != before and not moving >> lags[new].first & 1:
        before = moving
        for index in range(new - 1, -1, -1):
            lag = lags[index]
            has_first, has_second = moving >> lag.first & 1, moving >> lag.second & 1
            forwards = (has_first > has_second) & (pressure[index] < lag.rate)
            backwards = (has_first < has_second) & (pressure[index] > 0)
            if (forwards | backwards) & (_slack(lags, time, index) == 0):
                node = lag.second if has_first else lag.first
                moving, via[node] = moving | 1 << node, index
    return int(moving)


@inline
def _push(lags: Records, time: Ints, moving: int) -> int:
    """Move some nodes later, until the new lag holds or another is met exactly. Says how far."""
    seconds = RIGID
    for index in range(len(lags)):
        closing = (moving >> lags[index].first & 1) - (moving >> lags[index].second & 1)
        room = closing * _slack(lags, time, index)
        seconds = min(seconds, room if room > 0 else RIGID)
    # If the clock is among them, the others move earlier instead.
    for node in range(1, len(time)):
        time[node] += seconds * ((moving >> node & 1) - (moving & 1))
    return seconds


@inline
def _press(lags: Records, pressure: Ints, via: Ints) -> bool:
    """Add pressure round the cycle that the new lag closes. False if nothing on it can give."""
    new = len(lags) - 1
    amount, node = RIGID, lags[new].first
    while via[node] != new:
        lag = lags[via[node]]
        if node != lag.second:
            amount = min(amount, pressure[via[node]])
        elif lag.rate != RIGID:
            amount = min(amount, lag.rate - pressure[via[node]])
        node = lag.first + lag.second - node
    if amount == RIGID:
        return False
    pressure[new] += amount
    node = lags[new].first
    while via[node] != new:
        lag = lags[via[node]]
        pressure[via[node]] += amount if node == lag.second else -amount
        node = lag.first + lag.second - node
    return True
