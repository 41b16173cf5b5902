"""From the domain to a solver and back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Cost, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.results.plan import OnProgress, Plan
from runway_seq.domain.times.moments import Moment


class Known(NamedTuple):
    """An earlier answer to the very same question. If it passes the check, it spares the search."""

    slots: Mapping[int, Slot]  # by row
    bound: Cost | None = None  # only one that was proved
    warnings: tuple[str, ...] = ()


def plan(
    arrivals: Arrivals,
    scenario: Scenario,
    *,
    previous: Schedule | None = None,
    freeze_until: Moment | None = None,
    keep_order: bool = False,
    release: Sequence[str] = (),
    known: Known | None = None,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    """The best plan within the scenario's time limit, checked against every rule."""
    for key, is_set in (("freeze_until", freeze_until is not None), ("keep_order", keep_order)):
        if is_set and previous is None:
            told = " needs the plan to start from: give it with "
            raise InputError(Message(Mention(key), told, Mention("previous")))
    if isinstance(arrivals, Batch):
        from runway_seq.planning.batches import plan_batch

        if previous is not None or release:
            told = "a batch has no times, so it cannot be replanned; drop "
            raise InputError(Message(told, Mention("release" if previous is None else "previous")))
        return plan_batch(arrivals, scenario, on_progress=on_progress, threads=threads)

    from runway_seq.planning.replans.replanning import Orders, plan_from

    orders = Orders(previous, freeze_until, keep_order, tuple(release), known)
    return plan_from(arrivals, scenario, orders, on_progress=on_progress, threads=threads)
