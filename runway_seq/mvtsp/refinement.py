"""Linear programs whose bounds are too large for floating point.

Only the solution is large: the matrix, the costs and so the duals are small. So solve coarsely,
move the origin to that solution in exact integers, and solve again for the difference. Bounds
that are then far away are left out, which can only lower the optimum: it stays a true bound.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.simplex import Floats, Row, Simplex, Verdict, rounding_error
from runway_seq.mvtsp.watch import Watch

Wholes = NDArray[Any]  # of Python's integers
Limits = Mapping[int, tuple[int, int]]  # the least and the most of some columns

ENDLESS = 10**60
_NEAR = 10**5  # HiGHS sees numbers of about this size
_FAR = 10**7
_EASE = 1e-4
_ROUNDS = 12


class Point(NamedTuple):
    """A solution, as the nearest whole numbers and the difference from them."""

    whole: Wholes
    part: Floats
    rough: Floats  # their sum, exact enough where it is small
    bound: int  # no whole solution costs less
    excess: float  # the cost here, less `bound`


class WideProgram:
    """Minimises `cost` over columns from 0 to `most`."""

    def __init__(self, cost: NDArray[np.int64], most: Wholes, wide: bool, watch: Watch) -> None:
        self._cost, self._most, self._wide = cost, most, wide
        self._simplex = Simplex(cost.astype(float), watch)
        self._row_limits: list[tuple[int, int]] = []
        self._origin = np.zeros(len(cost), dtype=object)
        self._limits: Limits = {}
        self._bound_columns(range(len(cost)))

    def add(self, rows: Sequence[Row]) -> None:
        unlimited = [row._replace(least=None, most=None) for row in rows]
        self._simplex.add(unlimited if self._wide else rows)  # `_refine` sets a wide one's limits
        self._row_limits += [
            (-ENDLESS if least is None else least, ENDLESS if most is None else most)
            for _, _, least, most in rows
        ]

    def range_of(self, column: int, limits: Limits) -> tuple[int, int]:
        return limits.get(column) or (0, self._most[column])

    def solve(self, limits: Limits) -> Point | Literal["infeasible", "failed"]:
        changed = {column for column, _ in limits.items() ^ self._limits.items()}
        self._limits = limits
        if not self._wide:
            self._bound_columns(sorted(changed))
            verdict = self._simplex.solve()
            return self._point(self._simplex.values()) if verdict == "solved" else verdict
        point = self._refine()
        if point == "failed":
            self._origin[:] = 0
            point = self._refine()
        return point

    def _bound_columns(self, columns: Sequence[int]) -> None:
        if columns:
            ranges = np.array([self.range_of(c, self._limits) for c in columns], dtype=float)
            self._simplex.bound_columns(columns, ranges[:, 0].copy(), ranges[:, 1].copy())

    def _refine(self) -> Point | Literal["infeasible", "failed"]:
        scale = 1
        for _ in range(_ROUNDS):
            least, most = self._room()
            scale = max(1, scale // _NEAR, math.ceil(max(least.max(), -most.min()) / _NEAR))
            least = np.where(least < -_FAR * scale, -math.inf, least / scale)
            most = np.where(most > _FAR * scale, math.inf, most / scale)
            verdict = self._solve_within(least, most)
            if verdict == "infeasible" and scale > 1:
                # At this scale that may be rounding. Leave close calls to a finer round.
                verdict = self._solve_within(least - _EASE, most + _EASE)
            if verdict != "solved":
                return verdict
            step = self._simplex.values()
            if scale == 1 and np.abs(step).max() < _FAR / 10:
                return self._point(step)
            for column in np.flatnonzero(step):
                self._origin[column] += round(step[column] * scale)
        return "failed"

    def _solve_within(self, least: Floats, most: Floats) -> Verdict:
        count = len(self._cost)
        self._simplex.bound_columns(np.arange(count), least[:count], most[:count])
        self._simplex.bound_rows(np.arange(len(least) - count), least[count:], most[count:])
        return self._simplex.solve()

    def _room(self) -> tuple[Floats, Floats]:
        """The limits of the columns and then the rows, as seen from the origin."""
        columns = np.stack([np.zeros_like(self._most), self._most], axis=1)
        for column, limits in self._limits.items():
            columns[column] = limits
        activity = [0] * len(self._row_limits)
        for used in np.flatnonzero(self._origin).tolist():
            amount = self._origin[used]
            for index, weight in self._simplex.entries(used):
                activity[index] += weight * amount
        rows = np.array(self._row_limits, dtype=object) - np.array(activity, dtype=object)[:, None]
        room = np.concatenate([columns - self._origin[:, None], rows]).astype(float)
        return room[:, 0], room[:, 1]

    def _point(self, step: Floats) -> Point:
        nearest = np.rint(step)
        part = step - nearest
        whole = nearest.astype(np.int64).astype(object) + self._origin
        used = np.flatnonzero(whole)
        cost = sum(self._cost[used].astype(object) * whole[used])
        extra = float(self._cost @ part)
        up = math.ceil(extra - rounding_error(int(self._cost.max())))
        return Point(whole, part, whole.astype(float) + part, cost + up, extra - up)
