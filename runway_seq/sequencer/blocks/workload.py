"""Bounds from the runway time that the flights need. They are rough, but take no search."""

import numpy as np

from runway_seq.sequencer.instance import Instance, Ints


def _least_gaps_s(instance: Instance) -> tuple[Ints, Ints]:
    """The least gaps on any one runway among the classes present, and each flight's class there."""
    classes, wake_class = np.unique(instance.wake_class, return_inverse=True)
    gap_s = np.einsum("rkrc->rkc", instance.gap_s).min(axis=0)
    return gap_s[np.ix_(classes, classes)], wake_class


def least_cost_of_queue(instance: Instance) -> int:
    """As if every flight had the shortest gap and the lowest late cost."""
    runways, gap_s = len(instance.closures_s), _least_gaps_s(instance)[0].min()
    time_s = np.sort(instance.earliest_s)
    for runway in range(runways):
        queue_s = gap_s * np.arange(len(time_s[runway::runways]))
        time_s[runway::runways] = np.maximum.accumulate(time_s[runway::runways] - queue_s) + queue_s
    late_s = np.maximum(time_s - np.sort(instance.target_s), 0)
    return int(late_s.sum()) * int(instance.late_cost.min())


def least_overrun_of_queue(instance: Instance, reference_s: Ints) -> int:
    """From the work in each unbroken stretch of the queue.

    Every gap is at least a share that belongs to its leader plus one that belongs to its follower.
    """
    runways, (gap_s, wake_class) = len(instance.closures_s), _least_gaps_s(instance)
    follower_s = gap_s.min(axis=0)
    leader_s = (gap_s - follower_s).min(axis=1)
    work_s = (leader_s + follower_s)[wake_class]
    done_s = np.cumsum(work_s)
    released_s = np.minimum.accumulate(instance.earliest_s[::-1])[::-1]
    # A runway's first flight follows nobody, and its last leads nobody.
    start_s = runways * (released_s - leader_s.max() - follower_s.max()) - (done_s - work_s)
    finish_s = -(-(np.maximum.accumulate(start_s) + done_s) // runways)
    alone_s = int((instance.earliest_s - reference_s).max())
    return max(0, alone_s, int((finish_s - np.maximum.accumulate(reference_s)).max()))
