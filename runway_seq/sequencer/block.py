"""One stretch of the queue, solved as if no other flight existed."""

from dataclasses import dataclass, field, replace
from threading import local

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import MAX_COST, NO_PLAN, Instance, Pruning
from runway_seq.sequencer.model import LANDING, Model
from runway_seq.sequencer.prepare import build_model
from runway_seq.sequencer.prices import Prices, ascend
from runway_seq.sequencer.relaxation import PRICE_SCALE, Relaxation, evaluate
from runway_seq.sequencer.search import search
from runway_seq.sequencer.streams import NO_RELAXATION, build_relaxation
from runway_seq.sequencer.workspace import Workspace, allocate, max_width

MAX_BLOCK = 4096
QUICK_WIDTHS = (16, 256)
import os
TRACE=os.environ.get("TRACE")

@dataclass(eq=False, slots=True)
class Block:
    start: int
    end: int
    cost: int  # of its own best plan; NO_PLAN if that misses a deadline
    bound: int = 0
    effort: int = 0  # rounds spent on it, each about four times the last
    prices: Prices | None = None
    is_merged: bool = False

    @property
    def is_open(self) -> bool:
        return self.bound < self.cost

    def __len__(self) -> int:
        return self.end - self.start

    def merged(self, second: "Block", cost: int) -> "Block":
        prices = None
        if self.prices or second.prices:
            values = [b.prices.values if b.prices else np.zeros(len(b)) for b in (self, second)]
            prices = Prices(np.concatenate(values))
        effort = max(0, max(self.effort, second.effort) - 1)
        return Block(self.start, second.end, cost, self.bound + second.bound, effort, prices, is_merged=True)

    def search(self, model: Model, relaxed: Relaxation, work: Workspace, width: int, stride: int, stop: Ints, plans: Records) -> None:
        """Try for a better plan and a better bound. `plans` holds every block's own plan."""
        cutoff = self.cost if self.cost < NO_PLAN else _dearest_plan(model) + 1
        plan = plans[self.start : self.end]
        import time; t=time.thread_time(); w=int(work.state["work"][0])
        cost, bound = search(model, relaxed, work, width, stride, cutoff, stop, plan)
        if TRACE and self.effort>=int(TRACE): print(f"  S {self.start}+{len(self)} e{self.effort} W{width} s{stride} {cutoff}->{cost} lb {bound} pr {self.prices and self.prices.bound//16} work {work.state['work'][0]-w} {time.thread_time()-t:.3f}")
        if cost < cutoff:
            plan["flight"] += self.start
            self.cost = cost
        self.bound = max(self.bound, self.cost if bound >= cutoff else bound)


def _dearest_plan(model: Model) -> int:
    flights = model.flights
    late = (flights["latest"] - flights["target"]) * flights["late_cost"]
    return int(np.maximum(late, (flights["target"] - flights["earliest"]) * flights["early_cost"]).sum())


def first_look(blocks: list[Block], model: Model, stop: Ints, plans: Records) -> None:
    """A narrow search without prices. It settles most blocks of most days."""
    work = allocate(max(map(len, blocks)), len(model.gap), max(QUICK_WIDTHS))
    lands_early = (model.flights["earliest"] < model.flights["target"]) & (model.flights["early_cost"] > 0)
    stride = max(1, int(model.gap[model.gap > 0].min()) // 3)
    for block in blocks:
        part = model._replace(flights=model.flights[block.start : block.end])
        if lands_early[block.start : block.end].any():
            block.search(part, NO_RELAXATION, work, 32, stride, stop, plans)
        else:
            block.search(part, NO_RELAXATION, work, 16, 1, stop, plans)
            if block.is_open:
                block.search(part, NO_RELAXATION, work, 128, 1, stop, plans)
        block.effort = 1


class Attempt:
    """One round on a block that the first look left open: new prices, and a wider search."""

    def __init__(self, block: Block, instance: Instance, pruning: Pruning, stop: Ints, plans: Records) -> None:
        self.block, self.stop, self.plans, self.pruning = block, stop, plans, pruning
        self.model = build_model(instance.part(block.start, block.end).within(block.cost), pruning)
        self.width = min(16 * 4**block.effort, max_width(self.model))

    def run(self) -> None:
        block, model = self.block, self.model
        if self.stop[0]:
            return
        relaxed = NO_RELAXATION
        tables = build_relaxation(model) if self.pruning.prices else None
        if tables:
            import time; t=time.thread_time()
            goal = PRICE_SCALE * (block.cost if block.cost < NO_PLAN else max(1000, 2*block.bound))
            start = block.prices or Prices(np.zeros(len(block)))
            block.prices = ascend(model, *tables, start, goal, 20 * 2**block.effort, self.stop)
            bound, _ = evaluate(model, tables[0], block.prices.values.astype(np.int64), np.zeros(len(block), np.int64))
            if bound > -NO_PLAN:
                relaxed = tables[0]
                block.bound = max(block.bound, min(block.cost, -(-bound // PRICE_SCALE)))
            if TRACE and block.effort>=int(TRACE): print(f"  P {block.start}+{len(block)} cells {block.prices.cells} {time.thread_time()-t:.3f}")
        if block.is_open:
            work = allocate(len(block), len(model.gap), self.width)
            block.search(model, relaxed, work, self.width, 1, self.stop, self.plans)
        block.effort += 1
