"""Random small instances, and their optima by trying every second on every runway."""

from dataclasses import replace
from itertools import combinations, pairwise, product

import numba
import numpy as np

from runway_seq.sequencer.instance import NEVER, NO_PLAN, Instance, Period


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


def with_departures(random, instance):
    """Two queues, perhaps on runways of their own, and gaps that are zero one way or both."""
    runways, classes = instance.ready_s.shape
    queue = random.integers(0, 2, classes)[instance.wake_class]
    gap_s, allowed, places = instance.gap_s.copy(), instance.runways, instance.places
    if random.random() < 0.4:
        gap_s = random.integers(1, gap_s.max() + 1, gap_s.shape)
    shape = [gap_s.shape, (runways, 1, runways, 1), (1, classes, 1, classes)][random.integers(3)]
    gap_s *= random.random(shape) >= random.choice(
        [0, 0.2, 0.4, 0.6, 1], p=[0.2, 0.3, 0.3, 0.17, 0.03]
    )
    if runways > 1 and random.random() < 0.25:
        allowed = np.where(queue, 1, 2**runways - 2)
    if places is not None:
        turn = np.where(queue, np.cumsum(queue), np.cumsum(1 - queue)) - 1
        places = (turn + places[0][0], turn + places[1][0])
    return replace(instance, queue=queue, gap_s=gap_s, runways=allowed, places=places)


def with_periods(random, instance):
    """Periods, some shorter than a gap, that change the gaps, bar classes or part the queues."""
    runways, classes = instance.ready_s.shape
    longest_s, queue = max(2, instance.gap_s.max()), np.zeros(classes, int)
    if instance.queue is not None:
        queue[instance.wake_class] = instance.queue
    has_modes, are_alike = random.random() < 0.4, random.random() < 0.3
    seed, periods = random.integers(1 << 30), []
    gap_s, ready_s = instance.gap_s.copy(), instance.ready_s.copy()

    def rules(own, runway, turn):
        usual_s, barred = instance.gap_s[:, :, runway], own.random(classes) < 0.15
        other_s = own.integers(own.random() < 0.8, longest_s + 3, (classes, classes))
        if has_modes:
            barred = (queue == (runway + turn) % 2) & (own.random() < 0.8)
        opens_s = np.where(own.random(classes) < 0.1, own.integers(0, 9, classes), -NEVER)
        return (
            np.where(usual_s > 0, other_s, 0) if own.random() < 0.7 else usual_s,
            np.where(barred, NEVER, np.maximum(instance.ready_s[runway], opens_s)),
        )

    for runway in range(runways):
        own = np.random.default_rng([seed, 0 if are_alike else runway])
        if runway and not has_modes and own.random() < 0.3:
            periods.append(())
            continue
        step_s = max(2 * longest_s, instance.target_s.max() // 2)
        edges_s = np.cumsum(own.integers(1, step_s, own.integers(0, 5))).tolist()
        sets = [rules(own, runway, turn) for turn in range(3)]
        spans = enumerate(pairwise([-NEVER, *edges_s, NEVER]))
        periods.append(tuple(Period(*span, *sets[turn % 3]) for turn, span in spans))
        ready_s[runway] = np.min([period.ready_s for period in periods[-1]], axis=0)
        admitted_s = [np.where(p.ready_s < NEVER, p.gap_s, longest_s + 2) for p in periods[-1]]
        gap_s[:, :, runway] = np.min(admitted_s, axis=0)
    return replace(instance, gap_s=gap_s, ready_s=ready_s, periods=tuple(periods))


def rules_at(instance, runway, time_s):
    """The gaps ahead of a movement in this slot, and when each class may first use it."""
    for period in instance.periods[runway] if instance.periods else ():
        if period.start_s <= time_s < period.end_s:
            return period.gap_s, period.ready_s
    return instance.gap_s[:, :, runway], instance.ready_s[runway]


def may_land(instance, flight, runway, time_s):
    return (
        instance.earliest_s[flight] <= time_s <= instance.latest_s[flight]
        and instance.runways[flight] >> runway & 1
        and time_s >= rules_at(instance, runway, time_s)[1][instance.wake_class[flight]]
        and not any(start <= time_s < end for start, end in instance.closures_s[runway])
    )


def are_apart(instance, one, other):
    """Each is (flight, runway, time)."""

    def follows(leader, follower):
        classes = instance.wake_class[[leader[0], follower[0]]]
        return follower[2] - leader[2] >= rules_at(instance, *follower[1:])[0][leader[1], *classes]

    return follows(one, other) or follows(other, one)


def queue_of(instance):
    return np.zeros(len(instance), int) if instance.queue is None else instance.queue


def keeps_places(instance, times_s):
    if instance.places is None:
        return True
    order = np.argsort(np.argsort(times_s, kind="stable"))
    queue = queue_of(instance)
    place = ((order < order[:, None]) & (queue == queue[:, None])).sum(axis=1)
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
    periods = [period for own in instance.periods for period in own]
    opens_s = np.concatenate([*instance.ready_s, *(period.ready_s for period in periods)])
    changes_s = [*opens_s[opens_s < NEVER], *reopened_s, *(period.start_s for period in periods)]
    last_s = max(*instance.target_s, *instance.earliest_s, *changes_s)
    longest_s = max(rules.gap_s.max() for rules in (instance, *periods))
    times_s = range(instance.earliest_s.min(), last_s + count * longest_s + 1)
    slots = np.array([(runway, time_s) for time_s, runway in product(times_s, range(runways))])
    is_open = np.array(
        [[may_land(instance, f, *slot) for slot in slots] for f in range(count)], bool
    )
    cost = np.array([[cost_of(instance, f, time_s) for _, time_s in slots] for f in range(count)])
    overrun = np.zeros_like(cost)
    if reference_s is not None:
        overrun = np.maximum(0, slots[:, 1] - reference_s[:, None])
    first, last = instance.places or (np.zeros(count, int), np.full(count, count))
    gap_s = np.array([rules_at(instance, *slot)[0] for slot in slots])
    gap_s = gap_s[:, :, instance.wake_class][:, :, :, instance.wake_class].copy()
    queues, best = np.array([queue_of(instance), first, last]), np.array([NO_PLAN, NO_PLAN])
    _extend(slots, is_open, overrun, cost, queues, gap_s, np.zeros(2, int), 0, 0, best)
    return tuple(best.tolist())


@numba.njit(
    "void(i8[:, :], b1[:, :], i8[:, :], i8[:, :], i8[:, :], i8[:, :, :, :], i8[:], i8, i8, i8[:])"
)
def _extend(slots, is_open, overrun, cost, queues, gap_s, landed, worst, total, best):
    """Land every flight next, in every slot that is still open to it. Ties go by flight."""
    place, (queue, first, last) = landed.sum(), (queues[0], queues[1], queues[2])
    if place == len(cost):
        best[0], best[1] = worst, total
        return
    still = np.empty_like(is_open)
    for flight in range(len(cost)):
        for slot in range(len(slots)):
            if not (
                is_open[flight, slot] and first[flight] <= landed[queue[flight]] <= last[flight]
            ):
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
                        and (
                            later_s - time_s >= gap_s[later, runway, flight, other]
                            or time_s - later_s >= gap_s[slot, there, other, flight]
                        )
                    )
                    if still[other, later]:
                        its_overrun = min(its_overrun, overrun[other, later])
                        its_cost = min(its_cost, cost[other, later])
                if its_cost < NO_PLAN:
                    least_worst, least_total = max(least_worst, its_overrun), least_total + its_cost
                    waiting += 1
            if waiting == len(cost) - place - 1 and (least_worst, least_total) < (best[0], best[1]):
                after = landed.copy()
                after[queue[flight]] += 1
                _extend(
                    slots, still, overrun, cost, queues, gap_s, after, own_worst, own_total, best
                )
