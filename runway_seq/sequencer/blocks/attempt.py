"""One round on a block that the first look left open.

A round has two halves that can run side by side: a wider search under the multipliers so far, and
better multipliers for the next round. Each has a fixed amount of work and neither sees the other,
so the result does not depend on timing.
"""

import numpy as np

from runway_seq.sequencer.blocks.block import Block, lands_early
from runway_seq.sequencer.branching.tree import MAX_BRANCHING_FLIGHTS, solve_by_branching
from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import NO_PLAN, Instance, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import Workspace, allocate, max_width
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers, first_multipliers
from runway_seq.sequencer.relaxation.tables import Relaxation, whole_cost

# Keeping one label for one flight takes about as long as filling this many cells of a relaxation.
_CELLS_PER_LABEL = 1500
_FEWEST_STEPS = 30
_LATE_EFFORT = 4
_GREATEST_EFFORT = 16


class Attempt:
    """A block with no plan yet is searched without costs, which makes far more labels alike."""

    def __init__(
        self, block: Block, whole: Instance, plans: Records, pruning: Pruning, stop: Ints
    ) -> None:
        self.block, self.pruning, self.stop = block, pruning, stop
        self.instance = whole.part(block.start, block.end)
        self.has_plan = block.cost < NO_PLAN
        if block.model is None:
            wanted = self.instance.within(block.cost) if self.has_plan else self.instance.costless()
            block.model = build_model(wanted, pruning)
        self.model = block.model
        self.stored_plan = plans[block.start : block.end]
        self.plan = self.stored_plan.copy()
        self.plan["flight"] -= block.start
        self.cutoff = self.cost = block.cost if self.has_plan else 1
        self.bound = block.bound if self.has_plan else 0
        self.multipliers = self.next_multipliers = block.multipliers or first_multipliers(
            self.model, self.plan
        )
        self.had_multipliers = self.multipliers.bound > -NO_PLAN

        # Labels grow fourfold a round, and steps of ascent twofold while they cost about as much.
        effort = min(block.effort, _GREATEST_EFFORT)
        self.labels = len(block) * 16 * 4**effort
        self.width = min(16 * 4**effort, max_width(self.model))
        affordable = self.labels * _CELLS_PER_LABEL // (self.multipliers.cells + len(block))
        self.steps = min(40 * 2**effort, affordable) if pruning.multipliers else 0

    @property
    def is_over(self) -> bool:
        return self.bound >= self.cost or bool(self.stop[0])

    def widen(self) -> None:
        if self.is_over:
            return
        relaxed = self._relaxation()
        work = allocate(len(self.plan), len(self.model.ready), self.width)
        advance = int(lands_early(self.model.flights).max())
        if advance and self.block.effort > 1:
            stride = min(advance, self.model.longest_gap) // (2 * self.block.effort)
            self._sample_early_times(relaxed, work, stride)
        self.bound = max(self.bound, self._search(self.model, relaxed, work, self.width, 1))
        suits_branching = (
            advance and self.model.runways > 1 and len(self.plan) <= MAX_BRANCHING_FLIGHTS
        )
        if suits_branching and self.pruning.branching and not self.is_over:
            nodes = self.labels // 2
            self.cost, bound = solve_by_branching(
                self.model, self.cost, nodes, self.stop, self.plan
            )
            self.bound = max(self.bound, bound)

    def raise_bound(self) -> None:
        # Late in a proof that the search is far ahead in, more steps have stopped paying.
        lead = self.block.bound - whole_cost(self.multipliers.bound)
        if self.block.effort >= _LATE_EFFORT and 4 * lead > self.cutoff - self.block.bound:
            return
        if self.had_multipliers and not self.is_over and (ascent := self._new_ascent()):
            self.next_multipliers = self._ascend(ascent, self.steps)

    def finish(self) -> None:
        """Hand the results to the block. An ascent that was not needed may have been cut short."""
        block = self.block
        block.effort += 1
        block.multipliers = self.next_multipliers if self.had_multipliers else self.multipliers
        self.bound = max(self.bound, whole_cost(block.multipliers.bound))
        is_settled = self.bound >= self.cost
        if self.cost < self.cutoff:
            self.stored_plan[:] = self.plan
            self.stored_plan["flight"] += block.start
            time_s = self.plan["time"][np.argsort(self.plan["flight"])]
            block.cost = int(self.instance.costs(time_s).sum())
        if self.has_plan:
            block.bound = min(self.bound, block.cost)
        elif block.cost < NO_PLAN:
            block.model, block.multipliers, block.effort = None, None, 1
        elif is_settled:
            block.bound = NO_PLAN
        if not block.is_open:
            block.model = None

    def _new_ascent(self) -> Ascent | None:
        dual = build_dual(self.model) if self.steps >= _FEWEST_STEPS else None
        return dual and Ascent(self.model, dual)

    def _ascend(self, ascent: Ascent, steps: int) -> Multipliers:
        return ascent.ascend(self.multipliers, self.cutoff, steps, lambda: self.is_over)

    def _relaxation(self) -> Relaxation:
        if (ascent := self._new_ascent()) is None:
            return NO_RELAXATION
        if not self.had_multipliers:
            self.multipliers = self._ascend(ascent, self.steps // 2)
        bound = ascent.evaluate(self.multipliers).bound
        self.bound = max(self.bound, whole_cost(bound))
        return ascent.relaxed if bound > -NO_PLAN else NO_RELAXATION

    def _search(
        self, model: Model, relaxed: Relaxation, work: Workspace, width: int, stride: int
    ) -> int:
        if self.is_over:
            return 0
        cutoff, plan = self.cost, self.plan
        self.cost, bound = search(model, relaxed, work, width, stride, cutoff, self.stop, plan)
        return bound

    def _sample_early_times(self, relaxed: Relaxation, work: Workspace, stride: int) -> None:
        """A search of every second fills up with near twins. Try a few, then tune the best plan.

        Neither search sees every plan, so their bounds are not used.
        """
        before = self.cost
        if stride > 1:
            self._search(self.model, relaxed, work, self.width // 4, stride)
        if self.cost < before:
            flights = self.model.flights.copy()
            time = self.plan["time"][np.argsort(self.plan["flight"])]
            flights["earliest"] = np.maximum(flights["earliest"], time - stride)
            flights["latest"] = np.minimum(flights["latest"], time + stride)
            self._search(self.model._replace(flights=flights), relaxed, work, self.width // 4, 1)
