"""Linear programs whose bounds are too large for floating point.

Only the solution is large: the matrix, the costs and so the duals are small. So solve coarsely,
move the origin to that solution in exact integers, and solve again for the difference. Bounds
that are then far away are left out, which can only lower the optimum. Every bound and every
claim of infeasibility is then proved in integers (see certificate).
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.lp.certificate import BigInts, Prover
from runway_seq.mvtsp.lp.simplex import TOLERANCE, Floats, LpStatus, Row, Simplex
from runway_seq.mvtsp.watch import Watch

Limits = Mapping[int, tuple[int, int]]  # the least and the most of some columns

_MAX_PLAIN_VALUE = 10**7  # a solution up to this size needs no refinement
_NEAR = 10**5  # HiGHS sees numbers of about this size
_FAR = 10**7
_SLACK = 1e-4
_ROUNDS = 12


class Point(NamedTuple):
    """A solution, as the nearest whole numbers and the difference from them."""

    rounded: BigInts
    fraction: Floats
    values: Floats  # their sum, exact enough where it is small
    bound: int  # no whole solution costs less
    excess: float  # the cost here, less `bound`


class RefinedProgram:
    """Minimises `cost` over columns from 0 to `most`. The rows imply that none is over `size`."""

    def __init__(self, cost: NDArray[np.int64], most: BigInts, size: int, watch: Watch) -> None:
        self._cost, self._most, self._needs_refining = cost, most, size > _MAX_PLAIN_VALUE
        self._simplex = Simplex(cost.astype(float), watch)
        self._prover = Prover(self._simplex, cost, size)
        self._origin = np.zeros(len(cost), dtype=object)
        self._limits: Limits = {}
        self._bound_columns(range(len(cost)))

    def add(self, rows: Sequence[Row]) -> None:
        unlimited = [row._replace(least=None, most=None) for row in rows]
        # `_refine` sets the limits anew in each round.
        self._simplex.add(unlimited if self._needs_refining else rows)
        self._prover.add(rows)

    def range_of(self, column: int, limits: Limits) -> tuple[int, int]:
        return limits.get(column) or (0, self._most[column])

    def solve(self, limits: Limits, known: int) -> Point | Literal["infeasible", "failed"]:
        """`known` is a bound that is proved already."""
        changed = {column for column, _ in limits.items() ^ self._limits.items()}
        self._limits = limits
        if not self._needs_refining:
            self._bound_columns(sorted(changed))
            status = self._simplex.solve()
        elif (status := self._refine()) == "failed":
            self._origin[:] = 0
            status = self._refine()
        if status == "solved":
            return self._point(self._simplex.values(), known)
        if status == "infeasible" and self._prover.refutes(self._ranges()):
            return "infeasible"
        return "failed"

    def _bound_columns(self, columns: Sequence[int]) -> None:
        if columns:
            ranges = np.array([self.range_of(c, self._limits) for c in columns], dtype=float)
            self._simplex.bound_columns(columns, ranges[:, 0].copy(), ranges[:, 1].copy())

    def _refine(self) -> LpStatus:
        scale = 1
        for _ in range(_ROUNDS):
            least, most = self._room()
            scale = max(1, scale // _NEAR, math.ceil(max(least.max(), -most.min()) / _NEAR))
            least = np.where(least < -_FAR * scale, -math.inf, least / scale)
            most = np.where(most > _FAR * scale, math.inf, most / scale)
            status = self._solve_within(least, most)
            if status == "infeasible" and scale > 1:
                # At this scale that may be rounding. Leave close calls to a finer round.
                status = self._solve_within(least - _SLACK, most + _SLACK)
            if status != "solved":
                return status
            step = self._simplex.values()
            if scale == 1 and np.abs(step).max() < _FAR / 10:
                return status
            for column in np.flatnonzero(step):
                self._origin[column] += round(step[column] * scale)
        return "failed"

    def _solve_within(self, least: Floats, most: Floats) -> LpStatus:
        count = len(self._cost)
        self._simplex.bound_columns(np.arange(count), least[:count], most[:count])
        self._simplex.bound_rows(np.arange(len(least) - count), least[count:], most[count:])
        return self._simplex.solve()

    def _ranges(self) -> BigInts:
        ranges = np.stack([np.zeros_like(self._most), self._most], axis=1)
        for column, limits in self._limits.items():
            ranges[column] = limits
        return ranges

    def _room(self) -> tuple[Floats, Floats]:
        """The limits of the columns and then the rows, as seen from the origin."""
        rows = self._prover.row_limits - self._prover.activity(self._origin)[:, None]
        room = np.concatenate([self._ranges() - self._origin[:, None], rows]).astype(float)
        return room[:, 0], room[:, 1]

    def _point(self, step: Floats, known: int) -> Point:
        nearest = np.rint(step)
        part = step - nearest
        whole = nearest.astype(np.int64).astype(object) + self._origin
        used = np.flatnonzero(whole)
        cost = sum(self._cost[used].astype(object) * whole[used])
        extra = float(self._cost @ part)
        if cost - known + extra > TOLERANCE:
            known = max(known, self._prover.bound(self._ranges()))
        return Point(whole, part, whole.astype(float) + part, known, cost - known + extra)
