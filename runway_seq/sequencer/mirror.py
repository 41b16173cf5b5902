"""The same problem with time running backwards, where landing early becomes landing late.

The search tries every early second but only one late one, so a day that has far more room before
its targets than after them is much easier in the mirror.
"""

from dataclasses import replace

import numpy as np

from runway_seq.sequencer.instance import NEVER, Instance, Ints, Landings

_FEWER_SECONDS = 2
_DEARER = 1.5


def is_easier_mirrored(instance: Instance) -> bool:
    """Periods and aircraft already landed have no mirror image."""
    if any(instance.periods) or instance.ready_s.max() > instance.earliest_s.min():
        return False
    if instance.latest_s.max() >= instance.horizon_s():
        return False
    target_s = np.clip(instance.target_s, instance.earliest_s, instance.latest_s)
    early_s = (target_s - instance.earliest_s) @ (instance.early_cost > 0)
    late_s = (instance.latest_s - target_s) @ (instance.late_cost > 0)
    return bool(early_s > _FEWER_SECONDS * late_s)


def prefers_early(instance: Instance) -> bool:
    """Whether flights may land more than a gap early, and that is much cheaper than late."""
    has_room = (instance.target_s - instance.earliest_s).mean() > instance.gap_s.max()
    return bool(has_room and instance.late_cost.mean() > _DEARER * instance.early_cost.mean())


def mirrored(instance: Instance) -> Instance:
    """The last flight comes first."""
    places = instance.places
    if places is not None:
        last_place = np.empty(len(instance), np.int64)
        for queue in instance.queues():
            last_place[queue] = len(queue) - 1
        places = (_back(last_place - places[1]), _back(last_place - places[0]))
    return replace(
        instance.select(np.arange(len(instance))[::-1]),
        target_s=_back(-instance.target_s),
        earliest_s=_back(-instance.latest_s),
        latest_s=_back(-instance.earliest_s),
        early_cost=_back(instance.late_cost),
        late_cost=_back(instance.early_cost),
        gap_s=instance.gap_s.transpose(2, 3, 0, 1).copy(),
        ready_s=np.full_like(instance.ready_s, -NEVER),
        closures_s=tuple(
            tuple((1 - reopened, 1 - shut) for shut, reopened in reversed(closures))
            for closures in instance.closures_s
        ),
        places=places,
    )


def mirrored_plan(landings: Landings) -> Landings:
    return Landings(_back(landings.runway), _back(-landings.time_s))


def _back(values: Ints) -> Ints:
    return values[::-1].copy()
