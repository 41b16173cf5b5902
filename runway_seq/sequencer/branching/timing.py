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
_UNREACHED = -1


@subroutine
def enforce(lags: Records, time: Ints, pressure: Ints, via: Ints) -> bool:
    """Make the last lag, a rigid one, hold at the least cost. False if the rigid lags cannot."""
    new = len(lags) - 1
    pressure[new] = 0
    while _slack(lags, time, new) < 0:
        _spread(lags, time, pressure, via)
        if via[lags[new].first] == _UNREACHED:
            _push(lags, time, via)
        elif not _press(lags, pressure, via):
            return False
    return True


@inline
def total_cost(lags: Records, time: Ints) -> int:
    cost = 0
    for index in range(len(lags)):
        cost -= min(0, _slack(lags, time, index)) * lags[index].rate
    return cost


@inline
def _slack(lags: Records, time: Ints, index: int) -> int:
    lag = lags[index]
    return int(time[lag.second] - time[lag.first] - lag.seconds)


@inline
def _spread(lags: Records, time: Ints, pressure: Ints, via: Ints) -> None:
    """Mark the nodes that must move with the new lag's second node, and by which lag."""
    for node in range(len(via)):
        via[node] = _UNREACHED
    new = len(lags) - 1
    via[lags[new].second] = new
    growing = True
    while growing and via[lags[new].first] == _UNREACHED:
        growing = False
        for index in range(new):
            lag = lags[index]
            has_first, has_second = via[lag.first] != _UNREACHED, via[lag.second] != _UNREACHED
            if has_first != has_second and _slack(lags, time, index) == 0:
                can_carry = pressure[index] < lag.rate if has_first else pressure[index] > 0
                if can_carry:
                    via[lag.second if has_first else lag.first] = index
                    growing = True


@inline
def _push(lags: Records, time: Ints, via: Ints) -> None:
    """Move the marked nodes later, until the new lag holds or another is met exactly."""
    seconds = RIGID
    for index in range(len(lags)):
        closing = int(via[lags[index].first] != _UNREACHED) - int(
            via[lags[index].second] != _UNREACHED
        )
        room = closing * _slack(lags, time, index)
        if room > 0:
            seconds = min(seconds, room)
    # If the clock is marked, the others move earlier instead.
    for node in range(1, len(via)):
        time[node] += seconds * (int(via[node] != _UNREACHED) - int(via[0] != _UNREACHED))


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
