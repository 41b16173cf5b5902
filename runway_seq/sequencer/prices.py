"""Finds good prices: raise that of a flight that the best paths skip, lower one that they repeat."""

from dataclasses import dataclass, replace

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model import Model
from runway_seq.sequencer.relaxation import Relaxation, evaluate

_DEFLECTION = 0.8
_PATIENCE = 10
_CAUTION = 0.7


@dataclass(frozen=True)
class Prices:
    """The best prices so far, in scaled costs."""

    values: Floats
    bound: int = -NO_PLAN
    boldness: float = 1.0
    cells: int = 0


def ascend(
    model: Model, relaxed: Relaxation, ceiling: Ints, start: Prices, goal: int, steps: int, stop: Ints
) -> Prices:
    """Deflected subgradient ascent toward `goal`. Any prices give a true bound; these a high one."""
    landed = np.zeros(len(ceiling), np.int64)
    best, values, direction = replace(start, bound=-NO_PLAN), np.minimum(start.values, ceiling), np.zeros(len(ceiling))
    boldness, failures = start.boldness, 0
    for _ in range(steps):
        bound, cells = evaluate(model, relaxed, values.astype(np.int64), landed)
        if bound == -NO_PLAN:
            values = values * 0.8
            continue
        if bound > best.bound:
            best, failures = Prices(values, bound, boldness, cells), 0
        elif (failures := failures + 1) == _PATIENCE:
            boldness, failures = boldness * _CAUTION, 0
        direction = 1 - landed + _DEFLECTION * direction
        length = direction @ direction
        if stop[0] or bound > goal - 16 or length < 1e-9:
            break
        values = np.minimum(np.maximum(values + boldness * (goal - bound) / length * direction, 0), ceiling)
    return replace(best, boldness=min(1.0, 2 * boldness))
