"""One round on a block that the first look left open.

A round has tasks that can run side by side: a wider search under the multipliers so far, better
multipliers for the next round, and later a search for the bound alone. Each has a fixed amount of
work and none sees what another finds, so the result does not depend on timing.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.blocks.block import LATE_EFFORT, Block, lands_early
from runway_seq.sequencer.blocks.pricing import Pricing
from runway_seq.sequencer.branching.nodes import Share
from runway_seq.sequencer.branching.tree import MAX_BRANCHING_FLIGHTS, solve_by_branching
from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import MAX_COST, NEVER, NO_PLAN, Instance, Pruning
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate, max_width
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.model.prepare import build_model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION
from runway_seq.sequencer.relaxation.tables import Relaxation, whole_cost

_GREATEST_EFFORT = 16
# A search that only bounds ends soon after its widest layers, so it can be this much wider.
_PROVING_WIDTHS = 4
_GAPS_PER_STRIDE = 3
# A plan on a coarse grid of early times may cost this much more than the best, and still beat it.
_TUNING_GAIN = 1.1
# The best plan is tuned again within so many strides; the second lets flights change places.
_TUNING_STRIDES = (1, 12)
# With at most so many flights on three runways or more, some dependent, branching gets most work.
_FEW_FLIGHTS = 12
_NODES_PER_LABEL = 8
_SHARES = 2
_FEWEST_NODES = 16_000  # take less time than a block's first multipliers
_CROWD_NARROWING = 16
_FIRST_WIDTH = 64


class Proof(NamedTuple):
    cost: int
    bound: int
    plan: Records

    @property
    def is_complete(self) -> bool:
        return self.bound >= self.cost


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
        self.proof = Proof(self.cost, self.bound, self.plan.copy())
        self.advance = int(lands_early(self.model.flights).max())
        self.is_late = block.effort >= LATE_EFFORT
        self.is_long = self.is_late and block.cooled is not None
        # Labels grow fourfold a round; twofold once rounds take seconds, so that less is cut short.
        effort = min(block.effort, _GREATEST_EFFORT)
        width = 16 << effort + (LATE_EFFORT if self.is_long else effort)
        self.nodes, self.shares = 0, list[Proof]()
        if self.advance and pruning.branching and _can_branch(self.model):
            self.nodes = max(len(block) * width // 2, _FEWEST_NODES)
            if _is_crowd(self.model):
                self.nodes = len(block) * width * _NODES_PER_LABEL
                self.shares = [self.proof] * _SHARES
                width = max(_FIRST_WIDTH, width // _CROWD_NARROWING)
        self.width = min(width, max_width(self.model))
        labels = len(block) * width * pruning.multipliers
        self.pricing = Pricing(block, self.model, self.plan.copy(), labels, lambda: self.is_over)

    @property
    def is_over(self) -> bool:
        is_proved = self.proof.is_complete or self.branched.is_complete
        return self.bound >= self.cost or is_proved or bool(self.stop[0])

    @property
    def branched(self) -> Proof:
        """What the shares of a crowd's tree have shown together."""
        shares = self.shares or [Proof(self.cutoff, 0, self.plan)]
        best = min(shares, key=lambda share: share.cost)
        return best._replace(bound=min(share.bound for share in shares))

    def widen(self) -> None:
        if self.nodes and not self.shares and not self.is_over:
            self.cost, bound = solve_by_branching(
                self.model, self.cost, self.nodes, self.stop, self.plan
            )
            self.bound = max(self.bound, bound)
        if self.is_over:
            return
        filled, scaled_bound = self.pricing.tables()
        relaxed = filled.relaxed if filled else NO_RELAXATION
        self.bound = max(self.bound, whole_cost(scaled_bound))
        if self.is_long:
            for guide in self.pricing.guides(filled, self.block.effort):
                self._sample(guide, relaxed)
        elif self.advance and self.block.effort > 1:
            self._sample(relaxed, relaxed)
        if not (self.is_long or (self.advance and self.is_late)):
            self.bound = max(self.bound, self._search(self.model, relaxed, self.width))

    def branch(self, number: int) -> None:
        """Search one share of a crowd's tree."""
        plan, share = self.proof.plan.copy(), Share(number, len(self.shares))
        cost, bound = solve_by_branching(
            self.model, self.cutoff, self.nodes, self.stop, plan, share, is_crowd=True
        )
        self.shares[number] = Proof(cost, bound, plan)

    def prove(self) -> None:
        """Keep only the labels that decide the bound. If none is lost, that finds the optimum."""
        if not (self.is_long or (self.is_late and self.advance)) or self.stop[0]:
            return
        if self.branched.is_complete:
            return
        width = _PROVING_WIDTHS * self.width if self.is_long else self.width
        width, plan = min(width, max_width(self.model)), self.proof.plan.copy()
        work = allocate(len(plan), len(self.model.ready), width, only_bounds=True)
        filled, stride = self.pricing.tables()[0], NEVER
        relaxed = filled.relaxed if filled else NO_RELAXATION
        while (finer := self._proving_stride()) <= stride // 2 and not self.stop[0]:
            stride = finer
            cost, bound = search(
                self.model, relaxed, work, width, stride, self.cutoff, self.stop, plan
            )
            found = Proof(cost, bound, plan) if stride == 1 else self.proof
            self.proof = found._replace(bound=max(bound, self.proof.bound))
            if bound < cost or self.proof.is_complete:
                break

    def _proving_stride(self) -> int:
        """The longest that gives away only a share of the gap, should every flight be early."""
        flights = self.model.flights
        rate = int(flights["early_cost"][lands_early(flights) > 0].sum())
        if not rate or self.model.is_layered:
            return 1
        return 1 + (self.proof.cost - self.proof.bound) // (_GAPS_PER_STRIDE * rate)

    def gain(self) -> int:
        """How far the block's bound has risen in this round so far."""
        bound = max(self.bound, self.proof.bound, whole_cost(self.pricing.found.bound))
        return max(0, min(bound, self.cutoff) - self.block.bound) * self.has_plan

    def finish(self) -> None:
        """Hand the results to the block. An ascent that was not needed may have been cut short."""
        block = self.block
        block.effort += 1
        block.multipliers, block.cooled = self.pricing.found, self.pricing.cooled
        self.bound = max(self.bound, whole_cost(block.multipliers.bound))
        # A complete proof may have cut those before it short, so their plans cannot count.
        for proof in (self.proof, self.branched):
            self.bound = max(self.bound, proof.bound)
            if proof.cost < self.cost or proof.is_complete:
                self.cost, self.plan = proof.cost, proof.plan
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

    def _search(self, model: Model, relaxed: Relaxation, width: int) -> int:
        if self.is_over:
            return 0
        work, cutoff = allocate(len(self.plan), len(model.ready), width), self.cost
        self.cost, bound = search(model, relaxed, work, width, 1, cutoff, self.stop, self.plan)
        return bound

    def _sample(self, guide: Relaxation, relaxed: Relaxation) -> None:
        """A narrow search for plans alone.

        One of every early second would fill up with near twins. So it tries a few, and the best
        plan is then tuned.
        """
        if self.is_over:
            return
        stride = max(2, min(self.advance, self.model.longest_gap) // (2 * self.block.effort))
        width = max(1, self.width // 4)
        plan, work = self.plan.copy(), allocate(len(self.plan), len(self.model.ready), width)
        cutoff = min(int(self.cost * _TUNING_GAIN), MAX_COST) if self.is_late else self.cost
        cost, _ = search(self.model, guide, work, width, stride, cutoff, self.stop, plan)
        if cost < self.cost:
            self.cost, self.plan = cost, plan
        if self.advance and cost < cutoff:
            self._tune(plan, relaxed, width, stride)
        for reach in _TUNING_STRIDES if self.advance and self.is_late else ():
            self._tune(self.plan, relaxed, width, reach * stride)

    def _tune(self, plan: Records, relaxed: Relaxation, width: int, reach: int) -> None:
        """Search every second within reach of a plan's times."""
        flights, time = self.model.flights.copy(), plan["time"][np.argsort(plan["flight"])]
        flights["earliest"] = np.maximum(flights["earliest"], time - reach)
        flights["latest"] = np.minimum(flights["latest"], time + reach)
        self._search(self.model._replace(flights=flights), relaxed, width)


def tasks_in_order(attempts: list[Attempt]) -> list[Callable[[], None]]:
    """The longest first. As a rule that is the search, which may also make the others needless."""
    cooling = [a for a in attempts if a.is_long and a.block.effort == LATE_EFFORT]
    tasks = [a.pricing.improve for a in cooling]
    tasks += [partial(a.branch, number) for a in attempts for number in range(len(a.shares))]
    tasks += [a.widen for a in attempts]
    tasks += [a.prove for a in attempts]
    return tasks + [a.pricing.improve for a in attempts if a not in cooling and not a.shares]


def _can_branch(model: Model) -> bool:
    is_small = len(model.flights) <= MAX_BRANCHING_FLIGHTS
    return is_small and model.runways > 1 and not model.timetable.holes


def _is_crowd(model: Model) -> bool:
    across = model.gap.reshape(model.runways, model.classes, model.runways, -1).any(axis=(1, 3))
    return (
        len(model.flights) <= _FEW_FLIGHTS and model.runways > 2 and bool(np.triu(across, 1).any())
    )
