"""What an open path costs when the best thing after a visit is another to the same city.

Wake separations are like that. A path then visits each of its cities in one block, and costs
one loop for every visit plus an excess that depends only on which cities it has.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.exact.routing import Agent

_NEVER = 2**60


class Profile(NamedTuple):
    """Any path with the `required` cities, and none but the `allowed`, has at most this excess."""

    required: int  # as bits
    allowed: int
    excess: int


class BlockTable:
    """The best order of every set of cities, by Held and Karp's recursion."""

    def __init__(self, agent: Agent) -> None:
        cost = np.array(agent.cost, dtype=np.int64)
        self._size = len(cost)
        self.step = cost - cost.diagonal()
        self._end = np.array(agent.end)
        self._first = np.array(agent.start) - cost.diagonal()
        self._cities = sorted(agent.cities)
        self._best = self._tabulate(returns=0)

    def _tabulate(self, returns: int) -> NDArray[np.int64]:
        """The least excess by set and last city, if so many returns may follow each new city."""
        sets = np.arange(1 << self._size)
        holds = (sets[:, None] >> np.arange(self._size) & 1).astype(bool)
        best = np.full(holds.shape, _NEVER)
        for city in self._cities:
            best[1 << city, city] = self._first[city]
        for size in range(1, self._size + 1):
            layer = sets[holds.sum(axis=1) == size]
            onward = (best[layer][:, :, None] + self.step).min(axis=1)
            for _ in range(min(returns, size)):
                best[layer] = np.where(holds[layer], np.minimum(best[layer], onward), _NEVER)
                onward = (best[layer][:, :, None] + self.step).min(axis=1)
            for city in self._cities:
                without = ~holds[layer, city]
                best[layer[without] | 1 << city, city] = onward[without, city]
        return best

    def _excess(self, best: NDArray[np.int64]) -> NDArray[np.int64]:
        excess = (best + self._end).min(axis=1)
        return np.where(excess > _NEVER // 2, _NEVER, excess)

    def blocks_are_best(self) -> bool:
        """Whether no path gains by coming back to a city. `step` must have no negative cycle."""
        with_returns = self._tabulate(returns=self._size)
        return bool((self._excess(with_returns) == self._excess(self._best)).all())

    def order(self, cities: int) -> list[int]:
        order: list[int] = []
        onward = self._end
        while cities:
            order.append(int(np.argmin(self._best[cities] + onward)))
            cities ^= 1 << order[-1]
            onward = self.step[:, order[-1]]
        return order[::-1]

    def profiles(self, may_idle: bool) -> list[Profile]:
        """The profiles that cannot be widened for free. Every set has its true excess in one."""
        excess = self._excess(self._best)
        excess[0] = 0 if may_idle else _NEVER
        # Along each city's axis: 0 is absent, 1 is present and 2 is either.
        table = excess.reshape((2,) * self._size).T
        for axis in range(self._size):
            table = np.concatenate([table, table.max(axis=axis, keepdims=True)], axis=axis)
        widest = table < _NEVER
        for axis in range(self._size):
            costs_more = table < table.take([2], axis=axis)
            np.moveaxis(costs_more, axis, 0)[2] = True
            widest &= costs_more
        places, bits = np.argwhere(widest), 1 << np.arange(self._size)
        columns = [(places == 1) @ bits, (places > 0) @ bits, table[widest]]
        return [Profile(*profile) for profile in np.transpose(columns).tolist()]
