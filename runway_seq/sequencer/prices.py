"""Finds good prices: raise that of a flight that the best paths skip, lower one that they repeat.

Any prices give a true bound, so nothing here can make a proof wrong, only slower.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Records
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model import Model
from runway_seq.sequencer.paths import allocate_starts, evaluate
from runway_seq.sequencer.relaxation import PRICE_SCALE
from runway_seq.sequencer.streams import Market

_DEFLECTION = 0.8
_PATIENCE = 10
_CAUTION = 0.7
_COSTLESS_SCALE = 1000
# Prices in a queue must rise together, which single steps are slow to find.
_NEIGHBOURS = 25
_TOGETHERNESS = 5
_BELL = np.bartlett(2 * _NEIGHBOURS + 1) / _NEIGHBOURS


class Prices(NamedTuple):
    """In scaled costs."""

    flights: Floats
    windows: Floats | None = None  # [stagger, time at which the window ends]
    bound: int = -NO_PLAN
    boldness: float = 1.0
    cells: int = 0


def first_prices(model: Model, plan: Records) -> Prices:
    """Each flight's cost, plus the most that a later flight would pay for its slot."""
    flights, times = model.flights[plan["flight"]], plan["time"]
    earliest, target, early, late = (
        flights[name].copy() for name in ("earliest", "target", "early_cost", "late_cost")
    )
    gap = model.gap[: model.classes, : model.classes]
    share = np.bincount(flights["wake_class"], minlength=model.classes) / len(flights)
    # The runway time that one more aircraft of each class takes, in a random order.
    class_room = np.maximum(gap @ share + share @ gap - share @ gap @ share, gap.min())
    room = class_room[flights["wake_class"]]
    if not late.any() and not early.any():
        return _priced(model, room[np.argsort(plan["flight"])] * _COSTLESS_SCALE)
    prices = np.zeros(len(plan))
    for place in reversed(range(len(plan))):
        delay = times[place] - target[place:]
        costs = np.maximum(delay * late[place:], -delay * early[place:])
        bids = (prices[place:] - costs) / room[place:]
        best_bid = bids.max(initial=0, where=earliest[place:] <= times[place])
        prices[place] = costs[0] + room[place] * best_bid
    return _priced(model, prices[np.argsort(plan["flight"])] * PRICE_SCALE)


def _priced(model: Model, prices: Floats) -> Prices:
    """With an estimate of the cells that one pass under these prices fills."""
    flights = model.flights
    worth = np.where(
        flights["late_cost"] > 0, prices / PRICE_SCALE / np.maximum(flights["late_cost"], 1), np.inf
    )
    until = np.minimum(flights["latest"], flights["target"] + worth)
    by_class = (until.max() - flights["earliest"].min()) * model.classes**2 / 4
    return Prices(prices, cells=int((until - flights["target"]).sum() + by_class))


class Auction:
    """A block's relaxation, and the prices that its tables are filled for."""

    def __init__(self, model: Model, market: Market) -> None:
        self.model, self.market, self.relaxed = model, market, market.relaxed
        self.starts = allocate_starts(self.relaxed)
        self.landed = np.zeros(len(model.flights), np.int64)
        self.busy = np.zeros_like(self.relaxed.toll)

    def post(self, prices: Prices) -> Prices:
        """Fill the tables. The bound is -NO_PLAN if the prices are too high to have room."""
        relaxed, market = self.relaxed, self.market
        relaxed.offers["price"] = np.minimum(prices.flights, market.ceiling)
        self.landed[:] = 0
        if market.staggers:
            self.busy[:] = 0
            self._post_tolls(self._windows(prices))
        bound, cells = evaluate(self.model, relaxed, self.starts, self.landed, self.busy)
        return prices._replace(bound=bound, cells=cells)

    def _windows(self, prices: Prices) -> Floats:
        if prices.windows is None or prices.windows.shape != self.relaxed.refund.shape:
            return np.zeros(self.relaxed.refund.shape)
        return prices.windows

    def _post_tolls(self, windows: Floats) -> None:
        relaxed = self.relaxed
        relaxed.toll[:] = self.market.closed
        for stagger, tolls, refund in zip(
            self.market.staggers, windows, relaxed.refund, strict=True
        ):
            whole = np.minimum(tolls, self.market.ceiling.max() / stagger.seconds).astype(np.int64)
            np.cumsum(whole[::-1], out=refund[::-1])
            toll = refund.copy()
            toll[: -stagger.seconds] -= refund[stagger.seconds :]
            relaxed.toll[stagger.kinds] += toll

    def _crowding(self, windows: Floats) -> Floats:
        """The landings too many in each window, where its toll can move."""
        crowding = np.empty(windows.shape)
        for stagger, row in zip(self.market.staggers, crowding, strict=True):
            so_far = np.cumsum(self.busy[stagger.kinds].sum(axis=0))
            row[:] = so_far - 1
            row[stagger.seconds :] -= so_far[: -stagger.seconds]
        crowding[(windows == 0) & (crowding < 0)] = 0
        return crowding

    def ascend(self, prices: Prices, goal: int, steps: int, is_over: Callable[[], bool]) -> Prices:
        """Deflected subgradient ascent, with Polyak's step toward the cost `goal`."""
        flights, windows, boldness = prices.flights, self._windows(prices), prices.boldness
        best, failures = prices._replace(bound=-NO_PLAN), 0
        shortage, crowding = np.zeros(len(flights)), np.zeros(windows.shape)
        # A landing pays for as many windows as its stagger has seconds.
        pace = np.array([1 / stagger.seconds for stagger in self.market.staggers]).reshape(-1, 1)
        # Without costs only the prices' proportions count, and any bound above 0 is a refutation.
        is_costless = not (
            self.model.flights["late_cost"].any() or self.model.flights["early_cost"].any()
        )
        total = flights.sum()
        aim = total / 200 if is_costless else goal * PRICE_SCALE
        for _ in range(steps):
            trial = self.post(Prices(flights, windows))
            if trial.bound > best.bound:
                best, failures = trial, 0
            elif (failures := failures + 1) == _PATIENCE:
                boldness, failures = boldness * _CAUTION, 0
            if is_over() or trial.bound > (goal - 1) * PRICE_SCALE:
                break
            if trial.bound == -NO_PLAN:
                flights = flights / 2
                continue
            shortage = 1 - self.landed + _DEFLECTION * shortage
            direction = shortage + _TOGETHERNESS * _local_mean(shortage)
            length = shortage @ direction
            if self.market.staggers:
                crowding = self._crowding(windows) + _DEFLECTION * crowding
                length += (crowding**2 * pace).sum()
            size = boldness * (aim - trial.bound) / max(float(length), 1.0)
            flights = np.minimum(np.maximum(flights + size * direction, 0), self.market.ceiling)
            if self.market.staggers:
                windows = np.maximum(windows + size * pace * crowding, 0)
            if is_costless:
                factor = total / max(float(flights.sum()), 1)
                flights, windows = flights * factor, windows * factor
        return best._replace(boldness=min(1.0, 2 * boldness))


def _local_mean(values: Floats) -> Floats:
    return np.convolve(values, _BELL)[_NEIGHBOURS:-_NEIGHBOURS]
