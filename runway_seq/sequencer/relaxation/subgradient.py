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
from runway_seq.sequencer.relaxation.paths import allocate_starts
from runway_seq.sequencer.relaxation.steps import PROGRESS, Climb, Limits, take_steps
from runway_seq.sequencer.relaxation.streams import Dual
from runway_seq.sequencer.relaxation.tables import COST_SCALE

_COSTLESS_SCALE = 1000
_CELLS_BETWEEN_POLLS = 1_000_000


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
        seconds = np.array([stagger.seconds for stagger in dual.staggers], np.int64)
        binds = np.zeros((len(seconds), len(dual.closed)), np.int64)
        for row, stagger in zip(binds, dual.staggers, strict=True):
            row[stagger.kinds] = 1
        self.limits = Limits(
            dual.ceiling, dual.closed, seconds, binds, dual.ceiling.max() / seconds
        )

    def evaluate(self, multipliers: Multipliers) -> Multipliers:
        """Fill the tables. The bound is -NO_PLAN if the multipliers are too high to have room."""
        climb = self._start(multipliers)
        progress = climb.progress[0]
        progress["enough"] = progress["bound"] = -NO_PLAN - 1
        take_steps(self.model, self.relaxed, self.starts, self.limits, climb, 1)
        return multipliers._replace(bound=int(progress["bound"]), cells=int(progress["cells"]))

    def ascend(
        self, multipliers: Multipliers, goal: int, steps: int, is_over: Callable[[], bool]
    ) -> Multipliers:
        """Take so many steps toward the cost `goal`, and return the best multipliers on the way."""
        flights, climb = self.model.flights, self._start(multipliers._replace(bands=None))
        progress = climb.progress[0]
        progress["enough"], progress["aim"] = (goal - 1) * COST_SCALE, goal * COST_SCALE
        progress["bound"], progress["step_factor"] = -NO_PLAN, multipliers.step_factor
        if not (flights["late_cost"].any() or flights["early_cost"].any()):
            # Without costs only proportions count, and any bound above 0 is a refutation.
            progress["total"] = multipliers.flights.sum()
            progress["aim"] = progress["total"] / 200
        while steps > 0:
            cells = max(multipliers.cells, int(progress["cells"])) + climb.busy.size
            some = min(steps, 1 + _CELLS_BETWEEN_POLLS // cells)
            is_enough = take_steps(self.model, self.relaxed, self.starts, self.limits, climb, some)
            steps = 0 if is_enough or is_over() else steps - some
        step_factor = min(1.0, 2 * float(progress["step_factor"]))
        if progress["bound"] == -NO_PLAN:
            return multipliers._replace(bound=-NO_PLAN, step_factor=step_factor)
        own, windows = np.split(climb.best, [len(flights)])
        windows = windows.reshape(self.relaxed.window_sums.shape)
        return Multipliers(
            own, windows, int(progress["bound"]), step_factor, int(progress["cells"])
        )

    def _start(self, multipliers: Multipliers) -> Climb:
        relaxed = self.relaxed
        if multipliers.bands is not None and relaxed.strays.size:
            least = self.model.flights["target"] + relaxed.gap.min()
            relaxed.terms["band_until"] = np.maximum(multipliers.bands, least)
        else:
            relaxed.terms["band_until"] = NEVER
        point = np.append(multipliers.flights, self.dual.fitted(multipliers.windows))
        best, subgradient, direction = np.zeros((3, len(point)))
        busy = np.zeros(relaxed.penalty.shape, np.int64)
        return Climb(np.zeros(1, PROGRESS), point, best, subgradient, direction, self.landed, busy)
