"""A list of steps on rows of floats, run forwards for their values and backwards for the gradient.

The *soft minimum* of two values is their minimum, rounded off where they are within the
*temperature* of each other. It is concave and has a continuous slope.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.sequencer.compiled import Floats, Record, Records, entry_point, inline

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


class Tape(NamedTuple):
    steps: Records
    values: Floats
    slopes: Floats  # of the result, in each value
    shares: Shares  # for each soft minimum in turn, the slope in the value that was there
    flows: Floats  # [step]: for one that pays, the slope in its fee


@entry_point
def run_forwards(tape: Tape, temperature: float) -> None:
    used, half_inverse = 0, 0.5 / temperature
    for index in range(len(tape.steps)):
        step = tape.steps[index]
        row, source = tape.values[step.into : step.into + step.cells], tape.values[step.source :]
        shares = tape.shares[used:]
        if step.action == LOWER:
            shift, later = step.shift, source[1:]
            for cell in range(len(row)):
                other = source[cell] + shift * (later[cell] - source[cell])
                row[cell], shares[cell] = _soft_minimum(row[cell], other, temperature, half_inverse)
            used += len(row)
        elif step.action == PAY:
            fee, delay, late, early = (
                tape.values[step.fee],
                step.delay,
                step.late_cost,
                step.early_cost,
            )
            for cell in range(len(row)):
                cells_late = delay + np.int32(cell)
                row[cell] += fee + source[cell] + cells_late * (late if cells_late > 0 else -early)
        elif step.action == WAIT:
            best = source[len(row)]
            for cell in range(len(row) - 1, -1, -1):
                best, shares[cell] = _soft_minimum(row[cell], best, temperature, half_inverse)
                row[cell] = best
            used += len(row)
        elif step.action == COPY:
            for cell in range(len(row)):
                row[cell] = source[cell]
        else:
            value = source[0]
            for cell in range(len(row)):
                row[cell] = value


@inline
def _soft_minimum(
    one: float, other: float, temperature: float, half_inverse: float
) -> tuple[float, float]:
    """... and its slope in `one`."""
    overlap = temperature - abs(other - one)
    overlap = overlap if overlap > 0 else 0.0
    minor, is_less = overlap * half_inverse, one < other
    return (one if is_less else other) - 0.5 * overlap * minor, 1 - minor if is_less else minor


@entry_point
def run_backwards(tape: Tape) -> None:
    """Hand the slopes in the results on to the values that no step writes."""
    used = len(tape.shares)
    for index in range(len(tape.steps) - 1, -1, -1):
        step = tape.steps[index]
        if step.action in (LOWER, WAIT):
            used -= step.cells
        row, busy = tape.slopes[step.into : step.into + step.cells], 0
        for cell in range(len(row)):
            busy |= row[cell] > _NEGLIGIBLE
        if busy:
            tape.flows[index] = _hand_on(step, row, tape.slopes, tape.shares[used:])
        else:
            tape.flows[index] = 0
            for cell in range(len(row)):
                row[cell] = 0


@inline
def _hand_on(step: Record, row: Floats, slopes: Floats, shares: Shares) -> float:
    source, total = slopes[step.source :], 0.0
    if step.action == LOWER:
        shift, later = step.shift, source[1:]
        for cell in range(len(row) if shift else 0):
            later[cell] += shift * row[cell] * (1 - shares[cell])
        for cell in range(len(row)):
            source[cell] += (1 - shift) * row[cell] * (1 - shares[cell])
            row[cell] *= shares[cell]
    elif step.action == WAIT:
        for cell in range(len(row)):
            total += row[cell]
            row[cell] = total * shares[cell]
            total -= row[cell]
        source[len(row)] += total
    else:
        for cell in range(len(row) if step.action != HOLD else 0):
            source[cell] += row[cell]
        for cell in range(len(row) if step.action != COPY else 0):
            total += row[cell]
        if step.action == PAY:
            slopes[step.fee] += total
            return total
        source[0] += total
        for cell in range(len(row)):
            row[cell] = 0
    return 0.0
