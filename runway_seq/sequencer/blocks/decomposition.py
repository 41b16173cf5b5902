"""Least total cost, block by block.

Dropping flights never makes a plan invalid, so the blocks' bounds add up to a bound on the whole.
Where the blocks' best plans also fit together, they are optimal; blocks that clash are merged.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from runway_seq.sequencer.blocks.attempt import Attempt, tasks_in_order
from runway_seq.sequencer.blocks.block import MAX_BLOCK, Block, first_look
from runway_seq.sequencer.blocks.coarsening import coarse_copy
from runway_seq.sequencer.blocks.joining import find_cuts, join, land_in_order
from runway_seq.sequencer.blocks.windows import Windows
from runway_seq.sequencer.blocks.workload import least_cost_of_queue
from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import NO_PLAN, Instance, Landings, Outcome
from runway_seq.sequencer.model.arrays import LANDING
from runway_seq.sequencer.model.prepare import build_model, by_flight, in_landing_order

_FLIGHTS_PER_TASK = 2000
# A round this late, on so few blocks, reports its bound after each task.
_REPORTED_FROM, _MOST_REPORTED = 3, 50


class Decomposition:
    """The state of one search for the least total cost. The instance is in standard form."""

    def __init__(
        self, instance: Instance, hint: Landings | None, control: Control, is_copy: bool = False
    ) -> None:
        self.instance, self.control = instance, control
        self.coarsens = control.pruning.coarsening and not is_copy
        self.model = build_model(instance, control.pruning)
        self.ready = np.empty_like(self.model.ready)
        self.plans = self._first_plan(hint)  # each block's own best plan, side by side
        self.best, self.value = self.plans.copy(), self._costs(self.plans, [0, len(instance)])[0]
        self.bound = least_cost_of_queue(instance)
        self.overlong: list[int] = []  # the edges of the queues that are too long for a block
        self.blocks = self._cut(0, len(instance))
        self.copies: dict[Block, Decomposition | None] = {}
        self.windows = None
        if self.overlong:
            span = slice(self.overlong[0], self.overlong[-1])
            self.windows = Windows(instance, self.model, self.best, span, control)

    def solve(self, max_effort: int, note: Callable[[int, int], None]) -> Outcome:
        while self.bound < self.value and not self.control.stopped:
            note(self.value, self.bound)
            waiting = [b for b in self.blocks if b.is_open and b.effort <= max_effort]
            if self.windows and self.windows.improve(min((b.effort for b in waiting), default=0)):
                self._adopt(self.windows.plan)
                note(self.value, self.bound)
            self._work_on(waiting, note)
            if not self._take_stock() and not waiting:
                break
        note(self.value, self.bound)
        return Outcome(
            by_flight(self.best) if self.value < NO_PLAN else None, self.value, self.bound
        )

    def _first_plan(self, hint: Landings | None) -> Records:
        if hint is not None:
            return in_landing_order(self.model, hint)
        plan = np.zeros(len(self.instance), LANDING)
        land_in_order(self.model, plan, self.ready)
        return plan

    def _costs(self, plan: Records, edges: list[int]) -> list[int]:
        """The cost of the plan between each two edges, which cut it into whole blocks."""
        time_s = np.empty(len(plan), np.int64)
        time_s[plan["flight"] - edges[0]] = plan["time"]
        part, starts = self.instance.part(edges[0], edges[-1]), np.array(edges[:-1]) - edges[0]
        # The model's deadlines include its horizon, beyond which it knows no closure.
        latest_s = self.model.flights["latest"][edges[0] : edges[-1]]
        is_late = np.logical_or.reduceat(time_s > latest_s, starts)
        costs = np.add.reduceat(part.costs(time_s), starts)
        return list(np.where(is_late, NO_PLAN, costs).tolist())

    def _cut(self, start: int, end: int) -> list[Block]:
        """Blocks for a stretch of the queue, cut where its plan has slack."""
        plan, is_cut = self.plans[start:end].copy(), np.zeros(end - start, np.int64)
        plan["flight"] -= start
        if self.control.pruning.blocks:
            part = self.model._replace(flights=self.model.flights[start:end])
            find_cuts(part, plan, self.ready, is_cut)
        is_cut[0] = True
        edges: list[int] = []
        for first, last in pairwise([*(np.flatnonzero(is_cut) + start).tolist(), end]):
            edges += range(first, last, MAX_BLOCK if last - first <= MAX_BLOCK else MAX_BLOCK // 4)
            self.overlong += [first, last] * (last - first > MAX_BLOCK)
        edges.append(end)
        self._sort_into_blocks(self.plans[start:end], edges)
        costs = self._costs(self.plans[start:end], edges)
        return [Block(*span, cost) for span, cost in zip(pairwise(edges), costs, strict=True)]

    @staticmethod
    def _sort_into_blocks(plan: Records, edges: list[int]) -> None:
        plan[:] = plan[np.argsort(np.searchsorted(edges, plan["flight"], "right"), kind="stable")]

    def _work_on(self, waiting: list[Block], note: Callable[[int, int], None]) -> None:
        """Every block gets a fixed amount of work, so the outcome does not depend on timing."""
        if fresh := [block for block in waiting if block.effort == 0]:
            batches: dict[int, list[Block]] = {}
            for block in fresh:
                batches.setdefault(block.start // _FLIGHTS_PER_TASK, []).append(block)
            look = partial(first_look, model=self.model, stop=self.control.stop, plans=self.plans)
            self.control.run_all(partial(look, batch) for batch in batches.values())
            self._cut_again(set(fresh))
            return
        least = min((block.effort for block in waiting), default=0)
        due = sorted((block for block in waiting if block.effort == least), key=len, reverse=True)
        pruning, stop = self.control.pruning, self.control.stop
        for block in due:
            if self.coarsens and block.is_far_from_proof and not stop[0]:
                self._consult_copy(block, note)
        attempts = [
            Attempt(block, self.instance, self.plans, pruning, stop)
            for block in due
            if block.is_open and not stop[0]
        ]
        before = sum(block.bound for block in self.blocks)

        def run(task: Callable[[], None]) -> None:
            task()
            if least >= _REPORTED_FROM and len(attempts) <= _MOST_REPORTED:
                note(self.value, max(self.bound, before + sum(a.gain() for a in attempts)))

        self.control.run_all(partial(run, task) for task in tasks_in_order(attempts))
        for attempt in attempts:
            attempt.finish()
        self.copies = {b: self.copies[b] for b in self.blocks if b.is_open and b in self.copies}

    def _consult_copy(self, block: Block, note: Callable[[int, int], None]) -> None:
        """Give the block's coarse copy as many rounds, for as long as it could raise the bound."""
        if block not in self.copies:
            part = self.instance.part(block.start, block.end)
            plan = by_flight(self.plans[block.start : block.end])
            coarse = coarse_copy(part, plan, block.cost - block.bound)
            self.copies[block] = (
                None if coarse is None else Decomposition(coarse, plan, self.control, is_copy=True)
            )
        if (copy := self.copies[block]) and copy.value > block.bound:
            others = sum(other.bound for other in self.blocks) - block.bound
            copy.solve(block.effort, lambda _, own: note(self.value, max(self.bound, others + own)))
            block.bound = max(block.bound, copy.bound)

    def _cut_again(self, fresh: set[Block]) -> None:
        """A better plan has more slack. Merged blocks stay whole, or this might never end."""
        blocks = []
        for block in self.blocks:
            parts = [block]
            if block in fresh and block.is_open and block.cost < NO_PLAN and not block.is_merged:
                parts = self._cut(block.start, block.end)
            blocks += parts if len(parts) > 1 else [block]
        self.blocks = blocks

    def _take_stock(self) -> bool:
        """Update the best plan and the bound, and merge blocks that clash. True if any did."""
        self.bound = min(max(self.bound, sum(block.bound for block in self.blocks)), NO_PLAN)
        edges = [block.start for block in self.blocks] + [len(self.instance)]
        joined, clashes = np.empty_like(self.plans), np.zeros(len(self.blocks), np.int64)
        join(self.model, self.plans, np.array(edges, np.int64), self.ready, joined, clashes)
        self._adopt(joined)
        return self.bound < self.value and self._merge(clashes, joined)

    def _adopt(self, plan: Records) -> None:
        value = self._costs(plan, [0, len(plan)])[0]
        if value < self.value:
            self.best, self.value = plan.copy(), value

    def _merge(self, clashes: Ints, joined: Records) -> bool:
        groups = [[self.blocks[0]]]
        for index, (before, block) in enumerate(pairwise(self.blocks), 1):
            # A clash that an earlier one, or a block without a plan, may have caused can wait.
            have_plans = max(before.cost, block.cost) < NO_PLAN
            is_own = clashes[index] and not clashes[index - 1] and have_plans
            if is_own and len(before) + len(block) <= MAX_BLOCK:
                groups[-1].append(block)
            else:
                groups.append([block])
        if len(groups) == len(self.blocks):
            return False
        incumbent = self.best.copy()
        self._sort_into_blocks(incumbent, [group[0].start for group in groups])
        self.blocks = [
            self._merged(*group, joined, incumbent) if group[1:] else group[0] for group in groups
        ]
        return True

    def _merged(self, first: Block, second: Block, *plans: Records) -> Block:
        start, end = first.start, second.end
        cost, index = min(
            (self._costs(plan[start:end], [start, end])[0], i) for i, plan in enumerate(plans)
        )
        self.plans[start:end] = plans[index][start:end]
        return first.merged(second, cost)
