"""Narrows an instance that has no plan down to a few flights that have none either."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from runway_seq.sequencer.instance import Instance, Ints, Outcome
from runway_seq.sequencer.solver import Options, decide

_MAX_ONE_BY_ONE = 80
# No single question may take more of the time that is left.
_QUESTION_SHARE = 0.4


@dataclass(frozen=True)
class Prover:
    """Answers until a deadline. What it cannot prove it never claims."""

    deadline: float
    threads: int | None

    @property
    def is_out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    def ask(self, instance: Instance, reference_s: Ints | None = None) -> Outcome:
        left_s = max(0.0, self.deadline - time.monotonic())
        return decide(instance, Options(_QUESTION_SHARE * left_s, self.threads), reference_s)

    def refutes(self, instance: Instance) -> bool:
        if self.is_out_of_time:
            return False
        outcome = self.ask(instance)
        return outcome.settled and outcome.landings is None


def least(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """A number for which `holds` is true, as it is for `high`; the least, if it then stays true."""
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return high


def narrow(instance: Instance, prover: Prover) -> tuple[list[int], bool]:
    """The flights in conflict, and whether the shift limit is part of it."""
    free = replace(instance, places=None)
    needs_places = instance.places is not None and not prover.refutes(free)
    whole, count = instance if needs_places else free, len(instance)
    end = least(1, count, lambda end: prover.refutes(whole.part(0, end)))
    start = end - least(1, end, lambda size: prover.refutes(whole.part(end - size, end)))
    flights = list(range(start, end))
    # Under a shift limit, only an unbroken stretch of the queue proves anything.
    if not needs_places:
        size = max(1, len(flights) // _MAX_ONE_BY_ONE)
        while size:
            flights = _without_bystanders(free, flights, size, prover)
            size = min(size - 1, max(1, len(flights) // _MAX_ONE_BY_ONE))
    return flights, needs_places


def _without_bystanders(
    instance: Instance, flights: list[int], size: int, prover: Prover
) -> list[int]:
    for first in reversed(range(0, len(flights), size)):
        rest = flights[:first] + flights[first + size :]
        if rest and prover.refutes(instance.select(np.array(rest))):
            flights = rest
    return flights
