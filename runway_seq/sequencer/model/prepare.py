"""From an instance to the model that the kernels read."""

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import (
    NEVER,
    NO_PLAN,
    Bools,
    Instance,
    Landings,
    Pruning,
    RuleSets,
)
from runway_seq.sequencer.model.arrays import FLIGHT, LANDING, Model
from runway_seq.sequencer.model.precedence import link_flights, ranks
from runway_seq.sequencer.model.spacing import (
    Gaps,
    build_timetable,
    find_ties,
    harmless_lead,
    rules_in_reach,
)


def build_model(instance: Instance, pruning: Pruning, most_cost: int = NO_PLAN) -> Model:
    """The instance's targets lie within its windows, and its flights are roughly in time order.

    The model may lack the plans that cost more than `most_cost`.
    """
    present, wake_class = np.unique(instance.wake_class, return_inverse=True)
    runways, classes = len(instance.closures_s), len(present)
    horizon_s = instance.horizon_s()
    flights = _flight_records(instance.within(most_cost), wake_class, horizon_s)
    start, end = int(flights["earliest"].min()), int(flights["latest"].max())
    rules = rules_in_reach(instance, present, start, end)
    ready = np.array([own.ready_s.min(axis=0) for own in rules])
    flights["runways"] &= ((1 << np.arange(runways)) @ (ready < NEVER))[wake_class]
    if pruning.precedence:
        flights["rank"] = ranks(instance, wake_class, horizon_s)
        is_ranked = np.bincount(wake_class[flights["rank"] > 0], minlength=classes)
        link_flights(flights, _previous_of_class(wake_class), is_ranked)
    closures = [
        [(shut, reopened) for shut, reopened in periods if reopened > start and shut <= end]
        for periods in instance.closures_s
    ]
    gaps, queue = Gaps.of(rules), np.zeros((runways, classes), np.int64)
    queue[:, wake_class] = flights["queue"]
    is_used = used_columns(flights, runways, classes).ravel()
    ties = find_ties(gaps, is_used, None if instance.places is None else queue.ravel())
    longest_gap = max(1, int(gaps.most.max()))
    timetable = build_timetable(rules, longest_gap, bool(ties.wait.any()))
    layers = 1 + timetable.holes + bool(timetable.spaced)
    layout_twin = twin = list(range(runways))
    if pruning.symmetry:
        layout_twin = _layout_twins(gaps.least.reshape(*ready.shape * 2), flights["runways"])
        twin = _twins(layout_twin, closures, rules if timetable.holes else [])
    return Model(
        flights=flights,
        runways=runways,
        classes=classes,
        gap=gaps.least,
        harmless_lead=harmless_lead(timetable, gaps.most),
        longest_gap=longest_gap,
        timetable=timetable,
        is_layered=layers > 1,
        tie_rank=ties.rank,
        tie_wait=ties.wait,
        ready=np.tile(ready.ravel(), layers),
        closures=np.array([p for periods in closures for p in periods], np.int64).reshape(-1, 2),
        closures_from=np.cumsum([0, *map(len, closures)], dtype=np.int64),
        layout_twin=np.array(layout_twin, np.int64),
        twin=np.array(twin, np.int64),
        limits_places=instance.places is not None,
        skips_idle_time=pruning.idle_time,
        uses_dominance=pruning.dominance,
    )


def used_columns(flights: Records, runways: int, classes: int) -> Bools:
    """[runway, class]: whether any flight of the class may use the runway."""
    allowed = np.zeros(classes, np.int64)
    np.bitwise_or.at(allowed, flights["wake_class"], flights["runways"])
    is_used: Bools = allowed >> np.arange(runways)[:, None] & 1 > 0
    return is_used


def in_landing_order(model: Model, landings: Landings) -> Records:
    """A plan in the order in which the kernels can land it: by time, and ties by their ranks."""
    rank = model.tie_rank[landings.runway * model.classes + model.flights["wake_class"]]
    plan = np.zeros(len(rank), LANDING)
    plan["flight"] = order = np.lexsort((rank, landings.time_s))
    plan["runway"], plan["time"] = landings.runway[order], landings.time_s[order]
    return plan


def by_flight(plan: Records) -> Landings:
    plan = plan[np.argsort(plan["flight"])]
    return Landings(plan["runway"].copy(), plan["time"].copy())


def _flight_records(instance: Instance, wake_class: Ints, horizon_s: int) -> Records:
    count = len(instance)
    flights = np.zeros(count, FLIGHT)
    flights["earliest"] = instance.earliest_s
    flights["target"] = instance.target_s
    flights["latest"] = np.minimum(instance.latest_s, horizon_s)
    flights["early_cost"] = instance.early_cost
    flights["late_cost"] = instance.late_cost
    flights["earliest_on"] = np.minimum.accumulate(instance.earliest_s[::-1])[::-1]
    flights["wake_class"] = wake_class
    flights["runways"] = instance.runways
    flights["may_gain"] = flights["may_lose"] = count
    if instance.places is not None:
        if instance.queue is not None:
            flights["queue"] = instance.queue
            flights["departures_before"] = np.cumsum(instance.queue) - instance.queue
        turns = instance.turns()
        flights["may_gain"] = np.minimum(turns - instance.places[0], count)
        flights["may_lose"] = np.minimum(instance.places[1] - turns, count)
    return flights


def _previous_of_class(wake_class: Ints) -> Ints:
    order = np.argsort(wake_class, kind="stable")
    previous = np.full(len(order), -1, np.int64)
    same = wake_class[order[1:]] == wake_class[order[:-1]]
    previous[order[1:][same]] = order[:-1][same]
    return previous


def _layout_twins(gap: Ints, allowed: Ints) -> list[int]:
    """For each runway, the first that it can trade places with, closures aside."""

    def alike(one: int, other: int) -> bool:
        traded = np.arange(len(gap))
        traded[[one, other]] = other, one
        same_flights = not ((allowed >> one ^ allowed >> other) & 1).any()
        return bool(
            same_flights
            and (gap[other][:, traded] == gap[one]).all()
            and (gap[traded, :, other] == gap[:, :, one]).all()
        )

    return [next((q for q in range(r) if alike(q, r)), r) for r in range(len(gap))]


def _twins(
    layout_twin: list[int], closures: list[list[tuple[int, int]]], rules: list[RuleSets]
) -> list[int]:
    """For each runway, the first that it can trade places with at all times."""

    def alike(one: int, other: int) -> bool:
        traded = list(range(len(closures)))
        traded[one], traded[other] = other, one
        return (layout_twin[one], closures[one]) == (layout_twin[other], closures[other]) and all(
            np.array_equal(own.start_s, rival.start_s)
            and np.array_equal(own.rules, rival.rules)
            and np.array_equal(own.ready_s, rival.ready_s)
            and np.array_equal(own.gap_s, rival.gap_s[:, traded])
            for own, rival in ((rules[r], rules[traded[r]]) for r in range(len(rules)))
        )

    return [next((q for q in range(r) if alike(q, r)), r) for r in range(len(closures))]
