"""A list of steps on rows of floats, run forwards for their values and backwards for the gradient.

The *soft minimum* of two values is their minimum, rounded off where they are within the
*temperature* of each other. It is concave and has a continuous slope.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.sequencer.compiled import Floats, Record, Records, entry_point, inline
from runway_seq.sequencer.machine_code.vectors import (
    WIDTH,
    Vector,
    any_less,
    if_less,
    load,
    places,
    prefetch,
    store,
    total,
)

Shares = NDArray[np.float32]

# What a step does to the row at `into`:
COPY = 0  # becomes the row at `source`
HOLD = 1  # becomes the one value at `source`
LOWER = 2  # becomes its soft minimum with the row that starts `shift` of a cell after `source`
WAIT = 3  # becomes, from its end, the soft minimum of each cell and the next
PAY = 4  # grows by the row at `source`, the value at `fee`, and the cost of each cell's delay

STEP = np.dtype(
    [
        *((name, np.int32) for name in ("action", "cells", "into", "source", "fee")),
        ("shift", np.float32),
        *((name, np.float64) for name in ("delay", "late_cost", "early_cost")),  # by cells
    ],
    align=True,
)
_NEGLIGIBLE = 1e-7
_STEPS_AHEAD = 24


class Tape(NamedTuple):
    """Rows are too short for a loop over cells. So each array ends with room for a vector."""

    steps: Records
    values: Floats
    slopes: Floats  # of the result, in each value
    shares: Shares  # for each soft minimum in turn, the slope in the value that was there
    flows: Floats  # [step]: for one that pays, the slope in its fee


@entry_point
def run_forwards(tape: Tape, temperature: float) -> None:
    values, used, half_inverse = tape.values, 0, 0.5 / temperature
    for index in range(len(tape.steps)):
        step = tape.steps[index]
        action, cells, into, source = step.action, step.cells, step.into, step.source
        prefetch(values, tape.steps[min(index + _STEPS_AHEAD, len(tape.steps) - 1)].into)
        if action == WAIT:
            best = values[source + cells]
            for cell in range(cells - 1, -1, -1):
                best, share = _soft_minimum(values[into + cell], best, temperature, half_inverse)
                values[into + cell], tape.shares[used + cell] = best, share
            used += cells
            continue
        cell = 0
        while cell < cells:
            old = load(values, into + cell)
            new = 0 * old + values[source] if action == HOLD else load(values, source + cell)
            if action == LOWER:
                other = new + step.shift * (load(values, source + cell + 1) - new)
                new, share = _soft_minimum(old, other, temperature, half_inverse)
                store(tape.shares, used + cell, share)
            elif action == PAY:
                late = places() + (step.delay + cell)
                cost = late * if_less(0, late, step.late_cost, -step.early_cost)
                new = old + (values[step.fee] + new + cost)
            store(values, into + cell, if_less(places(), cells - cell, new, old))
            cell += WIDTH
        used += cells * (action == LOWER)


@inline
def _soft_minimum(
    one: Vector, other: Vector, temperature: float, half_inverse: float
) -> tuple[Vector, Vector]:
    """... and its slope in `one`."""
    overlap = temperature - if_less(one, other, other - one, one - other)
    overlap = if_less(0, overlap, overlap, 0)
    minor, least = overlap * half_inverse, if_less(one, other, one, other)
    return least - 0.5 * overlap * minor, if_less(one, other, 1 - minor, minor)


@entry_point
def run_backwards(tape: Tape) -> None:
    """Hand the slopes in the results on to the values that no step writes."""
    slopes, used = tape.slopes, len(tape.shares) - WIDTH
    for index in range(len(tape.steps) - 1, -1, -1):
        step = tape.steps[index]
        action, cells, into = step.action, step.cells, step.into
        prefetch(slopes, tape.steps[max(index - _STEPS_AHEAD, 0)].into)
        used -= cells * (action in (LOWER, WAIT))
        flow, cell = 0.0, 0
        while cell < cells:
            old = load(slopes, into + cell)
            row = if_less(places(), cells - cell, old, 0)
            if any_less(_NEGLIGIBLE, row):
                if action == WAIT:
                    _hand_on_waits(tape, step, used)
                    break
                flow += _hand_on(tape, step, cell, row, used)
            elif any_less(0, row):
                store(slopes, into + cell, old - row)
            cell += WIDTH
        if action == PAY:
            tape.flows[index] = flow


@inline
def _hand_on(tape: Tape, step: Record, cell: int, row: Vector, used: int) -> float:
    """For one vector of a step's row. Returns what goes to its fee."""
    slopes, source = tape.slopes, step.source + cell
    if step.action == PAY:
        _add(slopes, source, row)
        slopes[step.fee] += total(row)
        return total(row)
    if step.action == LOWER:
        row = row * (1 - load(tape.shares, used + cell))
        if not any_less(0, row):
            return 0.0
    _add(slopes, step.into + cell, -1 * row)
    if step.action == HOLD:
        slopes[step.source] += total(row)
    elif step.shift:
        _add(slopes, source, row - step.shift * row)
        _add(slopes, source + 1, step.shift * row)
    else:
        _add(slopes, source, row)
    return 0.0


@inline
def _hand_on_waits(tape: Tape, step: Record, used: int) -> None:
    row, waiting = tape.slopes[step.into : step.into + step.cells], 0.0
    for cell in range(len(row)):
        waiting += row[cell]
        row[cell] = waiting * tape.shares[used + cell]
        waiting -= row[cell]
    tape.slopes[step.source + len(row)] += waiting


@inline
def _add(values: Floats, index: int, more: Vector) -> None:
    store(values, index, load(values, index) + more)
