"""Random small instances, and their optima by trying every second on every runway."""

from itertools import combinations, product

import numba
import numpy as np

from runway_seq.sequencer.instance import NEVER, NO_PLAN, Instance


def random_instance(random, flights, longest_s=5, runways=None):
    """Every rule, each with some probability. Gaps need not keep the triangle inequality."""

    def sometimes(chance, value, otherwise):
        return value if random.random() < chance else otherwise

    def each(low, high):
        return random.integers(low, high + 1, flights)

    runways, classes = runways or int(random.integers(1, 4)), int(random.integers(1, 4))
    wake_s = random.integers(1, longest_s + 1, (classes, classes))
    gap_s = np.zeros((runways, classes, runways, classes), np.int64)
    for here in range(runways):
        gap_s[here, :, here] = np.maximum(wake_s, sometimes(0.15, longest_s // 2 + 1, 0))
    for here, there in combinations(range(runways), 2):
        across_s = sometimes(0.3, wake_s, random.integers(1, longest_s // 2 + 1))
        gap_s[here, :, there] = gap_s[there, :, here] = sometimes(0.4, across_s, 0)
    span_s = int(random.integers(1, flights * longest_s // runways + 2))
    target_s = np.sort(each(0, span_s))
    earliest_s = target_s - sometimes(0.5, sometimes(0.5, longest_s // 2, each(-1, longest_s)), 0)
    slack_s = sometimes(0.5, 2 * longest_s, each(-1, 3 * longest_s))
    latest_s = sometimes(0.4, np.maximum(target_s + slack_s, earliest_s), np.full(flights, NEVER))
    if random.random() < 0.2:
        pinned = random.integers(flights)
        earliest_s[pinned] = latest_s[pinned] = random.integers(0, span_s + longest_s)
    late_cost, everywhere = sometimes(0.5, each(0, 4), each(1, 1)), 2**runways - 1
    ready_s = np.full((runways, classes), -NEVER)
    ready_s[-1] = sometimes(0.2, random.integers(0, longest_s, classes), -NEVER)
    shift, place = sometimes(0.4, random.integers(0, 3), None), np.arange(flights)

    def closures():
        edges = np.cumsum(random.integers(1, longest_s + 1, 4)).tolist()
        return sometimes(
            0.3, sometimes(0.5, (tuple(edges[:2]), tuple(edges[2:])), (tuple(edges[1:3]),)), ()
        )

    return Instance(
        target_s=target_s,
        earliest_s=earliest_s,
        latest_s=latest_s,
        early_cost=sometimes(0.5, each(0, 3), late_cost),
        late_cost=late_cost,
        wake_class=each(0, classes - 1),
        runways=sometimes(0.25, each(1, everywhere), each(everywhere, everywhere)),
        gap_s=gap_s,
        ready_s=ready_s,
        closures_s=tuple(closures() for _ in range(runways)),
        places=None if shift is None else (place - shift, place + shift),
    )


def may_land(instance, flight, runway, time_s):
    return (
        instance.earliest_s[flight] <= time_s <= instance.latest_s[flight]
        and instance.runways[flight] >> runway & 1
        and time_s >= instance.ready_s[runway, instance.wake_class[flight]]
        and not any(start <= time_s < end for start, end in instance.closures_s[runway])
    )


def are_apart(instance, one, other):
    """Each is (flight, runway, time)."""
    first, second = (one[1], instance.wake_class[one[0]]), (other[1], instance.wake_class[other[0]])
    after_s = other[2] - one[2]
    return (after_s >= instance.gap_s[*first, *second]) | (
        -after_s >= instance.gap_s[*second, *first]
    )


def keeps_places(instance, times_s):
    if instance.places is None:
        return True
    place = np.argsort(np.argsort(times_s, kind="stable"))
    return ((instance.places[0] <= place) & (place <= instance.places[1])).all()


def is_valid(instance, landings):
    slots = list(zip(range(len(instance)), *landings, strict=True))
    return (
        all(may_land(instance, *slot) for slot in slots)
        and all(are_apart(instance, *pair) for pair in combinations(slots, 2))
        and keeps_places(instance, landings.time_s)
    )


def cost_of(instance, flight, time_s):
    delay_s = time_s - instance.target_s[flight]
    return int(
        delay_s * instance.late_cost[flight]
        if delay_s > 0
        else -delay_s * instance.early_cost[flight]
    )


def optimum(instance, reference_s=None):
    """(Overrun, cost) of the best plan; without reference times the overrun is 0."""
    count, runways = len(instance), len(instance.closures_s)
    reopened_s = [end for periods in instance.closures_s for _, end in periods]
    last_s = max(*instance.target_s, *instance.earliest_s, instance.ready_s.max(), *reopened_s)
    times_s = range(instance.earliest_s.min(), last_s + count * instance.gap_s.max() + 1)
    slots = np.array([(runway, time_s) for time_s, runway in product(times_s, range(runways))])
    is_open = np.array(
        [[may_land(instance, f, *slot) for slot in slots] for f in range(count)], bool
    )
    cost = np.array([[cost_of(instance, f, time_s) for _, time_s in slots] for f in range(count)])
    overrun = np.zeros_like(cost)
    if reference_s is not None:
        overrun = np.maximum(0, slots[:, 1] - reference_s[:, None])
    first, last = instance.places or (np.zeros(count, int), np.full(count, count))
    gap_s = instance.gap_s[:, instance.wake_class][:, :, :, instance.wake_class].copy()
    best = np.array([NO_PLAN, NO_PLAN])
    _extend(slots, is_open, overrun, cost, first, last, gap_s, 0, 0, 0, best)
    return tuple(best.tolist())


@numba.njit(
    "void(i8[:, :], b1[:, :], i8[:, :], i8[:, :], i8[:], i8[:], i8[:, :, :, :], i8, i8, i8, i8[:])"
)
def _extend(slots, is_open, overrun, cost, first, last, gap_s, place, worst, total, best):
    """Give this place to every flight, in every slot that is still open to it."""
    if place == len(cost):
        best[0], best[1] = worst, total
        return
    still = np.empty_like(is_open)
    for flight in range(len(cost)):
        for slot in range(len(slots)):
            if not (is_open[flight, slot] and first[flight] <= place <= last[flight]):
                continue
            runway, time_s = slots[slot, 0], slots[slot, 1]
            own_worst, own_total = max(worst, overrun[flight, slot]), total + cost[flight, slot]
            least_worst, least_total, waiting = own_worst, own_total, 0
            for other in range(len(cost)):
                its_overrun = its_cost = NO_PLAN
                for later in range(len(slots)):
                    there, later_s = slots[later, 0], slots[later, 1]
                    still[other, later] = (
                        is_open[other, later]
                        and other != flight
                        and (later_s, other) > (time_s, flight)
                        and later_s - time_s >= gap_s[runway, flight, there, other]
                    )
                    if still[other, later]:
                        its_overrun = min(its_overrun, overrun[other, later])
                        its_cost = min(its_cost, cost[other, later])
                if its_cost < NO_PLAN:
                    least_worst, least_total = max(least_worst, its_overrun), least_total + its_cost
                    waiting += 1
            if waiting == len(cost) - place - 1 and (least_worst, least_total) < (best[0], best[1]):
                _extend(
                    slots,
                    still,
                    overrun,
                    cost,
                    first,
                    last,
                    gap_s,
                    place + 1,
                    own_worst,
                    own_total,
                    best,
                )
