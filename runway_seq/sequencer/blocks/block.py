"""A stretch of the queue that is solved as if no other flight existed, and its first search."""

from dataclasses import dataclass

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import MAX_COST, NEVER, NO_PLAN
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION
from runway_seq.sequencer.relaxation.subgradient import Multipliers
from runway_seq.sequencer.smoothing.cooling import WARM_STAGE

# The search's history and the chains of a relaxation number their flights in few bits.
MAX_BLOCK = 4096
# From this round on a block has its multipliers, and its rounds take seconds.
LATE_EFFORT = 4
_FIRST_WIDTHS = (16, 128)
_FIRST_WIDTH_IF_EARLY = 32
_MANY_COLUMNS = 200  # with more, even the narrowest of those may not end in time
_WIDE_GAP = 0.05


@dataclass(eq=False, slots=True)
class Block:
    start: int
    end: int
    cost: int  # of its own best plan; NO_PLAN if that misses a deadline
    bound: int = 0
    effort: int = 0  # rounds spent on it, each about four times as long as the last
    is_merged: bool = False
    model: Model | None = None  # its own, made once the first look has failed
    multipliers: Multipliers | None = None  # the best so far
    cooled: Multipliers | None = None  # where cooling has come to, if it has begun

    def __len__(self) -> int:
        return self.end - self.start

    @property
    def is_open(self) -> bool:
        return self.bound < self.cost

    @property
    def is_far_from_proof(self) -> bool:
        """A long queue whose multipliers have had their first rounds, and leave a wide gap."""
        is_priced = self.cooled is not None and self.effort >= LATE_EFFORT
        return is_priced and self.bound < (1 - _WIDE_GAP) * self.cost and self.cost < NO_PLAN

    def merged(self, second: "Block", cost: int) -> "Block":
        multipliers = cooled = None
        if max(self.cost, second.cost) < NO_PLAN and max(self, second, key=len).multipliers:
            halves = [
                b.multipliers.flights if b.multipliers else np.zeros(len(b)) for b in (self, second)
            ]
            cells = sum(b.multipliers.cells for b in (self, second) if b.multipliers)
            multipliers = Multipliers(np.concatenate(halves), cells=cells)
            if (longer := max(self, second, key=len).cooled) is not None:
                multipliers = cooled = multipliers._replace(
                    bands=np.concatenate([block._bands() for block in (self, second)]),
                    stage=min(longer.stage, WARM_STAGE),
                )
        effort, bound = max(self.effort, second.effort, 1) - 1, self.bound + second.bound
        return Block(self.start, second.end, cost, bound, effort, True, None, multipliers, cooled)

    def _bands(self) -> Ints:
        bands = self.cooled and self.cooled.bands
        return np.full(len(self), -NEVER) if bands is None else bands


def lands_early(flights: Records) -> Ints:
    """The seconds of early landing that the search must choose among, for each flight."""
    return np.where(flights["early_cost"] > 0, flights["target"] - flights["earliest"], 0)


def early_stride(model: Model) -> int:
    """The seconds between the early times that a quick search tries."""
    return max(1, int(model.gap.min(initial=model.longest_gap, where=model.gap > 0)) // 3)


def first_look(blocks: list[Block], model: Model, plans: Records, stop: Ints) -> None:
    """A narrow search without multipliers, on the whole queue's model. It settles most blocks."""
    work = allocate(max(map(len, blocks)), len(model.ready), max(_FIRST_WIDTHS))
    stride = early_stride(model)
    is_early = lands_early(model.flights[blocks[0].start : blocks[-1].end]).any()
    widths: tuple[int, ...] = (_FIRST_WIDTH_IF_EARLY,) if is_early else _FIRST_WIDTHS
    widths = (1, *widths) if len(model.gap) > _MANY_COLUMNS else widths
    for block in blocks:
        part = model._replace(flights=model.flights[block.start : block.end])
        plan = plans[block.start : block.end]
        for width in widths:
            cutoff = min(block.cost, MAX_COST)
            cost, bound = search(part, NO_RELAXATION, work, width, stride, cutoff, stop, plan)
            if cost < cutoff:
                plan["flight"] += block.start
                block.cost = cost
            block.bound = max(block.bound, bound if bound < cutoff else block.cost)
            if not block.is_open:
                break
        block.effort = 1
