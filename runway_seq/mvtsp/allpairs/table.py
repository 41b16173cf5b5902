"""Small requests, settled outright: the least time for every part of them, from every state."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import permutations, product

import numpy as np

from runway_seq.mvtsp.allpairs.clock import AgentClock
from runway_seq.mvtsp.allpairs.prices import worth_taking
from runway_seq.mvtsp.allpairs.states import Ints, States
from runway_seq.mvtsp.cycles import RepeatedCycle
from runway_seq.mvtsp.exact.routing import Agent, Best, Routing
from runway_seq.mvtsp.tour import Run, Tour, tour_of
from runway_seq.mvtsp.watch import Watch

_NEVER = 2**30 - 1  # two of them fit in the table's integers
_MAX_VISITS = 2_000
_MAX_CLOSED_VISITS = 8
_MAX_CELLS = 40_000_000
_PRICED_SHARE = 0.003  # of the shares, about so many are left once they are priced
_LIMITS_TRIED = 12
_CELLS_A_CALL = 2_000  # what NumPy does in the time that it takes to be called


def table_steps(routing: Routing, states: Mapping[int, States]) -> float:
    """About how many additions it takes; infinite if it cannot be done."""
    if sum(routing.requests) > (_MAX_CLOSED_VISITS if routing.closed else _MAX_VISITS):
        return math.inf
    if routing.closed:
        return 0 if max(max(map(max, a.cost)) for a in routing.agents) < _NEVER / 10 else math.inf
    parts = math.prod(request + 1 for request in routing.requests)
    shape = _shape(routing)
    longest = max(int(each.wait.max(initial=0)) for each in states.values())
    if (
        not all(each.complete for each in states.values())
        or max(math.prod(shape), parts * sum(len(e.last) for e in states.values())) > _MAX_CELLS
        or sum(routing.requests) * longest >= _NEVER
    ):
        return math.inf
    joining = math.prod(shape) * (_CELLS_A_CALL + math.prod((size + 1) / 2 for size in shape) / 8)
    filling = parts * sum(each.wait.size + 10 * len(each.cities) for each in states.values())
    if _can_be_priced(routing):
        joining *= _PRICED_SHARE
    return filling + max(0, len(routing.agents) - 2) * joining / len(routing.agents)


def tabulate(best: Best, states: Mapping[int, States], watch: Watch) -> None:
    """Settle `best`. `states` has those of each kind of agent."""
    routing = best.routing
    tables: dict[int, _Table | _Periods] = {
        kind: _Periods(routing.requests, routing.agents[kind], watch)
        if routing.closed
        else _Table(routing.requests, each, watch)
        for kind, each in states.items()
    }
    # Prices rule out most when the limit is tight, so come up to the optimum from below.
    step = -((best.bound - best.value) // (_LIMITS_TRIED if _can_be_priced(routing) else 1))
    while not best.proved:
        _share_out(best, tables, min(best.value, best.bound + step), watch)


def _share_out(
    best: Best, tables: Mapping[int, "_Table | _Periods"], below: int, watch: Watch
) -> None:
    """Offer the best tours that cost less than this, and prove that there are no better."""
    routing = best.routing
    visits = _visits_of_shares(routing)
    join = np.maximum if routing.minmax else np.add

    @cache
    def least(kinds: tuple[int, ...]) -> Ints:
        """For each share, the best that these agents can do with it."""
        if len(kinds) > 1:
            left, right = map(least, _halves(kinds))
            return _joined(left, right, join, below, watch)
        times: Ints = tables[kinds[0]].times[visits, 0]
        times.flat[0] = _NEVER * routing.use_all
        if _can_be_priced(routing):
            times[~worth_taking(times < below, len(routing.agents), watch)] = _NEVER
        return times

    def shares(kinds: tuple[int, ...], share: Ints) -> list[Ints]:
        if len(kinds) == 1:
            return [share]
        left, right = _halves(kinds)
        within = tuple(slice(size + 1) for size in share)
        values = join(least(left)[within], np.flip(least(right)[within]))
        first = np.array(np.unravel_index(values.argmin(), values.shape))
        return shares(left, first) + shares(right, share - first)

    parts = shares(tuple(routing.kinds), np.array(visits.shape) - 1)
    tours = [tables[k].tour(visits[tuple(p)]) for k, p in zip(routing.kinds, parts, strict=True)]
    takers = iter(np.argmax(parts, axis=0).tolist())
    owners = tuple(tuple(next(takers) for _ in lots) for lots in routing.lots or ())
    best.offer(tours, owners)
    best.prove(below)


def _can_be_priced(routing: Routing) -> bool:
    return routing.minmax and len(routing.agents) > 2 and not any(routing.kinds)


def _halves(kinds: tuple[int, ...]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    return kinds[: len(kinds) // 2], kinds[len(kinds) // 2 :]


def _shape(routing: Routing) -> list[int]:
    """A share says how many visits of each city an agent takes, or which of the lots."""
    if routing.lots:
        return [2 for lots in routing.lots for _ in lots]
    return [request + 1 for request in routing.requests]


def _strides(requests: Sequence[int]) -> list[int]:
    return [math.prod(r + 1 for r in requests[city + 1 :]) for city in range(len(requests))]


def _visits_of_shares(routing: Routing) -> Ints:
    """For each share, its row in the tables."""
    lots = routing.lots or [(1,)] * len(routing.requests)
    steps = [
        s * n for s, sizes in zip(_strides(routing.requests), lots, strict=True) for n in sizes
    ]
    axes = np.indices(_shape(routing), sparse=True)
    return np.asarray(sum(axis * step for axis, step in zip(axes, steps, strict=True)))


def _joined(left: Ints, right: Ints, join: np.ufunc, below: int, watch: Watch) -> Ints:
    joined = np.full_like(left, _NEVER)
    for share in np.argwhere(left < min(below, _NEVER)).tolist():
        watch.check()
        onward = joined[tuple(slice(size, None) for size in share)]
        rest = right[tuple(map(slice, onward.shape))]
        np.minimum(onward, join(left[tuple(share)], rest), out=onward)
    return joined


class _Table:
    def __init__(self, requests: Sequence[int], states: States, watch: Watch) -> None:
        self._states, self._sizes = states, [request + 1 for request in requests]
        self._strides = _strides(requests)
        totals = np.ravel(sum(np.indices(self._sizes, dtype=np.int16, sparse=True)))
        self.times = np.full((len(totals), len(states.last)), _NEVER, dtype=np.int32)
        self.times[0] = 0
        order = np.argsort(totals, kind="stable")
        waits = states.wait.astype(np.int32)
        for rows in np.split(order, np.cumsum(np.bincount(totals)))[1:-1]:
            watch.check()
            layer = self.times[rows]
            for column, city in enumerate(states.cities):
                has = np.flatnonzero(rows // self._strides[city] % self._sizes[city])
                rest = self.times[rows[has] - self._strides[city]][:, states.successor[:, column]]
                layer[has] = np.minimum(layer[has], rest + waits[:, column])
            self.times[rows] = layer

    def tour(self, row: int) -> Tour:
        """Of the best tours, one that stays at a city while it can. Idle if there is none."""
        states, state, visits = self._states, 0, []
        while row and self.times[row, state] < _NEVER:
            _, _, column, city = min(
                (
                    states.wait[state, column]
                    + self.times[row - self._strides[city], states.successor[state, column]],
                    city != states.last[state],
                    column,
                    city,
                )
                for column, city in enumerate(states.cities.tolist())
                if row // self._strides[city] % self._sizes[city]
            )
            visits.append(Run((city,), 1))
            row, state = row - self._strides[city], states.successor[state, column]
        return tour_of(visits, closed=False)


class _Periods:
    """The same for a few visits on closed tours, by trying every order that might be best."""

    def __init__(self, requests: Sequence[int], agent: Agent, watch: Watch) -> None:
        self._agent, self._watch = agent, watch
        shares = product(*(range(request + 1) for request in requests))
        periods, self._tours = zip(*map(self._best, shares), strict=True)
        self.times = np.array(periods, dtype=np.int32)[:, None]

    def tour(self, row: int) -> Tour:
        tour: Tour = self._tours[row]
        return tour

    def _best(self, share: Sequence[int]) -> tuple[int, Tour]:
        visits = [city for city, count in enumerate(share) for _ in range(count)]
        best = _NEVER * bool(visits), Tour()
        if not visits or not self._agent.cities.issuperset(visits):
            return best
        orders = {(visits[0], *rest) for rest in permutations(visits[1:])}
        for least, order in sorted((RepeatedCycle(o, 1).cost(self._agent.cost), o) for o in orders):
            if least >= best[0]:
                break
            self._watch.check()
            tour = tour_of([Run(order, 1)], closed=False)
            best = min(best, (AgentClock(self._agent).period(tour), tour), key=lambda pair: pair[0])
        return best
