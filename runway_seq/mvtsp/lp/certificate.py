"""Proofs in exact integers of what HiGHS finds in floating point.

Any multipliers of the rows give a true bound: each row and each column then counts at its worse
limit. HiGHS only suggests them, so a mistake of its own can weaken a bound but not falsify it.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.lp.simplex import Floats, Row, Simplex

BigInts = NDArray[Any]  # of Python's integers

UNBOUNDED = 10**60
_SPARE_BITS = 30  # a bound is sharp to about this many places after the binary point
_FLOAT_BITS = 50
_ROUNDS = 10


class Prover:
    """Keeps an exact copy of the rows. No column of a solution that matters is above `ceiling`.

    Multipliers are fixed-point numbers, and `ranges` has the least and the most of each column.
    """

    def __init__(self, simplex: Simplex, cost: NDArray[np.int64], ceiling: int) -> None:
        self._simplex, self._ceiling = simplex, ceiling
        self._bits = ceiling.bit_length() + 2 * _SPARE_BITS
        self._cost = cost.astype(object) << self._bits
        self.row_limits: BigInts = np.zeros((0, 2), dtype=object)
        self._rows = self._columns = self._weights = np.zeros(0, dtype=np.int64)

    def add(self, rows: Sequence[Row]) -> None:
        numbers = len(self.row_limits) + np.arange(len(rows))
        self._rows = np.append(self._rows, numbers.repeat([len(row.columns) for row in rows]))
        self._columns = np.concatenate([self._columns, *(row.columns for row in rows)])
        self._weights = np.concatenate([self._weights, *(row.weights for row in rows)])
        limits = [
            (-UNBOUNDED if least is None else least, UNBOUNDED if most is None else most)
            for _, _, least, most in rows
        ]
        self.row_limits = np.concatenate([self.row_limits, np.array(limits, dtype=object)])

    def activity(self, values: BigInts) -> BigInts:
        """What each row adds up to."""
        return self._product(values, self._columns, self._rows, len(self.row_limits))

    def transposed(self) -> Any:
        """The matrix in floating point, with a row for each column."""
        from scipy.sparse import coo_array

        shape = len(self._cost), len(self.row_limits)
        return coo_array((self._weights.astype(float), (self._columns, self._rows)), shape=shape)

    def bound(self, ranges: BigInts) -> int:
        """No whole solution costs less. Sharp if the last solve ended at an optimal basis."""
        return -(-self._least(self._duals(), self._cost, ranges) >> self._bits)

    def bounds_if_used(self, ranges: BigInts) -> BigInts:
        """The same, for each column in turn if it is 1 or more."""
        duals = self._usable(self._duals())
        extra = np.maximum(self._reduced(duals, self._cost), 0) * (ranges[:, 0] == 0)
        bounds: BigInts = -(-(self._least(duals, self._cost, ranges) + extra) >> self._bits)
        return bounds

    def _duals(self) -> BigInts:
        duals = np.zeros(len(self.row_limits), dtype=object)
        return self._refined(duals, self._cost, self._simplex.basis())

    def refutes(self, ranges: BigInts) -> bool:
        """Whether the last solve's ray shows that there is no solution, by Farkas's lemma."""
        if any((limits[:, 0] > limits[:, 1]).any() for limits in (ranges, self.row_limits)):
            return True
        if (ray := self._simplex.ray()) is None:
            return False
        duals, basis = _fixed_point(ray, 1 << self._bits), self._simplex.basis()
        free = np.zeros_like(self._cost)
        # A ray is zero on the whole basis, except for the one member that cannot be mended.
        kept = int(np.abs(np.append(self._reduced(duals, free), duals[::-1])[basis]).argmax())
        duals = self._refined(duals, free, basis, kept)
        return self._least(duals, free, ranges) > 0

    def _refined(
        self, duals: BigInts, cost: BigInts, basis: NDArray[np.int32], kept: int | None = None
    ) -> BigInts:
        """Iterative refinement, until what the basis has left is too small to matter."""
        is_refined = np.arange(len(basis)) != kept
        rows, is_column = ~basis[is_refined & (basis < 0)], is_refined & (basis >= 0)
        for _ in range(_ROUNDS):
            duals[rows] = 0
            residue = np.zeros(len(basis), dtype=object)
            residue[is_column] = self._reduced(duals, cost)[basis[is_column]]
            if (size := np.abs(residue).max()) < 1 << _SPARE_BITS:
                break
            duals = duals + _fixed_point(
                self._simplex.multipliers(residue.astype(float) / size), size
            )
        return duals

    def _worse_limits(self, duals: BigInts) -> BigInts:
        return np.where(duals > 0, self.row_limits[:, 0], self.row_limits[:, 1])

    def _usable(self, duals: BigInts) -> BigInts:
        return np.where(np.abs(self._worse_limits(duals)) == UNBOUNDED, 0, duals)

    def _least(self, duals: BigInts, cost: BigInts, ranges: BigInts) -> int:
        limits, duals = self._worse_limits(duals), self._usable(duals)
        reduced = self._reduced(duals, cost)
        ends = np.where(reduced > 0, ranges[:, 0], np.minimum(ranges[:, 1], self._ceiling))
        return int(duals @ limits + reduced @ ends)

    def _reduced(self, duals: BigInts, cost: BigInts) -> BigInts:
        return cost - self._product(duals, self._rows, self._columns, len(cost))

    def _product(
        self, values: BigInts, sources: NDArray[np.int64], targets: NDArray[np.int64], size: int
    ) -> BigInts:
        # scipy's sparse matrices cannot hold integers of this size.
        used = values.astype(bool)[sources]
        sums = np.zeros(size, dtype=object)
        np.add.at(sums, targets[used], values[sources[used]] * self._weights[used])
        return sums


def _fixed_point(values: Floats, factor: int) -> BigInts:
    """`values * factor`, as near as floating point tells."""
    wholes = np.zeros(len(values), dtype=object)
    used = np.flatnonzero(np.isfinite(values) & (values != 0))
    wholes[used] = [int(v) * factor >> _FLOAT_BITS for v in np.ldexp(values[used], _FLOAT_BITS)]
    return wholes
