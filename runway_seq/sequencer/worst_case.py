"""Makespan and largest delay: the least allowance within which every flight can land."""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks.workload import least_overrun_of_queue
from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import NO_PLAN, Instance, Landings, Outcome
from runway_seq.sequencer.total_cost import INFEASIBLE, least_cost


def with_deadlines(instance: Instance, deadline_s: Ints) -> Instance:
    return replace(instance, latest_s=np.minimum(instance.latest_s, deadline_s))


def overrun_s(landings: Landings, reference_s: Ints) -> int:
    return max(0, int((landings.time_s - reference_s).max()))


def least_overrun(
    instance: Instance, reference_s: Ints, hint: Landings | None, control: Control
) -> Outcome:
    """Minimise the most that any flight lands after its reference time, by bisection.

    An allowance that the search can neither meet nor rule out waits for a round of more effort.
    """
    ones = np.ones(len(instance), np.int64)
    by_delay = replace(instance, target_s=instance.earliest_s, early_cost=ones, late_cost=ones)
    start = least_cost(by_delay.nearly_in_turn(), None, control, max_effort=0)
    if start.landings is None and hint is None:
        start = least_cost(instance, hint, control, max_effort=0)
        if start.landings is None and not start.settled:
            start = least_cost(instance.costless(), hint, control)
        if start.landings is None:
            return INFEASIBLE if start.settled else Outcome(None, NO_PLAN, 0)
    best = min(filter(None, [start.landings, hint]), key=lambda plan: overrun_s(plan, reference_s))
    value = overrun_s(best, reference_s)
    bound = least_overrun_of_queue(instance, reference_s)
    effort, undecided = 0, list[int]()
    while bound < value and not control.stopped:
        control.note(value, bound)
        allowance = _next_allowance(bound, value, undecided)
        if allowance is None:
            effort, undecided = effort + 1, []
            continue
        capped = with_deadlines(by_delay, reference_s + allowance)
        trial = least_cost(capped.costless(), best, control, effort)
        if trial.landings is None and not trial.settled and effort == 0:
            # In a long queue, delay steers a narrow search far better than no cost does.
            trial = least_cost(capped, best, control, effort)
        if trial.landings is not None:
            best, value = trial.landings, overrun_s(trial.landings, reference_s)
        elif trial.settled:
            bound = allowance + 1
        else:
            undecided.append(allowance)
    control.note(value, bound)
    return Outcome(best, value, bound)


def _next_allowance(bound: int, value: int, undecided: list[int]) -> int | None:
    """Halve the wider of the two stretches beside the undecided allowances, while that pays."""
    undecided = [allowance for allowance in undecided if bound <= allowance < value]
    if not undecided:
        return (bound + value - 1) // 2
    low, high = min(undecided), max(undecided)
    start, end = max((bound, low), (high + 1, value), key=lambda span: span[1] - span[0])
    return (start + end - 1) // 2 if end - start > (high - low) // 4 else None
