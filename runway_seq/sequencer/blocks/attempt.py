"""One round on a block that the first look left open.

A round has tasks that can run side by side: a wider search under the multipliers so far, better
multipliers for the next round, and later a search for the bound alone. Each has a fixed amount of
work and none sees what another finds, so the result does not depend on timing.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.blocks.block import Block, lands_early
from runway_seq.sequencer.blocks.pricing import Pricing
from runway_seq.sequencer.branching.tree import MAX_BRANCHING_FLIGHTS, solve_by_branching
from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import NO_PLAN, Instance, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import Workspace, allocate, max_width
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.tables import Relaxation, whole_cost

_GREATEST_EFFORT = 16
# A search that only bounds ends soon after its widest layers, so it can be this much wider.
_PROVING_FROM = 4
_PROVING_WIDTHS = 4


class Proof(NamedTuple):
    cost: int
    bound: int
    plan: Records


class Attempt:
    """A block with no plan yet is searched without costs, which makes far more labels alike."""

    def __init__(
        self, block: Block, whole: Instance, plans: Records, pruning: Pruning, stop: Ints
    ) -> None:
        self.block, self.pruning, self.stop = block, pruning, stop
        self.instance = whole.part(block.start, block.end)
        self.has_plan = block.cost < NO_PLAN
        if block.model is None:
            wanted = self.instance if self.has_plan else self.instance.costless()
            block.model = build_model(wanted, pruning, block.cost)
        self.model = block.model
        self.stored_plan = plans[block.start : block.end]
        self.plan = self.stored_plan.copy()
        self.plan["flight"] -= block.start
        self.cutoff = self.cost = block.cost if self.has_plan else 1
        self.bound = block.bound if self.has_plan else 0
        self.proved = Proof(self.cost, self.bound, self.plan.copy())
        # Labels grow fourfold a round.
        width = 16 * 4 ** min(block.effort, _GREATEST_EFFORT)
        self.labels, self.width = len(block) * width, min(width, max_width(self.model))
        self.pricing = Pricing(
            block,
            self.model,
            self.plan.copy(),
            self.labels * pruning.multipliers,
            lambda: self.is_over,
        )

    @property
    def is_over(self) -> bool:
        return self.bound >= self.cost or bool(self.stop[0])

    def widen(self) -> None:
        if self.is_over:
            return
        relaxed, scaled_bound = self.pricing.tables()
        self.bound = max(self.bound, whole_cost(scaled_bound))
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

    def prove(self) -> None:
        """Keep only the labels that decide the bound. If none is lost, that finds the optimum."""
        width = min(_PROVING_WIDTHS * self.width, max_width(self.model))
        is_due = self.block.effort >= _PROVING_FROM and self.block.cooled is not None
        if is_due and not self.stop[0]:
            relaxed, plan = self.pricing.tables()[0], self.proved.plan
            work = allocate(len(plan), len(self.model.ready), width, only_bounds=True)
            found = search(self.model, relaxed, work, width, 1, self.cutoff, self.stop, plan)
            self.proved = Proof(*found, plan)

    def gain(self) -> int:
        """How far the block's bound has risen in this round so far."""
        bound = max(self.bound, self.proved.bound, whole_cost(self.pricing.found.bound))
        return max(0, min(bound, self.cutoff) - self.block.bound) * self.has_plan

    def finish(self) -> None:
        """Hand the results to the block. An ascent that was not needed may have been cut short."""
        block = self.block
        block.effort += 1
        block.multipliers, block.cooled = self.pricing.found, self.pricing.cooled
        self.bound = max(self.bound, self.proved.bound, whole_cost(block.multipliers.bound))
        if self.proved.cost < self.cost:
            self.cost, self.plan = self.proved.cost, self.proved.plan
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
