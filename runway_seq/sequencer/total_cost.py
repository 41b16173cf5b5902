"""Least total cost: an instance in standard form, and its answer back in the caller's terms."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from runway_seq.sequencer.blocks.decomposition import Decomposition
from runway_seq.sequencer.blocks.interaction import split
from runway_seq.sequencer.blocks.joining import pushed_apart
from runway_seq.sequencer.blocks.parts import Parts
from runway_seq.sequencer.control import Control
from runway_seq.sequencer.instance import NEVER, NO_PLAN, Instance, Landings, Outcome
from runway_seq.sequencer.mirror import is_easier_mirrored, mirrored, mirrored_plan, prefers_early
from runway_seq.sequencer.model.prepare import build_model, by_flight, in_landing_order

INFEASIBLE = Outcome(None, NO_PLAN, NO_PLAN)
UNLIMITED_EFFORT = 1000


def least_cost(
    instance: Instance,
    hint: Landings | None,
    control: Control,
    max_effort: int = UNLIMITED_EFFORT,
    note: Callable[[int, int], None] = lambda value, bound: None,
) -> Outcome:
    """The hint, if any, keeps every rule except perhaps the deadlines."""
    instance = _without_barred_runways(instance)
    if _is_plainly_infeasible(instance):
        return INFEASIBLE
    if is_easier_mirrored(instance):
        is_valid = hint is not None and (hint.time_s <= instance.latest_s).all()
        image = mirrored_plan(hint) if hint and is_valid else None
        found = least_cost(mirrored(instance), image, control, max_effort, note)
        return found._replace(landings=found.landings and mirrored_plan(found.landings))
    # A target outside its window costs a fixed amount more than the window's nearer end.
    target_s = np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
    fixed_cost = int(instance.costs(target_s).sum())
    standard, order = replace(instance, target_s=target_s), np.arange(len(instance))
    if instance.places is None:
        order = np.argsort(target_s, kind="stable")
        standard = standard.select(order)
    tick_s = _common_tick_s(standard, hint)
    weight = max(1, int(np.gcd.reduce(np.concatenate([standard.early_cost, standard.late_cost]))))

    def in_full(cost: int) -> int:
        return cost * tick_s * weight + fixed_cost if cost < NO_PLAN else NO_PLAN

    guide = hint and Landings(hint.runway[order], hint.time_s[order] // tick_s)
    standard = _divided(standard, tick_s, weight)
    if prefers_early(standard):
        guide = _planned_backwards(standard, guide, control)
    parts = split(standard) if control.pruning.parts else []
    search = (
        Parts(standard, parts, guide, control)
        if len(parts) > 1
        else Decomposition(standard, guide, control)
    )
    landings, value, bound = search.solve(max_effort, lambda v, b: note(in_full(v), in_full(b)))
    if landings is not None:
        back = np.argsort(order)
        landings = Landings(landings.runway[back], landings.time_s[back] * tick_s)
    return Outcome(landings, in_full(value), in_full(bound))


def _planned_backwards(
    instance: Instance, hint: Landings | None, control: Control
) -> Landings | None:
    """The hint, or else a better first plan: each flight as late as it can be without delay.

    A search forwards sees too late that it should have landed early. Whatever would then land
    before its window, or breaks a rule that the mirror lacks, is pushed on.
    """
    no_limit_s = np.full(len(instance), -NEVER)
    on_time = replace(instance, earliest_s=no_limit_s, latest_s=instance.target_s, periods=())
    image = least_cost(mirrored(on_time), None, control, max_effort=0).landings
    if image is None:
        return hint
    model = build_model(instance, control.pruning)
    wanted = in_landing_order(model, mirrored_plan(image))
    wanted["time"] = np.maximum(wanted["time"], instance.earliest_s[wanted["flight"]])
    plan = by_flight(pushed_apart(model, wanted))

    def merit(landings: Landings) -> tuple[bool, int]:
        is_overdue = (landings.time_s > instance.latest_s).any()
        return bool(is_overdue), int(instance.costs(landings.time_s).sum())

    is_better = hint is None or merit(plan) < merit(hint)
    return plan if is_better and instance.keeps_places(plan) else hint


def _without_barred_runways(instance: Instance) -> Instance:
    """A runway that never admits a class is taken from the choices of its flights."""
    admits = instance.ready_s < NEVER
    allowed = (1 << np.arange(len(admits))) @ admits
    return replace(
        instance,
        runways=instance.runways & allowed[instance.wake_class],
        ready_s=np.where(admits, instance.ready_s, -NEVER),
    )


def _is_plainly_infeasible(instance: Instance) -> bool:
    if (instance.earliest_s > instance.latest_s).any() or not instance.runways.all():
        return True
    if instance.places is None:
        return False
    # Places rise along the queue, so if any order fits them, the queue's own does.
    place = instance.turns()
    return bool((place < instance.places[0]).any() or (place > instance.places[1]).any())


def _common_tick_s(instance: Instance, hint: Landings | None) -> int:
    """If every time and gap is a multiple of this, so are the times of some optimal plan."""
    closures = [
        time_s for periods in instance.closures_s for period in periods for time_s in period
    ]
    # It can pay to land in the last second before a closure or a period.
    lands_early = (instance.earliest_s < instance.target_s).any()
    if (closures and lands_early) or any(instance.periods):
        return 1
    times_s = [
        instance.target_s,
        instance.earliest_s,
        instance.latest_s,
        instance.gap_s,
        instance.ready_s,
    ]
    times_s += [np.array(closures, np.int64), *([hint.time_s] if hint else [])]
    return int(np.gcd.reduce([np.gcd.reduce(t[abs(t) < NEVER], axis=None) for t in times_s])) or 1


def _divided(instance: Instance, tick_s: int, weight: int) -> Instance:
    return replace(
        instance,
        target_s=instance.target_s // tick_s,
        earliest_s=instance.earliest_s // tick_s,
        latest_s=instance.latest_s // tick_s,
        early_cost=instance.early_cost // weight,
        late_cost=instance.late_cost // weight,
        gap_s=instance.gap_s // tick_s,
        ready_s=instance.ready_s // tick_s,
        closures_s=tuple(
            tuple((shut // tick_s, reopened // tick_s) for shut, reopened in periods)
            for periods in instance.closures_s
        ),
    )
