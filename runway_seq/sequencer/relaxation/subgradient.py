"""Finds good multipliers by subgradient ascent.

A flight's multiplier rises if the best paths skip it, and falls if they repeat it. Any multipliers
give a true bound, so nothing here can make a proof wrong, only slower.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Records
from runway_seq.sequencer.instance import NEVER, NO_PLAN
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.paths import allocate_starts, fill_tables
from runway_seq.sequencer.relaxation.streams import Dual
from runway_seq.sequencer.relaxation.tables import COST_SCALE

_DEFLECTION = 0.8
_STEPS_BEFORE_DECAY = 10
_STEP_FACTOR_DECAY = 0.7
_COSTLESS_SCALE = 1000
# Multipliers in a queue must rise together, which single steps are slow to find.
_SMOOTHING_RADIUS = 25
_SMOOTHING_WEIGHT = 5
_SMOOTHING_WINDOW = np.bartlett(2 * _SMOOTHING_RADIUS + 1) / _SMOOTHING_RADIUS


class Multipliers(NamedTuple):
    """In scaled costs."""

    flights: Floats
    windows: Floats | None = None  # [stagger, time at which the window ends]
    bound: int = -NO_PLAN
    step_factor: float = 1.0
    cells: int = 0
    bands: Ints | None = None  # when each ends
    stage: int = 0  # how far `cooling` has come


def rooms(model: Model) -> Floats:
    """For each flight, the runway time that one more of its class takes in a random order."""
    gap, wake_class = model.gap[: model.classes, : model.classes], model.flights["wake_class"]
    share = np.bincount(wake_class, minlength=model.classes) / len(wake_class)
    by_class = np.maximum(gap @ share + share @ gap - share @ gap @ share, max(1, gap.min()))
    room: Floats = by_class[wake_class]
    return room


def first_multipliers(model: Model, plan: Records) -> Multipliers:
    """Each flight's cost, plus the most that a later flight would pay for its slot."""
    flights, times = model.flights[plan["flight"]], plan["time"]
    earliest, target, early, late = (
        flights[name].copy() for name in ("earliest", "target", "early_cost", "late_cost")
    )
    room = rooms(model)[plan["flight"]]
    if not late.any() and not early.any():
        return _with_cells(model, room[np.argsort(plan["flight"])] * _COSTLESS_SCALE)
    multipliers = np.zeros(len(plan))
    for place in reversed(range(len(plan))):
        delay = times[place] - target[place:]
        costs = np.maximum(delay * late[place:], -delay * early[place:])
        slot_values = (multipliers[place:] - costs) / room[place:]
        best_slot_value = slot_values.max(initial=0, where=earliest[place:] <= times[place])
        multipliers[place] = costs[0] + room[place] * best_slot_value
    return _with_cells(model, multipliers[np.argsort(plan["flight"])] * COST_SCALE)


def _with_cells(model: Model, multipliers: Floats) -> Multipliers:
    """With an estimate of the cells that one pass under these multipliers fills."""
    flights = model.flights
    worth = np.where(
        flights["late_cost"] > 0,
        multipliers / COST_SCALE / np.maximum(flights["late_cost"], 1),
        np.inf,
    )
    until = np.minimum(flights["latest"], flights["target"] + worth)
    by_class = (until.max() - flights["earliest"].min()) * model.classes**2 / 4
    return Multipliers(multipliers, cells=int((until - flights["target"]).sum() + by_class))


class Ascent:
    """A block's relaxation, and the multipliers that its tables are filled for."""

    def __init__(self, model: Model, dual: Dual) -> None:
        self.model, self.dual, self.relaxed = model, dual, dual.relaxed
        self.starts = allocate_starts(self.relaxed)
        self.landed = np.zeros(len(model.flights), np.int64)
        self.busy = np.zeros_like(self.relaxed.penalty)
        self._multipliers, self._bands = (
            self.relaxed.terms[k] for k in ("multiplier", "band_until")
        )

    def evaluate(self, multipliers: Multipliers) -> Multipliers:
        """Fill the tables. The bound is -NO_PLAN if the multipliers are too high to have room."""
        relaxed, dual = self.relaxed, self.dual
        self._multipliers[:] = np.minimum(multipliers.flights, dual.ceiling)
        if multipliers.bands is not None and relaxed.strays.size:
            least = self.model.flights["target"] + relaxed.gap.min()
            self._bands[:] = np.maximum(multipliers.bands, least)
        else:
            self._bands.fill(NEVER)
        self.landed.fill(0)
        if dual.staggers:
            self.busy[:] = 0
            self._set_penalties(self.dual.fitted(multipliers.windows))
        bound, cells = fill_tables(self.model, relaxed, self.starts, self.landed, self.busy)
        flights, windows, _, step_factor, _, bands, stage = multipliers
        return Multipliers(flights, windows, bound, step_factor, cells, bands, stage)

    def _set_penalties(self, windows: Floats) -> None:
        relaxed = self.relaxed
        relaxed.penalty[:] = self.dual.closed
        for stagger, window_multipliers, window_sums in zip(
            self.dual.staggers, windows, relaxed.window_sums, strict=True
        ):
            whole = np.minimum(
                window_multipliers, self.dual.ceiling.max() / stagger.seconds
            ).astype(np.int64)
            np.cumsum(whole[::-1], out=window_sums[::-1])
            penalty = window_sums.copy()
            penalty[: -stagger.seconds] -= window_sums[stagger.seconds :]
            relaxed.penalty[stagger.kinds] += penalty

    def _window_subgradient(self, windows: Floats) -> Floats:
        """The landings too many in each window, where its multiplier can move."""
        window_subgradient = np.empty(windows.shape)
        for stagger, row in zip(self.dual.staggers, window_subgradient, strict=True):
            so_far = np.cumsum(self.busy[stagger.kinds].sum(axis=0))
            row[:] = so_far - 1
            row[stagger.seconds :] -= so_far[: -stagger.seconds]
        window_subgradient[(windows == 0) & (window_subgradient < 0)] = 0
        return window_subgradient

    def ascend(
        self, multipliers: Multipliers, goal: int, steps: int, is_over: Callable[[], bool]
    ) -> Multipliers:
        """Deflected subgradient ascent, with Polyak's step toward the cost `goal`."""
        flights, windows, step_factor = (
            multipliers.flights,
            self.dual.fitted(multipliers.windows),
            multipliers.step_factor,
        )
        best, failures = multipliers._replace(bound=-NO_PLAN), 0
        subgradient, window_subgradient = np.zeros(len(flights)), np.zeros(windows.shape)
        # A landing falls in as many windows as its stagger has seconds.
        window_scale = np.array([1 / stagger.seconds for stagger in self.dual.staggers]).reshape(
            -1, 1
        )
        # Without costs only proportions count, and any bound above 0 is a refutation.
        is_costless = not (
            self.model.flights["late_cost"].any() or self.model.flights["early_cost"].any()
        )
        total = flights.sum()
        aim = total / 200 if is_costless else goal * COST_SCALE
        for _ in range(steps):
            trial = self.evaluate(Multipliers(flights, windows))
            if trial.bound > best.bound:
                best, failures = trial, 0
            elif (failures := failures + 1) == _STEPS_BEFORE_DECAY:
                step_factor, failures = step_factor * _STEP_FACTOR_DECAY, 0
            if is_over() or trial.bound > (goal - 1) * COST_SCALE:
                break
            if trial.bound == -NO_PLAN:
                flights = flights / 2
                continue
            subgradient = 1 - self.landed + _DEFLECTION * subgradient
            direction = subgradient + _SMOOTHING_WEIGHT * _local_mean(subgradient)
            length = subgradient @ direction
            if self.dual.staggers:
                window_subgradient = (
                    self._window_subgradient(windows) + _DEFLECTION * window_subgradient
                )
                length += (window_subgradient**2 * window_scale).sum()
            step_size = step_factor * (aim - trial.bound) / max(float(length), 1.0)
            flights = np.minimum(np.maximum(flights + step_size * direction, 0), self.dual.ceiling)
            if self.dual.staggers:
                windows = np.maximum(windows + step_size * window_scale * window_subgradient, 0)
            if is_costless:
                factor = total / max(float(flights.sum()), 1)
                flights, windows = flights * factor, windows * factor
        return best._replace(step_factor=min(1.0, 2 * step_factor))


def _local_mean(values: Floats) -> Floats:
    return np.correlate(values, _SMOOTHING_WINDOW, "full")[_SMOOTHING_RADIUS:-_SMOOTHING_RADIUS]
