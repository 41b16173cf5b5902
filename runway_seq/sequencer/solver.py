"""The sequencer's entrance."""

from functools import partial
from typing import NamedTuple

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.control import Control, OnReport, cores
from runway_seq.sequencer.instance import Instance, Landings, Outcome, Pruning
from runway_seq.sequencer.settling import move_back
from runway_seq.sequencer.total_cost import least_cost
from runway_seq.sequencer.warm_up import load_kernels
from runway_seq.sequencer.worst_case import least_overrun, overrun_s, with_deadlines

# Shares of the time limit. What an earlier stage leaves goes to the ties, then to moving back.
_WORST_CASE_SHARE = 0.7
_REPLAN_SHARE = 0.85
# Each thread may hold a search of the greatest width.
_MAX_THREADS = 4


class Options(NamedTuple):
    time_limit_s: float
    threads: int | None = None  # None: one for each core
    on_report: OnReport | None = None
    pruning: Pruning = Pruning()
    is_compiled: bool = True

    def control(self) -> Control:
        if self.is_compiled:
            load_kernels()
        threads = self.threads or min(cores(), _MAX_THREADS)
        return Control(self.time_limit_s, threads, self.pruning, self.on_report)


class Solution(NamedTuple):
    outcome: Outcome
    interrupted: bool
    tie_is_settled: bool = True  # no plan of the same value costs less
    moves_are_settled: bool = True  # every flight that moved was tried in its former slot


def solve(
    instance: Instance,
    options: Options,
    reference_s: Ints | None = None,
    hint: Landings | None = None,
    former: Landings | None = None,
) -> Solution:
    """The best plan within the time limit. It is never worse than the hint, a valid plan.

    The value is the total cost; or, given reference times, the most that any flight lands after
    its own, with ties going to less cost. Further ties go to the `former` slots.
    """
    control = options.control()
    share = 1.0 if former is None else _REPLAN_SHARE
    if reference_s is None:
        outcome = cheapest = control.watch(
            lambda: least_cost(instance, hint, control, note=control.note), share
        )
    else:
        outcome = cheapest = control.watch(
            lambda: least_overrun(instance, reference_s, hint, control), _WORST_CASE_SHARE
        )
        if outcome.landings is not None:
            instance = with_deadlines(instance, reference_s + outcome.value)
            cheapest = control.watch(lambda: least_cost(instance, outcome.landings, control), share)
    landings, moves_are_settled = cheapest.landings or outcome.landings, True
    if landings is None:
        return Solution(outcome, control.interrupted)
    if former is not None:
        landings, moves_are_settled = control.watch(
            partial(move_back, instance, landings, former, control)
        )
    if reference_s is None:
        value = int(instance.costs(landings.time_s).sum())
    else:
        value = overrun_s(landings, reference_s)
    outcome = Outcome(landings, value, outcome.bound)
    return Solution(outcome, control.interrupted, cheapest.settled, moves_are_settled)


def decide(instance: Instance, options: Options, reference_s: Ints | None = None) -> Solution:
    """Any plan, or the proof that there is none; given reference times, the least overrun."""
    control = options.control()
    if reference_s is None:
        outcome = control.watch(lambda: least_cost(instance.costless(), None, control))
    else:
        outcome = control.watch(lambda: least_overrun(instance, reference_s, None, control))
    return Solution(outcome, control.interrupted)
