"""Limited-memory BFGS ascent. Unlike SciPy's, it takes a preconditioner and can be interrupted."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats

# From a gradient to a step, up to a factor.
Preconditioner = Callable[[Floats], Floats]

_MEMORY = 20
_STEPS_PER_PRECONDITIONER = 8
_MAX_RETREATS = 5
_SUFFICIENT_RISE = 1e-4
_ENDLESS = 1e30  # a function without a top ends here, long before floats overflow


class _Secant(NamedTuple):
    step: Floats
    fall: Floats  # of the gradient, over that step
    curvature: float


def maximise(
    function: Callable[[Floats], tuple[float, Floats]],
    precondition_at: Callable[[Floats], Preconditioner],
    point: Floats,
    first_step: float,
    is_enough: Callable[[int, Floats], bool],
) -> tuple[Floats, int]:
    """Climb a concave function until the calls so far and the gradient are enough. Counts them.

    `precondition_at` is only asked about the point last tried.
    """
    value, gradient = function(point)
    secants: deque[_Secant] = deque(maxlen=_MEMORY)
    steps = calls = 0
    while not is_enough(calls, gradient):
        if steps % _STEPS_PER_PRECONDITIONER == 0:
            precondition = precondition_at(point)
        step = _direction(gradient, secants, precondition, first_step)
        if not 0 < _dot(gradient, step) < _ENDLESS:
            break
        for _ in range(_MAX_RETREATS):
            (reached, next_gradient), promised = function(point + step), _dot(gradient, step)
            calls += 1
            if reached - value >= _SUFFICIENT_RISE * promised:
                break
            step *= np.clip(promised / (2 * (promised - (reached - value))), 0.1, 0.5)
        else:
            break
        fall = gradient - next_gradient
        if (curvature := _dot(step, fall)) > _SUFFICIENT_RISE * promised:
            secants.append(_Secant(step, fall, curvature))
        else:
            first_step *= 4
        point, value, gradient, steps = point + step, reached, next_gradient, steps + 1
    return point, calls + 1


def _direction(
    gradient: Floats, secants: deque[_Secant], precondition: Preconditioner, first_step: float
) -> Floats:
    rest, weights = gradient.copy(), []
    for step, fall, curvature in reversed(secants):
        weights.append(_dot(step, rest) / curvature)
        rest -= weights[-1] * fall
    direction = precondition(rest)
    if secants:
        _, fall, curvature = secants[-1]
        direction *= curvature / max(_dot(fall, precondition(fall)), 1 / _ENDLESS)
    else:
        direction *= first_step / max(abs(direction).max(), 1 / _ENDLESS)
    for (step, fall, curvature), weight in zip(secants, reversed(weights), strict=True):
        direction += step * (weight - _dot(fall, direction) / curvature)
    return direction


def _dot(one: Floats, other: Floats) -> float:
    """Without BLAS, whose threads would compete with the search's."""
    return float(np.einsum("i,i", one, other))
