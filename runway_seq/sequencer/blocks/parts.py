"""Least total cost, for flights that fall into parts which seldom or never meet.

One search over two busy runways multiplies their labels, even if neither affects the other. So
each part gets a search of its own, and as with blocks their bounds add up. Parts that use separate
runways only at some hours may clash. Their blocks then become parts, and those that clash are
merged, so that only the hours which need it are searched together.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from runway_seq.sequencer.blocks.decomposition import Decomposition
from runway_seq.sequencer.blocks.interaction import clashes, groups_to_merge
from runway_seq.sequencer.blocks.joining import pushed_apart
from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import NO_PLAN, Instance, Landings, Outcome
from runway_seq.sequencer.model.prepare import build_model, by_flight, in_landing_order

# A clash waits for this many rounds on its parts, which may end it, and raise their bounds cheaply.
_PATIENCE = 2


@dataclass(eq=False)
class Part:
    flights: Ints  # under a shift limit, an unbroken stretch of each queue
    value: int = NO_PLAN  # of its own best plan
    bound: int = 0
    effort: int = -1  # the last that it was searched with
    is_whole: bool = False  # it has not yet been broken into its blocks
    search: Decomposition | None = None

    @property
    def is_open(self) -> bool:
        return self.bound < self.value


class Parts:
    """The state of one search for the least total cost. The instance is in standard form."""

    def __init__(
        self, instance: Instance, parts: list[Ints], hint: Landings | None, control: Control
    ) -> None:
        self.instance, self.control = instance, control
        self.model = build_model(instance, control.pruning)
        self.parts = [Part(flights, is_whole=True) for flights in parts]
        self.own = Landings(*np.zeros((2, len(instance)), np.int64))  # each part's best plan
        self.best, self.value = hint, NO_PLAN if hint is None else self._cost(hint)
        self.guide = hint  # keeps every rule but the deadlines
        self.bound = 0

    def solve(self, max_effort: int, note: Callable[[int, int], None]) -> Outcome:
        while self.bound < self.value:
            waiting = [part for part in self.parts if part.is_open and part.effort < max_effort]
            effort = min((part.effort for part in waiting), default=max_effort) + 1
            for part in waiting:
                if part.effort < effort and (part.is_whole or not self.control.stopped):
                    self._search(part, effort)
            groups = self._take_stock()
            note(self.value, self.bound)
            if self.control.stopped or self.bound >= self.value:
                break
            if not self._merge(groups, min(_PATIENCE, max_effort)) and not waiting:
                break
        return Outcome(self.best if self.value < NO_PLAN else None, self.value, self.bound)

    def _runways(self, part: Part) -> Ints:
        used = np.bitwise_or.reduce(self.instance.runways[part.flights])
        return np.flatnonzero(used >> np.arange(self.model.runways) & 1)

    def _search(self, part: Part, effort: int) -> None:
        flights, runways = part.flights, self._runways(part)
        if part.search is None:
            instance, hint = self.instance.stretches(flights).on_runways(runways), None
            if self.guide is not None:
                runway = np.searchsorted(runways, self.guide.runway[flights])
                hint = Landings(runway, self.guide.time_s[flights])
            part.search = Decomposition(instance, hint, self.control)
            part.search.bound = max(part.search.bound, part.bound)
        _, part.value, part.bound = part.search.solve(effort, lambda value, bound: None)
        can_improve = any(block.is_open for block in part.search.blocks)
        part.effort = effort if can_improve else NO_PLAN
        self._adopt(part, part.search.best)
        if not part.is_open and not part.is_whole:
            part.search = None

    def _adopt(self, part: Part, plan: Records) -> None:
        flights = part.flights[plan["flight"]]
        self.own.runway[flights] = self._runways(part)[plan["runway"]]
        self.own.time_s[flights] = plan["time"]

    def _cost(self, landings: Landings) -> int:
        if (landings.time_s > self.model.flights["latest"]).any():
            return NO_PLAN
        return int(self.instance.costs(landings.time_s).sum())

    def _take_stock(self) -> list[list[Part]]:
        """Update the best plan and the bound. Returns the parts, grouped with those they clash."""
        self.bound = min(max(self.bound, sum(part.bound for part in self.parts)), NO_PLAN)
        owner = np.empty(len(self.instance), np.int64)
        has_plan = np.array([part.value < NO_PLAN for part in self.parts])
        for number, part in enumerate(self.parts):
            owner[part.flights] = number
        pairs = clashes(self.instance, self.model, self.own, owner)
        if has_plan.all():
            landings = Landings(self.own.runway.copy(), self.own.time_s.copy())
            if len(pairs):
                landings = by_flight(
                    pushed_apart(self.model, in_landing_order(self.model, landings))
                )
                value = self._cost(landings) if self.instance.keeps_places(landings) else NO_PLAN
            else:
                value = sum(part.value for part in self.parts)
            if value < self.value:
                self.best, self.guide, self.value = landings, landings, value
        groups = groups_to_merge(self.instance, owner, pairs[has_plan[pairs].all(axis=1)])
        return [[self.parts[number] for number in group] for group in groups]

    def _merge(self, groups: list[list[Part]], patience: int) -> bool:
        """Break up the whole parts that clash, or else merge the others. True if any changed."""
        parts, has_changed = [], False
        for group in groups:
            if len(group) == 1 or any(p.is_open and p.effort < patience for p in group):
                parts += group
                continue
            has_changed = True
            if any(part.is_whole for part in group):
                parts += [piece for part in group for piece in self._pieces(part)]
            else:
                flights = np.sort(np.concatenate([part.flights for part in group]))
                parts.append(Part(flights, bound=sum(part.bound for part in group)))
        self.parts = parts
        return has_changed

    def _pieces(self, part: Part) -> Iterable[Part]:
        if not part.is_whole or part.search is None:
            return [part]
        self._adopt(part, part.search.plans)
        return [
            Part(part.flights[block.start : block.end], block.cost, block.bound, part.effort)
            for block in part.search.blocks
        ]
