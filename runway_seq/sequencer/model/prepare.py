"""From an instance to the model that the kernels read."""

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.instance import Instance, Pruning
from runway_seq.sequencer.model.arrays import FLIGHT, Model
from runway_seq.sequencer.model.precedence import link_flights

# The exact harmless lead takes the cube of the number of columns.
_MAX_EXACT_LEAD_COLUMNS = 128


def build_model(instance: Instance, pruning: Pruning) -> Model:
    """The instance's targets lie within its windows, and its flights are roughly in time order."""
    runways = len(instance.closures_s)
    present, wake_class = np.unique(instance.wake_class, return_inverse=True)
    gap = instance.gap_s[:, present][:, :, :, present]
    flights = _flight_records(instance, wake_class)
    if pruning.precedence:
        link_flights(flights, _previous_of_class(wake_class))
    start, end = int(flights["earliest"].min()), int(flights["latest"].max())
    closures = [
        [(shut, reopened) for shut, reopened in periods if reopened > start and shut <= end]
        for periods in instance.closures_s
    ]
    layout_twin = _layout_twins(gap, instance.runways) if pruning.symmetry else list(range(runways))
    kinds = list(zip(layout_twin, closures, strict=True))
    square = np.ascontiguousarray(gap.reshape(runways * len(present), -1))
    return Model(
        flights=flights,
        runways=runways,
        classes=len(present),
        gap=square,
        harmless_lead=_harmless_lead(square),
        longest_gap=int(square.max()),
        ready=np.maximum(instance.ready_s[:, present].ravel(), start),
        closures=np.array([p for periods in closures for p in periods], np.int64).reshape(-1, 2),
        closures_from=np.cumsum([0, *map(len, closures)], dtype=np.int64),
        layout_twin=np.array(layout_twin, np.int64),
        twin=np.array([kinds.index(kind) for kind in kinds], np.int64),
        limits_places=instance.places is not None,
        skips_idle_time=pruning.idle_time,
        uses_dominance=pruning.dominance,
    )


def _flight_records(instance: Instance, wake_class: Ints) -> Records:
    count = len(instance)
    flights = np.zeros(count, FLIGHT)
    flights["earliest"] = instance.earliest_s
    flights["target"] = instance.target_s
    flights["latest"] = np.minimum(instance.latest_s, instance.horizon_s())
    flights["early_cost"] = instance.early_cost
    flights["late_cost"] = instance.late_cost
    flights["earliest_on"] = np.minimum.accumulate(instance.earliest_s[::-1])[::-1]
    flights["wake_class"] = wake_class
    flights["runways"] = instance.runways
    flights["may_gain"] = flights["may_lose"] = count
    if instance.places is not None:
        flights["may_gain"] = np.minimum(np.arange(count) - instance.places[0], count)
        flights["may_lose"] = np.minimum(instance.places[1] - np.arange(count), count)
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
        return same_flights and np.array_equal(gap[traded][:, :, traded], gap)

    return [next((q for q in range(r) if alike(q, r)), r) for r in range(len(gap))]


def _harmless_lead(gap: Ints) -> Ints:
    if len(gap) > _MAX_EXACT_LEAD_COLUMNS:
        return np.repeat(gap.max(axis=1, keepdims=True), len(gap), axis=1)
    reaches_past: Ints = (gap[:, None, :] - gap[None, :, :]).max(axis=2)
    return np.maximum(np.maximum(gap, reaches_past), 1)
