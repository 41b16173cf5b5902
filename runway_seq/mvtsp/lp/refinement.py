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

Limits = Mapping[int, tuple[int, int]]  # the least and the most of some columns, or of `~row`

_MAX_PLAIN_VALUE = 10**7  # a solution up to this size needs no refinement
_NEAR = 10**5  # HiGHS sees numbers of about this size
_FAR = 10**7
_SLACK = 1e-4
_ROUNDS = 12
_TABLEAU_ROWS = 8
_MULTIPLES = 12
_CLEARLY = 1e-3  # away from a whole number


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
        self._row_ranges: list[tuple[int, int]] = []  # where `limits` say nothing
        self._bound_columns(range(len(cost)))

    def add(self, rows: Sequence[Row]) -> int:
        """Gives the number of the first of these rows."""
        first = len(self._row_ranges)
        unlimited = [row._replace(least=None, most=None) for row in rows]
        # `_refine` sets the limits anew in each round.
        self._simplex.add(unlimited if self._needs_refining else rows)
        self._prover.add(rows)
        self._row_ranges += map(tuple, self._prover.row_limits[first:])
        return first

    def range_of(self, column: int, limits: Limits) -> tuple[int, int]:
        if column in limits:
            return limits[column]
        return self._row_ranges[~column] if column < 0 else (0, self._most[column])

    def reduced_costs(self) -> Floats:
        return self._simplex.reduced_costs()

    def duals(self) -> Floats:
        return self._simplex.duals()

    def bounds_if_used(self) -> BigInts:
        """After a solve: for each column, the least that a solution costs which uses it."""
        return self._prover.bounds_if_used(self._ranges())

    def solve(self, limits: Limits, known: int) -> Point | Literal["infeasible", "failed"]:
        """`known` is a bound that is proved already."""
        status = self._solve(limits)
        if status == "solved":
            point = self._point(known)
            if point.excess > TOLERANCE:
                bound = max(known, self._prover.bound(self._ranges()))
                return point._replace(bound=bound, excess=point.excess - (bound - known))
            return point
        if status == "infeasible" and self._prover.refutes(self._ranges()):
            return "infeasible"
        return "failed"

    def estimate(self, limits: Limits, known: int) -> Point | None:
        """The solution, if there seems to be one. Quicker, as nothing is proved."""
        return self._point(known) if self._solve(limits) == "solved" else None

    def thin_directions(self, point: Point, count: int) -> list[NDArray[np.int64]]:
        """Whole weights whose sum is fractional here, and changes little while the cost does not.

        They are rounded multiples of rows of the simplex tableau, as for Gomory's cuts. Branching
        on single columns can go on for as long as the numbers are large; on these it need not.
        """
        basis, matrix = self._simplex.basis(), self._prover.transposed()
        free = np.abs(np.append(self.reduced_costs(), self.duals())) < TOLERANCE
        ranges = np.concatenate([self._ranges(), self._prover.row_limits])
        free &= ranges[:, 0] != ranges[:, 1]
        off = np.where(basis >= 0, np.abs(point.fraction[np.maximum(basis, 0)]), 0)
        options = []
        for place in np.argsort(-off)[: min(_TABLEAU_ROWS, (off > _CLEARLY).sum())]:
            duals = self._simplex.multipliers(1.0 * (np.arange(len(basis)) == place))
            entries = np.append(matrix @ duals, duals)[free]
            entries = np.unique(np.append(entries % 1, point.fraction[basis[place]]).round(7))
            multiples = np.arange(1, _MULTIPLES + 1)
            strays = _off_whole(multiples[:, None] * entries).sum(axis=1)
            sizes = _off_whole(multiples * point.fraction[basis[place]])
            scores = np.where(sizes > _CLEARLY, strays / np.maximum(sizes, _CLEARLY), math.inf)
            duals = duals * multiples[scores.round(4).argmin()]
            options.append((scores.min(), np.rint(matrix @ (duals - np.rint(duals)))))
        options.sort(key=lambda option: option[0])
        return [weights.astype(np.int64) for _, weights in options[:count]]

    def _solve(self, limits: Limits) -> LpStatus:
        changed = {column for column, _ in limits.items() ^ self._limits.items()}
        self._limits = limits
        self._bound_rows([~column for column in changed if column < 0])
        if not self._needs_refining:
            self._bound_columns(sorted(column for column in changed if column >= 0))
            status = self._simplex.solve()
        elif (status := self._refine()) == "failed":
            self._origin[:] = 0
            status = self._refine()
        return status

    def _bound_columns(self, columns: Sequence[int]) -> None:
        if columns:
            ranges = np.array([self.range_of(c, self._limits) for c in columns], dtype=float)
            self._simplex.bound_columns(columns, ranges[:, 0].copy(), ranges[:, 1].copy())

    def _bound_rows(self, rows: list[int]) -> None:
        for row in rows:
            self._prover.row_limits[row] = self.range_of(~row, self._limits)
        if rows and not self._needs_refining:
            ranges = self._prover.row_limits[sorted(rows)].astype(float)
            self._simplex.bound_rows(sorted(rows), ranges[:, 0].copy(), ranges[:, 1].copy())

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
            if column >= 0:
                ranges[column] = limits
        return ranges

    def _room(self) -> tuple[Floats, Floats]:
        """The limits of the columns and then the rows, as seen from the origin."""
        rows = self._prover.row_limits - self._prover.activity(self._origin)[:, None]
        room = np.concatenate([self._ranges() - self._origin[:, None], rows]).astype(float)
        return room[:, 0], room[:, 1]

    def _point(self, known: int) -> Point:
        step = self._simplex.values()
        nearest = np.rint(step)
        part = step - nearest
        whole = nearest.astype(np.int64).astype(object) + self._origin
        used = np.flatnonzero(whole)
        cost = sum(self._cost[used].astype(object) * whole[used])
        extra = float(self._cost @ part)
        return Point(whole, part, whole.astype(float) + part, known, cost - known + extra)


def _off_whole(values: Floats) -> Floats:
    return np.abs(values - np.rint(values))
