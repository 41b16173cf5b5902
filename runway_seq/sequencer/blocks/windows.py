"""Plans a queue that is too long for one block, in overlapping windows. This proves nothing."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks.block import early_stride
from runway_seq.sequencer.blocks.joining import pushed_apart
from runway_seq.sequencer.compiled import Floats, Ints, Records
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import MAX_COST, NEVER, Instance
from runway_seq.sequencer.labels.search import search
from runway_seq.sequencer.labels.workspace import allocate
from runway_seq.sequencer.model.arrays import LANDING, Model
from runway_seq.sequencer.model.prepare import build_model, by_flight
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION
from runway_seq.sequencer.relaxation.subgradient import rooms

_WINDOW = 128
_FIRST_WIDTH = 16
_LAST_EFFORT = 5


class Windows:
    """`plan` is for the whole instance, and its landings in `span` are those of these flights."""

    def __init__(
        self, instance: Instance, model: Model, plan: Records, span: slice, control: Control
    ) -> None:
        self.instance, self.model, self.span, self.control = instance, model, span, control
        self.plan, self.effort = plan.copy(), -1
        self.part = instance.part(span.start, span.stop)
        # Only flights that may wait without limit can be passed over for a window.
        may_wait = instance.places is None and self.part.latest_s.min() >= instance.horizon_s()
        self.urgency = self.part.late_cost / rooms(model)[span] if may_wait else None

    def improve(self, effort: int) -> bool:
        """One pass for each effort, three times as wide as the last. True if it made a plan."""
        if not self.effort < effort <= _LAST_EFFORT:
            return False
        self.effort, wanted = effort, self.plan.copy()
        found = _slide(self.part, self.urgency, _FIRST_WIDTH * 3**effort, self.control)
        found["flight"] += self.span.start
        rest = wanted[self.span][~np.isin(wanted["flight"][self.span], found["flight"])]
        rest["time"] = self.instance.target_s[rest["flight"]]
        wanted[self.span] = np.concatenate([found, rest])
        plan = pushed_apart(self.model, wanted)
        if not self.instance.keeps_places(by_flight(plan)):
            return False
        self.plan = plan
        return True


def _slide(instance: Instance, urgency: Floats | None, width: int, control: Control) -> Records:
    """Search a window of flights, keep the first half of their plan, and go on.

    It ends early when stopped, or where a window has no plan. Where gaps change by period, the
    landings on the two sides of a seam may be too close.
    """
    kept, ready_s, now_s = [np.zeros(0, LANDING)], instance.ready_s, -NEVER
    waiting, landed = np.arange(len(instance)), np.zeros(2, np.int64)
    queue = np.zeros(len(instance), np.int64) if instance.queue is None else instance.queue
    while len(waiting):
        chosen = _next_window(instance, urgency, waiting, now_s)
        window = replace(instance.select(chosen), ready_s=ready_s)
        if instance.places is not None:
            first, last = (places[chosen] - landed[queue[chosen]] for places in instance.places)
            window = replace(window, places=(first, last))
        model, plan = build_model(window, control.pruning), np.zeros(len(chosen), LANDING)
        work, stride = allocate(len(plan), len(model.ready), width), early_stride(model)
        cost, _ = search(model, NO_RELAXATION, work, width, stride, MAX_COST, control.stop, plan)
        if cost == MAX_COST:
            break
        plan["flight"] = chosen[plan["flight"]]
        plan = plan if len(plan) == len(waiting) else plan[: _WINDOW // 2]
        gap_s = instance.gap_s[plan["runway"], instance.wake_class[plan["flight"]]]
        ready_s = np.maximum(ready_s, (plan["time"][:, None, None] + gap_s).max(axis=0))
        landed += np.bincount(queue[plan["flight"]], minlength=2)
        waiting = np.delete(waiting, np.searchsorted(waiting, plan["flight"]))
        kept.append(plan)
        now_s = int(plan["time"][-1])
    return np.concatenate(kept)


def _next_window(instance: Instance, urgency: Floats | None, waiting: Ints, now_s: int) -> Ints:
    """Of the flights that are due, those that cost most for their room; and the next to come."""
    if urgency is None or len(waiting) <= _WINDOW:
        return waiting[:_WINDOW]
    due, coming = np.split(waiting, [np.searchsorted(instance.target_s[waiting], now_s)])
    count = _WINDOW - min(len(coming), _WINDOW // 2)
    due = np.sort(due[np.argsort(-urgency[due], kind="stable")[:count]])
    return np.concatenate([due, coming[: _WINDOW - len(due)]])
