"""Every order of movements, as a walk through the waits that the past still imposes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Seconds = NDArray[np.int64]
# Keeps a linear program over the steps to about a second.
MAX_STEPS = 20_000


class Steps(NamedTuple):
    """From state `s`, a movement of kind `k` goes `waits_s[s, k]` later, to `targets[s, k]`."""

    waits_s: Seconds
    targets: NDArray[np.int64]
    is_exact: bool


def steps(gaps_s: Seconds) -> Steps:
    """A state is how long each kind must still wait, for the last movement or any before it.

    Where the states are too many, some steps forget all but the last movement. That only shortens
    waits, so whatever bounds the walks still bounds the real orders.
    """
    most = max(len(gaps_s), MAX_STEPS // len(gaps_s))
    known: dict[bytes, int] = {}
    states: list[Seconds] = []

    def number(state: Seconds) -> int | None:
        if (key := state.tobytes()) not in known and len(states) < most:
            known[key] = len(states)
            states.append(state)
        return known.get(key)

    fresh = [number(row) for row in gaps_s]
    targets, is_exact = [], True
    for state in states:  # grows on the way
        found = [number(row) for row in np.maximum(state[None, :] - state[:, None], gaps_s)]
        is_exact &= None not in found
        targets.append([fresh[kind] if each is None else each for kind, each in enumerate(found)])
    return Steps(np.array(states), np.array(targets), is_exact)
