"""Narrows an instance that has no plan down to a few flights that have none either."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from runway_seq.sequencer.instance import NO_PLAN, Instance, Ints, Outcome
from runway_seq.sequencer.solver import Options, decide

_MAX_ONE_BY_ONE = 80
# No single question may take more of the time that is left.
_QUESTION_SHARE = 0.4
_CALL_EVERY_S = 0.1


@dataclass
class Prover:
    """Answers until a deadline, or until it is stopped. What it cannot prove it never claims."""

    deadline: float
    threads: int | None
    on_wait: Callable[[], bool | None]  # called a few times a second; True stops
    is_stopped: bool = False
    _next_call: float = 0.0

    @property
    def is_out_of_time(self) -> bool:
        return self._hears_stop() or time.monotonic() > self.deadline

    def ask(self, instance: Instance, reference_s: Ints | None = None) -> Outcome:
        if self.is_out_of_time:
            return Outcome(None, NO_PLAN, 0)
        left_s = max(0.0, self.deadline - time.monotonic())
        options = Options(_QUESTION_SHARE * left_s, self.threads, lambda _: self._hears_stop())
        solution = decide(instance, options, reference_s)
        self.is_stopped |= solution.interrupted
        return solution.outcome

    def refutes(self, instance: Instance) -> bool:
        outcome = self.ask(instance)
        return outcome.settled and outcome.landings is None

    def _hears_stop(self) -> bool:
        if not self.is_stopped and time.monotonic() >= self._next_call:
            self._next_call = time.monotonic() + _CALL_EVERY_S
            self.is_stopped = bool(self.on_wait())
        return self.is_stopped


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
        while size and not prover.is_out_of_time:
            flights = _without_bystanders(free, flights, size, prover)
            size = min(size - 1, max(1, len(flights) // _MAX_ONE_BY_ONE))
    return flights, needs_places


def _without_bystanders(
    instance: Instance, flights: list[int], size: int, prover: Prover
) -> list[int]:
    for first in reversed(range(0, len(flights), size)):
        if prover.is_out_of_time:
            break
        rest = flights[:first] + flights[first + size :]
        if rest and prover.refutes(instance.select(np.array(rest))):
            flights = rest
    return flights
