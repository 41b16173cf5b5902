"""A linear program that HiGHS solves again and again, each time from its last basis."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from runway_seq.mvtsp.watch import Watch

Floats = NDArray[np.float64]
LpStatus = Literal["solved", "infeasible", "failed"]

# How far from a whole number, or from a constraint, a value may be and still count as on it.
TOLERANCE = 1e-6
# HiGHS works to an absolute tolerance, so dearer costs are scaled down to this.
_LARGEST_COST = 10**7
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",  # rounding and branching need a vertex
    "presolve": "off",
    "simplex_iteration_limit": 500,  # between two looks at the clock
}


class Row(NamedTuple):
    """`least <= sum(weights * columns) <= most`, where None is no limit."""

    columns: NDArray[np.int32]
    weights: NDArray[np.int64]
    least: int | None
    most: int | None


def row(least: int | None, most: int | None, *terms: tuple[ArrayLike, ArrayLike]) -> Row:
    """A row from `(weight, columns)` terms, with one weight for all or one for each."""
    columns = [np.ravel(indices) for _, indices in terms]
    weights = [np.broadcast_to(weight, np.shape(indices)).ravel() for weight, indices in terms]
    return Row(
        np.concatenate(columns).astype(np.int32),
        np.concatenate(weights).astype(np.int64),
        least,
        most,
    )


class Simplex:
    """Minimises over columns that start at 0 or more. Prints nothing."""

    def __init__(self, cost: Floats, watch: Watch) -> None:
        import highspy

        self._watch = watch
        self._status = highspy.HighsModelStatus
        self._refused = highspy.HighsStatus.kError
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        count = len(cost)
        self._highs.addVars(count, np.zeros(count), np.full(count, math.inf))
        scale = max(1, cost.max() / _LARGEST_COST)
        self._highs.changeColsCost(count, np.arange(count, dtype=np.int32), cost / scale)

    def _call(self, change: Callable[..., object], *arguments: object) -> None:
        """HiGHS answers a change that it refuses with a status, and carries on without it."""
        if change(*arguments) == self._refused:
            raise ArithmeticError("HiGHS refused a change to a linear program")

    def add(self, rows: Sequence[Row]) -> None:
        sizes = [len(row.columns) for row in rows]
        self._call(
            self._highs.addRows,
            len(rows),
            np.array([-math.inf if row.least is None else row.least for row in rows], dtype=float),
            np.array([math.inf if row.most is None else row.most for row in rows], dtype=float),
            sum(sizes),
            np.cumsum([0, *sizes[:-1]], dtype=np.int32),
            np.concatenate([row.columns for row in rows]),
            np.concatenate([row.weights for row in rows]).astype(float),
        )

    def bound_columns(self, columns: ArrayLike, least: ArrayLike, most: ArrayLike) -> None:
        indices = np.asarray(columns, dtype=np.int32)
        self._call(self._highs.changeColsBounds, len(indices), indices, least, most)

    def bound_rows(self, rows: ArrayLike, least: ArrayLike, most: ArrayLike) -> None:
        indices = np.asarray(rows, dtype=np.int32)
        self._call(self._highs.changeRowsBounds, len(indices), indices, least, most)

    def basis(self) -> NDArray[np.int32]:
        """The basic columns, and as `~row` the basic rows."""
        return np.asarray(self._highs.getBasicVariables()[1])

    def multipliers(self, costs: Floats) -> Floats:
        """The multipliers of the rows under which the members of the basis cost this much."""
        return np.asarray(self._highs.getBasisTransposeSolve(costs)[1])

    def ray(self) -> Floats | None:
        """After the status "infeasible": multipliers of the rows that should show it."""
        _, found, ray = self._highs.getDualRay()
        return np.asarray(ray) if found else None

    def solve(self) -> LpStatus:
        for _ in range(2):
            status = self._status.kIterationLimit
            while status == self._status.kIterationLimit:
                self._watch.check()
                self._highs.run()
                status = self._highs.getModelStatus()
            if status == self._status.kOptimal:
                return "solved"
            if status == self._status.kInfeasible:
                return "infeasible"
            self._highs.clearSolver()  # a worn basis is the usual cause
        return "failed"

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def reduced_costs(self) -> Floats:
        return np.array(self._highs.getSolution().col_dual)

    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)
