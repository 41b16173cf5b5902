"""Writes the recursion of `relaxation.paths` on a tape, on a grid of times and within the bands.

Gaps keep their true length: one that ends between two cells reads a blend of both. There are no
strays: each ties multipliers hours apart together, and the climb then takes far longer.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Records, entry_point, inline, subroutine
from runway_seq.sequencer.smoothing.tape import COPY, HOLD, LOWER, PAY, WAIT

# Times are cells of the grid, costs are for each cell, and a row holds cell c at `row + c`.
BAND = np.dtype(
    [
        *((name, np.int64) for name in ("flight", "row", "first", "last")),
        ("chain", np.int64),
        ("passed_until", np.int64),  # before this, it may follow a flight behind it in its chain
        *((name, np.float64) for name in ("target", "late_cost", "early_cost")),
    ],
    align=True,
)
WAKE_CLASS = np.dtype(
    [
        *((name, np.int64) for name in ("begin", "end")),  # of its bands
        ("best", np.int64),  # row: the best path that starts in the class
        ("afar", np.int64),  # one value: the best path from a flight whose band is yet to come
    ],
    align=True,
)


class Grid(NamedTuple):
    """Where everything is among a tape's values. Value j is minus the multiplier of flight j."""

    bands: Records  # by class, chain and turn
    classes: Records
    stretch: int  # cells, and no gap is shorter
    reach: int  # cells, and every gap is shorter
    waits: bool  # whether waiting can pay even after a target
    gap: Floats  # [epoch, leader's class, follower's class]
    admits: Ints  # [epoch, class]
    epoch: Ints  # [kind, stretch]
    is_served: Ints  # [kind, band]
    penalty: Ints  # [kind, class]: its row
    streams: Ints  # [stream, its kind or the value that takes its best path]
    ready: Ints  # [stream, class]
    zeros: int  # a row that stays as it is
    scratch: int  # a row
    listed: Ints  # scratch, for bands


class Recorder(NamedTuple):
    """Steps beyond its room are only counted."""

    steps: Records
    counts: Ints  # of steps, and of soft minima


@entry_point
def record(grid: Grid, out: Recorder) -> None:
    for kind in range(len(grid.epoch)):
        for wake_class in range(len(grid.classes)):
            _add(out, COPY, 1, grid.classes[wake_class].afar, grid.zeros, 0.0)
        for stretch in range(grid.epoch.shape[1] - 1, -1, -1):
            for wake_class in range(len(grid.classes)):
                _record_class(grid, out, kind, stretch, wake_class)
        for stream in range(len(grid.streams)):
            if grid.streams[stream, 0] == kind:
                _add(out, COPY, 1, grid.streams[stream, 1], grid.zeros, 0.0)
                for wake_class in range(len(grid.classes)):
                    start = grid.classes[wake_class].best + grid.ready[stream, wake_class]
                    _add(out, LOWER, 1, grid.streams[stream, 1], start, 0.0)


@subroutine
def _add(out: Recorder, action: int, cells: int, into: int, source: int, shift: float) -> None:
    if cells > 0:
        step = out.steps[min(out.counts[0], len(out.steps) - 1)]
        step.action, step.cells, step.into = action, cells, into
        step.source, step.shift = source + int(shift), shift - int(shift)
        out.counts[0] += 1
        out.counts[1] += cells * (action in (LOWER, WAIT))


@inline
def _record_class(grid: Grid, out: Recorder, kind: int, stretch: int, wake_class: int) -> None:
    own, cells, begin = grid.classes[wake_class], grid.stretch, stretch * grid.stretch
    count = 0
    for index in range(own.begin, own.end):
        band = grid.bands[index]
        if grid.is_served[kind, index] and band.last >= begin:
            if band.first < begin + cells + grid.reach:
                grid.listed[count] = index
                count += 1
            elif band.first < begin + 2 * cells + grid.reach:
                _add(out, LOWER, 1, own.afar, band.row + band.first, 0.0)
    _add(out, HOLD, cells, own.best + begin, own.afar, 0.0)
    if count == 0:
        return
    epoch = grid.epoch[kind, stretch]
    gap, admits = grid.gap[epoch, wake_class], grid.admits[epoch, wake_class]
    _add(out, HOLD, cells, grid.scratch, own.afar, 0.0)
    for follower in range(len(gap)):
        if follower != wake_class:
            best = grid.classes[follower].best + begin
            _add(out, LOWER, cells, grid.scratch, best, gap[follower])
    _record_flights_ahead(grid, out, begin, count, gap[wake_class])
    penalty = grid.penalty[kind, wake_class] if admits else -1
    _record_landings(grid, out, begin, count, gap[wake_class], own.best, penalty)


@inline
def _record_flights_ahead(grid: Grid, out: Recorder, begin: int, count: int, gap: float) -> None:
    """Start each band's cells from the scratch row and the earlier bands that may follow it."""
    chain_from = 0
    for entry in range(count):
        band = grid.bands[grid.listed[entry]]
        while grid.bands[grid.listed[chain_from]].chain != band.chain:
            row = grid.bands[grid.listed[chain_from]].row + begin
            _add(out, LOWER, grid.stretch, grid.scratch, row, gap)
            chain_from += 1
        low, high = max(begin, band.first), min(begin + grid.stretch, band.last + 1)
        _add(out, COPY, high - low, band.row + low, grid.scratch + low - begin, 0.0)
        passed = min(grid.stretch, band.passed_until - begin)
        _add(out, LOWER, passed, grid.scratch, band.row + begin, gap)


@inline
def _record_landings(
    grid: Grid, out: Recorder, begin: int, count: int, gap: float, best: int, penalty: int
) -> None:
    """From the last band to the first, with the later ones gathered in the scratch row.

    `best` and `penalty` are the class's rows; it has no penalty where it is not admitted.
    """
    end = begin + grid.stretch
    _add(out, COPY, grid.stretch, grid.scratch, grid.zeros, 0.0)
    for entry in range(count - 1, -1, -1):
        band = grid.bands[grid.listed[entry]]
        high = min(end, band.last + 1)
        low = min(max(begin, band.first), high) if penalty >= 0 else high
        if low < high:
            _add(out, LOWER, high - low, band.row + low, grid.scratch + low - begin, 0.0)
            _add(out, PAY, high - low, band.row + low, penalty + low, 0.0)
            step = out.steps[min(out.counts[0], len(out.steps)) - 1]
            step.fee, step.delay = band.flight, low - band.target
            step.late_cost, step.early_cost = band.late_cost, band.early_cost
            if grid.waits or (low < band.target and band.early_cost > 0):
                _add(out, WAIT, high - low, band.row + low, band.row + low, 0.0)
        _add(out, HOLD, low - begin, band.row + begin, band.row + low, 0.0)
        _add(out, LOWER, high - begin, best + begin, band.row + begin, 0.0)
        _add(out, LOWER, grid.stretch * (entry > 0), grid.scratch, band.row + begin, gap)
