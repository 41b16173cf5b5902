"""Finds a long queue's multipliers: climb the smoothed bound, then again cooler and finer.

Subgradient steps see one path at a time and need thousands of them to price a day-long queue. The
smoothed bound sees all paths near the best at once, and a few hundred of its gradients do.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Records
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.streams import MAX_CELLS, Dual
from runway_seq.sequencer.relaxation.subgradient import Multipliers, rooms
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from runway_seq.sequencer.smoothing.curvature import preconditioner
from runway_seq.sequencer.smoothing.quasi_newton import maximise
from runway_seq.sequencer.smoothing.smoothed import Smoothed


class _Stage(NamedTuple):
    temperature: float  # in what it costs a typical flight to lose one place
    cells_per_gap: int
    depth: int  # flights of one class whose bands overlap
    calls: int


_STAGES = (
    _Stage(300, 4, 25, 10),
    _Stage(100, 4, 25, 12),
    _Stage(30, 4, 25, 14),
    _Stage(10, 4, 30, 25),
    _Stage(3, 4, 35, 40),
    _Stage(1, 6, 40, 45),
    _Stage(0.5, 8, 45, 40),
    _Stage(0.3, 15, 45, 40),
    _Stage(0.1, 15, 50, 50),
    _Stage(0.1, 40, 50, 50),
    _Stage(0.03, 40, 60, 60),
    _Stage(0.03, 80, 70, 80),
    _Stage(0.01, 80, 80, 100),
    _Stage(0.003, 80, 80, 100),
)
# Multipliers that were found for part of a block are taken up again at this stage.
WARM_STAGE = 4
# No stage is hotter than this share of the mean multiplier.
_HOTTEST = 0.7
# What a hot stage leaves undone, cooler ones are very slow to mend. So it goes on for some times
# its calls while the paths land flights this much more or less than once.
_PATIENCE = 4
_FAR_OFF = 0.2
_MAX_STEPS = 3_000_000
_STEPS_PER_BAND_STRETCH = 5
_EXACT_DEPTHS = (200, 100, 50, 25)
_PASSING_BONUS = 3
# Chains take more cells than their flights alone would.
_FULL = 0.7


def can_cool(model: Model, dual: Dual) -> bool:
    """Whether the tape has room, even at the last stage."""
    stretches = dual.closed.shape[1] // int(dual.relaxed.gap.min())
    by_flight = len(model.flights) * _STAGES[-1].depth * _STEPS_PER_BAND_STRETCH
    steps = len(dual.relaxed.paths) * (stretches * model.classes * (model.classes + 2) + by_flight)
    return steps <= _MAX_STEPS and bool(model.flights["late_cost"].any())


def is_cold(multipliers: Multipliers) -> bool:
    return multipliers.stage >= len(_STAGES)


def cool(
    model: Model,
    dual: Dual,
    plan: Records,
    multipliers: Multipliers,
    steps: int,
    is_over: Callable[[], bool],
) -> Multipliers:
    """Go through the next stages, until about so many steps of a tape have been run."""
    planned = plan["time"][np.argsort(plan["flight"])]
    gap_s, unit = int(dual.relaxed.gap.min()), _cost_of_a_place(model)
    flights, windows = multipliers.flights * (dual.ceiling > 0), dual.fitted(multipliers.windows)
    hottest = _HOTTEST * flights.mean() / unit
    index = max(multipliers.stage, sum(bool(stage.temperature > hottest) for stage in _STAGES[:-4]))
    while index < len(_STAGES) and steps > 0 and not is_over():
        stage, index = _STAGES[index], index + 1
        bands = _band_ends(model, planned, stage.depth)
        smoothed = Smoothed(model, dual, bands, max(1, gap_s // stage.cells_per_gap))
        start = smoothed.point(flights, windows)
        point, calls = _climb(smoothed, start, stage, unit, planned, is_over)
        flights, windows = smoothed.multipliers(point)
        flights = np.minimum(flights, dual.ceiling)
        steps -= calls * smoothed.work
    bands = _widest_bands(model, dual, flights, planned)
    return Multipliers(flights.clip(0), windows.clip(0), bands=bands, stage=index)


def _cost_of_a_place(model: Model) -> float:
    flights = model.flights
    late, early = flights["late_cost"].astype(float), flights["early_cost"]
    may_be_early = (flights["earliest"] < flights["target"]) & (early > 0)
    rate = np.where(may_be_early, np.sqrt(late * np.minimum(early, late)), late)
    return float(rate.mean() * rooms(model).mean() * COST_SCALE)


def _climb(
    smoothed: Smoothed,
    point: Floats,
    stage: _Stage,
    unit: float,
    planned: Ints,
    is_over: Callable[[], bool],
) -> tuple[Floats, int]:
    temperature, is_free = stage.temperature * unit, smoothed.dual.ceiling > 0

    def is_enough(calls: int, gradient: Floats) -> bool:
        miscount = np.sqrt(np.mean((gradient[: len(planned)] * is_free) ** 2))
        patience = _PATIENCE if stage.temperature >= 1 and miscount > _FAR_OFF else 1
        return is_over() or calls >= patience * stage.calls

    return maximise(
        partial(smoothed, temperature=temperature),
        lambda _: preconditioner(smoothed, planned),
        point,
        temperature,
        is_enough,
    )


def _widest_bands(model: Model, dual: Dual, multipliers: Floats, planned: Ints) -> Ints:
    """For the exact tables, where strays weaken the bound: as wide as there is room for."""
    flights = model.flights
    worth_s = np.minimum(multipliers, dual.ceiling) / COST_SCALE / flights["late_cost"].clip(1e-9)
    worth_until = np.minimum(flights["target"] + worth_s, flights["latest"])
    for depth in _EXACT_DEPTHS:
        bands = _band_ends(model, planned, depth)
        cells = (np.minimum(bands, worth_until) - flights["earliest"]).sum()
        if cells < _FULL * MAX_CELLS / len(dual.relaxed.paths):
            break
    return bands


def _band_ends(model: Model, planned: Ints, depth: int) -> Ints:
    """When the plan has landed, after each flight, `depth` of its class that are no more urgent.

    One that costs much less to delay counts as several.
    """
    flights, ends = model.flights, np.full(len(planned), NEVER)
    for wake_class in range(model.classes):
        own = np.flatnonzero(flights["wake_class"] == wake_class)
        own = own[np.argsort(planned[own], kind="stable")]
        cost = flights["late_cost"][own].astype(np.float32)
        share = cost / np.maximum(cost, 1)[:, None]
        passing = np.triu(np.where(share <= 1, 1 + _PASSING_BONUS * (1 - share), 0), 1)
        last = (passing.cumsum(axis=1) < depth).sum(axis=1)
        ends[own] = np.append(planned[own], NEVER)[last]
    return ends
