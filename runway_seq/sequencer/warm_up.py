"""Gets every kernel loaded before the clock starts."""

from functools import cache

import numpy as np

from runway_seq.sequencer.instance import Instance, Pruning
from runway_seq.sequencer.joining import find_cuts, join, land_in_order
from runway_seq.sequencer.model import LANDING
from runway_seq.sequencer.prepare import build_model
from runway_seq.sequencer.relaxation import evaluate
from runway_seq.sequencer.search import search
from runway_seq.sequencer.streams import NO_RELAXATION, build_relaxation
from runway_seq.sequencer.workspace import allocate


@cache
def run_every_kernel() -> None:
    """On one flight, which gives their arguments the types that they always have."""
    zero, one = np.zeros(1, np.int64), np.ones(1, np.int64)
    instance = Instance(zero, zero, zero, one, one, zero, one, one.reshape(1, 1, 1, 1), zero.reshape(1, 1), ((),))
    model, plan = build_model(instance, Pruning()), np.zeros(1, LANDING)
    land_in_order(model, plan, zero.copy())
    find_cuts(model, plan, zero.copy(), zero.copy())
    join(model, plan, np.arange(2, dtype=np.int64), zero.copy(), plan.copy(), zero.copy())
    search(model, NO_RELAXATION, allocate(1, 1, 1), 1, 1, 1, zero, plan)
    if tables := build_relaxation(model):
        evaluate(model, tables[0], zero, zero.copy())
