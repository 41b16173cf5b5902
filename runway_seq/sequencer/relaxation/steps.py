"""The steps of a deflected subgradient ascent, each with a pass over the relaxation's tables."""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Records, entry_point, inline, subroutine
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model.arrays import Model, copy, fill
from runway_seq.sequencer.relaxation.paths import Starts, fill_tables
from runway_seq.sequencer.relaxation.tables import Relaxation

_DEFLECTION = 0.8
_STEPS_BEFORE_DECAY = 10
_STEP_FACTOR_DECAY = 0.7
# Multipliers in a queue must rise together, which single steps are slow to find.
_SMOOTHING_RADIUS = 25
_SMOOTHING_WEIGHT = 5

PROGRESS = np.dtype(
    [
        ("enough", np.int64),  # a bound above this ends the ascent
        ("aim", np.float64),  # Polyak's step is toward this bound
        ("total", np.float64),  # unless 0, the flights' multipliers keep this sum
        ("step_factor", np.float64),
        ("failures", np.int64),
        ("bound", np.int64),  # of the best multipliers
        ("cells", np.int64),
    ],
    align=True,
)


class Limits(NamedTuple):
    """A dual, as a kernel can read it."""

    ceiling: Ints  # [flight]
    closed: Ints  # [row, time]
    seconds: Ints  # [stagger]
    binds: Ints  # [stagger, row]
    highest_window: Floats  # [stagger]


class Climb(NamedTuple):
    """A point holds the flights' multipliers, and then each stagger's for its windows."""

    progress: Records  # one row
    point: Floats
    best: Floats
    subgradient: Floats
    direction: Floats
    landed: Ints  # [flight]: by the best paths
    busy: Ints  # [row, time]


@entry_point
def take_steps(
    model: Model, relaxed: Relaxation, starts: Starts, limits: Limits, climb: Climb, steps: int
) -> bool:
    """True if a bound was enough. The tables are then filled for the point that gave it."""
    progress, count = climb.progress[0], len(model.flights)
    for _ in range(steps):
        _set_prices(relaxed, limits, climb)
        bound, cells = fill_tables(model, relaxed, starts, climb.landed, climb.busy)
        if bound > progress.bound:
            progress.bound, progress.cells, progress.failures = bound, cells, 0
            copy(climb.point, climb.best)
        elif progress.failures == _STEPS_BEFORE_DECAY - 1:
            progress.step_factor, progress.failures = progress.step_factor * _STEP_FACTOR_DECAY, 0
        else:
            progress.failures += 1
        if bound > progress.enough:
            return True
        if bound == -NO_PLAN:
            _scale(climb.point[:count], 0.5)
        else:
            length = _turn_flights(climb) + _turn_windows(limits, climb)
            _move(limits, climb, progress.step_factor * (progress.aim - bound) / max(length, 1.0))
    return False


@subroutine
def _set_prices(relaxed: Relaxation, limits: Limits, climb: Climb) -> None:
    """Round the point down into the relaxation, and clear the counts."""
    count, times = len(climb.landed), limits.closed.shape[1]
    for index in range(count):
        relaxed.terms[index].multiplier = int(min(climb.point[index], limits.ceiling[index]))
    fill(climb.landed, 0)
    for row in range(len(limits.closed) if len(limits.seconds) else 0):
        copy(limits.closed[row], relaxed.penalty[row])
        fill(climb.busy[row], 0)
    for stagger in range(len(limits.seconds)):
        windows, sums = climb.point[count + stagger * times :], relaxed.window_sums[stagger]
        total, highest = 0, limits.highest_window[stagger]
        for time in range(times - 1, -1, -1):
            total += int(min(windows[time], highest))
            sums[time] = total
        past = sums[limits.seconds[stagger] :]
        for row in range(len(limits.closed)):
            penalty = relaxed.penalty[row, : times * limits.binds[stagger, row]]
            for time in range(len(penalty)):
                penalty[time] += sums[time] - (past[time] if time < len(past) else 0)


@inline
def _turn_flights(climb: Climb) -> float:
    """Set their direction. Returns its product with the subgradient."""
    count, subgradient, length = len(climb.landed), climb.subgradient, 0.0
    for index in range(count):
        subgradient[index] = 1 - climb.landed[index] + _DEFLECTION * subgradient[index]
    for index in range(count):
        nearby = 0.0
        for other in range(
            max(0, index - _SMOOTHING_RADIUS), min(count, index + _SMOOTHING_RADIUS)
        ):
            nearby += subgradient[other] * (_SMOOTHING_RADIUS - abs(other - index))
        direction = subgradient[index] + nearby * (_SMOOTHING_WEIGHT / _SMOOTHING_RADIUS**2)
        climb.direction[index] = direction
        length += subgradient[index] * direction
    return length


@inline
def _turn_windows(limits: Limits, climb: Climb) -> float:
    """Likewise, by the landings too many in each window whose multiplier can move."""
    index, length = len(climb.landed), 0.0
    for stagger in range(len(limits.seconds)):
        # A landing falls in as many windows as its stagger has seconds.
        seconds, extra = limits.seconds[stagger], -1
        share = 1 / seconds
        for time in range(limits.closed.shape[1]):
            for row in range(len(limits.closed)):
                left = climb.busy[row, time - seconds] if time >= seconds else 0
                extra += limits.binds[stagger, row] * (climb.busy[row, time] - left)
            slope = extra if extra > 0 or climb.point[index] > 0 else 0
            subgradient = slope + _DEFLECTION * climb.subgradient[index]
            climb.subgradient[index], climb.direction[index] = subgradient, share * subgradient
            length += share * subgradient**2
            index += 1
    return length


@inline
def _move(limits: Limits, climb: Climb, step_size: float) -> None:
    point, total = climb.point, 0.0
    for index in range(len(point)):
        point[index] = max(point[index] + step_size * climb.direction[index], 0.0)
    for index in range(len(limits.ceiling)):
        point[index] = min(point[index], limits.ceiling[index])
        total += point[index]
    if climb.progress[0].total:
        _scale(point, climb.progress[0].total / max(total, 1.0))


@inline
def _scale(values: Floats, factor: float) -> None:
    for index in range(len(values)):
        values[index] *= factor
